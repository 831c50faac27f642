package interp

import (
	"strings"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/engine"
)

// This file has the rules for the lines around a call. They depend on what the call writes, which goes
// straight to the output. So a flush keeps the last few bytes back, and those can be taken off again.

// mostUndone is how many bytes a flush may have to keep back.
const mostUndone = engine.PieceSize / 4

// undoably runs write, which may take back the last n bytes.
func (r *run) undoably(n int, write func()) {
	if r.undo+n > mostUndone {
		start := r.hold()
		write()
		r.write(r.capture(start))
		return
	}
	r.undo += n
	write()
	r.undo -= n
}

// chomped runs write, and takes one line end off what that wrote.
func (r *run) chomped(write action) {
	r.undoably(len("\r\n"), func() {
		start := r.written()
		write(r)
		if r.lastIs('\n', start) {
			r.unwrite(1)
		} else if !r.lastIs('\r', start) {
			return
		}
		if r.lastIs('\r', start) {
			r.unwrite(1)
		}
	})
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
	return func(r *run) {
		r.enter(at)
		r.undoably(len(line.Indent)+1, func() {
			r.writeAt(line.Indent, at)
			start := r.written()
			switch call(r); {
			case r.written() == start:
				r.unwrite(len(line.Indent))
			case !r.lastIs('\n', start) && !r.lastIs('\r', start):
				r.writeAt(line.End, at)
			}
		})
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
