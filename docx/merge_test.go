package docx_test

import (
	"bytes"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/docx"
	w "github.com/sscript-lang/sscript/internal/testkit/wordtest"
)

func mergeOf(t *testing.T, file []byte, names ...string) []byte {
	t.Helper()
	template, err := docx.Compile("t.docx", file, options...)
	require.NoError(t, err)
	var out bytes.Buffer
	merge := template.NewMerge(&out)
	for _, name := range names {
		require.NoError(t, merge.Add(t.Context(), record{"name": name}))
	}
	require.NoError(t, merge.Close())
	assert.Empty(t, w.Faults(out.Bytes()))
	return out.Bytes()
}

func TestEachLetterIsASection(t *testing.T) {
	out := mergeOf(t, w.Build(w.P("{name}", markStart, picture, markEnd, noteMark)+withHeader,
		header(w.P(`{name}{@image("logo.png")}`, w.Field("NUMPAGES"))), footnote("of {name}"), media), "Ann", "Bo", "Cy")
	assert.Equal(t, "Ann▣\nBo▣1\nCy▣1\n", w.Text(out), "no paragraph is added")
	assert.Equal(t, []string{"Ann▣«shown»\n", "Bo▣«shown»\n", "Cy▣«shown»\n"}, headersOf(out))
	assert.Equal(t, "\nof Ann\nof Bo\nof Cy\n", w.TextOf(w.Parts(out)["word/footnotes.xml"]))
	sections := body(out).Find("sectPr")
	require.Len(t, sections, 3)
	for _, section := range sections {
		assert.Equal(t, "1", section.Find("pgNumType")[0].Get("start"))
	}
	assert.Contains(t, w.Parts(out)["word/header1.xml"], "PAGEREF _EndOfLetter1")
	assert.Contains(t, w.Parts(out)["word/document.xml"], `w:name="_EndOfLetter3"`)
}

func TestALetterDoesNotInheritTheHeaderOfTheOneBefore(t *testing.T) {
	first := `<w:pPr><w:sectPr><w:type w:val="continuous"/></w:sectPr></w:pPr>`
	out := mergeOf(t, w.Build(w.P(first, "a")+w.Table(w.Row("b"))+withHeader, header(w.P("{name}"))), "Ann", "Bo")
	assert.Equal(t, []string{"Ann\n", "\n", "Bo\n"}, headersOf(out))
	assert.Empty(t, body(out).Find("type"))
}

func TestListsStartAgain(t *testing.T) {
	numbering := w.Part{Name: "numbering.xml", Kind: "numbering", Content: `<w:abstractNum w:abstractNumId="0">` +
		`<w:lvl w:ilvl="0"><w:start w:val="3"/><w:numFmt w:val="decimal"/></w:lvl></w:abstractNum>` +
		`<w:num w:numId="1"><w:abstractNumId w:val="0"/></w:num>`}
	const inList = `<w:pPr><w:numPr><w:numId w:val="1"/></w:numPr></w:pPr>`
	styles := w.Part{Name: "styles.xml", Kind: "styles", Content: `<w:style w:styleId="List">` + inList + `</w:style>`}
	out := mergeOf(t, w.Build(w.P(inList, "{name}")+w.P(`<w:pPr><w:pStyle w:val="List"/></w:pPr>`, "b"), numbering, styles),
		"Ann", "Bo", "Cy")
	var ids []string
	for _, id := range body(out).Find("numId") {
		ids = append(ids, id.Get("val"))
	}
	assert.Equal(t, []string{"1", "2", "2", "3", "3"}, ids)
	lists := w.Parse(w.Parts(out)["word/numbering.xml"]).Find("num")
	require.Len(t, lists, 3)
	assert.Equal(t, "3", lists[2].Find("startOverride")[0].Get("val"))
}

func TestAMergeWithAFailedLetterDoesNotClose(t *testing.T) {
	template, err := docx.Compile("t.docx", w.Build(w.P("{@image(name)}")), options...)
	require.NoError(t, err)
	merge := template.NewMerge(&bytes.Buffer{})
	require.Error(t, merge.Add(t.Context(), record{"name": "none.png"}))
	require.NoError(t, merge.Add(t.Context(), record{"name": "logo.png"}))
	assert.ErrorContains(t, merge.Close(), "none.png")
	assert.ErrorContains(t, template.NewMerge(&bytes.Buffer{}).Close(), "no letter")
}
