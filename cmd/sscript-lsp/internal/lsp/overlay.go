package lsp

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing/fstest"

	"github.com/sscript-lang/sscript/cmd/internal/project"
)

// A view is the open documents at one moment. It never changes.
type view struct {
	open []*snapshot // in the order in which they were opened
	// saves counts the editor's reports of changed files. A file's size and time can miss a change.
	saves int
}

// buffer returns the open document of a file, given by its [realFile] path, or nil.
func (w *view) buffer(file string) *snapshot {
	for _, v := range w.open {
		if v.doc.file == file {
			return v
		}
	}
	return nil
}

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
	root *project.Root // nil for a document that is no file
	view *view
	seen map[string]fileState
}

// A fileState changes when a file or folder does.
type fileState struct {
	file     string // its real path
	buffer   *snapshot
	size     int64
	mode     fs.FileMode
	modified int64
	saves    int
}

func newOverlay(root *project.Root, w *view) *overlay {
	return &overlay{root, w, map[string]fileState{}}
}

func (o *overlay) state(name string) fileState {
	s := fileState{file: realFile(inRoot(o.root, name))}
	s.buffer = o.view.buffer(s.file)
	if s.buffer != nil {
		return s
	}
	if info, err := os.Stat(s.file); err == nil {
		s.size, s.mode, s.modified, s.saves = info.Size(), info.Mode(), info.ModTime().UnixNano(), o.view.saves
	}
	return s
}

// moveTo makes the overlay show another view, and reports whether all that was looked at is as it was.
func (o *overlay) moveTo(w *view) (same bool) {
	o.view = w
	for name, then := range o.seen {
		if o.state(name) != then {
			return false
		}
	}
	return true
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
	if _, ok := o.seen[name]; !ok {
		o.seen[name] = o.state(name)
	}
	if v := o.seen[name].buffer; v != nil {
		return fstest.MapFS{name: {Data: []byte(v.Text())}}, nil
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

// Lstat shows the links that are on the disk, so that the loader judges them as it does for a run.
func (o *overlay) Lstat(name string) (fs.FileInfo, error) {
	if o.root != nil {
		if info, err := o.root.Lstat(name); err == nil {
			if info.Mode()&fs.ModeSymlink != 0 {
				o.look(name)
			}
			return info, nil
		}
	}
	return o.Stat(name)
}

func (o *overlay) ReadLink(name string) (string, error) { return o.root.ReadLink(name) }

// ReadDir also lists the documents that have not been saved yet.
func (o *overlay) ReadDir(name string) ([]fs.DirEntry, error) {
	if _, err := o.look(name); err != nil {
		return nil, err
	}
	entries, err := o.root.ReadDir(name)
	unsaved := fstest.MapFS{}
	for _, v := range o.view.open {
		if filepath.Dir(v.doc.file) == o.seen[name].file {
			unsaved[filepath.Base(v.doc.file)] = &fstest.MapFile{}
		}
	}
	for _, saved := range entries {
		delete(unsaved, saved.Name())
	}
	more, _ := unsaved.ReadDir(".")
	entries = append(entries, more...)
	slices.SortFunc(entries, func(a, b fs.DirEntry) int { return strings.Compare(a.Name(), b.Name()) })
	return entries, err
}

// A derived value is made from a version of a document, its settings and its files, and kept
// until one of those changes.
type derived[V any] struct {
	mu    sync.Mutex
	of    *snapshot
	with  *settings
	files *overlay
	value V
}

// get returns the kept value, or computes it anew. If fits is not nil, the kept value must pass that test too.
func (d *derived[V]) get(v *snapshot, with *settings, w *view, fits func(V) bool, compute func(*overlay) V) V {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.of != v || d.with != with || !d.files.moveTo(w) || fits != nil && !fits(d.value) {
		d.of, d.with, d.files = nil, with, newOverlay(with.root, w) // so nothing is kept after a panic
		d.value = compute(d.files)
		d.of = v
	}
	return d.value
}
