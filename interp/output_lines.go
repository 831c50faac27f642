package interp

import (
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/engine"
)

// This file has the rules for the lines around a call. They depend on what the call writes, which goes
// straight to the output. So a flush keeps the last few bytes back, and those can be taken off again.

// mostUndone is how many bytes a flush may have to keep back.
const mostUndone = engine.PieceSize / 4

// allowUndo lets the last n bytes be taken back, until endUndo. If a flush
// cannot keep that many more back it begins a hold and returns its position, and otherwise -1.
func (r *run) allowUndo(n int) (held int) {
	if r.undo+n > mostUndone {
		return r.hold()
	}
	r.undo += n
	return -1
}

func (r *run) endUndo(n, held int) {
	if held < 0 {
		r.undo -= n
	} else {
		r.release(held)
	}
}

// chomped returns an action that runs write, and then takes one line end off what that wrote.
func chomped(write action) action {
	return func(r *run) {
		held, start := r.allowUndo(len("\r\n")), r.written()
		write(r)
		if r.written() > start && r.last() == '\n' {
			r.unwrite(1)
		}
		if r.written() > start && r.last() == '\r' {
			r.unwrite(1)
		}
		r.endUndo(len("\r\n"), held)
	}
}

// withoutLineEnd takes one line end off items before any run, if they end in text.
// A lone "\n" is not enough, as the hole before it may write a "\r".
func withoutLineEnd(items []ast.Item) (_ []ast.Item, ok bool) {
	text, last := lastText(items), len(items)-1
	if text == "" || text == "\n" {
		return nil, false
	}
	shorter := &ast.Text{At: items[last].Span(), Value: text[:len(text)-lineEndOf(text)]}
	return append(slices.Clone(items[:last]), shorter), true
}

// lastText returns the text that items end in, or "" if they end in a hole.
func lastText(items []ast.Item) string {
	if len(items) > 0 {
		if text, ok := items[len(items)-1].(*ast.Text); ok {
			return text.Value
		}
	}
	return ""
}

// lineEndOf returns the length of the line end that s ends in, or 0.
func lineEndOf(s string) int {
	return len(s) - len(strings.TrimSuffix(strings.TrimSuffix(s, "\n"), "\r"))
}

// indents reports whether the blanks before a call that stands alone are repeated on its later lines.
func (c *compiler) indents(n *ast.Hole) bool {
	return (c.unit.escapes == nil || c.unit.mode.IsCode()) && n.Line.Indent != ""
}

// keepsLine reports whether the line of a call that stands alone is known to be written as it is.
// That is so if the function ends in text without a line end, and nothing escapes or indents that.
func (c *compiler) keepsLine(n *ast.Hole) bool {
	if c.messageOf(n.X) != nil { // It stands for text with holes, and is written as that is.
		return true
	}
	e, ok := n.X.(*ast.CallExpr)
	if !ok || c.indents(n) || c.unit.isScanned {
		return false
	}
	call, h := c.names.Callee(e.Name).Call, c.newHole(n)
	if call == nil || call.To.Def == nil || !h.writesAsIs(c.unitOf(call.To).textKind()) {
		return false
	}
	body := call.To.Def.Body
	block, ok := body.Body.(*ast.TextBlock)
	if !ok {
		return false
	}
	text := lastText(block.Items)
	if body.Chomp {
		text = text[:len(text)-lineEndOf(text)]
	}
	return text != "" && !isLineEnd(text[len(text)-1])
}

// alone returns an action for a call that stands alone on its line. If the call writes nothing, the line vanishes;
// if it ends in a line end, the line's own is left out.
func alone(call action, line ast.Line, indents bool, at *errorSite) action {
	if indents {
		plain := call
		call = func(r *run) { r.indented(plain, line.Indent, at) }
	}
	indent, end := newLiteral(line.Indent, at.at), newLiteral(line.End, at.at)
	return func(r *run) {
		r.enter(at)
		held := r.allowUndo(len(indent.text) + 1)
		if !r.tryLiteral(&indent) {
			r.writeAt(indent.text, at)
		}
		start := r.written()
		call(r)
		switch {
		case r.written() == start:
			r.unwrite(len(indent.text))
		case !isLineEnd(r.last()) && !r.tryLiteral(&end):
			r.writeAt(end.text, at)
		}
		r.endUndo(len(indent.text)+1, held)
	}
}

// An indentation is that of a call which has not returned.
type indentation struct {
	blanks string
	start  int // how many bytes had been written before the call
}

// indented runs write, and puts indent before each later line of what that wrote, unless it is empty.
// What goes to the writer meanwhile is indented on its way, and the rest at the end.
func (r *run) indented(write action, indent string, at *errorSite) {
	start := r.written()
	r.indents = append(r.indents, indentation{indent, start})
	write(r)
	r.enter(at)
	r.indents = r.indents[:len(r.indents)-1]
	r.hold()
	rest := r.borrow(max(0, start-r.sent))
	if r.sent > start && rest != "" && startsLine(r.lastSent, rest[0]) {
		r.write(indent)
	}
	r.writeIndented(rest, indent)
}

// sendIndented is send for the text of indented calls, which starts after position bytes.
func (r *run) sendIndented(text []byte, position int) {
	out := r.outgoing[:0]
	for i, c := range text {
		if startsLine(r.lastSent, c) {
			for _, indent := range r.indents {
				if indent.start >= position+i {
					break
				}
				r.Step(1 + len(indent.blanks)/16)
				out = append(out, indent.blanks...)
				if len(out) >= engine.PieceSize {
					r.send(out)
					out = out[:0]
				}
			}
		}
		out, r.lastSent = append(out, c), c
	}
	r.send(out)
	r.outgoing = out
}

// startsLine reports whether c is the first byte of a line that is not empty.
func startsLine(before, c byte) bool { return isLineEnd(before) && !isLineEnd(c) }

func (r *run) writeIndented(s, indent string) {
	done, end := 0, 0
	for piece := range r.pieces(s) {
		for i := range len(piece) {
			if next := end + i + 1; next < len(s) && startsLine(piece[i], s[next]) {
				r.Step(1 + len(indent)/16)
				r.write(s[done:next])
				r.write(indent)
				done = next
			}
		}
		end += len(piece)
	}
	r.write(s[done:])
}

func isLineEnd(c byte) bool { return c == '\n' || c == '\r' }
