package dialect_test

import (
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/dialect"
)

func TestPickingTheMode(t *testing.T) {
	files := fstest.MapFS{
		"row.tmpl": {Data: []byte("<li>{n}")}, "card": {Data: []byte("<div>{n}</div>")},
		"note.txt": {Data: []byte("<p>{n}")}, "cell.tex": {Data: []byte("{n}")},
	}
	for _, c := range []struct{ name, out, src, want string }{
		{"t", "", "<p>{n}", "<p>&amp;"},
		{"t", "", "\ufeff<p>{n}", "<p>&amp;"},
		{"t", "", "{/* sscript delims <% %> */}\n<p><%n%>", "<p>&amp;"},
		{"t", "", "{/* a */}\n{m := n}{@def f() do}x{end}<?xml?>{m}", "<?xml?>&amp;"},
		{"t", "", "{for x in [n] do}<p>{x}{end}", "<p>&amp;"},
		{"t", "", "{n}<p>", "&<p>"},
		{"t.md.tmpl", "", "<p>{n}", "<p>&"},
		{"t", "a.txt", "<p>{n}", "<p>&"},
		{"t", "a.tex", "<p>{n}", `<p>\&`},
		{"t.html.in", "a.tex", "{n}", "&amp;"},
		{"t", "", `<p>{@include("row.tmpl")}{@include("note.txt")}`, "<p><li>&amp;&lt;p&gt;&amp;"},
		{"t", "a.html", `{@include("row.tmpl")}{@include("cell.tex")}`, `<li>&amp;\&amp;`},
		{"t.html.tmpl", "", `{@include("row.tmpl")}`, "<li>&amp;"},
		{"t.html", "", `{@include("card")}`, "<div>&amp;</div>"},
		{"t.txt", "", `{@include("card")}`, "<div>&</div>"},
		{"t.conf", "", `{@include("card")}`, "<div>&</div>"},
	} {
		p, err := dialect.All()[0].Compile(c.name, c.src, dialect.Config{OutName: c.out, Files: files, Path: c.name})
		require.NoError(t, err, c.src)
		var out strings.Builder
		require.NoError(t, p.Execute(t.Context(), &out, map[string]any{"n": "&"}, 0), c.src)
		assert.Equal(t, c.want, strings.TrimPrefix(out.String(), "\ufeff"), "%v", c)
	}
}
