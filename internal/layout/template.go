package layout

import "strings"

// Text copies the next token, which is a template's text.
func (w *Writer) Text() {
	text := w.take()
	if i := strings.LastIndexByte(text, '\n'); i >= 0 {
		w.noteLineEnds(text[max(i-1, 0) : i+1])
	}
	w.doc = append(w.doc, op{kind: opOuter, text: text})
}

// Hole writes an opening delimiter, body and a closing delimiter. They stay on one
// line if the source has them on one and they fit, whatever the text around them.
// Otherwise the body is a block. The body is nil if there are only comments.
//
// A closing delimiter that starts with "-" gets a blank before it.
func (w *Writer) Hole(body func()) { w.hole(Soft|ownLine, body) }

// TouchingHole is [Writer.Hole] with the first token against the opening delimiter, even in a block.
func (w *Writer) TouchingHole(body func()) { w.hole(0, body) }

func (w *Writer) hole(first Gap, body func()) {
	if body == nil {
		w.commentHole()
		return
	}
	w.openTag()
	w.gap(first)
	body()
	w.closeTag(Soft)
}

func (w *Writer) commentHole() {
	w.openTag()
	g := Soft
	if !w.Broken() && hasLineEnd(w.before(w.nextStart())) {
		g = 0 // moving only the first line of such a comment would misalign it with its other lines
	}
	w.writeComments(g|Keep, 0)
	w.closeTag(g)
}

// TextBlock, called in the body of a hole, writes a closing delimiter, the text
// and holes of items, and an opening delimiter. Each side is laid out as a hole of its own.
func (w *Writer) TextBlock(items func()) {
	for i := len(w.frames) - 1; i >= 0 && len(w.open) > scopesOfTag; i-- {
		if f := &w.frames[i]; f.entered {
			f.entered = false
			if f.block {
				f.kind = opPlain // what is left of it lines up with the next tag's first word
			}
			w.end()
		}
	}
	w.closeTag(Soft)
	frames := w.frames
	w.frames, w.entered = nil, 0
	items()
	w.openTag()
	w.gap(Soft | ownLine)
	w.frames, w.entered = frames, len(frames)
	w.resume()
}

// scopesOfTag is how many scopes openTag begins.
const scopesOfTag = 2

func (w *Writer) openTag() {
	w.begin(opTag, true)
	w.write(w.take())
	w.opening = true
	w.begin(opIndent, false)
}

func (w *Writer) closeTag(g Gap) {
	w.trail(Empty)
	w.end()
	if strings.HasPrefix(w.Peek(), "-") {
		g |= Space
	}
	w.closingGap(g)
	w.write(w.take())
	w.end()
}
