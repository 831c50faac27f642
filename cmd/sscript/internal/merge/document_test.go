package merge

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/cmd/internal/datafile"
	"github.com/sscript-lang/sscript/internal/simple/word"
	"github.com/sscript-lang/sscript/internal/testkit/wordtest"
	"github.com/sscript-lang/sscript/source"
)

func TestOnePDFOfLettersWithEndnotesIsRefused(t *testing.T) {
	file := wordtest.Build(wordtest.P(`<w:r><w:endnoteReference w:id="1"/></w:r>`), wordtest.Part{
		Name: "endnotes.xml", Kind: "endnotes", Content: `<w:endnote w:id="1">` + wordtest.P("{name}") + "</w:endnote>",
	})
	document, err := word.Open("t.docx", file, source.Limits{})
	require.NoError(t, err)
	m := &merger{Job: &Job{Word: document, Out: "all.pdf", Rows: &datafile.Rows{Count: 2}}}
	assert.ErrorContains(t, m.toOne(t.Context()), "make them footnotes")
}
