//go:build linux || darwin

package files

import (
	"fmt"
	"io/fs"
	"os"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func modeOf(t *testing.T, path string) fs.FileMode {
	info, err := os.Lstat(path)
	require.NoError(t, err)
	return info.Mode()
}

func TestReplaceKeepsModeAndLinks(t *testing.T) {
	inFolderWith(t, "real/a", "real/deep/b")
	require.NoError(t, os.Chmod("real/a", 0o767))
	for link, to := range map[string]string{"deep": "real/deep", "real/deep/link": "../a", "dangling": "real/new", "circle": "circle"} {
		require.NoError(t, os.Symlink(to, link))
	}
	require.NoError(t, Replace("deep/link", []byte("new")))
	assertHolds(t, "real/a", "new")
	assert.Equal(t, fs.FileMode(0o767), modeOf(t, "real/a"))
	assert.Equal(t, fs.ModeSymlink, modeOf(t, "deep/link").Type())

	require.NoError(t, Replace("dangling", []byte("made")))
	assertHolds(t, "real/new", "made")
	assert.ErrorIs(t, Replace("circle", nil), syscall.ELOOP)
}

func TestPipeIsWrittenTo(t *testing.T) {
	inFolderWith(t)
	require.NoError(t, syscall.Mkfifo("pipe", 0o666))
	written := make(chan error)
	go func() { written <- Replace("pipe", []byte("new")) }()
	assertHolds(t, "pipe", "new")
	require.NoError(t, <-written)
	assert.Equal(t, fs.ModeNamedPipe, modeOf(t, "pipe").Type())
}

func TestOpenFileIsAddedTo(t *testing.T) {
	inFolderWith(t, "log")
	log, err := os.OpenFile("log", os.O_WRONLY|os.O_APPEND, 0)
	require.NoError(t, err)
	defer log.Close()
	require.NoError(t, Replace(fmt.Sprint("/dev/fd/", log.Fd()), []byte(", new")))
	assertHolds(t, "log", "old, new")
}

func TestFindAmongLinksAndPipes(t *testing.T) {
	inFolderWith(t, "d/a.s", "outside")
	for link, to := range map[string]string{"d/up": "..", "d/link.s": "../outside", "d/.#lock.s": "nowhere"} {
		require.NoError(t, os.Symlink(to, link))
	}
	require.NoError(t, syscall.Mkfifo("d/pipe.s", 0o666))
	assert.Equal(t, []string{"d/a.s", "d/link.s"}, find("d"))
}
