package interp_test

import (
	"context"
	"encoding/json"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/net/html"

	"github.com/sscript-lang/sscript/check"
	"github.com/sscript-lang/sscript/internal/testkit/conformance"
	"github.com/sscript-lang/sscript/internal/testkit/generate"
	"github.com/sscript-lang/sscript/interp"
	"github.com/sscript-lang/sscript/source"
)

const fuzzData = `{"a": 1, "b": 2.5, "c": true, "n": null, "s": "x <é>", "v": [3, 1, 2], "m": [[1], ["a", [2]]], "r": {"x": 1, "s": "y", "t": false, "v": [1]}, "rs": [{"x": 2}, {"x": 1}]}`

func FuzzRun(f *testing.F) {
	for _, c := range conformance.SimpleScript(f) {
		f.Add(c.Source, c.File != "")
	}
	f.Add(`{for q in rs.sort("x") do if q.x > 1 /\ r.s = "y" \/ r.t then q.x else m end end}{m[1][1][1] := s}{r.s}{r.x + b}`, true)
	var data map[string]any
	require.NoError(f, json.Unmarshal([]byte(fuzzData), &data))
	f.Fuzz(func(t *testing.T, src string, html bool) {
		agree(t, generate.Case{Name: map[bool]string{true: "t.html", false: "t"}[html], Source: src, Data: data})
	})
}

// FuzzFiles takes a template with the files that it uses, as names and texts with a NUL between each two. The interpreter must
// agree with the model, and the checker must refuse the program if compiling does.
func FuzzFiles(f *testing.F) {
	for _, c := range conformance.SimpleScript(f) {
		if len(c.Files) > 0 {
			set := c.Path() + "\x00" + c.Source
			for _, name := range slices.Sorted(maps.Keys(c.Files)) {
				set += "\x00" + name + "\x00" + c.Files[name]
			}
			f.Add(set)
		}
	}
	var data map[string]any
	require.NoError(f, json.Unmarshal([]byte(fuzzData), &data))
	f.Fuzz(func(t *testing.T, set string) {
		parts := strings.Split(set, "\x00")
		if len(parts) < 2 {
			return
		}
		c := generate.Case{Name: parts[0], Source: parts[1], Files: map[string]string{}, Data: data}
		for rest := parts[2:]; len(rest) >= 2; rest = rest[2:] {
			if rest[0] != c.Name {
				c.Files[rest[0]] = rest[1]
			}
		}
		agree(t, c)
		findings := check.FS(c.FS(), c.Name)
		if _, err := interp.CompileFS(c.FS(), c.Name); err != nil {
			require.NotEmpty(t, source.Diagnostics(err))
			require.True(t, slices.ContainsFunc(findings, func(d source.Diagnostic) bool { return d.Severity == source.Error }), "%v", err)
		}
	})
}

// breakouts each try to leave one kind of place, and to add an element, an attribute or a URL that runs code.
var breakouts = []string{
	`<zq>`, `"><zq>`, `'><zq>`, `" zq="`, `' zq='`, ` zq `, "\fzq=", `/zq`, `--><zq>`, `]]><zq>`,
	`</script><zq>`, `</style><zq>`, `</title></textarea><zq>`, `javascript:zq`, " Java\tscript:zq",
}

// FuzzPlaces takes any text for a page, with a hole for each "$". As an HTML parser reads the result, no breakout may succeed.
func FuzzPlaces(f *testing.F) {
	for _, page := range []string{
		`<p title="$" class='$' id=$>$</p><!--$--><a href="$">`, `<a href=$><img src='/a?b=$' srcset="$ 2x">`, `<title>$</title><textarea>$</textarea>`,
		`<script>f("$", '$', $) // $</script><p onclick="f('$')" style="color: $">`, `<style>a::after "$" url($)</style>`,
		`<svg><a xlink:href="$"><![CDATA[$]]><foreignObject><p id="$"></svg>`, `<math><mi><style>$</style></math>`,
		`<math><style><s$></style><title><a href="$">`, `<svg><script><![CDATA[a<b]]><a href="$">`,
		`<noscript><a href="$"></noscript><iframe src="$" srcdoc="$">$</iframe>`, `<script><!--<script>$</script>--></script><a href='$'>`,
		`<!DOCTYPE $><?x $?><form action="$"><select><option>$<xmp>$</xmp><template>$<plaintext>$`,
	} {
		f.Add(page)
		for part := range strings.SplitAfterSeq(page, ">") {
			f.Add(part)
		}
	}
	f.Fuzz(func(t *testing.T, page string) {
		p, err := interp.Compile("t.html", strings.NewReplacer("$", "{s}", "{", `{"{"}`).Replace(page))
		if err != nil {
			return
		}
		written := func(s string) string {
			text, _ := p.Render(context.Background(), map[string]any{"s": s}) // a refusal gives no text
			return text
		}
		// A page may have a breakout of its own, or take a name from the data, which the manual leaves to its author.
		if brokenOut(strings.ReplaceAll(page, "$", "")) || brokenOut(strings.ReplaceAll(page, "$", "zq")) {
			return
		}
		for _, s := range breakouts {
			require.False(t, brokenOut(written(s)), "%q in %q gives %q", s, page, written(s))
		}
	})
}

// brokenOut reports whether a page has what one of the breakouts tries to add.
func brokenOut(page string) bool {
	root, err := html.Parse(strings.NewReader(page))
	if err != nil { // it is nested too deeply
		return false
	}
	for n := range root.Descendants() {
		if n.Type != html.ElementNode {
			continue
		}
		if n.Data == "zq" || slices.ContainsFunc(n.Attr, func(a html.Attribute) bool {
			return a.Key == "zq" || slices.Contains([]string{"href", "src", "action", "formaction"}, a.Key) && runsCode(a.Val)
		}) {
			return true
		}
	}
	return false
}
