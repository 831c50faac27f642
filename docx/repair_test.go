package docx_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/docx"
	w "github.com/sscript-lang/sscript/internal/testkit/wordtest"
)

// targetsOf returns the targets of a part's links of one kind.
func targetsOf(links, kind string) (targets []string) {
	for _, link := range w.Parse(links).Find("Relationship") {
		if strings.HasSuffix(link.Get("Type"), "/"+kind) {
			targets = append(targets, link.Get("Target"))
		}
	}
	return targets
}

func TestARepeatedChartHasPartsOfItsOwn(t *testing.T) {
	const chart = `<w:r><w:drawing><v:chart r:id="charts/chart1.xml"/></w:drawing></w:r>`
	file := w.Build(w.P("{for i in 0,..2 do}", chart, "{end}"),
		w.Part{Name: "charts/chart1.xml", Kind: "chart", Content: "<chart/>"},
		w.Part{Name: "charts/_rels/chart1.xml.rels", Content: w.Links(w.Link("a", "package", "../Book.xlsx", false))},
		w.Part{Name: "Book.xlsx", Content: "cells"})
	file = changed(t, file, "[Content_Types].xml", strings.NewReplacer("</Types>",
		`<Override PartName="/word/charts/chart1.xml" ContentType="a/chart"/></Types>`).Replace)
	parts := w.Parts(mergeOf(t, file, "Ann", "Bo"))
	charts := targetsOf(parts["word/_rels/document.xml.rels"], "chart")
	require.Len(t, charts, 4)
	books := map[string]bool{}
	for _, name := range charts[1:] {
		assert.Equal(t, "<chart/>", parts[name[1:]])
		assert.Contains(t, parts["[Content_Types].xml"], name+`" ContentType="a/chart"`)
		book := targetsOf(parts[strings.Replace(name[1:], "charts/", "charts/_rels/", 1)+".rels"], "package")[0]
		assert.Equal(t, "cells", parts[book[1:]])
		books[book] = true
	}
	assert.Len(t, books, 3)
}

func TestABookmarkEndsInItsOwnStory(t *testing.T) {
	out := fill(t, w.P("{name}")+withHeader, header(w.P("{if 1 then}", markStart, "a{else}b", markEnd, "{end}")))
	assert.Len(t, w.Parse(w.Parts(out)["word/header1.xml"]).Find("bookmarkEnd"), 1)
	out = fill(t, w.P("{name}", markStart)+withHeader, header(w.P("{name}", markEnd)))
	assert.Len(t, body(out).Find("bookmarkEnd"), 1)
}

func TestABookmarkOutlivesItsTable(t *testing.T) {
	out := fill(t, w.Table(markStart, w.Row("{for i in none do}a", "b{end}"))+w.P("z", markEnd))
	assert.Len(t, body(out).Find("bookmarkStart"), 1)
}

func TestAPrefixHoldsOnlyInItsElement(t *testing.T) {
	const main = "http://schemas.openxmlformats.org/wordprocessingml/2006/main"
	out := fill(t, `<p xmlns="`+main+`"><r><t>{name}</t><pict><shape xmlns="urn:other"><p/></shape></pict></r></p>`)
	assert.Contains(t, w.Parts(out)["word/document.xml"], `<w:pict><shape xmlns="urn:other"><p/></shape></w:pict>`)
}

func TestBracesInACitationAreNoHole(t *testing.T) {
	const deleted = `<w:del w:id="1"><w:r><w:delText>old</w:delText></w:r></w:del>`
	out := fill(t, w.P("{name}")+w.P(w.Field(`ADDIN CSL_CITATION {"id": 1}`), deleted))
	assert.Len(t, body(out).Find("del"), 1)
}

func TestOnlyTheFirstUnclosedBraceIsReported(t *testing.T) {
	assert.Len(t, docx.Check("t.docx", w.Build(w.Lines("{a\n{b\n{c"))), 1)
}

func TestTemplatesThatAreTooLong(t *testing.T) {
	if testing.Short() {
		t.Skip("it reads half a million elements")
	}
	section := w.P("<w:pPr>" + withHeader + "</w:pPr>")
	for name, file := range map[string][]byte{
		"elements": w.Build(strings.Repeat("<w:p/>", 500_000)),
		"tags":     w.Build(w.P(strings.Repeat("{a}", 100_001))),
		"headers":  w.Build(strings.Repeat(section, 40), header(w.P(strings.Repeat("a", 1<<20)))),
	} {
		_, err := docx.Compile("t.docx", file)
		assert.ErrorContains(t, err, "too long for a template", name)
	}
}

func TestFootnotesOfLaterLettersCountFromOne(t *testing.T) {
	notes := footnote("x")
	notes.Content = strings.Replace(notes.Content, "<w:r>", "<w:r><w:footnoteRef/>", 1)
	letter := w.P("{for i in 0,..2 do}a", noteMark, "{end}")
	out := mergeOf(t, w.Build(letter, notes), "Ann", "Bo", "Cy")
	assert.Equal(t, "aa\na1a2\na1a2\n", w.Text(out))
	assert.Equal(t, "\nx\nx\n1x\n2x\n1x\n2x\n", w.TextOf(w.Parts(out)["word/footnotes.xml"]))

	const roman = `<w:sectPr><w:footnotePr><w:numFmt w:val="lowerRoman"/></w:footnotePr></w:sectPr>`
	out = mergeOf(t, w.Build(letter+roman, notes), "Ann", "Bo")
	assert.Equal(t, "aa\naa\n", w.Text(out))
	assert.Len(t, body(out).Find("numRestart"), 2)
}

func TestAListWithoutAStartCountsFromZeroInEachLetter(t *testing.T) {
	numbering := w.Part{Name: "numbering.xml", Kind: "numbering", Content: `<w:abstractNum w:abstractNumId="0">` +
		`<w:lvl w:ilvl="0"/></w:abstractNum><w:num w:numId="1"><w:abstractNumId w:val="0"/></w:num>`}
	out := mergeOf(t, w.Build(w.P(`<w:pPr><w:numPr><w:numId w:val="1"/></w:numPr></w:pPr>`, "a"), numbering), "Ann", "Bo")
	assert.Equal(t, "0", w.Parse(w.Parts(out)["word/numbering.xml"]).Find("startOverride")[0].Get("val"))
}

func TestALinkDoesNotReachIntoANote(t *testing.T) {
	out := fill(t, w.P("{s := do}a", noteMark, `b{end}{@link("/a", s)}`), footnote("{name}"))
	assert.Equal(t, "ab\n", w.Text(out))
	assert.NotContains(t, w.Parts(out)["word/footnotes.xml"], "hyperlink")
}

func TestAHoleInAChartIsRefused(t *testing.T) {
	_, err := try(t, w.Build(w.P(`<w:r><w:drawing><v:chart r:id="chart1.xml"/></w:drawing></w:r>`), w.Part{
		Name: "chart1.xml", Kind: "chart", Content: `<chart xmlns:a="urn:a"><a:t>For {na</a:t><a:t>me}</a:t></chart>`,
	}), data)
	assert.ErrorContains(t, err, `paragraph 1: error: the hole "{name}" cannot be filled in a chart`)
}

func TestAnEmptiedCellShowsNoBulletOfItsStyle(t *testing.T) {
	out := fill(t, w.Table(w.Row(w.P(`<w:pPr><w:pStyle w:val="ListBullet"/></w:pPr>`, "{if 0 then}")+w.Lines("a\n{end}"), "b")))
	ids := body(out).Find("numId")
	require.Len(t, ids, 1)
	assert.Equal(t, "0", ids[0].Get("val"))
}
