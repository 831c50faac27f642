package word

import (
	"strings"

	"github.com/sscript-lang/sscript/internal/simple/escape"
	"github.com/sscript-lang/sscript/source"
)

// placeholder stands in the source for what is no text. As it is no blank, its line does not vanish.
const placeholder = "\uFFFC"

// A piece is a stretch of the source, with the XML that it comes from.
type piece struct {
	kind      pieceKind
	text      string     // in the source
	element   *element   // of an object, a marker or a section
	container *container // that it lies in; for an opening or a closing, that which it opens or closes
	paragraph *paragraph // nil between paragraphs
	run       *run       // nil outside runs

	// Until the pieces are put in a row, these hold the stories of an object or a section, and what is in a container.
	inner []*piece
	field *field

	fieldName string // what messages show for a tag that stands for a field

	// A piece of a definition or of captured text knows the tag that opens that. Where it is formatted
	// as that tag is, it takes the formatting of the hole that writes it.
	capturedBy                     *piece
	inheritsRun, inheritsParagraph bool

	index   int
	start   source.Pos
	shownIn *paragraph
	column  source.Pos // in the text of shownIn
}

type pieceKind uint8

const (
	textPiece    pieceKind = iota
	tagPiece               // a tag, or its part in one paragraph
	paragraphEnd           // the line end
	objectPiece            // an element that is written whole: in a run, in a paragraph, or between paragraphs
	markerPiece            // the start or end of a bookmark or the like, which has no text in the source
	opening                // of a container
	closing
	sectionEnd
	fieldPiece // a whole field, only while fields are read
)

func (p *piece) span() source.Span {
	return source.Span{Start: p.start, End: p.start + source.Pos(len(p.text))}
}

// asShown returns the text of p for a message.
func (p *piece) asShown() string {
	switch {
	case p.fieldName != "":
		return p.fieldName
	case p.kind == textPiece && p.text == escape.LineBreak:
		return " "
	case p.kind == textPiece || p.kind == tagPiece:
		return strings.TrimSuffix(p.text, "\n")
	}
	return ""
}

// isBlank reports whether p shows nothing, apart from the room that it takes.
func (p *piece) isBlank() bool {
	return p.kind == markerPiece || p.kind == paragraphEnd || p.kind == textPiece && strings.Trim(p.text, " \t") == ""
}

// with returns a piece in the place and the formatting of p.
func (p *piece) with(kind pieceKind, text string) *piece {
	return &piece{kind: kind, text: text, container: p.container, paragraph: p.paragraph, run: p.run}
}

// A container holds paragraphs, rows or cells: a story, a table, a row, a cell, or a content control around those.
type container struct {
	element *element
	parent  *container // nil for the body
	holds   content
	isStory bool
	part    *part
	first   *paragraph // a cell that has lost all its paragraphs gets an empty one like this; may be nil
}

type content uint8

const (
	paragraphs content = iota // and tables
	rows
	cells
)

// around returns c or the nearest container around it that is the named element, in the same story; or nil.
func (c *container) around(name string) *container {
	for ; !c.isStory; c = c.parent {
		if c.element.name == name {
			return c
		}
	}
	return nil
}

// A paragraph is what the pieces of one w:p share.
type paragraph struct {
	element    *element
	properties *element // without a section's; may be nil
	list       listLevel
	// dropsIfBlank says that Word's mail merge would leave it out if its fields are empty.
	dropsIfBlank bool

	part   *part
	number int
	shown  []byte
}

// A run is what the pieces of one w:r share.
type run struct {
	element  *element   // nil for an object that stands beside the runs
	wrappers []*element // the links, content controls and the like around it, from the outermost
}

func (r *run) properties() *element {
	if r == nil || r.element == nil || len(r.element.children) == 0 || r.element.children[0].name != "w:rPr" {
		return nil
	}
	return r.element.children[0]
}
