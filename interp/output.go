package interp

import (
	"io"
	"iter"
	"strings"

	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/internal/simple/escape"
)

// An output is where a run writes. Normally a full buffer goes to the writer. During a
// hold, full buffers are kept in memory instead, so that what was written since the hold began
// can be taken back as a string. That is how a text block gets its value, and how
// functions build strings of unknown length. Holds may nest.
type output struct {
	buf  []byte
	room int // the length up to which a write is a plain append to buf
	w    io.Writer

	sent    int    // the bytes that have gone to the writer
	undo    int    // how many of the last bytes may still be taken back; see output_lines.go
	scratch []byte // for borrow

	// tail has the last bytes that were flushed, and after them room for recent.
	tail [2 * escape.Reach]byte

	parts    strings.Builder // for keep
	recycled []byte          // for captureForRun

	indents  []indentation // outermost first
	outgoing []byte        // for sendIndented
	lastSent byte          // the last byte that sendIndented sent

	holds    int      // how many holds are open
	full     [][]byte // the pieces before buf, while it is held
	spare    [][]byte // buffers to use again
	deferred []deferredItem
}

func (r *run) openOutput(w io.Writer) {
	r.w = w
	if r.unit.isScanned {
		r.startScanning()
	}
	r.measureRoom()
}

func (r *run) closeOutput() {
	if r.spare != nil || r.deferred != nil || r.outgoing != nil {
		r.full, r.spare, r.deferred, r.outgoing = nil, nil, nil, nil
	}
	if cap(r.scratch) > engine.PieceSize {
		r.scratch = nil
	}
	if cap(r.digits) > mostRecycled {
		r.digits = nil
	}
	r.recycled = r.recycled[:0]
	if cap(r.recycled) > mostRecycled {
		r.recycled = nil
	}
	if cap(r.queue)*queuedSize > mostRecycled || r.waited > mostRecycled {
		r.scanning = scanning{scannedAs: r.unit.mode}
	}
	r.w, r.sent = nil, 0
}

func (r *run) measureRoom() {
	if r.buf == nil {
		r.buf = make([]byte, 0, engine.PieceSize)
	}
	r.room = engine.PieceSize
	if r.holds == 0 {
		r.room = min(engine.PieceSize, r.Budget.OutputLeft())
	}
}

// write adds s to the output.
func (r *run) write(s string) { r.writeAt(s, r.site) }

// writeAt is write for a closure that has not entered its site.
func (r *run) writeAt(s string, at *errorSite) {
	if !r.tryWrite(s) {
		r.writeLong(s, at)
	}
}

func (r *run) writeLong(s string, at *errorSite) {
	r.enter(at)
	if n := len(r.buf) + len(s); r.holds == 0 && n-r.undo-len(r.queue) > r.Budget.OutputLeft() {
		r.Check(r.Budget.Write(n))
	}
	for {
		n := min(len(s), engine.PieceSize-len(r.buf))
		r.buf, s = append(r.buf, s[:n]...), s[n:]
		if s == "" {
			return
		}
		r.Settle()
		if r.holds == 0 {
			r.flush()
			r.measureRoom()
		} else {
			r.nextPiece()
		}
	}
}

// writeEscaped writes s with the replacements of t, which may be nil.
func (r *run) writeEscaped(s string, t *escape.Table, at *errorSite) {
	switch {
	case t == nil:
		if !r.tryWrite(s) {
			r.writeLong(s, at)
		}
	case len(s) < engine.PieceSize && len(r.buf)+len(s)*escape.LongestReplacement <= r.room:
		r.buf = r.buf[:len(t.Append(r.buf, s))]
	default:
		r.writeLongEscaped(s, t, at)
	}
}

func (r *run) writeLongEscaped(s string, t *escape.Table, at *errorSite) {
	for s != "" {
		if fits := min(len(s), (r.room-len(r.buf))/escape.LongestReplacement); fits >= 8 {
			r.buf, s = r.buf[:len(t.Append(r.buf, s[:fits]))], s[fits:]
			continue
		}
		i := t.Index(s[:min(len(s), engine.PieceSize)])
		r.writeAt(s[:i], at)
		s = s[i:]
		if s != "" && t[s[0]] != "" {
			r.writeAt(t[s[0]], at)
			s = s[1:]
		}
	}
}

// flush hands buf to the writer, but for what may be taken back. To write on after it, call measureRoom.
func (r *run) flush() {
	if len(r.buf) == 0 {
		return
	}
	buf, n := r.buf, max(0, len(r.buf)-r.undo)
	r.buf, r.sent = buf[:0], r.sent+n
	kept := min(n, escape.Reach)
	copy(r.tail[copy(r.tail[:], r.tail[kept:escape.Reach]):], buf[n-kept:n])
	if len(r.indents) == 0 {
		r.send(buf[:n])
	} else {
		r.sendIndented(buf[:n], r.sent-n)
	}
	if n < len(buf) {
		r.buf = append(r.buf, buf[n:]...)
	}
}

// endOutput hands on the rest. No call is open any more, so nothing is indented or kept back.
func (r *run) endOutput() {
	rest := r.buf
	r.buf = rest[:0]
	if r.filter != nil {
		r.sendScanned(rest)
		r.filter.Finish()
	} else if len(rest) > 0 {
		r.sendAsItIs(rest)
	}
}

func (r *run) send(text []byte) {
	if r.filter != nil {
		r.sendScanned(text)
	} else {
		r.sendAsItIs(text)
	}
}

func (r *run) sendAsItIs(text []byte) {
	r.Check(r.Budget.Write(len(text)))
	r.Send(r.w, text)
}

// flushAfterFailure hands on what was written before the failure, unless some of it is held or
// still has to be scanned.
func (r *run) flushAfterFailure() {
	defer func() { _ = recover() }() // the first failure is the one to report
	r.undo = 0
	if r.holds == 0 && r.w != nil && r.filter == nil {
		r.flush()
	}
}

func (r *run) nextPiece() {
	r.full = append(r.full, r.buf)
	if n := len(r.spare); n > 0 {
		r.buf, r.spare = r.spare[n-1][:0], r.spare[:n-1]
		return
	}
	if len(r.full) > 1 { // the shortest string may cross into a second piece
		r.Alloc(1, engine.PieceSize)
	}
	r.buf = make([]byte, 0, engine.PieceSize)
}

func (r *run) position() int { return len(r.full)*engine.PieceSize + len(r.buf) }

// hold keeps what is written from here on, until a capture or discard with the position that it returns.
func (r *run) hold() (start int) {
	r.holds++
	r.measureRoom()
	return r.position()
}

// written returns how many bytes the run has written so far.
func (r *run) written() int { return r.sent + r.position() }

// last returns the last byte, which must be one that may be taken back.
func (r *run) last() byte {
	piece := r.buf
	if len(piece) == 0 {
		piece = r.full[len(r.full)-1]
	}
	return piece[len(piece)-1]
}

// recent returns the last bytes that were written. The string is only good until the next write.
func (r *run) recent() string {
	if len(r.buf) >= escape.Reach {
		return temporaryString(r.buf[len(r.buf)-escape.Reach:])
	}
	earlier := r.tail[escape.Reach-min(r.sent, escape.Reach) : escape.Reach]
	if len(r.full) > 0 {
		earlier = r.full[len(r.full)-1]
	}
	earlier = earlier[max(0, len(earlier)+len(r.buf)-escape.Reach):]
	return temporaryString(append(append(r.tail[escape.Reach:escape.Reach], earlier...), r.buf...))
}

// since yields what has been written from a position on.
func (r *run) since(start int) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		for i := start / engine.PieceSize; i < len(r.full); i++ {
			r.Settle()
			if !yield(r.full[i][max(0, start-i*engine.PieceSize):]) {
				return
			}
		}
		yield(r.buf[max(0, start-len(r.full)*engine.PieceSize):])
	}
}

// capture ends a hold and takes back what was written during it.
func (r *run) capture(start int) string {
	n := r.position() - start
	if n <= len(r.buf) {
		s := r.keep(temporaryString(r.buf[len(r.buf)-n:]))
		r.discard(start)
		return s
	}
	var text strings.Builder
	r.reserve(&text, n)
	for piece := range r.since(start) {
		text.Write(piece)
	}
	r.discard(start)
	return text.String()
}

// release ends a hold and keeps what was written during it.
func (r *run) release(start int) { r.write(r.capture(start)) }

// keep returns a copy of a temporary string. Short ones share an allocation, to which
// bytes are only ever added, so each stays good for as long as anybody keeps it.
func (r *run) keep(s string) string {
	r.Alloc(len(s), 1)
	if len(s) > engine.PieceSize/4 {
		return strings.Clone(s)
	}
	if len(s) > r.parts.Cap()-r.parts.Len() {
		room := min(max(2*r.parts.Cap(), 4*len(s)), engine.PieceSize) // a run that builds little takes little
		r.parts.Reset()
		r.parts.Grow(room)
	}
	r.parts.WriteString(s)
	return r.parts.String()[r.parts.Len()-len(s):]
}

// borrow is capture without an allocation. The string is only good until the next borrow.
func (r *run) borrow(start int) string {
	if n := r.position() - start; n > cap(r.scratch) {
		n = max(n, min(2*cap(r.scratch), 2*n))
		r.Alloc(n, 1)
		r.scratch = make([]byte, 0, n)
	}
	r.scratch = r.scratch[:0]
	for piece := range r.since(start) {
		r.scratch = append(r.scratch, piece...)
	}
	r.discard(start)
	return temporaryString(r.scratch)
}

// discard ends a hold and drops what was written during it.
func (r *run) discard(start int) {
	r.Step(1 + (r.position()-start)/16)
	r.unwrite(r.position() - start)
	r.holds--
	r.measureRoom()
}

// unwrite drops the last n bytes, which have not gone to the writer.
func (r *run) unwrite(n int) {
	if n < len(r.buf) {
		r.buf = r.buf[:len(r.buf)-n]
		return
	}
	start := r.position() - n
	if i := max(0, start-1) / engine.PieceSize; i < len(r.full) { // a piece that was full at the start is buf again too
		r.spare = append(append(r.spare, r.buf), r.full[i+1:]...)
		r.buf, r.full = r.full[i], r.full[:i]
	}
	r.buf = r.buf[:start-len(r.full)*engine.PieceSize]
}
