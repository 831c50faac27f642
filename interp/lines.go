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
		r.write(r.capture(held))
	}
}

// chomped returns what runs write, and takes one line end off what that wrote.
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

// withoutLineEnd takes one line end off items, if their last text decides which. A lone "\n"
// does not, as the hole before it may write a "\r".
func withoutLineEnd(items []ast.Item) (_ []ast.Item, ok bool) {
	if len(items) == 0 {
		return items, true
	}
	last, ok := items[len(items)-1].(*ast.Text)
	if !ok || last.Value == "" || last.Value == "\n" {
		return nil, false
	}
	shorter := *last
	shorter.Value = last.Value[:len(last.Value)-lineEndOf(last.Value)]
	return append(slices.Clone(items[:len(items)-1]), &shorter), true
}

// lineEndOf returns the length of the line end that s ends in, or 0.
func lineEndOf(s string) int {
	return len(s) - len(strings.TrimSuffix(strings.TrimSuffix(s, "\n"), "\r"))
}

// alone returns what writes a call with the line that it stands alone on.
func alone(call action, line ast.Line, indents bool, at *site) action {
	if indents && line.Indent != "" {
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
		switch call(r); {
		case r.written() == start:
			r.unwrite(len(indent.text))
		case !isLineEnd(r.last()) && !r.tryLiteral(&end):
			r.writeAt(end.text, at)
		}
		r.endUndo(len(indent.text)+1, held)
	}
}

// indented runs write, and puts indent before each later line of what that wrote, unless it is empty.
func (r *run) indented(write action, indent string, at *site) {
	start := r.hold()
	write(r)
	r.enter(at)
	r.writeIndented(r.borrow(start), indent)
}

func (r *run) writeIndented(s, indent string) {
	done, end := 0, 0
	for piece := range r.pieces(s) {
		for i := range len(piece) {
			if next := end + i + 1; isLineEnd(piece[i]) && next < len(s) && !isLineEnd(s[next]) {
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
