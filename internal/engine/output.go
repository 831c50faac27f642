package engine

import (
	"cmp"
	"io"
)

// PieceSize is the size of the output buffer, and the most bytes that
// should be worked on between two looks at the budget.
const PieceSize = 16 << 10

type output struct {
	w        io.Writer
	buf      []byte
	inWriter bool // the host's Write is running, or has panicked
}

// Open sends what the run writes to w, until [Run.Finish]. Without it the output is dropped.
func (r *Run) Open(w io.Writer) { r.w, r.buf = w, r.buf[:0] }

// Write adds s to the output, and charges it to the output limit and to the steps.
func (r *Run) Write(s string) {
	r.Check(r.Budget.Write(len(s)))
	for len(r.buf)+len(s) > PieceSize {
		n := PieceSize - len(r.buf)
		r.buf, s = append(r.buf, s[:n]...), s[n:]
		r.Flush()
		r.Walk(n)
	}
	r.buf = append(r.buf, s...)
	r.Walk(len(s))
}

// Flush hands what has been written to the writer.
func (r *Run) Flush() {
	buf := r.buf
	r.buf = buf[:0]
	if len(buf) > 0 && r.w != nil {
		r.Send(r.w, buf)
	}
}

// Send writes buf to the host's writer, or fails the run. It charges nothing.
func (r *Run) Send(w io.Writer, buf []byte) {
	r.inWriter = true
	n, err := w.Write(buf)
	r.inWriter = false
	if err == nil && n < len(buf) {
		err = io.ErrShortWrite
	}
	if err != nil {
		r.Fail("the result cannot be written: %w", err)
	}
}

// closeOutput flushes for the last time. The first failure is the one to report.
func (r *Run) closeOutput(err *error) {
	defer func() {
		if p := recover(); p != nil {
			*err = cmp.Or(*err, r.ErrorOf(p))
		}
		r.w = nil
	}()
	r.Flush()
}
