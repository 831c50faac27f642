package preview

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"time"

	"github.com/fsnotify/fsnotify"
)

// One save often causes several events. It counts as finished when none has come for the time quiet,
// or after longestSave if they keep coming.
const (
	quiet       = 40 * time.Millisecond
	longestSave = time.Second
)

// A watcher tells of the first change to any of some paths. It watches their folders and every folder above, not
// the files, so that it also sees a file or folder that appears, or that an editor replaces by renaming another.
type watcher struct {
	changed chan struct{} // is closed at the change

	ctx    context.Context
	notify *fsnotify.Watcher
	warn   func(line string)

	// All these paths are absolute, and have no symbolic link among their folders.
	mu      sync.Mutex
	matters map[string]fsnotify.Op // what counts as a change to each
	listed  map[string]bool        // folders in which any name matters
	folders map[string]bool        // those given to notify
}

// ofName are the events after which a path may lead to another file, or to none.
const ofName = fsnotify.Create | fsnotify.Remove | fsnotify.Rename

// newWatcher returns a watcher that lasts until the change, or until ctx ends.
func newWatcher(ctx context.Context, warn func(string)) (*watcher, error) {
	notify, err := fsnotify.NewWatcher()
	if err != nil {
		return nil, fmt.Errorf("cannot watch for changes: %w", err)
	}
	w := &watcher{
		changed: make(chan struct{}), ctx: ctx, notify: notify, warn: warn,
		matters: map[string]fsnotify.Op{}, listed: map[string]bool{}, folders: map[string]bool{},
	}
	go w.wait()
	return w, nil
}

func (w *watcher) wait() {
	defer w.notify.Close()
	var settled <-chan time.Time // nil before the first event
	var deadline time.Time
	for {
		select {
		case <-w.ctx.Done():
			return
		case event := <-w.notify.Events:
			if !w.concerns(event) {
				continue
			}
		case <-w.notify.Errors: // events were lost, and any of them may have mattered
		case <-settled:
			close(w.changed)
			return
		}
		if settled == nil {
			deadline = time.Now().Add(longestSave)
		}
		settled = time.After(min(quiet, time.Until(deadline)))
	}
}

func (w *watcher) concerns(event fsnotify.Event) bool {
	w.mu.Lock()
	defer w.mu.Unlock()
	path := filepath.Clean(event.Name)
	isListed := w.listed[filepath.Dir(path)] && !isHidden(filepath.Base(path))
	return event.Has(w.matters[path]) || isListed && event.Has(ofName)
}

// watch is a [project.Watcher]. It follows the path step by step, so that a change to a link on the way counts too.
func (w *watcher) watch(path string, listed bool) {
	const mostLinks = 40
	at, _ := os.Getwd()
	at, _ = filepath.EvalSymlinks(at)
	var steps []string
	enter := func(path string) {
		if volume := filepath.VolumeName(path); filepath.IsAbs(path) {
			at, path = volume+string(filepath.Separator), path[len(volume):]
		}
		steps = append(strings.Split(filepath.ToSlash(path), "/"), steps...)
	}
	enter(path)
	for links := 0; len(steps) > 0 && links < mostLinks; {
		next := filepath.Join(at, steps[0])
		steps = steps[1:]
		w.add(filepath.Dir(next), func() { w.matters[next] |= ofName })
		info, err := os.Lstat(next)
		switch {
		case err == nil && info.Mode()&os.ModeSymlink != 0:
			target, _ := os.Readlink(next)
			enter(target)
			links++
		case err == nil && info.IsDir():
			at = next
		default: // a file, or nothing yet; the caller reads it after this, so no write is missed
			w.add(at, func() { w.matters[next] |= fsnotify.Write | fsnotify.Chmod })
			return
		}
	}
	if listed {
		w.add(at, func() { w.listed[at] = true })
	}
}

// add calls note while it holds the lock, and then watches the folder unless it does so already.
func (w *watcher) add(folder string, note func()) {
	w.mu.Lock()
	note()
	isNew := !w.folders[folder]
	w.folders[folder] = true
	w.mu.Unlock()
	if !isNew {
		return
	}
	// A folder that has just gone is seen from its parent, and one that cannot be listed is rarely the user's.
	if err := w.notify.Add(folder); err != nil && !os.IsNotExist(err) && !os.IsPermission(err) {
		w.warn(fmt.Sprintf("%s: warning: changes in this folder cannot be watched: %v", folder, err))
	}
}
