package source

import "fmt"

// A Document is a Word document whose text is a source. Only this module makes one.
type Document interface {
	// ParagraphOf returns the paragraph in which a span of the source starts.
	ParagraphOf(Span) Paragraph
}

// A Paragraph is one of a [Document], as a message shows it.
type Paragraph struct {
	Part   string // such as "document body" or "header1"
	Number int    // in that part, from 1
	Text   string
	Span   Span // the part of Text that was asked for
}

// String returns the place of the paragraph: "header1, paragraph 2".
func (p Paragraph) String() string { return fmt.Sprintf("%s, paragraph %d", p.Part, p.Number) }

// NewDocumentFile is [NewFile] for the text of a document, whose places are its paragraphs. The document may be nil.
func NewDocumentFile(name, text string, document Document) *File {
	return &File{name: name, text: text, document: document}
}

// Document returns the Word document whose text f is, or nil.
func (f *File) Document() Document { return f.document }

// LineName returns what a message calls the line of p: "line 3", or "paragraph 3".
func (f *File) LineName(p Pos) string {
	if f.document != nil {
		return fmt.Sprintf("paragraph %d", f.document.ParagraphOf(Span{p, p}).Number)
	}
	return fmt.Sprintf("line %d", f.Position(p).Line)
}
