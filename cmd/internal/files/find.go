package files

import (
	"io/fs"
	"iter"
	"os"
	"path/filepath"
	"strings"
)

// Stdin is the path that stands for standard input.
const Stdin = "-"

// A Filter says what the search of a folder takes.
type Filter struct {
	// Wanted reports whether a file has the name of a source.
	Wanted func(path string) bool
	// Excluded reports whether a file or folder is left out. After an error it is.
	Excluded func(path string) (bool, error)
	// AsksGit leaves out what git ignores.
	AsksGit bool
}

// A Found is a file, or the reason why a path could not be searched.
type Found struct {
	Path string
	Err  error
}

// Find yields the files that paths name, and the sources in the folders that they
// name, each once: in the order of paths, and by name within a folder.
//
// What is named is always taken, [Stdin] too. Below a folder, Find leaves out hidden
// folders, node_modules, vendor, links to folders, and whatever is not a plain file.
func Find(paths []string, filter Filter) iter.Seq[Found] {
	return func(yield func(Found) bool) {
		s := search{Filter: filter, yield: yield, seen: map[string]bool{}}
		s.workDir, _ = os.Getwd() // If this fails, a file that is named in two ways is merely found twice.
		for _, path := range paths {
			if !s.named(path) {
				return
			}
		}
	}
}

// A search is one call of [Find]. Its methods return false once the caller wants no more.
type search struct {
	Filter
	yield   func(Found) bool
	workDir string
	seen    map[string]bool // absolute paths, and the texts of errors
	ignored map[string]bool // by git, below the named folder that is being searched
}

func (s *search) named(path string) bool {
	if path == Stdin {
		return s.once(path, Found{Path: path})
	}
	switch info, err := os.Stat(path); {
	case err != nil:
		return s.fail(path, Failure("read", path, err))
	case info.IsDir():
		s.ignored = map[string]bool{}
		s.askGit(path)
		return s.folder(path)
	}
	return s.file(path)
}

func (s *search) askGit(dir string) {
	if s.AsksGit {
		for _, path := range gitIgnored(dir) {
			s.ignored[path] = true
		}
	}
}

func (s *search) folder(dir string) bool {
	entries, err := os.ReadDir(dir)
	if err != nil && !s.fail(dir, Failure("read", dir, err)) {
		return false
	}
	for _, entry := range entries {
		if !s.entry(filepath.Join(dir, entry.Name()), entry) {
			return false
		}
	}
	return true
}

func (s *search) entry(path string, entry fs.DirEntry) bool {
	name := entry.Name()
	if entry.IsDir() && (strings.HasPrefix(name, ".") || name == "node_modules" || name == "vendor") ||
		!entry.IsDir() && !s.Wanted(path) || s.ignored[path] {
		return true
	}
	switch excluded, err := s.Excluded(path); {
	case err != nil:
		return s.fail(path, err)
	case excluded:
		return true
	case entry.IsDir():
		if IsRepository(path) { // The outer repository's git does not look into this one.
			s.askGit(path)
		}
		return s.folder(path)
	case entry.Type().IsRegular():
		return s.file(path)
	}
	// A link that leads nowhere is no source: editors use such links as locks.
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
		return s.file(path)
	}
	return true
}

func (s *search) file(path string) bool {
	key := filepath.Clean(path)
	if !filepath.IsAbs(key) {
		key = filepath.Join(s.workDir, key)
	}
	return s.once(key, Found{Path: path})
}

func (s *search) fail(path string, err error) bool { return s.once(err.Error(), Found{path, err}) }

func (s *search) once(key string, found Found) bool {
	if s.seen[key] {
		return true
	}
	s.seen[key] = true
	return s.yield(found)
}
