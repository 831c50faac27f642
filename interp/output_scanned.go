package interp

import (
	"bytes"
	"math"
	"reflect"
	"strings"

	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/escape"
)

// This file writes values in the modes that have a scanner, such as YAML. See escape/filter.go for how those work.

// scanning is the part of a run's output that only those modes use.
type scanning struct {
	scannedAs escape.Mode    // the mode of the document that is being written
	queue     []escape.Value // one for each mark that has been written, and neither sent nor captured
	filter    *escape.Filter // between the output and the writer; nil in the other modes
	waited    int            // the most memory that the filter has needed for a line
}

var queuedSize = int(reflect.TypeFor[escape.Value]().Size())

// mostQueued is how many values wait for the scanner, unless the output is held. A mark is one byte and its
// value over a hundred, so a full buffer of them would be too large for the cache, and to keep for the next run.
const mostQueued = 512

// writeScanned writes v for the hole at r.site.
func (r *run) writeScanned(v value, isAlone bool) {
	switch {
	case v.is(hasData):
		r.writeMarked(v.marked())
	case v.is(scannedMarkup):
		r.writeOwnText(v.string())
	case v.is(kindVector) && r.isText(v, 0):
		r.writeJoined(v, 0)
	default:
		if len(r.queue) >= mostQueued+r.undo && r.holds == 0 { // A flush keeps up to undo of them.
			r.flush()
			r.measureRoom()
		}
		queued := r.enqueue()
		r.describeValue(queued, v, 0)
		queued.IsAlone = isAlone
		r.write(escape.Mark)
	}
}

// isText reports whether a vector has nothing but markup, as that of a loop with a text block has. It is then no list.
func (r *run) isText(v value, depth int) bool {
	r.Descend(depth)
	hasMarkup := r.isEmptyText(v)
	for i := range v.length() {
		r.Step(1)
		item := r.itemAt(v, i, depth)
		if item.is(scannedText) || item.is(kindVector) && r.isText(item, depth+1) {
			hasMarkup = true
		} else if !item.is(kindTrivial) && !(item.is(kindVector) && item.length() == 0) {
			return false
		}
	}
	return hasMarkup
}

// writeOwnText writes text of the template, or of raw(). A stray byte that looks like a mark gets a value of its own.
func (r *run) writeOwnText(s string) {
	isFirst := true
	for part := range r.split(s, escape.Mark) {
		if !isFirst {
			r.writeScanned(text(escape.Mark), false)
		}
		isFirst = false
		r.write(part)
	}
}

func (r *run) enqueue() *escape.Value {
	if len(r.queue) == cap(r.queue) {
		r.queue = grown(r, r.queue, queuedSize)
	}
	r.queue = append(r.queue, escape.Value{})
	return &r.queue[len(r.queue)-1]
}

// describeValue fills in all that a scanner may need to know of v, which lies inside depth vectors.
func (r *run) describeValue(to *escape.Value, v value, depth int) {
	switch {
	case v.kind == kindNumber, v.kind == kindString && v.aux == nil: // Most have no Go type with a form of its own.
	case depth == 0 && r.scannedAs.HasRecords():
		v = r.asWhole(v)
	default:
		v = r.asText(v, depth)
	}
	to.File, to.At, to.Format = r.Unit.File, r.site.at, v.format()
	switch {
	case v.is(kindTrivial):
	case v.is(isFigure):
		to.Kind, to.Text, to.Inline = escape.Number, v.string(), v.string()
	case v.is(kindString) && !v.is(allDigits):
		to.Kind, to.Text = escape.String, v.string()
		to.IsLiteral, to.IsIndented, to.Indent = v.is(isLiteral), v.is(isIndented), v.indent()
		to.IsURL = v.is(isURL)
		if v.is(htmlMarkup) { // as an included page is, which a mail's HTML part must not escape again
			to.Format = escape.HTML
		} else if v.is(styleMarkup) {
			to.Format = escape.Style
		}
	case v.is(kindNumber | kindString):
		to.Kind = escape.Number
		if v.is(isBoolean | isAnswer) {
			to.Kind = escape.Boolean
		}
		to.Text = r.writtenBy(func() { r.writeValue(v, nil, depth) })
		to.Inline = to.Text
		if v.kind != kindNumber || r.scannedAs == escape.TOML && math.Abs(v.num) >= wholeDigits {
			to.Inline = r.inline(v)
		}
	case depth > 0:
		to.Kind = escape.Record // describeItems has taken an inner vector apart
	case v.is(kindRecord):
		to.Kind, to.Inline, to.Block = escape.Record, r.inline(v), r.block(v)
		to.Text = to.Inline
	default:
		to.Kind, to.Inline, to.Block = escape.List, r.inline(v), r.block(v)
		r.describeItems(to, v, 0)
		to.Text = r.writtenBy(func() {
			for i := range to.Items {
				r.write(to.Items[i].Text)
			}
		})
	}
	r.Step(2 + len(to.Text)/4)
}

func (r *run) describeItems(list *escape.Value, v value, depth int) {
	r.Descend(depth)
	for i := range v.length() {
		item := r.itemAt(v, i, depth)
		if item.is(kindVector) && !item.hasText() {
			r.Step(1)
			r.describeItems(list, item, depth+1)
			continue
		}
		if list.Items == nil {
			r.Alloc(v.length(), queuedSize)
			list.Items = make([]escape.Value, 0, v.length())
		} else if len(list.Items) == cap(list.Items) {
			list.Items = grown(r, list.Items, queuedSize)
		}
		list.Items = append(list.Items, escape.Value{})
		r.describeValue(&list.Items[len(list.Items)-1], item, depth+1)
	}
}

// inline returns the [escape.Value.Inline] of v.
func (r *run) inline(v value) string {
	return r.writtenBy(func() {
		switch {
		case r.scannedAs == escape.TOML:
			w := tomlWriter{run: r}
			w.inline(w.encoded(v, 0), 0)
		case v.is(kindString): // an integer that is too large for a number
			r.write(v.string())
		case r.scannedAs == escape.YAML && v.is(kindNumber):
			r.writeYAML(v, 0)
		case r.scannedAs == escape.YAML:
			r.writeJSON(v, jsonStyle{quotes: escape.YAMLQuotes}, 0)
		default:
			r.writeJSON(v, jsonStyle{}, 0)
		}
	})
}

// block returns the [escape.Value.Block] of a vector or a record.
func (r *run) block(v value) string {
	switch {
	case r.scannedAs == escape.YAML:
		return r.writtenBy(func() { r.writeYAML(v, 0) })
	case r.scannedAs == escape.TOML && v.typ() == builtin.Record:
		return r.writtenBy(func() { tomlWriter{r, r.position()}.pairs(v) })
	}
	return ""
}

// writtenBy returns what write writes, which has no marks.
func (r *run) writtenBy(write func()) string {
	start := r.hold()
	write()
	return r.capture(start)
}

// startScanning puts a filter between the output and the writer.
func (r *run) startScanning() {
	if r.filter == nil {
		r.filter = &escape.Filter{}
	}
	r.waited = 0
	r.filter.Start(r.unit.mode, r.Unit.File.Name(), writerSink{heldSink{r}})
}

// sendScanned is send for text that has marks.
func (r *run) sendScanned(text []byte) {
	n := bytes.Count(text, []byte(escape.Mark))
	r.Walk(len(text))
	r.filter.Write(text, r.queue[:n])
	r.dequeue(copy(r.queue, r.queue[n:]))
	size, values := r.filter.Waiting()
	if size > r.Budget.OutputLeft()+values { // A value may write nothing, but the rest is written for certain.
		r.Check(r.Budget.Write(size))
	}
	if need := 2 * (size + values*queuedSize); need > r.waited {
		r.Alloc(need-r.waited, 1)
		r.waited = need
	}
}

// dequeue drops all but the first n values, and lets the garbage collector have their strings.
func (r *run) dequeue(n int) {
	clear(r.queue[n:])
	r.queue = r.queue[:n]
}

// document runs write, which writes a whole file in a scanned mode, and returns the file's text.
func (r *run) document(u *unit, write action) value {
	outer := r.scannedAs
	r.scannedAs = u.mode
	start, from := r.hold(), len(r.queue)
	write(r)
	r.scannedAs = outer
	marked, start := r.capture(start), r.hold()
	var filter escape.Filter
	filter.Start(u.mode, u.File.Name(), heldSink{r})
	r.Walk(len(marked))
	filter.Write([]byte(marked), r.queue[from:])
	filter.Finish()
	r.dequeue(from)
	return text(r.capture(start)).in(u.mode)
}

// A heldSink writes a document to the output, which is held.
type heldSink struct{ *run }

func (s heldSink) Accept(text []byte) { s.write(temporaryString(text)) }

// Refuse comes some time after the hole has run, so the calls that are open now have nothing to do with it.
func (s heldSink) Refuse(v *escape.Value, message string) {
	s.calls = nil
	s.FailIn(v.File, v.At, message)
}

// A writerSink sends a document to the run's writer.
type writerSink struct{ heldSink }

func (s writerSink) Accept(text []byte) {
	s.Settle()
	s.sendAsItIs(text)
}

// hasMark reports whether text of the template has a byte that a scanner would take for a value.
func hasMark(text string) bool { return strings.Contains(text, escape.Mark) }
