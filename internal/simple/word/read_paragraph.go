package word

import (
	"cmp"
	"errors"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/sscript-lang/sscript/internal/simple/escape"
	"github.com/sscript-lang/sscript/internal/wording"
)

// A paragraphReader cuts one paragraph into pieces.
type paragraphReader struct {
	*reader
	place  piece // has the container and the paragraph
	pieces []*piece
	// acceptsChanges says that the paragraph has a hole, so that its tracked changes count as accepted.
	acceptsChanges bool
}

func (r *reader) paragraph(e *element, in *container) []*piece {
	in.part.paragraphs++
	properties := e.child("w:pPr")
	p := &paragraph{
		element: e, properties: properties, list: r.lists.levelOf(properties),
		part: in.part, number: in.part.paragraphs,
	}
	in.first = cmp.Or(in.first, p)
	inner := paragraphReader{reader: r, place: piece{container: in, paragraph: p}, acceptsChanges: r.hasHole(e)}
	inner.children(e, nil)
	mark := properties.child("w:rPr")
	if !inner.acceptsChanges || mark.child("w:del") == nil && mark.child("w:moveFrom") == nil {
		inner.add(paragraphEnd, "\n", nil)
	}
	if inner.acceptsChanges {
		mark.remove("w:ins", "w:del", "w:moveFrom", "w:moveTo")
	}
	if section := properties.child("w:sectPr"); section != nil && in.part == r.body && !in.isInStoryOrTable() {
		properties.remove("w:sectPr")
		return append(inner.pieces, r.section(section, in))
	}
	return inner.pieces
}

// isInStoryOrTable reports whether anything but content controls lies between c and the body.
func (c *container) isInStoryOrTable() bool {
	return c.parent != nil && (c.isStory || c.element.name == "w:tc" || c.parent.isInStoryOrTable())
}

func (r *paragraphReader) add(kind pieceKind, text string, in *run) *piece {
	p := r.place.with(kind, text)
	p.run, r.pieces = in, append(r.pieces, p)
	return p
}

// children reads what is in a paragraph, or in one of the wrappers around its runs.
func (r *paragraphReader) children(parent *element, wrappers []*element) {
	for _, e := range parent.children {
		beside := &run{wrappers: wrappers}
		switch {
		case e.isProperties():
		case e.name == "w:r":
			r.run(&run{e, wrappers})
		case r.acceptsChanges && (e.name == "w:del" || strings.HasPrefix(e.name, "w:moveFrom")):
		case r.acceptsChanges && (e.name == "w:ins" || strings.HasPrefix(e.name, "w:moveTo")):
			r.children(e, wrappers)
		case r.acceptsChanges && e.name == "w:proofErr":
		case isMarker(e):
			r.add(markerPiece, "", nil).element = e
		case e.name == "w:fldSimple" && isMergeCode(e.get("w:instr")):
			r.simpleField(e, wrappers)
		case isWrapper(e) && (e.name != "w:fldSimple" || r.hasHole(e)):
			r.unbind(e)
			start := len(r.pieces)
			r.children(e, append(slices.Clip(wrappers), e))
			if len(r.pieces) == start {
				r.add(objectPiece, placeholder, beside).element = e
			}
			r.checkAddress(e, r.pieces[start])
		default:
			r.object(e, beside)
		}
	}
}

func isWrapper(e *element) bool {
	switch e.name {
	case "w:hyperlink", "w:sdt", "w:sdtContent", "w:smartTag", "w:customXml", "w:ins", "w:moveTo", "w:dir", "w:bdo",
		"w:fldSimple":
		return len(e.children) > 0
	}
	return false
}

// nameInBraces matches a name in braces, but not the ids in braces that SharePoint's addresses have.
var nameInBraces = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(\{|%7[bB])\pL[\pL\d_.% ]*(\}|%7[dD])`)
})

var errHoleInAddress = errors.New("a hole in the address of a link is not filled; " +
	"remove the link, and write {@link(url, text)}")

func (r *paragraphReader) checkAddress(wrapper *element, first *piece) {
	if r.delims.Open == "{" && nameInBraces().MatchString(wrapper.part.links[wrapper.get("r:id")].get("Target")) {
		r.report(first, "%v", errHoleInAddress)
	}
}

// checkDrawing refuses a hole in the text of a chart or a diagram, or in an alternative text, which would stay as it is.
func (r *paragraphReader) checkDrawing(object *piece) {
	from := r.place.container.part
	for e := range object.element.all() {
		if e.name == "wp:docPr" && r.delims.Open == "{" && nameInBraces().MatchString(e.get("descr")) {
			r.report(object, "a hole cannot be filled in the alternative text of a picture; "+
				"for a picture from the data write {@image(path)}")
		}
		link := from.links[cmp.Or(e.get("r:id"), e.get("r:dm"))]
		kind, name := kindOf(link), targetOf(from.name, link)
		if kind != "chart" && kind != "diagramData" || r.files[name] == nil || r.parts[name] != nil {
			continue
		}
		if hole := nameInBraces().FindString(textOf(r.rootOf(name), "a:t")); hole != "" && r.delims.Open == "{" {
			r.report(object, "the hole %s cannot be filled in a chart or a diagram; put it in a caption or a text box",
				wording.Quote(hole))
		}
	}
}

func (r *paragraphReader) run(in *run) {
	for _, e := range in.element.children {
		switch {
		case e.isProperties(), e.name == "w:lastRenderedPageBreak":
		case e.name == "w:t":
			if e.text != "" {
				r.add(textPiece, withoutLineEnds(e.text), in)
			}
		case e.name == "w:tab":
			r.add(textPiece, "\t", in)
		case e.name == "w:br" && len(e.attributes) == 0, e.name == "w:cr":
			r.add(textPiece, escape.LineBreak, in)
		default:
			r.object(e, in)
		}
	}
}

// withoutLineEnds returns the text of a w:t as Word shows it.
func withoutLineEnds(text string) string {
	return strings.ReplaceAll(strings.ReplaceAll(text, "\n", " "), "\r", " ")
}

// object adds an element that is written whole, but for the stories in it.
func (r *paragraphReader) object(e *element, in *run) {
	p := r.add(objectPiece, placeholder, in)
	p.element = e
	note := r.notes[noteKey{strings.TrimSuffix(e.name, "Reference"), e.get("w:id")}]
	if note != nil && !isNote(e) && r.place.container.part == r.body {
		p.inner = []*piece{r.story(note, r.place.container)}
	}
	r.checkDrawing(p)
	for _, box := range textBoxes(e) {
		p.inner = append(p.inner, r.story(box, r.place.container))
	}
}

// textBoxes returns the outermost text boxes in e. Word saves each twice, for newer and for older programs.
// The second is replaced by the first, so that its holes run once.
func textBoxes(e *element) (boxes []*element) {
	if e.name == "w:txbxContent" {
		return []*element{e}
	}
	for _, child := range e.children {
		inner := textBoxes(child)
		if child.name == "mc:Fallback" && len(inner) == len(boxes) {
			replaceBoxes(child, boxes)
		} else {
			boxes = append(boxes, inner...)
		}
	}
	return boxes
}

func replaceBoxes(e *element, with []*element) (rest []*element) {
	for i, child := range e.children {
		if child.name != "w:txbxContent" {
			with = replaceBoxes(child, with)
		} else if len(with) > 0 {
			e.children[i], with = with[0], with[1:]
		}
	}
	return with
}
