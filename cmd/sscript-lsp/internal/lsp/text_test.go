package lsp

import (
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/sscript-lang/sscript/internal/testkit/proptest"
	"github.com/sscript-lang/sscript/source"
)

func TestPositionsAgreeWithCounting(t *testing.T) {
	piece := rapid.SampledFrom([]string{"a", "é", "€", "😀", "\uFEFF", "\n", "\r\n", "\r"})
	proptest.CheckN(t, 500, func(t *rapid.T) {
		content := strings.Join(rapid.SliceOf(piece).Draw(t, "pieces"), "")
		text, want := newText("", content), position{}
		for i, c := range content + " " {
			if c == '\n' && i > 0 && content[i-1] == '\r' {
				continue // no position lies inside a line end
			}
			require.Equal(t, want, text.position(source.Pos(i)))
			require.EqualValues(t, i, text.offset(want))
			if want.Character += uint32(utf16.RuneLen(c)); c == '\r' || c == '\n' {
				want = position{want.Line + 1, 0}
			}
		}
	})
}

func TestPositionsOutsideAreClamped(t *testing.T) {
	text := newText("", "a😀\r\nb")
	for p, want := range map[position]source.Pos{{0, 2}: 1, {0, 4}: 5, {1, 1<<32 - 1}: 8, {2, 0}: 8, {1<<32 - 1, 0}: 8} {
		assert.Equal(t, want, text.offset(p), p)
	}
	assert.EqualValues(t, 1, newText("", "\n").offset(position{5, 0}))
}

func TestPathOf(t *testing.T) {
	for _, c := range []struct {
		uri, system, path string
		isFile            bool
	}{
		{"file:///my%20lettres/%C3%A9+%23.sscript", "linux", "/my lettres/é+#.sscript", true},
		{"file:///my lettres/100% é.sscript", "linux", "/my lettres/100% é.sscript", true},
		{"file:/a.sscript", "linux", "/a.sscript", true},
		{"FILE://localhost/a.sscript", "darwin", "/a.sscript", true},
		{"file://other/a.sscript", "linux", "/a.sscript", false},
		{"file:///c%3A/My%20Files/a.sscript", "windows", `c:\My Files\a.sscript`, true},
		{"file:///C:/a.sscript", "windows", `C:\a.sscript`, true},
		{"file://C:/a.sscript", "windows", `C:\a.sscript`, true},
		{"file://server/share/a.sscript", "windows", `\\server\share\a.sscript`, true},
		{"untitled:Untitled-1", "linux", "Untitled-1", false},
		{"git:/a.html.sscript?ref=HEAD", "linux", "/a.html.sscript", false},
	} {
		path, isFile := pathOf(c.uri, c.system)
		assert.Equal(t, c.path, path, c.uri)
		assert.Equal(t, c.isFile, isFile, c.uri)
	}
}
