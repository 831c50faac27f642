package preview

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/cmd/sscript/internal/pdf"
	"github.com/sscript-lang/sscript/cmd/sscript/internal/render"
	"github.com/sscript-lang/sscript/internal/testkit/wordtest"
)

func lookAtLetter(t *testing.T) (running, view) {
	letter := wordtest.Build("<w:p><w:r><w:t>Dear {name}: {rows.length()}</w:t></w:r></w:p>")
	inFolder(t, map[string]string{"a.docx": string(letter), "rows.csv": "name\nAnn\nBo\nAnn\nBo\nBo\n"})
	s := serve(t, "a.docx", render.Request{Each: "rows.csv", GroupBy: "name"})
	v := s.look("row=2")
	require.False(t, v.Failed, v.Problems)
	assert.Equal(t, "Dear Bo: 3", strings.TrimSpace(v.Result.Text))
	return s, v
}

func TestWordTemplateIsTextWithoutLibreOffice(t *testing.T) {
	t.Setenv("PATH", "")
	s, v := lookAtLetter(t)
	assert.False(t, v.Result.IsPDF)
	assert.Contains(t, v.Problems[0].Message, "install LibreOffice")
	s.finds("")
}

func TestWordTemplateHasPages(t *testing.T) {
	if _, err := pdf.Find(); err != nil || testing.Short() {
		t.Skip("this needs LibreOffice, and seconds")
	}
	s, v := lookAtLetter(t)
	response, body := s.get(v.Result.URL + "&as=frame")
	assert.Equal(t, "application/pdf", response.Header.Get("Content-Type"))
	assert.True(t, strings.HasPrefix(body, "%PDF"))
}
