package lsp

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/sourcegraph/jsonrpc2"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/source"
)

type tree = map[string]string

// A workspace is a client with a folder. Its files are named by their paths in that.
type workspace struct {
	*client
	dir     string
	texts   tree // what the editor has, or would read
	version int
	shown   map[string][]diagnostic // by URI
}

// newWorkspace writes the files. A text that starts with -> is the target of a symbolic link.
func newWorkspace(t *testing.T, capabilities string, files tree) *workspace {
	dir := filepath.Join(t.TempDir(), "my workspace")
	require.NoError(t, os.Mkdir(dir, 0o777))
	s := &workspace{client: newClient(t, capabilities, dir), dir: dir, texts: tree{}, shown: map[string][]diagnostic{}}
	for name, text := range files {
		s.save(name, text)
	}
	return s
}

func (s *workspace) save(name, text string) {
	file, draft := filepath.Join(s.dir, name), filepath.Join(s.dir, ".draft")
	require.NoError(s, os.MkdirAll(filepath.Dir(file), 0o777))
	if target, isLink := strings.CutPrefix(text, "->"); isLink {
		if err := os.Symlink(target, file); err != nil {
			s.Skip("no symbolic links here:", err)
		}
		return
	}
	s.texts[name] = text
	require.NoError(s, os.WriteFile(draft, []byte(text), 0o666))
	require.NoError(s, os.Rename(draft, file)) // in one step, or the server might look in between
}

func (s *workspace) uriOf(name string) string { return fileURI(filepath.Join(s.dir, name)) }

func (s *workspace) nameOf(uri string) string {
	path, _ := pathOf(uri, runtime.GOOS)
	name, _ := filepath.Rel(s.dir, path)
	return filepath.ToSlash(name)
}

// edit gives a document a text without saving it, and opens it if need be. It returns the place of the ‸.
func (s *workspace) edit(name, marked string) object {
	s.uri, s.texts[name] = s.uriOf(name), strings.Replace(marked, "‸", "", 1)
	if s.version++; s.shown[s.uri] == nil {
		s.shown[s.uri] = []diagnostic{}
		s.notify("didOpen", object{"textDocument": object{"uri": s.uri, "version": s.version, "text": s.texts[name]}})
	} else {
		s.change(s.version, object{"text": s.texts[name]})
	}
	return object{"position": newText("", s.texts[name]).position(source.Pos(max(0, strings.Index(marked, "‸"))))}
}

func (s *workspace) close(name string) {
	s.notify("didClose", object{"textDocument": object{"uri": s.uriOf(name)}})
}

// words gives a location as its file and the text there.
func (s *workspace) words(l location) string {
	t := newText("", s.texts[s.nameOf(l.URI)])
	return s.nameOf(l.URI) + " " + t.Slice(t.span(l.Range))
}

// await takes diagnostics until all documents together show the wanted ones, each as "file text rule".
func (s *workspace) await(want ...string) {
	s.Helper()
	slices.Sort(want)
	for deadline := time.After(3 * time.Second); ; {
		var got []string
		for uri, list := range s.shown {
			for _, d := range list {
				got = append(got, s.words(location{uri, d.Range})+" "+d.Code)
			}
		}
		if slices.Sort(got); slices.Equal(got, want) {
			return
		}
		select {
		case p := <-s.published:
			s.shown[p.URI] = p.Diagnostics
		case <-deadline:
			require.Equal(s, want, got)
		}
	}
}

func (s *workspace) complete(name, marked string) []completionItem {
	return ask[completionList](s.client, "completion", s.edit(name, marked)).Items
}

func labels(items []completionItem) (names []string) {
	for _, item := range items {
		names = append(names, item.Label)
	}
	return names
}

const (
	partsFile = `{/* Not this one. */}

{/* One <li> for an item,
    * with its mark. */}
{@def line(item, mark: "•") do}
<li>{mark} {item.name}</li>
{end}
{@def card(title, content) do}{title}{content}{end} {/* About card. */}
{
// Twice
// as much.
@def twice(n) do n * 2 end
}
{@def year() do 2027 end}
`
	layoutFile = "{/* The frame of a page. */}\n{n := 1}{title}{n}{for x in menu do x end}{content}\n"
	imports    = `{@import("lib/parts.sscript")}`
)

func newLibrary(t *testing.T, capabilities string) *workspace {
	return newWorkspace(t, capabilities, tree{"lib/parts.sscript": partsFile, "layout.sscript": layoutFile, ".sscript.toml": "functions = ['money']"})
}

func TestCompleteFunctionsOfAllKinds(t *testing.T) {
	s := newLibrary(t, "{}")
	const own = "{@def own(a) do a end}"
	for src, want := range map[string]string{
		imports + own + "{@‸}":                        "own card line twice year include read import def money",
		imports + "{@li‸\n" + own:                     "own card line twice year include read import def money",
		"{@‸}" + own + imports:                        "own card line twice year include read import def money",
		"{@def f() do @‸ end; @def g() do 1 end}":     "f g include read money",
		"{if 1 then}{@‸}{end}" + own:                  "own include read money",
		imports + "{@card(1) do}\n{1 + @‸":            "card line twice year include read money",
		imports + own + "{2.5.‸}":                     "own card line twice money",
		imports + "{@def f(a) do}{@year().‸\n{end}":   "f card line twice money",
		`{@import("none")}{@import("a.sscript")}{@‸}`: "include read import def money",
	} {
		got := labels(s.complete("a.sscript", src))
		assert.Contains(t, got, "sqrt", src)
		assert.Equal(t, want, strings.Join(got[:slices.Index(got, "money")+1], " "), src)
	}
	got := labels(s.complete("a.sscript", "{@def upper(s) do s end}{@‸}"))
	assert.NotContains(t, got[1:], "upper", "a definition hides the built-in function")
}

func TestCompletionInserts(t *testing.T) {
	s, plain := newLibrary(t, `{"textDocument": {"completion": {"completionItem": {"snippetSupport": true}}}}`), newLibrary(t, "{}")
	for _, c := range []struct{ src, label, snippet, plain string }{
		{"{@‸}", "line", "line($0)", "line("},
		{"{@‸}", "year", "year()", "year()"},
		{"{@l‸(1)}", "line", "line", "line"},
		{"{1.5.‸}", "twice", "twice()", "twice()"},
		{"{@‸}", "include", `include("$0")`, `include("`},
		{"{@‸}", "card", "card($1) do\\}\n$0\n{end", "card("},
		{"{1 + @‸}", "card", "card($0)", "card("},
		{"{@d‸}", "def", "def $1($2) do\\}\n$0\n{end", "def "},
		{"{@‸\n", "def", "def $1($2) do\\}\n$0\n{end\\}", "def "},
		{"{1; @‸}", "def", "def $1($2) do $0 end", "def "},
		{"{/* sscript delims ${ } */}${@‸}", "def", "def $1($2) do\\}\n$0\n\\${end", "def "},
		{"{@line(1, ‸)}", "mark:", "mark: ", "mark: "},
		{"{@line(1, m‸: 2)}", "mark:", "mark", "mark"},
		{"{x := ‸}", "do", "do", "do"},
	} {
		for w, want := range map[*workspace]string{s: c.snippet, plain: c.plain} {
			items := w.complete("a.sscript", c.src+imports)
			i := slices.Index(labels(items), c.label)
			require.GreaterOrEqual(t, i, 0, c.src)
			assert.Equal(t, want, items[i].TextEdit.NewText, c.src)
		}
	}
}

func TestCompleteArguments(t *testing.T) {
	s := newLibrary(t, "{}")
	for src, want := range map[string]string{
		"{@line(‸)}":                                     "v item: mark:",
		"{@line(1, ‸":                                    "v mark:",
		"{@line(‸, mark: 1)}":                            "v item:",
		"{@line(mark: [1, 2], ‸)}":                       "item:",
		"{@line(mark: ‸)}":                               "v",
		"{@line([1, ‸])}":                                "v",
		"{v.line(m‸":                                     "v mark:",
		"{@card(‸) do}{end}":                             "v title:",
		"{@max(1, ‸)}":                                   "v",
		`{@include("layout.sscript", ‸)}`:                "title: menu: content:",
		`{@include("layout.sscript", menu: 1, t‸`:        "title: content:",
		`{@include("layout.sscript", ‸) do}{end}`:        "title: menu:",
		`{@include("layout.sscript", title: @twice(‸))}`: "v n:",
		`{@include("none.sscript", ‸)}`:                  "",
		"{@include(‸)}":                                  "",
		"{@def ‸":                                        "",
		"{@def f(a, ‸":                                   "",
		"{@def f(a, b) do}\n{c := 1}{‸":                  "a b c",
		"{@def f(a) do}{@card(1) do}{for b in a do ‸":    "a b",
		"{w := do}{u := 1}{‸":                            "u v",
	} {
		items := s.complete("a.sscript", imports+"{v := 1}"+src)
		items = slices.DeleteFunc(items, func(item completionItem) bool { return item.Kind == 14 })
		assert.Equal(t, want, strings.Join(labels(items), " "), src)
	}
	assert.Contains(t, labels(s.complete("a.sscript", "{@def f(a, b: ‸")), "a")
}

func TestCompletePaths(t *testing.T) {
	s := newWorkspace(t, "{}", tree{
		"../outside.sscript": "", ".env": "", ".git/config": "", "top.sscript": "",
		"pages/a.css": "", "pages/z é.sscript": "", "pages/deep/b.sscript": "", "pages/.hidden.sscript": "",
		"pages/out": "->../..", "pages/secret": "->../.env", "pages/git": "->../.git", "pages/loop": "->loop", "pages/same.sscript": "->../top.sscript",
	})
	for src, want := range map[string]string{
		`{@include("‸")}`:         "a.css deep/ same.sscript z é.sscript ../",
		`{@read("‸`:               "a.css deep/ same.sscript z é.sscript ../",
		`{@import("deep/‸")}`:     "b.sscript",
		`{@import("./deep/b.s‸`:   "b.sscript",
		`{@include("../‸")}`:      "pages/ top.sscript",
		`{@include("../../‸")}`:   "",
		`{@include("../.git/‸")}`: "",
		`{@include("git/‸")}`:     "",
		`{@include("out/‸")}`:     "",
		`{@include("/‸")}`:        "",
		`{@include("none/‸")}`:    "",
		`{@include("a", b: "‸")}`: "",
		`{x.read("‸")}`:           "",
	} {
		assert.Equal(t, want, strings.Join(labels(s.complete("pages/me.sscript", src)), " "), src)
	}
	assert.Equal(t, textEdit{between(0, 15, 18), "b.sscript"}, s.complete("pages/me.sscript", `{@import("deep/b.s‸")}`)[0].TextEdit)

	for src, want := range map[string]int{`{@import("deep/‸`: 1, "{a /‸": 0} {
		p := s.edit("pages/me.sscript", src)
		p["context"] = object{"triggerCharacter": "/"}
		assert.Len(t, ask[completionList](s.client, "completion", p).Items, want, src)
	}
}

func TestSignatureHelp(t *testing.T) {
	s := newLibrary(t, `{"textDocument": {"signatureHelp": {"signatureInformation": {"parameterInformation": {"labelOffsetSupport": true}}}}}`)
	for src, want := range map[string]string{
		"{@line(‸":                                  `@line(<item>, mark: "•")`,
		"{@line([1, 2], ‸)}":                        `@line(item, <mark: "•">)`,
		`{@line("a, ‸b")}`:                          `@line(<item>, mark: "•")`,
		"{@line(ma‸rk: 1, item: 2)}":                `@line(item, <mark: "•">)`,
		"{@line(mark: 1, ‸":                         `@line(<item>, mark: "•")`,
		"{@line(1, 2, ‸)}":                          `@line(item, mark: "•")`,
		"{x.line(‸)}":                               `@line(item, <mark: "•">)`,
		"{@line(@twice((1 + ‸":                      "@twice(<n>)",
		"{@line(@twice(1), /* , */ ‸":               `@line(item, <mark: "•">)`,
		"{@later(1, ‸\n{@def later(𝑥, y) do 1 end}": "@later(𝑥, <y>)",
		`{"a".slice(1, ‸`:                           "x.slice(from, <to?>): string or vector",
		"{x.fixed(2, point: ‸":                      "x.fixed(places, thousands?, <point?>): string",
		"{@fixed(1, places: ‸":                      "@fixed(x, <places>, thousands?, point?): string",
		`{@printf("%d %d", 1, ‸`:                    "@printf(x, <values…>): string",
		`{"%d %d".printf(1, 2, ‸`:                   "x.printf(<values…>): string",
		`{n.ordinal(one: "st", other: ‸`:            "x.ordinal(one?, <other>, zero?, two?, few?, many?)",
		"{/* sscript go */}{@print(1, 2, ‸":         "@print(x, <values…>): string",
		"{@pow(2, ‸)}":                              "@pow(x, <y>): number",
		"{@money(‸)}":                               "@money(…)",
		"{@read(‸":                                  `@read(<"path">)`,
		`{@include("layout.sscript", menu: ‸`:       `@include("path", title, <menu>, content)`,
		`{@include("layout.sscript", title: 1, ‸)}`: `@include("path", title, <menu>, content)`,
		"{@line(1)‸}":                               "",
		"{@card(1) do}{‸}{end}":                     "",
		"{@none(‸)}":                                "",
		"{@def f(‸":                                 "",
		"@line(‸":                                   "",
	} {
		got := ""
		if help := ask[*signatureHelp](s.client, "signatureHelp", s.edit("a.sscript", imports+src)); help != nil {
			active := help.Signatures[help.ActiveSignature]
			if got = active.Label; help.ActiveParameter < len(active.Parameters) {
				ends := active.Parameters[help.ActiveParameter].Label.([]any)
				span := newText("", got).span(between(0, uint32(ends[0].(float64)), uint32(ends[1].(float64))))
				got = got[:span.Start] + "<" + got[span.Start:span.End] + ">" + got[span.End:]
			}
		}
		assert.Equal(t, want, got, src)
	}

	s = newLibrary(t, "{}")
	assert.Equal(t,
		[]signature{{"@twice(n)", "Twice\nas much.\n\nDefined in lib/parts.sscript.", []parameter{{"n"}}, 0}},
		ask[signatureHelp](s.client, "signatureHelp", s.edit("a.sscript", imports+"{@twice(‸")).Signatures)
}

func TestHoverInParts(t *testing.T) {
	s := newLibrary(t, "{}")
	const line = "@line(item, mark: \"•\")\n\nOne <li> for an item,\nwith its mark.\n\nDefined in lib/parts.sscript."
	for src, want := range map[string]string{
		"{‸@line(1)}":          line,
		"{x.li‸ne()}":          line,
		"{@line(1, m‸ark: 2)}": line,
		"{@ye‸ar()}":           "@year()\n\nDefined in lib/parts.sscript.",
		"\n{/* Mine. */}\r\n{/* vet:ignore unused */}\r\n{@def ‸f(a: [1,\n  2]) do a end}": "@f(a: [1, 2])\n\nMine.",
		"\n{1} {/* The one's. */}\n{@def ‸f() do 1 end}":                                   "@f()",
		"\n{/* Far. */}\ntext\n{@def ‸f() do 1 end}":                                       "@f()",
		"{@def f(a) do ‸a end}":                                                            "a: unknown\n\nA parameter of @f(a).",
		"{@sq‸rt(2)}":                                                                      "@sqrt(x): number\n\nWhere x is a number: the square root.",
		`{@inc‸lude("layout.sscript")}`:                                                    "@include(\"path\", title, menu, content)\n\nThe frame of a page.",
	} {
		assert.Equal(t, want, ask[hover](s.client, "hover", s.edit("a.sscript", imports+src)).Contents.Value, src)
	}

	s = newLibrary(t, `{"textDocument": {"hover": {"contentFormat": ["markdown"]}}}`)
	assert.Equal(t, "```\n@f()\n```\n\n\\# \\<li> for first_name, \\_a\\_ \\* 2",
		ask[hover](s.client, "hover", s.edit("a.sscript", "{/* # <li> for first_name, _a_ * 2 */}{@def ‸f() do 1 end}")).Contents.Value)
}

func TestDefinitionInParts(t *testing.T) {
	s := newLibrary(t, "{}")
	s.edit("layout.sscript", "\n😀 {title}")
	for src, want := range map[string]string{
		"{‸@line(1)}":                             "lib/parts.sscript line 4:6",
		"{x.twi‸ce(1, 2, 3)}":                     "lib/parts.sscript twice 11:5",
		"{@line(1, ‸mark: 2)}":                    "lib/parts.sscript mark 4:17",
		"{@‸line()}{@def line() do 1 end}":        "a.sscript line 1:15",
		"{a := 1}{@def f(a) do ‸a end}":           "a.sscript a 1:16",
		"{@def f(‸a) do a end}":                   "a.sscript a 1:8",
		`{@include("layout.sscript", ti‸tle: 1)}`: "layout.sscript title 1:4",
		`{@include("lay‸out.sscript")}`:           "layout.sscript  0:0",
		`{@read("lib/‸parts.sscript")}`:           "lib/parts.sscript  0:0",
		`{@include("layout.sscript", ‸none: 1)}`:  "",
		`{@include("‸none.sscript")}`:             "",
		"{@line(1, ‸none: 2)}":                    "",
		"{@‸sqrt(1)}":                             "",
	} {
		got := ""
		for _, l := range ask[[]location](s.client, "definition", s.edit("a.sscript", imports+"\n"+src)) {
			got += fmt.Sprintf("%s %d:%d", s.words(l), l.Range.Start.Line, l.Range.Start.Character)
		}
		assert.Equal(t, want, got, src)
	}
}

// rename returns the files that a rename at the ‸ changes, or its refusal.
func (s *workspace) rename(name, marked, newName string) (changed tree, refusal string) {
	p, edit := s.edit(name, marked), workspaceEdit{}
	p["newName"] = newName
	if err := s.try("rename", p, &edit); err != nil {
		refused := err.(*jsonrpc2.Error)
		require.EqualValues(s, codeFailed, refused.Code)
		return nil, refused.Message
	}
	changed = tree{}
	for uri, edits := range edit.Changes {
		changed[s.nameOf(uri)] = apply(s.texts[s.nameOf(uri)], edits)
	}
	return changed, ""
}

// Each « » holds a name that must change. The rename is asked for at each of them in turn, with only that file open.
func TestRenameAcrossFiles(t *testing.T) {
	for name, files := range map[string]tree{
		"a function": {
			"lib/p.sscript":     `{@def «f»(f) do if f then @«f»(f: 0) else f.f end end}`,
			"a.sscript":         `{@import("lib/p.sscript")}😀 f {@«f»(1)}{f.«f»()}{@«f»()}{"f"}{@include("b.txt")}`,
			"b.txt":             `{/* sscript delims << >> */}<<@import("lib/p.sscript")>><<@«f»(2)>>`,
			"far.sscript":       `{@include("far.txt")}`,
			"far.txt":           `{@import("lib/p.sscript")}{@«f»(5)}`,
			"linked.sscript":    `{@import("link.sscript")}{@«f»(3)}`,
			"link.sscript":      "->lib/p.sscript",
			"excluded.sscript":  `{@import("lib/p.sscript")}{@«f»(4)}`,
			"hides.sscript":     `{@import("lib/p.sscript")}{@def f() do 1 end}{@f()}`,
			"unrelated.sscript": `{@def f() do 1 end}{@def next() do 1 end}{@f( +}`,
			".sscript.toml":     "exclude = ['excluded.*']",
		},
		"a parameter": {
			"p.sscript": `{@def f(«a», b: «a») do «a»[0] := r.a; @f(«a»: «a») end}{@def g(a) do a end}{a}`,
			"a.sscript": `{@import("p.sscript")}{@f(b: a, «a»: a)}{@f(1)}{@g(a: 1)}`,
		},
		"a parameter after a dot": {
			"p.sscript": `{@import("a.sscript")}{@def f(a, «b») do «b» end}`,
			"a.sscript": `{@import("p.sscript")}{x.f(«b»: b)}`,
		},
		"the argument of an include": {
			"l.sscript":   `{«title»}{content}{@def f() do title end}`,
			"a.sscript":   `{@include("l.sscript", «title»: title) do}{title}{end}`,
			"d/b.sscript": `{@def g() do @include("../l.sscript", content: 1, «title»: 2) end}`,
		},
		"a variable of one scope": {
			"p.sscript": `{n := 1}{n}{@def f() do «n» := 2; «n» end}{@def g(n) do n end}`,
			"a.sscript": `{@import("p.sscript")}{@include("p.sscript", next: 1)}{n}`,
		},
	} {
		t.Run(name, func(t *testing.T) {
			unmark, saved, want := strings.NewReplacer("«", "", "»", ""), tree{}, tree{}
			for name, text := range files {
				if saved[name] = unmark.Replace(text); saved[name] != text {
					want[name] = regexp.MustCompile("«.*?»").ReplaceAllString(text, "next")
				}
			}
			for name, text := range files {
				for i, c := range text {
					if c == '«' {
						got, refusal := newWorkspace(t, "{}", saved).rename(name, unmark.Replace(text[:i]+"‸"+text[i:]), "next")
						assert.Equal(t, want, got, "from %s at %d: %s", name, i, refusal)
					}
				}
			}
		})
	}
}

func TestRenameRefusals(t *testing.T) {
	const (
		function = "{@def ‸f(a, content: 1) do a end}"
		uses     = `{@import("p.sscript")}` + "\n"
		includes = `{@include("p.sscript", title: 1) do}{end}` + "\n"
	)
	for _, c := range []struct{ part, page, name, want string }{
		{function, "", "read", "read cannot be the name of a function, as @read is part of the language"},
		{function + "\n{@def g() do 1 end}", "", "g", "p.sscript already has a function g, which is defined on line 2"},
		{function, uses + "{@def g() do 1 end}", "g", "a.sscript already has a function g, which is defined on line 2 of a.sscript"},
		{function, uses + `{@import("q.sscript")}`, "other", "a.sscript already has a function other, which is defined on line 1 of q.sscript"},
		{function, uses + `{"a".upper()}`, "upper", "another function upper is called on line 2 of a.sscript, and this one would take its place"},
		{function, uses + "{@f(1 +)}", "g", "fix the syntax error on line 2 of a.sscript first"},
		{function, `{@import("p.sscript" +)}{@f(1)}`, "g", "fix the syntax error on line 1 of a.sscript first"},
		{function, uses + "{r.upper}", "upper", ""},
		{function, uses + "{@f(1)}", "sum", ""},
		{"{@def f(‸a, b) do a end}", "", "b", "the name b is already in use, on line 1"},
		{"{@def f(‸a) do a + total end}", "", "total", "the name total is already in use, on line 1"},
		{"{@def f(‸a) do a end}", uses + "{@f(1, b: 2)}", "b", "the call on line 2 of a.sscript already gives an argument b"},
		{"{@def f(‸content) do content end}", uses + "{@f() do}{end}", "b", "a block is always the argument content, and the call on line 2 of a.sscript has one"},
		{"{@def f(a) do a end}{@f(‸b: 1)}", "", "c", "the argument b belongs to no parameter; fix the call first"},
		{"{‸content}", includes, "body", "a block is always the argument content, and the call on line 1 of a.sscript has one"},
		{"{‸title}", includes, "content", "the call on line 1 of a.sscript already gives an argument content"},
		{"{‸title}", includes + `{@include("p.sscript")}`, "b", "the include on line 2 of a.sscript does not give title, so there it comes from the data; give it there first"},
		{"{‸user}", includes, "b", "user comes from the data of a.sscript, which uses this file; renaming it here would not change the data"},
		{"{‸user}\n{@def f() do user end}", "", "b", "user comes from the data, and is also read on line 2; rename it in the schema or the sample first"},
		{`{‸@read("q.sscript")}`, "", "b", "read is not a function that a template defines, so it cannot be renamed"},
	} {
		s := newWorkspace(t, "{}", tree{"a.sscript": c.page, "q.sscript": "{@def other() do 1 end}"})
		_, refusal := s.rename("p.sscript", c.part, c.name)
		assert.Equal(t, c.want, refusal, c.part+c.page)
	}
}

func TestRenameSeesUnsavedDocuments(t *testing.T) {
	s := newWorkspace(t, "{}", nil)
	s.client = newClient(t, "{}") // with no workspace, each file's folder is its root
	s.save("lib/p.sscript", "")
	s.edit("new.sscript", `{@import("lib/p.sscript")}{@f()}`)
	got, _ := s.rename("lib/p.sscript", "{@def ‸f() do 1 end}", "g")
	assert.Equal(t, tree{"new.sscript": `{@import("lib/p.sscript")}{@g()}`, "lib/p.sscript": "{@def g() do 1 end}"}, got)
}

func TestRenameSearchIsBounded(t *testing.T) {
	s := newWorkspace(t, "{}", tree{"large.sscript": ""})
	require.NoError(t, os.Truncate(filepath.Join(s.dir, "large.sscript"), mostSearchedBytes+1))
	_, refusal := s.rename("a.sscript", "{@def ‸f() do 1 end}", "g")
	assert.Contains(t, refusal, "holds too much to search")
	got, _ := s.rename("a.sscript", "{‸a := 1}", "b")
	assert.Equal(t, tree{"a.sscript": "{b := 1}"}, got, "a local variable needs no search")
}

func TestUsedFilesAreFollowed(t *testing.T) {
	waitsForALook(t)
	const sound = "{@def f() do 1 end}"
	s := newWorkspace(t, "{}", nil)
	s.edit("pages/a.sscript", `{@import("../p.sscript")}{@f()}`)
	missing, unknown := `pages/a.sscript "../p.sscript" file`, "pages/a.sscript f call"
	s.await(missing)
	s.edit("p.sscript", sound)
	s.await()
	s.edit("p.sscript", "{@def g() do 1 end}")
	s.await(unknown)
	s.close("p.sscript")
	s.await(missing)

	s.save("p.sscript", sound) // the server must notice this by itself
	s.await()
	s.save("p.sscript", "{@def g() do 1 end}")
	require.NoError(t, s.conn.Notify(t.Context(), "workspace/didChangeWatchedFiles", object{"changes": []object{}}))
	s.await(unknown)
	assert.Contains(t, labels(s.complete("pages/a.sscript", `{@import("../p.sscript")}{@‸f()}`)), "g")
	s.save("p.sscript", "{@def other() do 1 end}")
	assert.Contains(t, labels(ask[completionList](s.client, "completion", at(0, 27)).Items), "other")
}

func TestFindingsInOtherFiles(t *testing.T) {
	s := newWorkspace(t, takesActions, tree{"mid.sscript": `{@include("foot.sscript")}`, "foot.sscript": "\n😀{a == b}"})
	s.edit("a.sscript", `{@include("mid.sscript")}`)
	atCall := `a.sscript @include("mid.sscript") syntax`
	s.await(atCall)
	d := s.shown[s.uri][0]
	assert.Regexp(t, "^foot.sscript:2:5: ", d.Message)
	require.Len(t, d.Related, 2)
	assert.Equal(t, "foot.sscript ==", s.words(d.Related[0].Location))
	assert.Equal(t, `mid.sscript @include("foot.sscript"): included here`, s.words(d.Related[1].Location)+": "+d.Related[1].Message)

	actions := ask[[]codeAction](s.client, "codeAction", object{"range": d.Range})
	require.Len(t, actions, 1)
	assert.Equal(t, "Replace == with = in foot.sscript", actions[0].Title)
	fixed := apply(s.texts["foot.sscript"], actions[0].Edit.Changes[s.uriOf("foot.sscript")])
	assert.Equal(t, "\n😀{a = b}", fixed)

	s.edit("b.sscript", `{@include("foot.sscript")}`)
	s.edit("foot.sscript", s.texts["foot.sscript"])
	s.await(atCall, `b.sscript @include("foot.sscript") syntax`, "foot.sscript == syntax")
	s.edit("foot.sscript", fixed)
	s.await()
}

// The page's settings lack the function that those of the part have, so only the page's check finds the call wrong.
func TestFindingsThatOnlyAnIncluderHas(t *testing.T) {
	s := newWorkspace(t, "{}", tree{"lib/.sscript.toml": "functions = ['money']"})
	s.edit("lib/p.sscript", "{n := 1}{@money()}")
	const own = "lib/p.sscript n unused"
	s.await(own)
	s.edit("a.sscript", `{@include("lib/p.sscript")}`)
	s.edit("b.sscript", `{@include("lib/p.sscript")}`)
	s.await(own, "lib/p.sscript money call", `a.sscript @include("lib/p.sscript") call`, `b.sscript @include("lib/p.sscript") call`)
	assert.Equal(t, s.uriOf("a.sscript"), s.shown[s.uriOf("lib/p.sscript")][1].Related[0].Location.URI)
	s.close("a.sscript")
	s.edit("b.sscript", "")
	s.await(own)
}

func TestArgumentsOfOpenIncludersAreKnown(t *testing.T) {
	s := newWorkspace(t, "{}", tree{"l.sample.json": `{"user": 1}`})
	s.edit("l.sscript", "{user}{title}{content}{@def f() do 1 end}")
	alone := []string{"l.sscript f unused", "l.sscript title undefined", "l.sscript content undefined"}
	s.await(alone...)
	s.edit("a.sscript", `{@import("l.sscript")}{@include("l.sscript", title: @f()) do}{end}`)
	s.await()
	s.close("a.sscript")
	s.await(alone...)
}

func TestTypesFlowIntoOpenFiles(t *testing.T) {
	s := newWorkspace(t, takesActions, tree{"a.sample.json": `{"shop": {"name": "Tea"}}`, "foot.sscript": "{shop.nmae}"})
	s.edit("a.sscript", `{@include("foot.sscript")}`)
	const atCall = `a.sscript @include("foot.sscript") field`
	s.await(atCall)
	s.edit("foot.sscript", "{shop.nmae}")
	s.await(atCall, "foot.sscript nmae field")

	actions := ask[[]codeAction](s.client, "codeAction", object{"range": between(0, 7, 7)})
	require.Len(t, actions, 1)
	s.edit("foot.sscript", apply("{shop.nmae}", actions[0].Edit.Changes[s.uri]))
	s.await()
}

func TestCircleOfIncludes(t *testing.T) {
	s := newWorkspace(t, "{}", tree{"b.sscript": `{t}{@include("a.sscript")}`})
	const src = `{@include("b.sscript", ‸t: 1)}`
	assert.Equal(t, []string{"t:"}, labels(s.complete("a.sscript", src)))
	s.await(`a.sscript @include("b.sscript", t: 1) file`)
	got, _ := s.rename("a.sscript", src, "u")
	assert.Equal(t, tree{"a.sscript": `{@include("b.sscript", u: 1)}`, "b.sscript": `{u}{@include("a.sscript")}`}, got)
}

func TestDocumentWithoutFolder(t *testing.T) {
	got := newClient(t, "{}").open("untitled:1", "", `{@include("a.sscript")}`)
	require.Len(t, got, 1)
	assert.Contains(t, got[0].Message, "not saved as a file")
}

// The files import each other, their functions call each other, and one is missing. A panic would come as an error or a line in the log.
func TestEveryPrefixOfPartsIsAnswered(t *testing.T) {
	files := tree{
		"a.sscript": `{@import("b.sscript")}{/* c */}{@def f(x, y: [1]) do}{x.g(n: y).z}{end}{@include("b.sscript", t: @read("c")) do}{v := do}{@f(1)}{end}{end}`,
		"b.sscript": `{@import("a.sscript"); @def g(m, n) do @f(m) end}{t}{content}`,
	}
	s := newWorkspace(t, "{}", files)
	s.edit("b.sscript", files["b.sscript"])
	for _, name := range slices.Sorted(maps.Keys(files)) {
		text := files[name]
		for i := 0; i <= len(text); i += stride() {
			for _, rest := range []string{"", text[i:]} {
				p := s.edit(name, text[:i]+"‸"+rest)
				p["newName"], p["range"] = "next", between(0, 0, uint32(i))
				for _, method := range []string{"completion", "signatureHelp", "hover", "definition", "semanticTokens/full", "codeAction"} {
					require.NoError(t, s.try(method, p, nil), "%s in %s", method, text[:i])
				}
				if err := s.try("rename", p, nil); err != nil {
					require.EqualValues(t, codeFailed, err.(*jsonrpc2.Error).Code, text[:i])
				}
				for len(s.published) > 0 {
					<-s.published
				}
			}
		}
	}
}

func TestURIOf(t *testing.T) {
	for _, c := range [][3]string{
		{"linux", "/my é/a#1%.sscript", "file:///my%20%C3%A9/a%231%25.sscript"},
		{"windows", `C:\a\b.sscript`, "file:///C:/a/b.sscript"},
		{"windows", `\\host\share\b.sscript`, "file://host/share/b.sscript"},
	} {
		assert.Equal(t, c[2], uriOf(c[1], c[0]))
	}
}
