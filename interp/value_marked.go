package interp

import (
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/simple/escape"
)

// This file has the text that is captured in a scanned mode. To most functions it is the plain string that it would be
// without a mode. Those that keep markup also keep track of which of its pieces are data.

// A marked is what the aux of a string with the bit hasData leads to.
type marked struct {
	plain value // the string itself
	text  value // the string with a mark in place of each value
	// The values are the first n of the list. Like the two strings, it can grow in place for "s := s ++ x".
	list *[]escape.Value
	n    int
}

func (m *marked) values() []escape.Value { return (*m.list)[:m.n] }

func (m *marked) value() value {
	v := text(m.plain.string()).with(hasData)
	v.aux = host.Pointer(m)
	return v
}

// captureMarked ends a hold that began when the queue had the length from, and takes back what was written during it.
func (r *run) captureMarked(start, from int) value {
	withMarks := r.capture(start)
	if len(r.queue) == from {
		return text(withMarks).with(scannedMarkup)
	}
	r.Alloc(len(r.queue)-from+1, queuedSize)
	values := slices.Clone(r.queue[from:])
	r.dequeue(from)
	plain := r.writtenBy(func() {
		rest := withMarks
		for i := range values {
			var before string
			before, rest, _ = strings.Cut(rest, escape.Mark)
			r.Step(1)
			r.write(before)
			r.write(values[i].Text)
		}
		r.write(rest)
	})
	m := &marked{plain: text(plain), text: text(withMarks), list: &values, n: len(values)}
	return m.value()
}

// markedBy returns what write writes, with its values.
func (r *run) markedBy(write func()) value {
	start, from := r.hold(), len(r.queue)
	write()
	return r.captureMarked(start, from)
}

func (r *run) writeMarked(m *marked) {
	r.enqueueAll(m.values())
	r.write(m.text.string())
}

func (r *run) enqueueAll(values []escape.Value) {
	for i := range values {
		r.Step(2 + len(values[i].Text)/4)
		*r.enqueue() = values[i]
	}
}

// writesText reports whether the document has only text, so that the Text of a value is what it will write.
func (r *run) writesText() bool {
	switch r.scannedAs {
	case escape.None, escape.Lines, escape.Mail, escape.Word:
		return true
	}
	return false
}

// writeAlone runs a call that has a line to itself. The rules of output_lines.go see only the marks of
// what it writes, so this applies them to the values. In the other formats that is the scanner's job.
func (r *run) writeAlone(call action, indent string) {
	if !r.writesText() {
		call(r)
		return
	}
	start, from := r.hold(), len(r.queue)
	call(r)
	r.indentValues(r.queue[from:], indent)
	written, values := r.borrow(start), r.queue[from:]
	shows := func(v escape.Value) bool { return v.Text != "" || v.Kind == escape.Object }
	if len(written) == len(values) && !slices.ContainsFunc(values, shows) {
		r.dequeue(from)
		return
	}
	if strings.HasSuffix(written, escape.Mark) {
		last := &values[len(values)-1]
		last.Text = last.Text[:len(last.Text)-lineEndOf(last.Text)]
	}
	r.write(written)
}

// indentValues indents the later lines of values. A call that is alone takes its line's indentation anyway.
func (r *run) indentValues(values []escape.Value, indent string) {
	for i := range values {
		v := &values[i]
		r.Step(1)
		if indent != "" && !v.IsAlone && r.containsAny(v.Text, "\r\n") {
			v.Text = r.writtenBy(func() { r.writeIndented(v.Text, indent) })
		}
	}
}

// joinsScanned reports whether a string that is put together from v, which may be a vector, has to know its data.
// That is so if v has markup, or the result of the document's own function, as shell() is in a script.
func (r *run) joinsScanned(v value, depth int) bool {
	if !r.unit.isScanned {
		return false
	}
	if !v.is(kindVector) {
		return v.is(scannedText) || v.format() != escape.None && v.format() == r.scannedAs
	}
	r.Descend(depth)
	for i := range v.length() {
		r.Step(1)
		if r.joinsScanned(r.itemAt(v, i, depth), depth+1) {
			return true
		}
	}
	return r.isEmptyText(v)
}

// writeJoined writes v as a part of such a string. A literal is then the template's own text, as in rows.join(", ").
func (r *run) writeJoined(v value, depth int) {
	switch {
	case v.is(kindTrivial):
	case v.is(isLiteral):
		r.writeOwnText(v.string())
	case v.hasText():
		r.writeScanned(r.asText(v, depth), false)
	case v.is(kindRecord):
		r.noStringForm(v)
	case v.is(kindVector):
		r.Descend(depth)
		for i := range v.length() {
			r.Step(1)
			r.writeJoined(r.itemAt(v, i, depth), depth+1)
		}
	default:
		r.writeScanned(v, false)
	}
}

// asMarked returns v as a part of such a string.
func (r *run) asMarked(v value) *marked {
	if !v.is(scannedText) || !v.is(hasData) && hasMark(v.string()) {
		v = r.markedBy(func() { r.writeJoined(v, 0) })
	}
	if v.is(hasData) {
		return v.marked()
	}
	return &marked{plain: v, text: v, list: new([]escape.Value)}
}

func (r *run) concatMarked(a, b *marked) value {
	m := &marked{
		plain: r.appendString(a.plain, b.plain.string()), text: r.appendString(a.text, b.text.string()),
		list: a.list, n: a.n + b.n,
	}
	if len(*a.list) > a.n { // another string has already grown from a
		r.Alloc(a.n, queuedSize)
		m.list = new(slices.Clone(a.values()))
	}
	r.Alloc(2*b.n+1, queuedSize)
	*m.list = append(*m.list, b.values()...)
	return m.value()
}

// A cutter goes through marked text by the bytes of its plain string. A value that is cut becomes a string.
type cutter struct {
	*run
	text   string
	values []escape.Value
	inside int // how many bytes of the first value it has passed
}

func (r *run) newCutter(x value) *cutter {
	m := r.asMarked(x)
	return &cutter{run: r, text: m.text.string(), values: m.values()}
}

// pass goes n bytes on, and writes them if keeps is set. A value that writes no text goes with what is kept beside it.
func (c *cutter) pass(n int, keeps bool) {
	for c.text != "" {
		c.Step(1)
		if !strings.HasPrefix(c.text, escape.Mark) {
			own, _, _ := strings.Cut(c.text[:min(n, len(c.text))], escape.Mark)
			if own == "" {
				return
			}
			if keeps {
				c.write(own)
			}
			c.text, n = c.text[len(own):], n-len(own)
			continue
		}
		whole := c.values[0]
		part := whole.Text[c.inside:]
		if n == 0 && (part != "" || !keeps) {
			return
		}
		part = part[:min(n, len(part))]
		if keeps {
			c.writePart(whole, part)
		}
		c.inside, n = c.inside+len(part), n-len(part)
		if c.inside == len(whole.Text) {
			c.text, c.values, c.inside = c.text[len(escape.Mark):], c.values[1:], 0
		}
	}
}

func (c *cutter) writePart(v escape.Value, part string) {
	if len(part) < len(v.Text) {
		v = escape.Value{Kind: escape.String, Text: part, Format: escape.None, File: v.File, At: v.At}
	}
	*c.enqueue() = v
	c.write(escape.Mark)
}

// cut returns the bytes of a string from one offset to another, as markup if the string is.
func (r *run) cut(x value, from, to int) value {
	if !x.is(hasData) {
		return text(x.string()[from:to]).with(x.markupBits())
	}
	c := r.newCutter(x)
	return r.markedBy(func() {
		c.pass(from, false)
		c.pass(to-from, true)
	})
}

// replaceMarked is replace() where x or the replacement has to know its data.
func (r *run) replaceMarked(x value, old string, replacement value) value {
	c := r.newCutter(x)
	return r.markedBy(func() {
		isFirst := old != ""
		for part := range r.split(x.string(), old) {
			if !isFirst {
				c.pass(len(old), false)
				r.writeJoined(replacement, 0)
			}
			isFirst = false
			c.pass(len(part), true)
		}
		if old == "" {
			r.writeJoined(replacement, 0)
		}
	})
}

// joinMarked is join() where an item or the separator has to know its data.
func (r *run) joinMarked(x, separator value) value {
	return r.markedBy(func() {
		for i := range x.length() {
			r.Step(1)
			if i > 0 {
				r.writeJoined(separator, 0)
			}
			r.writeJoined(r.itemAt(x, i, 0), 1)
		}
	})
}
