package word

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strconv"
	"strings"

	"github.com/sscript-lang/sscript/internal/budget"
	"github.com/sscript-lang/sscript/internal/simple/escape"
	"github.com/sscript-lang/sscript/source"
)

// Options say how a [Writer] writes.
type Options struct {
	Files   fs.FS  // the root of the pictures; nil for none
	Path    string // of the template in Files
	Limits  source.Limits
	IsMerge bool // the file is for any number of letters, each a section with its own headers and numbers
}

// A Writer makes one .docx file of the fillings of a document. It is not safe for concurrent use.
type Writer struct {
	*Document
	options Options
	packer
	identities
	letters int   // how many have been started
	err     error // the first failure, after which nothing is written

	letter
	bodyCopy *partCopy
	notes    map[*part]*notes
	isCopied map[*part]bool        // the headers that have a copy under their own name
	blanks   map[string]string     // the id of the link to an empty header and to an empty footer
	pictures map[string]*imageFile // by their paths
	numbers  []byte                // the w:num elements that restart the lists of later letters
	lastList int                   // the id of the last of those
}

// A letter is the state of writing one filling.
type letter struct {
	*story
	format
	hole     *piece // the last tag, where a fault is shown
	isAtHole bool   // the last command was that of a tag
	captures []capture

	// A story is written before the piece that refers to it, which finds it here.
	boxes     map[*element][]byte
	noteIDs   map[noteKey]string
	headerIDs map[*element]string

	size        int               // of the stories that are not being written
	footnotes   int               // how many have been given a number
	countsPages bool              // a field needs the number of its last page
	hasSection  bool              // one has ended
	lastSection *element          // its place depends on whether another letter follows
	ownLists    map[string]string // the id that each list has in this letter
}

// A format is the paragraph and the run that the next text is written in.
type format struct {
	paragraph *paragraph
	run       *run
}

// A capture is the text of a definition or a block that is being written, and the format of the hole that writes it.
type capture struct {
	tag *piece
	format
}

// NewWriter starts a file. Nothing is written before the second letter, or else before [Writer.Close].
func (d *Document) NewWriter(out io.Writer, options Options) *Writer {
	options.Limits = budget.Resolved(options.Limits)
	return &Writer{
		Document: d, options: options, packer: newPacker(out), bodyCopy: newCopy(d.body, d.body.name),
		identities: identities{written: map[*attribute]bool{}, borrowed: map[*element]bool{}},
		notes:      map[*part]*notes{}, isCopied: map[*part]bool{}, blanks: map[string]string{},
		pictures: map[string]*imageFile{}, lastList: d.lists.lastID,
	}
}

// A failure unwinds to [Writer.Add].
type failure struct{ *source.Diagnostic }

func (w *Writer) fail(format string, args ...any) {
	err := fmt.Errorf(format, args...)
	panic(failure{&source.Diagnostic{
		File: w.file(), Span: cmp.Or(w.hole, w.pieces[0]).span(), Severity: source.RuntimeError,
		Message: err.Error(), Err: errors.Unwrap(err),
	}})
}

// Add writes a letter. After an error the file is of no use, but Add still finds the faults of further letters.
func (w *Writer) Add(filling []byte) (err error) {
	defer func() {
		if p := recover(); p != nil {
			failed, ok := p.(failure)
			if !ok {
				panic(p)
			}
			err = failed.Diagnostic
		}
		w.err = cmp.Or(w.err, err)
	}()
	if w.letters > 0 && w.err == nil {
		w.endLetter(false)
		if err := w.streamBody(w.out); err != nil {
			return err
		}
	}
	w.startLetter()
	for rest := string(filling); rest != ""; {
		var text, command string
		text, command, rest = cutCommand(rest)
		w.text(text)
		w.obey(command)
		w.checkSize()
	}
	if w.outer != nil || len(w.open) > 1 || w.lastSection == nil {
		w.fail(cutApart)
	}
	w.checkFields()
	return nil
}

func (w *Writer) checkSize() {
	if w.size+len(w.out) > w.options.Limits.Output {
		w.fail("%w", budget.OutputError(w.options.Limits))
	}
}

const cutApart = "a table or a text box has been cut apart, or written where it cannot stand; " +
	"write the text that holds it whole, in a paragraph"

func (w *Writer) startLetter() {
	var room []byte
	if w.story != nil {
		room = w.out[:0]
	}
	w.letters++
	w.bookmarks = map[string]*bookmark{}
	w.letter = letter{
		story: &story{out: room, copy: w.bodyCopy, open: []openContainer{{container: w.top}}},
		boxes: map[*element][]byte{}, noteIDs: map[noteKey]string{}, headerIDs: map[*element]string{},
		ownLists: map[string]string{},
	}
}

func (w *Writer) obey(command string) {
	if command == "" {
		return
	}
	wasAtHole, argument := w.isAtHole, command[1:]
	w.isAtHole = false
	switch command[:1] {
	case escape.PieceCommand:
		w.piece(w.numbered(argument))
	case escape.CapturedCommand:
		if !wasAtHole && len(w.captures) > 0 { // It follows other captured text from the same hole.
			w.format, w.captures = w.captures[len(w.captures)-1].format, w.captures[:len(w.captures)-1]
		}
		w.captures = append(w.captures, capture{w.numbered(argument), w.format})
	case escape.ImageCommand:
		width, path, _ := strings.Cut(argument, " ")
		millimetres, _ := strconv.ParseFloat(width, 64)
		w.inRun(w.drawing(path, millimetres))
	case escape.LinkCommand:
		w.link = w.linkTo(argument)
	case escape.PageBreakCommand:
		w.inRun(newElement("w:br", "w:type", "page"))
	}
}

func (w *Writer) numbered(number string) *piece {
	i, _ := strconv.Atoi(number)
	return w.pieces[i]
}

func (w *Writer) piece(p *piece) {
	if p.kind == markerPiece {
		w.marker(p)
		return
	}
	w.takeFormat(p)
	switch p.kind {
	case tagPiece:
		w.hole, w.isAtHole = p, true
	case objectPiece:
		w.object(p)
	case opening:
		w.openContainer(p.container)
	case closing:
		w.closeContainer(p.container)
	case sectionEnd:
		w.endSection(p.element)
	}
}

func (w *Writer) takeFormat(p *piece) {
	for len(w.captures) > 0 && w.captures[len(w.captures)-1].tag != p.capturedBy {
		w.captures = w.captures[:len(w.captures)-1]
	}
	w.format = format{p.paragraph, p.run}
	if len(w.captures) == 0 {
		return
	}
	outer := w.captures[len(w.captures)-1]
	if p.inheritsParagraph && outer.paragraph != nil {
		w.paragraph = outer.paragraph
	}
	if p.inheritsRun && outer.run != nil {
		w.run = outer.run
	}
}
