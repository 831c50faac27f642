package docx_test

import (
	"archive/zip"
	"bytes"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/docx"
	w "github.com/sscript-lang/sscript/internal/testkit/wordtest"
	"github.com/sscript-lang/sscript/interp"
)

// changed returns a document with one part changed.
func changed(t *testing.T, file []byte, name string, change func(string) string) []byte {
	var out bytes.Buffer
	archive, parts := zip.NewWriter(&out), w.Parts(file)
	parts[name] = change(parts[name])
	for name, content := range parts {
		part, err := archive.CreateHeader(&zip.FileHeader{Name: name})
		require.NoError(t, err)
		_, _ = io.WriteString(part, content)
	}
	require.NoError(t, archive.Close())
	return out.Bytes()
}

func TestFilesThatAreNoTemplates(t *testing.T) {
	sound := w.Build(w.P("{name}"), media)
	withBody := func(change func(string) string) []byte { return changed(t, sound, "word/document.xml", change) }
	var huge bytes.Buffer
	archive := zip.NewWriter(&huge)
	_, _ = archive.CreateRaw(&zip.FileHeader{Name: "word/document.xml", UncompressedSize64: 300 << 20})
	require.NoError(t, archive.Close())
	for want, file := range map[string][]byte{
		"no Word document, as it is not a zip": []byte("Dear {name}"),
		"encrypted, or an old .doc":            []byte("\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1"),
		"it is damaged (zip":                   sound[:len(sound)/2],
		"checksum":                             bytes.Replace(withBody(strings.Clone), []byte("pixels"), []byte("pixies"), 1),
		"word/document.xml: unexpected EOF":    withBody(func(s string) string { return s[:strings.Index(s, "</w:body>")] }),
		"it has a DTD":                         withBody(func(string) string { return "<!DOCTYPE a><a/>" }),
		"an Office file, but no Word":          withBody(func(string) string { return "<workbook/>" }),
		"nested more than":                     withBody(func(string) string { return strings.Repeat("<a>", 1000) }),
		"larger than 256 MiB":                  huge.Bytes(),
	} {
		_, err := docx.Compile("t.docx", file)
		assert.ErrorContains(t, err, want)
	}
}

// fuzzParts are the pieces of which FuzzStructure makes a body.
var fuzzParts = []string{
	"</w:p><w:p>", "</w:p></w:tc><w:tc><w:p>", "</w:p></w:tc></w:tr><w:tr><w:tc><w:p>", "</w:p><w:tbl><w:tr><w:tc><w:p>",
	"</w:p></w:tc></w:tr></w:tbl><w:p>", "</w:p><w:p><w:pPr>" + withHeader + "</w:pPr>",
	markStart + markEnd, noteMark, picture, textBox(w.P("{name}")), merged("name"), w.Field("IF ", merged("name"), " = Ann a b"),
	w.Run("{for i in items do}"), w.Run("{if 0 then}"), w.Run("{else}"), w.Run("{end}"), w.Run("{s := do}"), w.Run("{s}"),
	w.Run("{s.slice(1)}"), w.Run("{@def f() do}"), w.Run("{@f()}"), w.Run("{name}"), w.Run("{n := 1 -}"), bold("text"),
	w.Run(" "), w.Run("{"), w.Run("}"), w.Run("“"), w.Run(`{@link("/a", s)}`), w.Run(`{@image("logo.png")}`),
}

// checkSound fails if a document is accepted, and a result of it is one that Word would have to repair.
func checkSound(t *testing.T, file []byte) {
	limits := interp.WithLimits(interp.Limits{Steps: 100_000, Output: 1 << 20})
	template, err := docx.Compile("t.docx", file, append([]interp.Option{limits}, options...)...)
	if err != nil {
		_ = err.Error()
		return
	}
	var one, two bytes.Buffer
	if err := template.Execute(t.Context(), &one, data); err != nil {
		_ = err.Error()
		return
	}
	merge := template.NewMerge(&two)
	_, _ = merge.Add(t.Context(), data), merge.Add(t.Context(), data)
	if merge.Close() == nil && len(w.Faults(file)) == 0 {
		assert.Empty(t, w.Faults(one.Bytes()))
		assert.Empty(t, w.Faults(two.Bytes()))
	}
}

func withStories(body string) []byte {
	return w.Build(body+withHeader, header(w.P("{name}")), footnote("{name}"), media)
}

func FuzzStructure(f *testing.F) {
	f.Add([]byte{3, 12, 21, 7, 1, 8, 15, 4, 9})
	f.Add([]byte{16, 0, 23, 3, 6, 4, 15, 0, 17, 5, 28})
	f.Add([]byte{19, 0, 10, 11, 0, 15, 0, 20, 0, 20})
	f.Fuzz(func(t *testing.T, choices []byte) {
		var body strings.Builder
		for _, choice := range choices {
			body.WriteString(fuzzParts[int(choice)%len(fuzzParts)])
		}
		checkSound(t, withStories("<w:p>"+body.String()+"</w:p>"))
	})
}

func FuzzBody(f *testing.F) {
	f.Add(w.Table(w.Row("{for i in items do}{i.name.replace(“a”, „b“)}", w.P(noteMark, markStart, markEnd, "{end}"))) + w.P())
	f.Add(w.P(w.Field("IF ", merged(`amount \# "#,##0.00;(0)"`), ` > 1 "`, merged(`due \@ "d MMM" \b x`), `"`)))
	f.Add(w.P(textBox(w.P("{name}")), `<w:sdt><w:sdtContent>`+w.Run("{name /* a */}")+`</w:sdtContent></w:sdt>`))
	f.Fuzz(func(t *testing.T, body string) { checkSound(t, withStories(body)) })
}

func FuzzFile(f *testing.F) {
	f.Add(withStories(w.P("{name}", noteMark, picture)))
	f.Fuzz(checkSound)
}
