package merge

import (
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/sscript-lang/sscript/dialect"
	"github.com/sscript-lang/sscript/internal/testkit/proptest"
)

func pathOf(t *testing.T, template, value string) (string, error) {
	n, err := newNamer(template, dialect.Config{OutName: template})
	require.NoError(t, err)
	return n.path(t.Context(), rowInput{data: map[string]any{"v": value}})
}

func TestAllowedPaths(t *testing.T) {
	for _, c := range [][3]string{
		{"a/{v}.html", "<b> & c", "a/<b> & c.html"},
		{"/tmp//../{v}/./../x", "a", "/tmp//../a/./../x"},
		{"../{v}.txt", "Smith Jr.", "../Smith Jr..txt"},
		{"{v}/.env", "_-+=", "_-+=/.env"},
		{"{v}", ".profile", ".profile"},
		{"{6 / 2}-{v}.txt", "", "3-.txt"},
		{`{if v = "a" then}vip/{end}{v}`, "a", "vip/a"},
		{`{v.replace("/", "-")}`, "a/b", "a-b"},
	} {
		got, err := pathOf(t, c[0], c[1])
		assert.NoError(t, err)
		assert.Equal(t, c[2], got)
	}
}

func TestRefusedPaths(t *testing.T) {
	for _, c := range [][3]string{
		{"a/{v}", "b/c", "gets a / from a value"},
		{"{v}", "/etc/x", "gets a / from a value"},
		{"a/{v}", `b\c`, `gets a \ from a value`},
		{`{"a/" ++ v}`, "b", "gets a / from a value"},
		{"a/{v}/b", "..", "gets .. from a value"},
		{"a/{v}{v}/b", ".", "gets .. from a value"},
		{"a/.{v}/b", ".", "lacks the name"},
		{"a/.{v}./b", "", "lacks the name"},
		{"a/{v}/b", ".", "lacks the name"},
		{"{v}/b", "", "lacks the name"},
		{"{v}", "", "lacks the name"},
		{"a/{v}", " ", "lacks the name"},
		{"a/{v}.txt", "", "lacks the name"},
		{"a/{v}", "b\x00", "control character"},
		{"a/{v}", "b\nc", "control character"},
		{`{x := if 1 then}a/b{end}{x.replace("/", v)}`, "/../", "changing the template's own text"},
	} {
		_, err := pathOf(t, c[0], c[1])
		assert.ErrorContains(t, err, c[2], c)
	}
}

func TestRandomPathsNeedNoSeed(t *testing.T) {
	for range 20 {
		_, err := pathOf(t, `a/{["b", "cc", "ddd"].pick()}/e`, "")
		require.NoError(t, err)
	}
}

func TestValuesStayInTheirFolder(t *testing.T) {
	n, err := newNamer("out/{a}{b}/.{c}", dialect.Config{})
	require.NoError(t, err)
	value := rapid.StringOfN(rapid.RuneFrom([]rune(`aaa../\ _-+=`)), 0, 3, -1)
	proptest.Check(t, func(r *rapid.T) {
		data := map[string]any{"a": value.Draw(r, "a"), "b": value.Draw(r, "b"), "c": value.Draw(r, "c")}
		if path, err := n.path(t.Context(), rowInput{data: data}); err == nil {
			assert.Equal(r, "out", filepath.Dir(filepath.Dir(filepath.Clean(path))), path)
		}
	})
}
