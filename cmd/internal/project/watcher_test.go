package project

import (
	"os"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestWatcher(t *testing.T) {
	saved := time.Unix(1e9, 0)
	for name, c := range map[string]struct {
		do      func() error
		changed bool
	}{
		"a new file":          {func() error { return os.WriteFile("missing", nil, 0o666) }, true},
		"a removal":           {func() error { return os.Remove("dir/a") }, true},
		"a write of one size": {func() error { return os.WriteFile("dir/a", []byte("2"), 0o666) }, true},
		"a replacement":       {func() error { return os.Rename("dir/b", "dir/a") }, true},
		"a file beside it":    {func() error { return os.WriteFile("dir/a~", nil, 0o666) }, false},
	} {
		finderIn(t, map[string]string{"dir/a": "1", "dir/b": "2"})
		require.NoError(t, os.Chtimes("dir/a", saved, saved))
		require.NoError(t, os.Chtimes("dir/b", saved, saved))
		var w Watcher
		w.Add("dir", "dir/a", "missing")
		assert.False(t, w.Changed(), name)
		require.NoError(t, c.do())
		w.Add("dir/a") // the first state stays
		assert.Equal(t, c.changed, w.Changed(), name)
	}
}

// writeAt writes a file in place and sets its time.
func writeAt(t *testing.T, path, text string, at time.Time) {
	require.NoError(t, os.WriteFile(path, []byte(text), 0o666))
	require.NoError(t, os.Chtimes(path, at, at))
}

func TestWatcherNoticesASaveThatKeepsSizeAndTime(t *testing.T) {
	finderIn(t, nil)
	for _, untilTheNextLook := range []time.Duration{0, time.Hour} {
		synctest.Test(t, func(t *testing.T) {
			writeAt(t, "a", "1", time.Now())
			var w Watcher
			w.Add("a")
			assert.False(t, w.Changed())
			writeAt(t, "a", "2", time.Now())
			time.Sleep(untilTheNextLook)
			assert.True(t, w.Changed())
			assert.True(t, w.Changed(), "asked again")
		})
	}
}

func TestAnEmptiedFileIsBeingSavedForAMoment(t *testing.T) {
	finderIn(t, nil)
	synctest.Test(t, func(t *testing.T) {
		writeAt(t, "a", "1", time.Now())
		writeAt(t, "empty", "", time.Now())
		var w Watcher
		w.Add("a", "empty", "missing")
		assert.False(t, w.Saving())
		writeAt(t, "a", "", time.Now())
		assert.True(t, w.Saving())
		time.Sleep(longestSave)
		assert.False(t, w.Saving())
		assert.True(t, w.Changed())
	})
}

func TestWatcherNoticesANewFileInAListedFolder(t *testing.T) {
	finderIn(t, map[string]string{"dir/a": "1"})
	dir, err := os.Getwd()
	require.NoError(t, err)
	root := &Root{Dir: dir, Watch: new(Watcher)}
	_, err = root.ReadDir("dir")
	require.NoError(t, err)
	require.NoError(t, os.WriteFile("dir/.a.swp", nil, 0o666))
	assert.False(t, root.Watch.Changed())
	require.NoError(t, os.WriteFile("dir/b", nil, 0o666))
	assert.True(t, root.Watch.Changed())
}
