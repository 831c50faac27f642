package project

import (
	"io/fs"
	"maps"
	"os"
	"slices"
	"strings"
	"sync"
)

// A Watcher remembers the files that a result was made from, and so can tell when that is out of date.
// It asks the disk, since notices of changes miss renamed folders, links and network file systems.
// The zero Watcher has no files. It is safe for concurrent use.
type Watcher struct {
	mu      sync.Mutex
	files   map[string]fs.FileInfo // each as it was at first; nil if it did not exist
	folders map[string][]string    // the names in each folder that was listed, as they were at first
}

// Add notes the present state of each file that is new to w, whether it exists or not. A nil Watcher does nothing.
func (w *Watcher) Add(paths ...string) {
	if w == nil {
		return
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.files == nil {
		w.files = map[string]fs.FileInfo{}
	}
	for _, path := range paths {
		if _, known := w.files[path]; !known {
			w.files[path], _ = os.Stat(path)
		}
	}
}

// AddListing is [Watcher.Add] for the names in a folder, on which a computed path depends.
func (w *Watcher) AddListing(folder string) {
	if w == nil {
		return
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.folders == nil {
		w.folders = map[string][]string{}
	}
	if _, known := w.folders[folder]; !known {
		w.folders[folder] = listing(folder)
	}
}

// listing returns the names in a folder that are not hidden.
func listing(folder string) (names []string) {
	entries, _ := os.ReadDir(folder) // what is no folder has none
	for _, e := range entries {
		if !strings.HasPrefix(e.Name(), ".") {
			names = append(names, e.Name())
		}
	}
	return names
}

// Paths returns the paths that were added, sorted.
func (w *Watcher) Paths() []string {
	w.mu.Lock()
	defer w.mu.Unlock()
	return slices.Sorted(maps.Keys(w.files))
}

// Changed reports whether any of the files has appeared, gone, or been written or replaced.
func (w *Watcher) Changed() bool {
	w.mu.Lock()
	defer w.mu.Unlock()
	for path, then := range w.files {
		if now, _ := os.Stat(path); !unchanged(then, now) {
			return true
		}
	}
	for folder, then := range w.folders {
		if !slices.Equal(then, listing(folder)) {
			return true
		}
	}
	return false
}

func unchanged(then, now fs.FileInfo) bool {
	if then == nil || now == nil {
		return then == now
	}
	// A folder's time changes with any file in it, such as an editor's backup.
	sameContent := now.IsDir() || then.Size() == now.Size() && then.ModTime().Equal(now.ModTime())
	return sameContent && then.Mode() == now.Mode() && os.SameFile(then, now)
}
