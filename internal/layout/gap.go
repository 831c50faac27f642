package layout

import (
	"strings"

	"github.com/sscript-lang/sscript/source"
)

// A Gap says what stands between two tokens. The zero Gap is nothing.
type Gap uint16

// The parts of a gap, to be joined with |.
const (
	Space Gap = 1 << iota // a blank, if the line goes on
	Soft                  // the line ends if the group does not fit on one
	Fill                  // the line ends if what follows, up to the next gap that can break, does not fit
	Keep                  // the line ends if it does in the source
	Force                 // the line ends
	Empty                 // one empty line is kept

	continued // a line that a comment ends goes on one level deeper
	ownLine   // no comment stays on the line before
)

// The usual gaps.
const (
	Line = Space | Soft
	Item = Line | Empty        // between the items of a list
	Wrap = Space | Fill | Keep // within a long expression
	Hard = Force | Empty       // between statements
)

// Gap writes the gap before the next token, with its comments, as a part of the
// current group. If it is called again before that token, the first call holds.
func (w *Writer) Gap(g Gap) {
	w.enter()
	w.gap(g)
}

// Operator copies an infix operator, with pad (Space or nothing) on both sides. The line
// may end after it, and does if the source's line ends on either side.
func (w *Writer) Operator(pad Gap) {
	after := pad | Fill | Keep
	if w.Broken() && !w.Commented() {
		after |= Force
	}
	w.Gap(pad)
	w.Token()
	w.Gap(after)
}

// gap writes the gap before the next token, once. It keeps every line break beside a comment. If there
// is no break, the comments stay in front of the next token.
func (w *Writer) gap(g Gap) {
	if w.settled {
		return
	}
	w.settled = true
	if !w.Commented() {
		if w.style.Joins != nil && w.style.Joins(w.last, w.Peek()) {
			g |= Space
		}
		w.separate(g, w.nextStart())
		return
	}
	w.writeComments(w.beforeComments(g), g&continued)
	after := Keep | Empty | g&(Space|continued)
	switch w.Peek() {
	case ")", "]", "}":
		after &^= Empty | continued
	case ",", ";":
	default:
		after |= Space
	}
	w.separate(after, w.nextStart())
}

// beforeComments returns what becomes of g before the first comment of its gap.
func (w *Writer) beforeComments(g Gap) Gap {
	if w.Broken() && g&ownLine == 0 {
		g &^= Soft | Fill | Force
	}
	if !w.opening {
		g |= Space
	}
	return g | Keep
}

// trail writes the comments before the next token as a part of what came before them.
func (w *Writer) trail(g Gap) {
	if !w.settled {
		w.writeComments(g|Space|Keep, 0)
	}
}

// pending returns the comments before the next token.
func (w *Writer) pending() []source.Span {
	n := 0
	for n < len(w.comments) && w.comments[n].Start < w.nextStart() {
		n++
	}
	return w.comments[:n]
}

func (w *Writer) writeComments(first, others Gap) {
	g := first
	for _, c := range w.pending() {
		text := CommentText(w.file, c)
		if strings.HasPrefix(text, "//") {
			// Breaking the code before such a comment would not make room for it, so it has no width.
			w.separate(g&^Space, c.Start)
			if n := len(w.doc); n > 0 && !w.doc[n-1].kind.isBreak() {
				w.doc = append(w.doc, op{text: " "})
			}
			w.doc = append(w.doc, op{text: text})
			w.lineCommentEnd = c.Start + source.Pos(len(text))
		} else {
			w.separate(g, c.Start)
			w.text(text)
		}
		w.at, w.comments = c.Start+source.Pos(len(text)), w.comments[1:]
		w.commented = true
		g = others | Space | Keep | Empty
	}
}

// CommentText returns a comment as it is copied: without the CR of a CRLF that ends it.
func CommentText(file *source.File, comment source.Span) string {
	text := file.Slice(comment)
	if strings.HasPrefix(file.Text()[comment.End:], "\n") {
		return strings.TrimSuffix(text, "\r")
	}
	return text
}

// before returns the source from what is written up to end.
func (w *Writer) before(end source.Pos) string {
	return w.file.Slice(source.Span{Start: w.at, End: end})
}

// separate writes g in place of the white space up to end.
func (w *Writer) separate(g Gap, end source.Pos) {
	lineEnds := w.noteLineEnds(w.before(end))
	if len(w.doc) == 0 {
		return
	}
	if lineEnds > 0 {
		w.spread()
	}
	o := op{eol: w.eol, empty: g&Empty != 0 && lineEnds > 1, deeper: g&continued != 0}
	if g&Space != 0 {
		o.text, o.width = " ", 1
	}
	switch {
	case g&Force != 0 || g&Keep != 0 && lineEnds > 0 || o.empty:
		o.kind = opHard
		w.force()
	case g&Soft != 0:
		o.kind = opBreak
	case g&Fill != 0:
		o.kind = opFill
	case g&Space == 0:
		return
	}
	w.doc = append(w.doc, o)
}

// noteLineEnds counts the line ends in s, and makes the last of them the line end for the breaks
// that follow. So a file that mixes LF and CRLF keeps both. After a // comment it takes the first
// line end that has an LF, as in some languages a lone CR does not end such a comment.
func (w *Writer) noteLineEnds(s string) int {
	i := strings.LastIndexAny(s, "\r\n")
	if w.at == w.lineCommentEnd && strings.Contains(s, "\n") {
		i = strings.IndexByte(s, '\n')
	}
	if i < 0 {
		return 0
	}
	w.eol = s[i : i+1]
	if strings.HasSuffix(s[:i+1], "\r\n") {
		w.eol = "\r\n"
	}
	return strings.Count(s, "\n") + strings.Count(s, "\r") - strings.Count(s, "\r\n")
}
