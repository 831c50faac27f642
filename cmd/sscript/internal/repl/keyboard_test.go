package repl

import (
	"bufio"
	"io"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/term"
)

func TestKeys(t *testing.T) {
	k := &keys{typed: bufio.NewReader(strings.NewReader("oops\x03" + "b\x1b[1~a\x1b[4~é\r\n" + "\tx\r" + "\x1bOA\r" + "\x04"))}
	editor := term.NewTerminal(struct {
		io.Reader
		io.Writer
	}{k, io.Discard}, "> ")
	editor.History = &history{lines: []string{"older", "latest"}}

	_, err := editor.ReadLine()
	require.NoError(t, err)
	assert.True(t, k.dropped)
	for _, want := range []string{"abé", "    x", "latest"} {
		line, err := editor.ReadLine()
		require.NoError(t, err)
		assert.Equal(t, want, line)
		assert.False(t, k.dropped)
	}
	_, err = editor.ReadLine()
	assert.Equal(t, io.EOF, err)
}

func TestHistoryOutlastsASitting(t *testing.T) {
	home := t.TempDir()
	for _, name := range []string{"HOME", "XDG_CACHE_HOME", "LocalAppData"} {
		t.Setenv(name, home)
	}
	h := loadHistory("one")
	for i := range mostRemembered + 5 {
		h.remember(strconv.Itoa(i))
		h.remember(strconv.Itoa(i))
		h.remember(" ")
	}
	h = loadHistory("one")
	require.Equal(t, mostRemembered, h.Len())
	assert.Equal(t, "1004", h.At(0))
	assert.Equal(t, "5", h.At(h.Len()-1))
	saved, err := os.ReadFile(h.path)
	require.NoError(t, err)
	assert.Equal(t, mostRemembered, strings.Count(string(saved), "\n"))
	assert.Zero(t, loadHistory("other").Len())
}
