package word

import (
	"bytes"
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/internal/simple/escape"
)

// A story is the XML of the body, a header, a note or a text box while it is written.
type story struct {
	outer *story // nil for the body
	copy  *partCopy
	out   []byte
	open  []openContainer // the story's own comes first

	current  writtenParagraph // its paragraph is nil between paragraphs
	last     writtenParagraph // its paragraph is nil unless it is the last thing in out
	wrappers []*element       // that are open
	link     *element         // from @link, around the text that is written now; may be nil
	openRun  *run
	isInText bool
	markers  []*element // that wait for the next paragraph
	started  []*bookmark
	fields   int // that are open
}

type openContainer struct {
	*container
	start           int              // in out
	before          writtenParagraph // the last before it, which is the last again if the container vanishes
	hasContent      bool
	endsInParagraph bool
}

// A writtenParagraph says where the parts of a paragraph are in out.
type writtenParagraph struct {
	*paragraph
	start, properties, content, end int
	shows                           bool // it has more than blanks
}

func (s *story) inner() *openContainer { return &s.open[len(s.open)-1] }

// text writes text in the current format.
func (w *Writer) text(text string) {
	for text != "" {
		i := strings.IndexAny(text, "\n\t"+escape.LineBreak)
		if i < 0 {
			i = len(text)
		}
		switch {
		case i > 0:
			w.startText()
			w.out = appendEscaped(w.out, text[:i])
			w.current.shows = w.current.shows || strings.Trim(text[:i], " ") != ""
		case text[0] == '\n':
			w.startParagraph()
			w.endParagraph()
			i++
		case text[0] == '\t':
			w.startRun()
			w.out = append(w.out, "<w:tab/>"...)
			i++
		default:
			w.startRun()
			w.out = append(w.out, "<w:br/>"...)
			i += len(escape.LineBreak)
		}
		text = text[i:]
	}
}

func (w *Writer) startText() {
	if !w.isInText || w.openRun != w.run || w.link != nil || w.isInLink() {
		w.startRun()
		w.out, w.isInText = append(w.out, `<w:t xml:space="preserve">`...), true
	}
}

// isInLink reports whether a link from @link is open, which no part of the template has.
func (w *Writer) isInLink() bool { return len(w.wrappers) > 0 && w.wrappers[0].part == nil }

func (w *Writer) endText() {
	if w.isInText {
		w.out, w.isInText = append(w.out, "</w:t>"...), false
	}
}

// startRun makes sure that a run in the current format is open, and no text in it.
func (w *Writer) startRun() {
	w.endText()
	if w.openRun != nil && w.openRun == w.run && w.link == nil && !w.isInLink() {
		return
	}
	if w.run == nil || w.run.element == nil {
		w.run = &run{element: newElement("w:r")}
	}
	w.startParagraph()
	e := w.run.element
	if w.link == nil {
		w.setWrappers(w.run.wrappers)
	} else {
		w.setWrappers([]*element{w.link})
		e = newElement("w:r").holding(linkProperties(w.run.properties()))
	}
	w.head(e)
	w.openRun = w.run
}

func (w *Writer) endRun() {
	w.endText()
	if w.openRun != nil {
		w.out, w.openRun = append(w.out, "</w:r>"...), nil
	}
}

// setWrappers ends the run, and closes and opens wrappers until these are open.
func (w *Writer) setWrappers(wrappers []*element) {
	w.endRun()
	same := 0
	for same < min(len(wrappers), len(w.wrappers)) && wrappers[same] == w.wrappers[same] {
		same++
	}
	for _, e := range slices.Backward(w.wrappers[same:]) {
		w.out = appendEnd(w.out, e)
	}
	for _, e := range wrappers[same:] {
		w.head(e)
	}
	w.wrappers = wrappers
}

func (w *Writer) inRun(e *element) {
	w.startRun()
	w.element(e)
	w.current.shows = true
}

func (w *Writer) object(p *piece) {
	switch {
	case p.element == nil: // It only keeps a line from vanishing.
	case p.paragraph == nil:
		w.startBlock(p.container.holds)
		w.element(p.element)
		w.inner().hasContent, w.inner().endsInParagraph = true, false
	case p.run.element == nil:
		w.startParagraph()
		w.setWrappers(p.run.wrappers)
		w.element(p.element)
		w.current.shows = true
	default:
		w.inRun(p.element)
	}
	switch p.fieldMark() {
	case "begin":
		w.fields++
	case "end":
		w.fields--
	}
}

func (w *Writer) checkFields() {
	if w.fields != 0 && w.copy.hasHoles {
		w.fail("a block repeats or leaves out only a part of one of Word's fields; put both its tags outside the field")
	}
}

func (w *Writer) marker(p *piece) {
	w.markers = append(w.markers, p.element)
	if w.current.paragraph != nil || p.paragraph == nil {
		w.writeMarkers()
	}
}

func (w *Writer) writeMarkers() {
	// In a table or a content control that may yet vanish, they wait, so that they do not vanish with it.
	mayVanish := w.current.paragraph == nil && !w.inner().hasContent && !w.inner().isStory && w.copy.hasHoles
	if len(w.markers) == 0 || mayVanish {
		return
	}
	w.endRun()
	for _, e := range w.markers {
		w.element(e)
	}
	w.markers = w.markers[:0]
}

func (w *Writer) startParagraph() {
	if w.current.paragraph != nil {
		return
	}
	if w.inner().holds != paragraphs {
		w.fail("text cannot be written between the rows of a table")
	}
	p := w.paragraph
	if p == nil {
		p = &paragraph{element: newElement("w:p")}
	}
	w.current = writtenParagraph{paragraph: p, start: len(w.out)}
	w.startTag(p.element)
	w.current.properties = len(w.out)
	if properties := w.propertiesOf(p); properties != nil {
		w.element(properties)
	}
	w.current.content = len(w.out)
	w.writeMarkers()
}

func (w *Writer) endParagraph() {
	p := w.current
	if p.paragraph == nil {
		return
	}
	w.setWrappers(nil)
	w.current = writtenParagraph{}
	if p.dropsIfBlank && !p.shows && !bytes.Contains(w.out[p.content:], []byte("<w:bookmark")) {
		w.out = w.out[:p.start]
		return
	}
	p.end = len(w.out)
	w.out, w.last = append(w.out, "</w:p>"...), p
	w.inner().hasContent, w.inner().endsInParagraph = true, true
}

// startBlock gets ready for an element that stands among paragraphs, rows or cells.
func (w *Writer) startBlock(among content) {
	w.endParagraph()
	w.writeMarkers()
	if w.inner().holds != among {
		w.fail(cutApart)
	}
	w.last = writtenParagraph{}
}

func (w *Writer) openContainer(c *container) {
	if c.isStory {
		w.startStory(c)
		return
	}
	w.endParagraph()
	last := w.last
	w.startBlock(c.parent.holds)
	w.open = append(w.open, openContainer{container: c, start: len(w.out), before: last})
	w.head(c.element)
}

func (w *Writer) closeContainer(c *container) {
	w.endParagraph()
	if w.inner().container != c {
		w.fail(cutApart)
	}
	if c.isStory || c.element.name == "w:tc" {
		w.endInParagraph(c.first)
	}
	w.writeMarkers()
	if c.isStory {
		w.endStory(c)
		return
	}
	closed := *w.inner()
	w.open = w.open[:len(w.open)-1]
	if !closed.hasContent && c.part.hasHoles {
		w.out, w.last = w.out[:closed.start], closed.before
		return
	}
	w.out, w.last = appendEnd(w.out, c.element), writtenParagraph{}
	w.inner().hasContent, w.inner().endsInParagraph = true, closed.endsInParagraph && c.holds == paragraphs
}

// endInParagraph adds an empty paragraph unless one comes last, as Word demands of a cell and of a story.
func (w *Writer) endInParagraph(like *paragraph) {
	if w.inner().endsInParagraph {
		return
	}
	w.paragraph = nil
	if like != nil && like.properties != nil {
		w.paragraph = &paragraph{element: newElement("w:p"), properties: inList(like.properties, noList)}
	}
	w.startParagraph()
	w.endParagraph()
}
