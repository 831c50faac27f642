package lsp

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/sourcegraph/jsonrpc2"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/cmd/sscript-lsp/internal/assist"
	"github.com/sscript-lang/sscript/dialect"
)

func TestDiagnosticsFollowEdits(t *testing.T) {
	c := newClient(t, "{}")
	got := c.open("untitled:1", "sscript", "\uFEFF😀{1 / 0}\r\n😀\r😀😀 {n := 1}")
	require.Equal(t, []string{"div-zero", "unused"}, rules(got))
	assert.Equal(t, diagnostic{between(2, 6, 7), severityWarning, "unused", "sscript", got[1].Message, nil}, got[1])
	assert.Equal(t, severityError, got[0].Severity)

	// The second change is counted in the text that the first leaves.
	c.change(2, object{"range": textRange{position{0, 8}, position{1, 2}}, "text": "2}"}, object{"range": between(1, 99, 99), "text": "{n}"})
	assert.Equal(t, publishDiagnostics{c.uri, new(2), []diagnostic{}}, c.next())

	c.change(3, object{"text": "{1 +}"})
	assert.Equal(t, []string{"syntax"}, rules(c.next().Diagnostics))
	c.notify("didClose", object{"textDocument": object{"uri": c.uri}})
	assert.Empty(t, c.next().Diagnostics)
}

func TestQuickFix(t *testing.T) {
	c, src := newClient(t, takesActions), "😀 {a == b}\r\n{c == d}"
	faults := c.open("untitled:1", "", src)
	actions := ask[[]codeAction](c, "codeAction", object{"range": between(0, 7, 7)})
	require.Len(t, actions, 1)
	assert.Equal(t, faults[:1], actions[0].Diagnostics)
	assert.Equal(t, "😀 {a = b}\r\n{c == d}", apply(src, actions[0].Edit.Changes[c.uri]))
	assert.Empty(t, ask[[]codeAction](c, "codeAction", object{"range": between(0, 0, 1)}))
	assert.Empty(t, ask[[]codeAction](c, "codeAction", object{"range": between(0, 7, 7), "context": object{"only": []string{"refactor"}}}))
}

func TestFormatting(t *testing.T) {
	c := newClient(t, "{}")
	for src, want := range map[string]string{
		"same\r\n😀 {1+2}\r\nsame": "same\r\n😀 {1 + 2}\r\nsame",
		"\uFEFF{1+2}\n":           "\uFEFF{1 + 2}\n",
		"a\r{ 1 }\r":              "a\r{1}\r",
		"{1+2}{1 +}":              "{1+2}{1 +}",
	} {
		c.open("untitled:"+want, "", src)
		assert.Equal(t, want, apply(src, ask[[]textEdit](c, "formatting", object{})))
	}
	c.open("untitled:1", "", "a\n{ 1 }\nb\n")
	assert.Equal(t, []textEdit{{between(1, 0, 5), "{1}"}}, ask[[]textEdit](c, "formatting", object{}))
}

func TestSemanticTokens(t *testing.T) {
	c := newClient(t, "{}")
	c.open("untitled:1", "", "😀 {\"😀\r\n\r\n b\" ++ x.")
	index := func(name string) uint32 { return uint32(slices.Index(assist.TokenTypes[:], name)) }
	assert.Equal(t, []uint32{
		0, 3, 1, index("macro"), 0,
		0, 1, 3, index("string"), 0,
		2, 0, 3, index("string"), 0,
		0, 4, 2, index("operator"), 0,
		0, 3, 1, index("variable"), 0,
	}, ask[semanticTokens](c, "semanticTokens/full", object{}).Data)
}

func TestAnswersSuitTheClient(t *testing.T) {
	const doc = "Where x is a string: x, n times over."
	for _, want := range []struct {
		capabilities, insert string
		hover                markup
	}{
		{"{}", "repeat(", markup{"plaintext", "x.repeat(n): string\n\n" + doc}},
		{
			`{"textDocument": {"hover": {"contentFormat": ["markdown"]}, "completion": {"completionItem": {"snippetSupport": true}}}}`,
			"repeat($0)", markup{"markdown", "```\nx.repeat(n): string\n```\n\n" + doc},
		},
	} {
		c := newClient(t, want.capabilities)
		c.open("untitled:1", "", "{s := \"😀\".repeat(2)}\r\n😀{s.re")
		assert.Equal(t, hover{want.hover, between(0, 11, 17)}, ask[hover](c, "hover", at(0, 12)))
		assert.Nil(t, ask[*hover](c, "hover", at(1, 0)))

		items := ask[completionList](c, "completion", at(1, 7)).Items
		item := items[slices.IndexFunc(items, func(item completionItem) bool { return item.Label == "repeat" })]
		assert.Equal(t, textEdit{between(1, 5, 7), want.insert}, item.TextEdit)
		assert.Equal(t, doc, item.Documentation)
	}
}

func TestDefinitionAndRename(t *testing.T) {
	c, src := newClient(t, "{}"), "😀{𝑥 := 1}\r\n😀 𝑥 {𝑥}"
	c.open("untitled:1", "", src)
	assert.Equal(t, []location{{c.uri, between(0, 3, 5)}}, ask[[]location](c, "definition", at(1, 7)))
	assert.Equal(t, between(1, 7, 9), ask[textRange](c, "prepareRename", at(1, 7)))
	edit := ask[workspaceEdit](c, "rename", object{"position": position{1, 7}, "newName": "y"})
	assert.Equal(t, "😀{y := 1}\r\n😀 𝑥 {y}", apply(src, edit.Changes[c.uri]))
	assert.Equal(t, &jsonrpc2.Error{Code: codeFailed, Message: "only a variable, a parameter or a template's function can be renamed"}, c.try("prepareRename", at(1, 3), nil))
}

func TestSettingsAreFollowed(t *testing.T) {
	waitsForALook(t)
	c, dir := newClient(t, "{}"), t.TempDir()
	require.NoError(t, os.Mkdir(filepath.Join(dir, "my é"), 0o777))
	save := func(name, text string) []diagnostic {
		// In one step, or the server might look in between.
		require.NoError(t, os.WriteFile(filepath.Join(dir, "draft"), []byte(text), 0o666))
		require.NoError(t, os.Rename(filepath.Join(dir, "draft"), filepath.Join(dir, name)))
		if name != "my é/a.sample.yaml" { // that one the server must notice by itself
			c.notify("didSave", object{})
		}
		return c.next().Diagnostics
	}
	assert.Equal(t, []string{"unused", "call"}, rules(c.open(fileURI(filepath.Join(dir, "my é", "a.sscript")), "", "{n:=1}{user.nmae.money()}")))
	assert.Empty(t, save(".sscript.toml", "disable = ['unused']\nfunctions = ['money']"))
	assert.Equal(t, []string{"field"}, rules(save("my é/a.sample.yaml", "user: {name: Ada}")))
	assert.Equal(t, "name", ask[completionList](c, "completion", at(0, 12)).Items[0].Label)

	broken := save("my é/a.sample.json", "{\n\"user\"")
	require.Len(t, broken, 1)
	assert.Contains(t, broken[0].Message, "a.sample.json:2:")
	assert.Empty(t, save("my é/a.sample.json", `{"user": {"nmae": 1}}`))

	broken = save("my é/.sscript.toml", "disable = ['unusd']")
	assert.Equal(t, []string{"", "unused", "call"}, rules(broken))
	assert.Contains(t, broken[0].Message, `.sscript.toml:1:12: error: unknown rule "unusd"`)

	assert.NotEmpty(t, ask[[]textEdit](c, "formatting", object{}))
	assert.Empty(t, save("my é/.sscript.toml", "exclude = ['a.*']"))
	assert.Empty(t, ask[[]textEdit](c, "formatting", object{}))
}

func TestEveryLanguage(t *testing.T) {
	c := newClient(t, "{}")
	for _, language := range dialect.All() {
		for _, rule := range language.Rules() {
			var want []string
			for _, d := range language.Check("a"+language.Extension(), rule.Example, dialect.CheckConfig{}) {
				want = append(want, d.Rule)
			}
			name := "untitled:" + rule.Name + "/" + language.Name()
			assert.Equal(t, want, rules(c.open(name+strings.ToUpper(language.Extension()), "sscript", rule.Example)), "by extension: "+name)
			assert.Equal(t, want, rules(c.open(name, language.Name(), rule.Example)), "by languageId: "+name)
		}
		assert.NotEmpty(t, ask[semanticTokens](c, "semanticTokens/full", object{}).Data, language.Name())
	}
}
