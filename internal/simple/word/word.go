// Package word finds the holes in a Word document, and writes its XML. The language is not its business.
//
// [Open] cuts a document into pieces, whose texts together are an ordinary source with a line for each paragraph.
// What is no text, such as a picture or the border of a cell, stands in it as U+FFFC. A header, a note or a text box
// is a story, and stands where the document refers to it, so it sees the variables of that place.
//
// The checker reads that source as it is. For a run, [Document.AddCommands] puts a command before each piece,
// so the run writes a filling: text and values, with the numbers of the pieces whose formatting they have.
// A [Writer] opens and closes elements as those pieces need, so its XML is well-formed whatever the run did.
package word

import (
	"fmt"
	"path/filepath"
	"slices"
	"sort"
	"strings"
	"sync"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/source"
)

// A Document is a Word template. It never changes, and any number of goroutines may write from it.
type Document struct {
	// Text is the source.
	Text string

	name   string
	delims ast.Delims
	pieces []*piece // in the order of Text
	*archive
	names

	body        *part
	top         *container // of the body
	filled      []*part    // the body, and each part that has a story
	sections    []*element // the properties of each
	lists       *lists
	compressors sync.Pool
	// hasOwnNoteNumbers says that a section numbers its footnotes in another way than 1, 2, 3.
	hasOwnNoteNumbers bool
}

// Open reads a .docx file, and keeps data. The name is for messages.
// A fault at a place is a [source.ErrorList]; syntax errors are left to the compiler and the checker.
func Open(name string, data []byte, limits source.Limits) (*Document, error) {
	d := &Document{name: name}
	r := reader{Document: d}
	pieces, err := r.readFile(data)
	if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", name, err)
	}
	d.setPieces(pieces)
	d.placeInParagraphs()
	if len(r.faults) == 0 {
		r.fitBlocks(limits)
	}
	var faults source.ErrorList
	file := d.file()
	for _, f := range r.faults {
		at := f.at
		if at.shownIn == nil { // It was in a field that has been replaced, or it has been cut up.
			i := slices.IndexFunc(d.pieces, func(p *piece) bool { return p.paragraph == f.at.paragraph })
			at = d.pieces[max(0, i)]
		}
		faults = append(faults, &source.Diagnostic{File: file, Span: at.span(), Message: f.message})
	}
	if len(faults) > 0 {
		return nil, faults.Err()
	}
	return d, nil
}

// IsLockFile reports whether path is that of the file that Word keeps beside an open document.
func IsLockFile(path string) bool {
	return strings.HasPrefix(filepath.Base(path), "~$") && strings.EqualFold(filepath.Ext(path), ".docx")
}

// HasEndnotes reports whether the document refers to any.
func (d *Document) HasEndnotes() bool {
	return slices.ContainsFunc(d.filled, func(p *part) bool { return p.root.name == "w:endnotes" })
}

func (d *Document) file() *source.File { return source.NewDocumentFile(d.name, d.Text, d) }

func (d *Document) setPieces(pieces []*piece) {
	var text strings.Builder
	for i, p := range pieces {
		p.index, p.start = i, source.Pos(text.Len())
		text.WriteString(p.text)
	}
	d.pieces, d.Text = pieces, text.String()
}

// placeInParagraphs records the paragraphs as the author sees them, before any tag is moved.
func (d *Document) placeInParagraphs() {
	var last *paragraph
	for _, p := range d.pieces {
		if p.paragraph == nil {
			p.shownIn = last
		} else {
			p.shownIn, last = p.paragraph, p.paragraph
		}
		if p.shownIn != nil {
			p.column = source.Pos(len(p.shownIn.shown))
			p.shownIn.shown = append(p.shownIn.shown, p.asShown()...)
		}
	}
}

// pieceAt returns the piece that has a byte of the source, or the last one.
func (d *Document) pieceAt(at source.Pos) *piece {
	i := sort.Search(len(d.pieces), func(i int) bool { return d.pieces[i].span().End > at })
	return d.pieces[min(i, len(d.pieces)-1)]
}

// ParagraphOf returns the paragraph in which a span of the source starts.
func (d *Document) ParagraphOf(span source.Span) source.Paragraph {
	first, last := d.pieceAt(span.Start), d.pieceAt(max(span.Start, span.End-1))
	in := first.shownIn
	if in == nil {
		return source.Paragraph{Part: d.body.title, Number: 1}
	}
	shown := source.Span{Start: first.column, End: source.Pos(len(in.shown))}
	if first.asShown() == first.text {
		shown.Start += span.Start - first.start
	}
	if last.shownIn == in && last.asShown() == last.text {
		shown.End = last.column + span.End - last.start
	} else if last.shownIn == in {
		shown.End = last.column + source.Pos(len(last.asShown()))
	}
	return source.Paragraph{Part: in.part.title, Number: in.number, Text: string(in.shown), Span: shown}
}
