package project

import (
	"cmp"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/sscript-lang/sscript/cmd/internal/charset"
)

// A Root is the folder whose files a template may use, as a file system that gives each text in UTF-8.
// Nothing leads out of it, not even a link that changes while it is read. It keeps nothing
// open, and is safe for concurrent use once its fields are set.
type Root struct {
	Dir      string   // absolute, and without symbolic links
	Encoding string   // a WHATWG label; empty for UTF-8
	Watch    *Watcher // is told of each path before it is looked at; may be nil

	workDir string
}

// Abs returns the absolute path for a path in the root.
func (r *Root) Abs(path string) string { return filepath.Join(r.Dir, filepath.FromSlash(path)) }

// File returns the operating system's path for a path in the root: from the current folder if it is inside that.
func (r *Root) File(path string) string { return nameFrom(r.workDir, r.Abs(path)) }

// Open reads and decodes a whole file, so the caller looks at its size first. A folder is opened as it is.
func (r *Root) Open(path string) (fs.File, error) {
	file, err := inRoot(r, path, fs.FS.Open)
	if err != nil {
		return nil, err
	}
	info, err := file.Stat()
	if err != nil || !info.Mode().IsRegular() {
		return file, nil
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, info.Size())) // The file may be growing.
	if err != nil {
		return nil, err
	}
	text, _, err := charset.Decode(data, r.Encoding)
	err = cmp.Or(charset.CheckShared(r.Encoding, data), err)
	if err != nil {
		return nil, &fs.PathError{Op: "read", Path: path, Err: err}
	}
	return textFile{strings.NewReader(text), info}, nil
}

// AsSaved returns the same files without decoding, for pictures.
func (r *Root) AsSaved() fs.FS { return savedRoot{r} }

type savedRoot struct{ *Root }

func (r savedRoot) Open(path string) (fs.File, error) { return inRoot(r.Root, path, fs.FS.Open) }

// Stat describes a file as it is saved.
func (r *Root) Stat(path string) (fs.FileInfo, error) { return inRoot(r, path, fs.Stat) }

// Lstat is [Root.Stat], but describes a symbolic link itself.
func (r *Root) Lstat(path string) (fs.FileInfo, error) { return inRoot(r, path, fs.Lstat) }

// ReadLink returns where a symbolic link leads.
func (r *Root) ReadLink(path string) (string, error) { return inRoot(r, path, fs.ReadLink) }

// ReadDir lists a folder.
func (r *Root) ReadDir(path string) ([]fs.DirEntry, error) {
	r.Watch.AddListing(r.File(path))
	return inRoot(r, path, fs.ReadDir)
}

// inRoot does one operation under the guard of an [os.Root].
func inRoot[T any](r *Root, path string, do func(fs.FS, string) (T, error)) (none T, _ error) {
	r.Watch.Add(r.File(path))
	guard, err := os.OpenRoot(r.Dir)
	if err != nil {
		return none, err
	}
	defer guard.Close()
	return do(guard.FS(), path)
}

type textFile struct {
	*strings.Reader
	info fs.FileInfo
}

func (f textFile) Stat() (fs.FileInfo, error) { return f.info, nil }
func (textFile) Close() error                 { return nil }
