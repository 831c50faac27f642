// Package wordtest makes Word documents for tests, and reads results with code that the product does not share.
package wordtest

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"fmt"
	"html"
	"io"
	"strings"
)

const links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"

// namespaces are declared on the root of each part.
const namespaces = ` xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main" xmlns:r="` + links + `"` +
	` xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006" xmlns:v="urn:schemas-microsoft-com:vml"` +
	` xmlns:wp="http://schemas.openxmlformats.org/drawingml/2006/wordprocessingDrawing"` +
	` xmlns:w14="http://schemas.microsoft.com/office/word/2010/wordml"`

// A Part is a further file of a document. The body's link to it has its Name as the id.
type Part struct {
	Name    string // in the folder word, such as "header1.xml"
	Kind    string // such as "header"; empty for a file that the body has no link to
	Content string // for a kind with a root, such as w:hdr, only what is inside that
}

var roots = map[string]string{
	"header": "w:hdr", "footer": "w:ftr", "footnotes": "w:footnotes", "endnotes": "w:endnotes",
	"settings": "w:settings", "styles": "w:styles", "numbering": "w:numbering",
}

// Build returns a .docx file with the given XML in its body.
func Build(body string, parts ...Part) []byte {
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	add := func(name, content string) {
		w, _ := archive.Create(name)
		_, _ = io.WriteString(w, content)
	}
	const types = "application/vnd.openxmlformats-officedocument.wordprocessingml."
	overrides := `<Override PartName="/word/document.xml" ContentType="` + types + `document.main+xml"/>`
	var fromBody string
	for _, p := range parts {
		if root := roots[p.Kind]; root != "" {
			p.Content = "<" + root + namespaces + ">" + p.Content + "</" + root + ">"
			overrides += `<Override PartName="/word/` + p.Name + `" ContentType="` + types + p.Kind + `+xml"/>`
		}
		if p.Kind == "hyperlink" {
			fromBody += Link(p.Name, p.Kind, p.Content, true)
			continue
		}
		if p.Kind != "" {
			fromBody += Link(p.Name, p.Kind, p.Name, false)
		}
		add("word/"+p.Name, p.Content)
	}
	add("[Content_Types].xml", `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">`+
		`<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>`+
		`<Default Extension="xml" ContentType="application/xml"/><Default Extension="png" ContentType="image/png"/>`+
		overrides+`</Types>`)
	add("_rels/.rels", Links(Link("rId1", "officeDocument", "word/document.xml", false)))
	add("word/_rels/document.xml.rels", Links(fromBody))
	add("word/document.xml", xml.Header+"<w:document"+namespaces+"><w:body>"+body+"</w:body></w:document>")
	_ = archive.Close()
	return file.Bytes()
}

// Link returns the XML of one link.
func Link(id, kind, target string, isExternal bool) string {
	mode := ""
	if isExternal {
		mode = ` TargetMode="External"`
	}
	return fmt.Sprintf(`<Relationship Id="%s" Type="%s/%s" Target="%s"%s/>`, id, links, kind, html.EscapeString(target), mode)
}

// Links returns a part that holds links.
func Links(inner string) string {
	return `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">` + inner + `</Relationships>`
}

// Run returns a run of text, with properties such as "<w:b/>".
func Run(text string, properties ...string) string {
	start := "<w:r>"
	if properties != nil {
		start += "<w:rPr>" + strings.Join(properties, "") + "</w:rPr>"
	}
	return start + `<w:t xml:space="preserve">` + html.EscapeString(text) + "</w:t></w:r>"
}

// P returns a paragraph. Each of its parts is XML if it starts with "<w:" or "<mc:", and else the text of a run.
func P(parts ...string) string {
	p := "<w:p>"
	for _, part := range parts {
		if !isXML(part) {
			part = Run(part)
		}
		p += part
	}
	return p + "</w:p>"
}

func isXML(s string) bool { return strings.HasPrefix(s, "<w:") || strings.HasPrefix(s, "<mc:") }

// Lines returns a paragraph for each line.
func Lines(text string) (paragraphs string) {
	for line := range strings.SplitSeq(text, "\n") {
		paragraphs += P(line)
	}
	return paragraphs
}

// Row returns a row. Each cell is XML, or text as for [Lines].
func Row(cells ...string) string {
	row := "<w:tr>"
	for _, cell := range cells {
		if !isXML(cell) {
			cell = Lines(cell)
		}
		row += "<w:tc>" + cell + "</w:tc>"
	}
	return row + "</w:tr>"
}

// Table returns a table of rows.
func Table(rows ...string) string {
	return `<w:tbl><w:tblPr><w:tblW w:w="5000" w:type="pct"/></w:tblPr><w:tblGrid/>` + strings.Join(rows, "") + "</w:tbl>"
}

// Field returns the runs of a field. Each part of its code is XML, such as another field, or text.
func Field(code ...string) string {
	mark := func(kind string) string { return `<w:r><w:fldChar w:fldCharType="` + kind + `"/></w:r>` }
	field := mark("begin")
	for _, part := range code {
		if !isXML(part) && !strings.HasPrefix(part, "</w:") {
			part = `<w:r><w:instrText xml:space="preserve">` + html.EscapeString(part) + "</w:instrText></w:r>"
		}
		field += part
	}
	return field + mark("separate") + Run("«shown»") + mark("end")
}
