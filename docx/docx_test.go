package docx_test

import (
	"bytes"
	"image"
	"image/png"
	"strings"
	"sync"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/check"
	"github.com/sscript-lang/sscript/docx"
	w "github.com/sscript-lang/sscript/internal/testkit/wordtest"
	"github.com/sscript-lang/sscript/interp"
	"github.com/sscript-lang/sscript/locale"
	"github.com/sscript-lang/sscript/source"
)

type record = map[string]any

var data = record{
	"name": "Ann", "empty": "", "none": []any{}, "amount": -1234.5, "due": "2027-03-05", "First Name": "Annie",
	"items": []record{{"name": "tea", "qty": 2}, {"name": "rice", "qty": 0}}, "paid": true,
}

func logo() []byte {
	var file bytes.Buffer
	_ = png.Encode(&file, image.NewGray(image.Rect(0, 0, 40, 10)))
	return file.Bytes()
}

var options = []interp.Option{locale.Tables(), interp.WithFiles(fstest.MapFS{
	"letters/logo.png":  {Data: logo()},
	"letters/terms.txt": {Data: []byte("One for {name}\r\nTwo\r\n")},
	"letters/more.docx": {Data: w.Build(w.P("x"))},
	"secret.txt":        {Data: []byte("no picture")},
}, "letters/t.docx")}

func try(t *testing.T, file []byte, data any, opts ...interp.RunOption) ([]byte, error) {
	t.Helper()
	template, err := docx.Compile("t.docx", file, options...)
	if err != nil {
		return nil, err
	}
	var out bytes.Buffer
	if err := template.Execute(t.Context(), &out, data, opts...); err != nil {
		assert.Zero(t, out.Len())
		return nil, err
	}
	assert.Empty(t, w.Faults(out.Bytes()))
	return out.Bytes(), nil
}

func fill(t *testing.T, body string, parts ...w.Part) []byte {
	t.Helper()
	out, err := try(t, w.Build(body, parts...), data)
	require.NoError(t, err)
	return out
}

func body(out []byte) *w.Node { return w.Parse(w.Parts(out)["word/document.xml"]) }

func bold(text string) string { return w.Run(text, "<w:b/>") }

// A textCase is a body, and its result as [w.TextOf] shows it.
type textCase struct{ name, body, want string }

func checkTexts(t *testing.T, cases []textCase) {
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) { assert.Equal(t, c.want, w.Text(fill(t, c.body))) })
	}
}

const (
	spelling  = `<w:proofErr w:type="spellStart"/>`
	markStart = `<w:bookmarkStart w:id="1" w:name="here"/>`
	markEnd   = `<w:bookmarkEnd w:id="1"/>`
	centred   = `<w:pPr><w:jc w:val="center"/></w:pPr>`
)

func TestHoles(t *testing.T) {
	checkTexts(t, []textCase{
		{"cut into runs", w.P("Dear {na", spelling, markStart, markEnd, "m", "e}!"), "Dear Ann!\n"},
		{"formatted as its first character", w.P("a ", bold("{"), "name} b {na", bold("me} c")), "a *Ann* b Ann* c*\n"},
		{"English quotes", w.P("{items.map(“name”).join(“, “)}"), "tea, rice\n"},
		{"German quotes", w.P("{„a“ ++ „}“}"), "a}\n"},
		{"French quotes", w.P("{if name\u00a0? then «\u00a0oui\u00a0» end}"), "oui\n"},
		{"mixed quotes", w.P(`{name.replace("A”, “B")} {"a”}`), "Bnn a\n"},
		{"curly quotes as text", w.P(`“{"«" ++ name ++ "»"}” {"said “hi”"}`), "“«Ann»” said “hi”\n"},
		{"dashes", w.P("{5 – 1 — 1} {“a – b\u00a0c”} – {3", "<w:r><w:noBreakHyphen/></w:r>", "1}"), "3 a – b\u00a0c – 2\n"},
		{"a comment with an apostrophe and a quote", w.P("a{/* it’s “odd */}b"), "ab\n"},
		{"over paragraphs", w.Lines("a{x := 1 // one\ny := 2\nx + y}b"), "a3b\n"},
		{"over a line break", w.P("{x := 1 // one", "<w:r><w:br/></w:r>", "x}"), "1\n"},
		{"a name with blanks", w.P("{First\u00a0Name}"), "Annie\n"},
		{"a brace", w.P("{“{”}a}"), "{a}\n"},
		{"other delimiters", w.Lines("{/* sscript delims {{ }} */}\n{a} {{name ++ “!”}}"), "{a} Ann!\n"},
		{"tracked changes", w.P("{na", `<w:del w:id="1"><w:r><w:delText>xx</w:delText></w:r></w:del>`,
			`<w:ins w:id="2">`+w.Run("me")+`</w:ins>`, "}"), "Ann\n"},
		{"a deleted paragraph mark", w.P(`<w:pPr><w:rPr><w:del w:id="1"/></w:rPr></w:pPr>`, "{na") + w.P("me}"), "Ann\n"},
		{"a value is text", w.P(`{"  <w:b/> & \n\tb\u000d\nc {name}"}{"<w:br/>".raw()}`),
			"  <w:b/> & ↵\tb↵c {name}<w:br/>\n"},
		{"a page break", w.Lines("a\n{@pageBreak()}\nb"), "a\n\f\nb\n"},
	})
}

func TestParagraphs(t *testing.T) {
	checkTexts(t, []textCase{
		{"quiet tags vanish", w.Lines("{x := 1 -}\n {for i in items do}\t\n{i.name}\n\n{end}\nend"), "tea\n\nrice\n\nend\n"},
		{"text repeats", w.P("({for i in items do}", bold("{i.name}"), ";{end})"), "(*tea*;*rice*;)\n"},
		{"a block from the middle", w.Lines("a{if 0 then}b\nc{else}d\ne{end}f"), "ad\nef\n"},
		{"all vanishes", w.Lines("{if 0 then}\na\n{end}"), "\n"},
		{"a break keeps its line", w.P("{if 1 then}", `<w:r><w:br w:type="page"/></w:r>`) + w.Lines("a\n{end}"), "\f\na\n"},
		{"a function takes the hole's format", w.P("{@def f(x) do}{x} €{end}") + w.P("a ", bold("{@f(1)}"), " {@f(2)}"),
			"a *1 €* 2 €\n"},
		{"and keeps its own", w.P("{@def f(x) do}Dear ", bold("{x}"), "!{end}") + w.P("{for i in items do @f(i.name) end}"),
			"Dear *tea*!Dear *rice*!\n"},
		{"a function of paragraphs", w.Lines("{@def f() do}\na\n{if 0 then}\nb\n{end}\n{end}\n{@f()}\n\t{@f()}\nz"), "a\n\ta\nz\n"},
		{"a call that writes nothing", w.Lines("{@def f() do}{if 0 then}a{end}{end}\n{@f()}\nz"), "z\n"},
		{"a function with only a picture", w.Lines("{@def f() do}{@image(“logo.png”)}{end}\n{@f()}\nz"), "▣\nz\n"},
		{"captured text is plain to functions", w.P("{s := do}a", bold("b"), "{name}{end}{s.upper()} {s.length()} {s}"),
			"ABANN 5 a*b*Ann\n"},
		{"an included text", w.Lines("{@include(“terms.txt”)}\nz"), "One for Ann\nTwo\nz\n"},
		{"a message", w.P(bold("{@t(“Dear {name}”, name: name)}")), "*Dear Ann*\n"},
	})
}

func TestParagraphsKeepTheirProperties(t *testing.T) {
	out := fill(t, w.P("{@def f() do}x{end}")+w.P(centred, "{if 1 then}")+w.P("left")+w.P("{end}")+w.P(centred, "{@f()}")+
		w.P(centred, "{empty}"))
	var isCentred []bool
	for _, p := range body(out).Find("p") {
		isCentred = append(isCentred, p.Find("jc") != nil)
	}
	assert.Equal(t, []bool{false, true, true}, isCentred)
}

func TestTables(t *testing.T) {
	head := w.Row("A", "B")
	checkTexts(t, []textCase{
		{"a row repeats", w.Table(head, w.Row("{for i in items do}{i.name}", "{i.qty}{end}")), "|A|B|\n|tea|2|\n|rice|0|\n\n"},
		{"all of it", w.Table(w.Row("{i.name}", "-{for i in items do}", "{end}-")), "|tea|-|-|\n|rice|-|-|\n\n"},
		{"with a test", w.Table(w.Row("{for i in items do}{if i.qty then}\n{i.name}", "x\n{end}{end}")), "|tea|x|\n\n"},
		{"after an assignment", w.Table(w.Row("{n := 0}{for i in items do}{n := n + 1}", "{n}{end}")), "||1|\n||2|\n\n"},
		{"an empty row repeats", w.Table(w.Row("{for i in items do}", "{end}")), "|||\n|||\n\n"},
		{"rows of tags", w.Table(w.Row("{for i in items do}", ""), w.Row("{i.name}", ""), head, w.Row("", "{end}")),
			"|tea||\n|A|B|\n|rice||\n|A|B|\n\n"},
		{"with an else", w.Table(w.Row("{for i in none do}"), w.Row("a"), w.Row("{else}"), w.Row("b"), w.Row("{end}")), "|b|\n\n"},
		{"inside a cell", w.Table(w.Row("{for i in items do}\n{i.name}\n{end}", "{if 0 then}\nx\n{end}")), "|tea\nrice||\n\n"},
		{"no rows", w.P("a") + w.Table(w.Row("{for i in none do}a", "b{end}")) + w.P("z"), "a\nz\n"},
		{"a table repeats", w.P("{for i in items do}") + w.Table(w.Row("{i.name}")) + w.Lines("\n{end}"), "|tea|\n\n|rice|\n\n"},
		{"a table in a cell", w.Table(w.Row("{for i in items do}", w.Table(w.Row("{for k in 0,..i.qty do}{k}", "{end}"))+w.P("{end}"))),
			"|||0||\n|1||\n|\n|||\n\n"},
		{"a table in a function", w.P("{@def f(x) do}") + w.Table(w.Row("{x}")) + w.Lines("{end}\n{@f(1)}\nz"), "|1|\n\nz\n"},
	})
}

func textBox(content string) string {
	box := "<w:txbxContent>" + content + "</w:txbxContent>"
	return `<w:r><mc:AlternateContent><mc:Choice Requires="wp"><w:drawing><wp:anchor><wp:docPr id="1" name="Box"/>` + box +
		`</wp:anchor></w:drawing></mc:Choice><mc:Fallback><w:pict><v:shape><v:textbox>` + box +
		`</v:textbox></v:shape></w:pict></mc:Fallback></mc:AlternateContent></w:r>`
}

const (
	withHeader = `<w:sectPr><w:headerReference w:type="default" r:id="header1.xml"/></w:sectPr>`
	noteMark   = `<w:r><w:footnoteReference w:id="1"/></w:r>`
)

func header(content string) w.Part {
	return w.Part{Name: "header1.xml", Kind: "header", Content: content}
}

func footnote(text string) w.Part {
	return w.Part{Name: "footnotes.xml", Kind: "footnotes", Content: `<w:footnote w:type="separator" w:id="0"><w:p/></w:footnote>` +
		`<w:footnote w:id="1">` + w.P(text) + `</w:footnote>`}
}

func TestStoriesSeeTheVariablesOfTheirPlace(t *testing.T) {
	out := fill(t, w.Lines("{n := 0 -}\n{for i in items do}")+w.P("a", noteMark, textBox(w.P("{n := n + 1}{n}")), "b")+
		w.P("{end}")+withHeader, header(w.P("{name} has {n}")), footnote("about {i.name}"))
	parts := w.Parts(out)
	assert.Equal(t, "a[1]b\na[2]b\n", w.Text(out))
	assert.NotContains(t, parts["word/document.xml"], "{n}")
	assert.Equal(t, "Ann has 2\n", w.TextOf(parts["word/header1.xml"]))
	assert.Equal(t, "\nabout tea\nabout rice\n", w.TextOf(parts["word/footnotes.xml"]))
}

func TestASectionInALoopHasItsOwnHeader(t *testing.T) {
	out := fill(t, w.P("{for i in items do}")+w.P("<w:pPr>"+withHeader+"</w:pPr>", "{i.name}")+w.P("{end}"), header(w.P("{i.name}")))
	assert.Equal(t, []string{"tea\n", "rice\n"}, headersOf(out))
	assert.Equal(t, "tea\nrice\n", w.Text(out))
}

// headersOf returns the text of each header that a section refers to.
func headersOf(out []byte) (texts []string) {
	parts := w.Parts(out)
	for _, reference := range body(out).Find("headerReference") {
		for _, link := range w.Parse(parts["word/_rels/document.xml.rels"]).Find("Relationship") {
			if link.Get("Id") == reference.Get("id") {
				texts = append(texts, w.TextOf(parts["word/"+link.Get("Target")]))
			}
		}
	}
	return texts
}

func TestAPartWithoutHolesKeepsItsBytes(t *testing.T) {
	for _, c := range []struct{ body, header, changes string }{
		{"{name}", "plain", "word/document.xml"}, {"plain", "{name}", "word/header1.xml"},
	} {
		file := w.Build(w.P(c.body, spelling, noteMark)+withHeader, header(w.P(c.header)), footnote("note"))
		out, err := try(t, file, data)
		require.NoError(t, err)
		before, after := w.Parts(file), w.Parts(out)
		assert.NotEqual(t, before[c.changes], after[c.changes])
		after[c.changes] = before[c.changes]
		assert.Equal(t, before, after)
	}
}

const picture = `<w:r><w:drawing><wp:inline><wp:docPr id="7" name="P"/><v:blip r:embed="media/a.png"/></wp:inline></w:drawing></w:r>`

var media = w.Part{Name: "media/a.png", Kind: "image", Content: "pixels"}

func TestRepeatedThingsGetIDsOfTheirOwn(t *testing.T) {
	control := `<w:sdt><w:sdtPr><w:id w:val="5"/><w:dataBinding w:xpath="/a"/></w:sdtPr><w:sdtContent>%s</w:sdtContent></w:sdt>`
	out := fill(t, w.P("{for i in items do}")+`<w:p w14:paraId="0A">`+markStart+picture+markEnd+
		strings.Replace(control, "%s", w.Run("{i.name}"), 1)+w.Field(" REF here \\h ")+"</w:p>"+w.P("{end}"), media)
	assert.Equal(t, "▣tea«shown»\n▣rice«shown»\n", w.Text(out))
	marks, codes := body(out).Find("bookmarkStart"), body(out).Find("instrText")
	require.Len(t, marks, 2)
	for i, mark := range marks {
		assert.Equal(t, " REF "+mark.Get("name")+` \h `, codes[i].Text)
	}
	assert.Len(t, body(out).Find("sdt"), 2)
	assert.Empty(t, body(out).Find("dataBinding"))
}

func TestWhatABlockLeavesOutIsNotInTheFile(t *testing.T) {
	out := fill(t, w.P("{if 0 then}", markStart, picture, noteMark, "{end}a", markEnd), media, footnote("private"))
	assert.NotContains(t, w.Parts(out), "word/media/a.png")
	assert.NotContains(t, w.Parts(out)["word/footnotes.xml"], "private")
}

func TestAFunctionBringsItsPictureIntoAHeader(t *testing.T) {
	out := fill(t, w.P("{@def logo() do}", picture, "{end}")+withHeader, header(w.P("{@logo()}")), media)
	assert.Equal(t, []string{"▣\n"}, headersOf(out))
	assert.Contains(t, w.Parts(out), "word/media/a.png")
}

func TestImagesAndLinks(t *testing.T) {
	out := fill(t, w.P(`{for i in items do @image("logo" ++ ".png", width: 40) end}`,
		bold(`{@link("https://a.example/?q=a b&c", name)}`), " after")+withHeader, header(w.P(`{@image("logo.png")}`)))
	assert.Equal(t, "▣▣*Ann* after\n", w.Text(out))
	extent := body(out).Find("extent")[0]
	assert.Equal(t, []string{"1440000", "360000"}, []string{extent.Get("cx"), extent.Get("cy")})
	assert.Equal(t, string(logo()), w.Parts(out)["word/media/image1.png"])
	assert.NotContains(t, w.Parts(out), "word/media/image2.png")
	require.Len(t, body(out).Find("hyperlink"), 1)
	assert.Len(t, body(out).Find("hyperlink")[0].Find("t"), 1)
	assert.Contains(t, w.Parts(out)["word/_rels/document.xml.rels"], `Target="https://a.example/?q=a%20b&amp;c" TargetMode="External"`)
}

func TestFaultsNameTheirParagraph(t *testing.T) {
	_, err := try(t, w.Build(w.P("a")+withHeader, header(w.P("x")+w.P("Dear ", picture, "{na", bold("em}"), ","))), data)
	d := source.Diagnostics(err)[0]
	assert.Contains(t, d.Heading(), "t.docx: header1, paragraph 2: run-time error: ")
	assert.Equal(t, "  2 | Dear {naem},\n    |       ^^^^\n", d.Excerpt())

	_, err = try(t, w.Build(w.Table(w.Row("a", "b {for i in itms do}", "{end}"))), data)
	assert.Equal(t, "  2 | b {for i in itms do}\n    |             ^^^^\n", source.Diagnostics(err)[0].Excerpt())

	_, err = try(t, w.Build(w.P("To ", w.Field("MERGEFIELD Town \\* Upper"), ".")), data)
	assert.Equal(t, "  1 | To «Town».\n    |    ^^^^^^\n", source.Diagnostics(err)[0].Excerpt())
}

func TestRefusals(t *testing.T) {
	link := w.Part{Name: "l", Kind: "hyperlink", Content: "mailto:%7bemail%7d"}
	for want, content := range map[string]string{
		"crosses the border of a cell":       w.Table(w.Row("{if 1 then}a"), w.Row("b{end}")),
		"paragraph 1: error: this block":     w.P("{if 1 then}") + w.Table(w.Row("b{end}")),
		"to have an else":                    w.Table(w.Row("{if 1 then}a", "{else}b", "{end}")),
		"so would the block before it":       w.Table(w.Row("{if 1 then}a", "{end}", "{if 0 then}a", "{end}")),
		"must end in the same text box":      w.P("{if 1 then}", textBox(w.P("{end}"))),
		"this { is never closed":             w.Table(w.Row("{name", "}")),
		"XML forbids U+0007":                 w.P(`{"\u0007"}`),
		"may run code":                       w.P(`{@link(" javascript:x", "a")}`),
		"outside the root":                   w.P(`{@image("../../a.png")}`),
		`did you mean "logo.png"`:            w.P(`{@image("lgo.png")}`),
		"neither a PNG nor a JPEG":           w.P(`{@image("../secret.txt")}`),
		"in millimetres":                     w.P(`{@image("logo.png", width: 0)}`),
		"a template only by itself":          w.P(`{@include("more.docx")}`),
		"address of a link is not filled":    w.P(`<w:hyperlink r:id="l">` + w.Run("mail") + "</w:hyperlink>"),
		"in the alternative text":            w.P(strings.Replace(picture, `name="P"`, `descr="{photo}"`, 1)),
		"between the rows":                   w.Table(w.Row("{1 -}"), w.Row("a")),
		"cut apart":                          w.P("{s := do}") + w.Table(w.Row("abc")) + w.P("{end}{s.trimPrefix(“a”)}"),
		"only a part of one of Word's field": w.P("{if 0 then}", strings.Replace(w.Field("PAGE"), "«shown»", "{end}", 1)),
	} {
		_, err := try(t, w.Build(content, link), data)
		assert.ErrorContains(t, err, want, want)
	}
}

func TestTheOutputLimitCountsTheXML(t *testing.T) {
	file := w.Build(w.P("{for i in 0,..1000 do}", picture, "{end}"), media)
	template, err := docx.Compile("t.docx", file, interp.WithLimits(interp.Limits{Output: 50_000}))
	require.NoError(t, err)
	assert.ErrorIs(t, template.Execute(t.Context(), &bytes.Buffer{}, nil), interp.ErrLimit)
}

func TestOtherPrefixes(t *testing.T) {
	file := w.Build(w.P("{name}"))
	renamed := strings.NewReplacer("<w:", "<ns0:", "</w:", "</ns0:", "xmlns:w=", "xmlns:ns0=")
	out, err := try(t, changed(t, file, "word/document.xml", renamed.Replace), data)
	require.NoError(t, err)
	assert.Equal(t, "Ann\n", w.Text(out))
}

func TestCheck(t *testing.T) {
	file := w.Build(w.Table(w.Row("{for i in items do}{i.nme}", "{@pageBreak()}{end}")))
	findings := docx.Check("t.docx", file, check.WithSample(data))
	require.Len(t, findings, 1)
	assert.Regexp(t, `^t.docx: document body, paragraph 1: error: .*did you mean`, findings[0].Heading())
	assert.Contains(t, docx.Check("t.docx", []byte("text"))[0].Message, "no Word document")
}

func TestRunsShareATemplate(t *testing.T) {
	template, err := docx.Compile("t.docx", w.Build(w.P("{name}", picture)+withHeader, header(w.P("{name}")), media))
	require.NoError(t, err)
	var group sync.WaitGroup
	results := make([]bytes.Buffer, 8)
	for i := range results {
		group.Go(func() { assert.NoError(t, template.Execute(t.Context(), &results[i], data)) })
	}
	group.Wait()
	for i := range results {
		assert.Equal(t, results[0].Bytes(), results[i].Bytes())
	}
}
