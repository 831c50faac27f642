package load

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/internal/wording"
)

// This file keeps a template inside its root.

var (
	errNoRoot = errors.New("this template was given no files; " +
		"in Go, compile it with CompileFS, or check it with check.FS")
	errTooLarge = errors.New("it is too large")
)

// ErrOutside is the fault of a path that leaves the root.
var ErrOutside = errors.New("it lies outside the root, the folder that holds all the files of a template; " +
	"--root names that folder")

// Locate returns the path in the root of the file that a template in the folder dir names as written.
// The result has no symbolic link among its folders, so that each file has few names.
func Locate(root fs.FS, dir, written string) (string, error) {
	switch {
	case root == nil:
		return "", errNoRoot
	case len(written) > longestPath:
		return "", errors.New("its path is too long")
	case strings.HasPrefix(written, "/"), len(written) > 1 && written[1] == ':':
		return "", errors.New("a path cannot be absolute; write it from the folder of this file")
	case strings.Contains(written, `\`):
		return "", errors.New(`a path is written with /, not \`)
	case slices.ContainsFunc(strings.Split(written, "/"), isHidden):
		return "", errors.New("a file or folder whose name starts with a dot is hidden from templates")
	}
	whole := path.Join(dir, written)
	if _, err := withoutLinks(root, whole); err != nil {
		return "", err
	}
	folder, err := withoutLinks(root, path.Dir(whole))
	return path.Join(folder, path.Base(whole)), err
}

func isHidden(name string) bool { return strings.HasPrefix(name, ".") && name != "." && name != ".." }

const (
	longestPath = 4096
	mostLinks   = 40 // symbolic links that one path may lead through
)

// withoutLinks returns the path that name leads to. A file system such as os.DirFS
// would follow a link to anywhere, so each one is followed here first.
func withoutLinks(root fs.FS, name string) (string, error) {
	done, todo := ".", strings.Split(name, "/")
	for links := 0; len(todo) > 0; {
		next := path.Join(done, todo[0])
		todo = todo[1:]
		if next == ".." {
			return "", ErrOutside
		}
		if info, err := fs.Lstat(root, next); err != nil || info.Mode()&fs.ModeSymlink == 0 {
			done = next // if it is not there, reading it will say so
			continue
		}
		target, err := fs.ReadLink(root, next)
		parts := strings.Split(strings.ReplaceAll(target, `\`, "/"), "/")
		// Kubernetes mounts every file through a link to a folder such as ..data.
		hides := func(part string) bool { return isHidden(part) && !strings.HasPrefix(part, "..") }
		links++
		switch {
		case err != nil:
			return "", err
		case links > mostLinks:
			return "", errors.New("its symbolic links go round in a circle")
		case parts[0] == "" || strings.HasSuffix(parts[0], ":"):
			return "", errors.New("it is a symbolic link to an absolute path, which may lie outside the root")
		case slices.ContainsFunc(parts, hides):
			return "", errors.New("it is a symbolic link to a hidden file or folder")
		}
		todo = append(parts, todo...)
	}
	return done, nil
}

// readFile returns the text of a plain file that has at most the given number of bytes.
func readFile(root fs.FS, name string, most int) (_ string, err error) {
	defer func() {
		if failed, ok := errors.AsType[*fs.PathError](err); ok { // our message has the path already
			err = failed.Err
		}
		if p := recover(); p != nil {
			err = fmt.Errorf("the host program panicked: %v", p)
		}
	}()
	if root == nil {
		return "", errNoRoot
	}
	switch info, err := fs.Stat(root, name); { // before opening it, which never returns for a pipe
	case err != nil:
		return "", err
	case info.IsDir():
		return "", errors.New("it is a folder")
	case !info.Mode().IsRegular():
		return "", errors.New("it is not a plain file")
	case IsWordName(name):
		return "", errors.New("it is a Word document, which can be a template only by itself")
	case info.Size() > int64(most):
		return "", errTooLarge
	}
	f, err := root.Open(name)
	if err != nil {
		return "", err
	}
	defer f.Close()
	var text strings.Builder
	if n, err := io.Copy(&text, io.LimitReader(f, int64(most)+1)); err != nil {
		return "", err
	} else if n > int64(most) {
		return "", errTooLarge
	}
	return text.String(), nil
}

// IsWordName reports whether name is that of a Word document.
func IsWordName(name string) bool { return strings.EqualFold(path.Ext(name), ".docx") }

// A decodingFS gives each file as text in UTF-8, however it is saved.
type decodingFS interface {
	// AsSaved returns the same files with their own bytes.
	AsSaved() fs.FS
}

// Bytes reads a file that is no text, such as a picture, which the template at from names as written.
func Bytes(root fs.FS, from, written string, most int) (string, error) {
	if decoding, ok := root.(decodingFS); ok {
		root = decoding.AsSaved()
	}
	at, err := Locate(root, path.Dir(from), written)
	if err != nil {
		return "", err
	}
	data, err := readFile(root, at, most)
	if errors.Is(err, fs.ErrNotExist) {
		err = missing(root, at, written)
	}
	return data, err
}

// notThere is fs.ErrNotExist with advice.
type notThere struct{ advice string }

func (e notThere) Error() string { return "there is no such file" + e.advice }
func (notThere) Unwrap() error   { return fs.ErrNotExist }

// missing returns the error for a file that is not at name, which a template gave as written.
func missing(root fs.FS, name, written string) error {
	entries, _ := fs.ReadDir(root, path.Dir(name))
	var names []string
	for _, e := range entries {
		if !isHidden(e.Name()) {
			names = append(names, e.Name())
		}
	}
	near := wording.Nearest(path.Base(name), names)
	if full := path.Base(name) + ".sscript"; slices.Contains(names, full) {
		near = []string{full}
	}
	if len(near) == 0 {
		return notThere{"; a path starts from the folder of the file in which it stands"}
	}
	return notThere{"; did you mean " + wording.Quote(path.Join(path.Dir(written), near[0])) + "?"}
}

// Glob returns the paths of the plain files that match a pattern, sorted. The pattern
// is as for path.Match, and a part ** stands for any number of folders. Nothing hidden matches a wildcard.
func Glob(root fs.FS, pattern string) (paths []string, err error) {
	if _, err := path.Match(pattern, ""); err != nil {
		return nil, err
	}
	if root == nil {
		return nil, errNoRoot
	}
	var search func(dir string, parts []string)
	search = func(dir string, parts []string) {
		if parts[0] == "**" && len(parts) > 1 {
			search(dir, parts[1:])
		}
		entries, _ := fs.ReadDir(root, dir) // what is no folder has no matches
		for _, e := range entries {
			name := path.Join(dir, e.Name())
			if matches, _ := path.Match(parts[0], e.Name()); !matches || isHidden(e.Name()) && !isHidden(parts[0]) {
				continue
			}
			switch {
			case parts[0] == "**" && e.IsDir():
				search(name, parts)
			case len(parts) == 1 && !e.IsDir():
				paths = append(paths, name)
			case len(parts) > 1 && parts[0] != "**":
				search(name, parts[1:])
			}
		}
	}
	search(".", strings.Split(path.Clean(pattern), "/"))
	slices.Sort(paths)
	return slices.Compact(paths), nil
}
