package project

import (
	"crypto/sha256"
	"io/fs"
	"maps"
	"os"
	"slices"
	"strings"
	"sync"
	"time"
)

// A Watcher remembers the files that a result was made from, and so can tell when that is out of date.
// It asks the disk, since notices of changes miss renamed folders, links and network file systems.
// The zero Watcher has no files. It is safe for concurrent use.
type Watcher struct {
	mu      sync.Mutex
	files   map[string]*snapshot
	folders map[string][]string // the names in each folder that was listed, as they were at first
}

// A snapshot is a file as it was when it was added.
type snapshot struct {
	info fs.FileInfo // nil if it did not exist
	hash string      // of its contents, for as long as another write could get the same time; else empty
}

const (
	coarsestTime  = 3 * time.Second // FAT keeps a file's time in steps of two seconds
	longestSave   = time.Second     // from emptying a file to filling it again
	largestHashed = 1 << 20
)

// isRecent reports whether a file was written less than age ago. A file server's clock may be ahead.
func isRecent(info fs.FileInfo, age time.Duration) bool {
	return time.Since(info.ModTime()).Abs() < age
}

func hashOf(path string) string {
	contents, _ := os.ReadFile(path) // a file that cannot be read counts as empty
	hash := sha256.Sum256(contents)
	return string(hash[:])
}

func snapshotOf(path string) *snapshot {
	info, err := os.Stat(path)
	if err != nil {
		return &snapshot{}
	}
	isSmall := info.Mode().IsRegular() && info.Size() > 0 && info.Size() <= largestHashed
	if isSmall && isRecent(info, coarsestTime) {
		return &snapshot{info, hashOf(path)}
	}
	return &snapshot{info: info}
}

// changed reports whether the file at path differs from s. As in git, the contents decide while its time is recent.
func (s *snapshot) changed(path string) bool {
	now, _ := os.Stat(path)
	if !unchanged(s.info, now) {
		return true
	}
	if s.hash == "" {
		return false
	}
	isSettled := !isRecent(now, coarsestTime) // asked before reading, so that no write slips in between
	if hashOf(path) != s.hash {
		return true
	}
	if isSettled {
		s.hash = ""
	}
	return false
}

// Add notes the present state of each file that is new to w, whether it exists or not. A nil Watcher does nothing.
func (w *Watcher) Add(paths ...string) {
	if w == nil {
		return
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.files == nil {
		w.files = map[string]*snapshot{}
	}
	for _, path := range paths {
		if _, known := w.files[path]; !known {
			w.files[path] = snapshotOf(path)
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
		if then.changed(path) {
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

// Saving reports whether one of the files has only just been emptied, as many editors do before they write it.
func (w *Watcher) Saving() bool {
	w.mu.Lock()
	defer w.mu.Unlock()
	for path, then := range w.files {
		now, err := os.Stat(path)
		if err == nil && then.info != nil && then.info.Size() > 0 && now.Size() == 0 && isRecent(now, longestSave) {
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
