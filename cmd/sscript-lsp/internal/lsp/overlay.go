package lsp

import (
	"errors"
	"io/fs"
	"path/filepath"
	"testing/fstest"

	"github.com/sscript-lang/sscript/cmd/internal/project"
)

// realFile returns an absolute path without its symbolic links, as far as it exists, so that a file has one name.
func realFile(file string) string {
	if resolved, err := filepath.EvalSymlinks(file); err == nil {
		return resolved
	}
	return project.Place(file)
}

// An overlay is a root's files as the user sees them: an open document takes the place of its file, saved
// or not. It notes each path that is looked at, so it knows when what was made from them is out of date.
type overlay struct {
	root    *project.Root // nil for a document that is no file
	view    *view
	disk    project.Watcher
	buffers map[string]*snapshot // by real path; nil for a file that was not open
	words   map[string]string    // the text of the Word documents that a rename has searched, by path
}

func newOverlay(root *project.Root, w *view) *overlay {
	return &overlay{root: root, view: w, buffers: map[string]*snapshot{}, words: map[string]string{}}
}

// moveTo makes the overlay show another view, and reports whether all that was looked at is as it was.
func (o *overlay) moveTo(w *view) (same bool) {
	o.view = w
	for file, then := range o.buffers {
		if w.buffer(file) != then {
			return false
		}
	}
	return !o.disk.Changed()
}

var errNoFolder = errors.New("this document is not saved as a file, so it has no folder for a path to start from")

// look notes the state of a path before it is read. It returns the file system to read it from: one in memory if the
// file is open in the editor, and else the root.
func (o *overlay) look(name string) (fs.FS, error) {
	if o.root == nil {
		return nil, errNoFolder
	}
	if !fs.ValidPath(name) {
		return nil, fs.ErrInvalid
	}
	o.disk.Add(o.root.Abs(name))
	file := realFile(o.root.Abs(name))
	o.buffers[file] = o.view.buffer(file)
	if v := o.buffers[file]; v != nil {
		return fstest.MapFS{name: {Data: []byte(v.Text())}}, nil
	}
	if text, isWord := o.words[name]; isWord {
		return fstest.MapFS{name: {Data: []byte(text)}}, nil
	}
	return o.root, nil
}

func (o *overlay) Open(name string) (fs.File, error) {
	fsys, err := o.look(name)
	if err != nil {
		return nil, err
	}
	return fsys.Open(name)
}

func (o *overlay) Stat(name string) (fs.FileInfo, error) {
	fsys, err := o.look(name)
	if err != nil {
		return nil, err
	}
	return fs.Stat(fsys, name)
}

func (o *overlay) ReadDir(name string) ([]fs.DirEntry, error) {
	fsys, err := o.look(name)
	if err != nil {
		return nil, err
	}
	o.disk.AddListing(o.root.Abs(name))
	return fs.ReadDir(fsys, name)
}

// Lstat shows the links that are on the disk, so that the loader judges them as it does for a run.
func (o *overlay) Lstat(name string) (fs.FileInfo, error) {
	fsys, err := o.look(name)
	if err != nil {
		return nil, err
	}
	if info, err := o.root.Lstat(name); err == nil {
		return info, nil
	}
	return fs.Stat(fsys, name)
}

func (o *overlay) ReadLink(name string) (string, error) { return o.root.ReadLink(name) }
