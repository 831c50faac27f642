package escape

import (
	"bytes"
	"cmp"
	"fmt"
	"iter"
	"strings"

	"github.com/sscript-lang/sscript/internal/wording"
)

// In a scanned mode a hole writes only a Mark, and its Value goes into a queue. So the text of a function, a block or
// a file can be captured, joined and indented, and it is still known which of its pieces are data. A Filter gets
// the finished text with the queue, and its scanner writes each value as the text around the mark requires.

// Mark stands for a [Value] in the text. It is a byte that UTF-8 never has.
const Mark = "\xff"

// A scanner follows the text of one document.
type scanner interface {
	// scan writes the next line, which ends in LF unless it is the last. The line has a Mark for each of the values.
	// The scanner may keep the text and copies of the values, but not the slice.
	scan(out *document, line string, values []Value)
}

// A splitter is a scanner that can take a long line in parts, so that the line need not be kept in memory.
type splitter interface {
	// splitsAfter returns the byte after which a line may be cut.
	splitsAfter() byte
}

// A skimmer is a scanner with a fast path for runs of simple lines.
type skimmer interface {
	// skim writes as many lines from the start of text as it can, and returns how many bytes and values they have.
	skim(out *document, text string, values []Value) (size, taken int)
}

// A finisher is a scanner that keeps lines back until it has seen the next.
type finisher interface {
	// finish writes what is left at the end of the document.
	finish(out *document)
}

// A holder is a scanner that may keep back any amount of text, which the limits of a run must count.
type holder interface {
	// held returns how many bytes it has still to write.
	held() int
}

// A Sink takes the results of a [Filter].
type Sink interface {
	// Accept is given the next piece of the document.
	Accept(text []byte)
	// Refuse is given a value that cannot be written at its place. It must not return.
	Refuse(v *Value, message string)
}

// A Filter turns text with marks into a document of one format.
type Filter struct {
	scanner scanner
	out     document
	line    []byte  // the start of a line whose end has not come yet
	values  []Value // those of that line
}

// Start begins a document. The name is that of its template, whose extension tells the dialects of a format apart.
func (f *Filter) Start(mode Mode, name string, sink Sink) {
	f.scanner = formats[mode.Number()].newScanner(Extension(name))
	f.out, f.line, f.values = document{sink, f.out.buf[:0]}, f.line[:0], f.values[:0]
}

// Write takes the next piece of text, and a value for each of its marks.
func (f *Filter) Write(text []byte, values []Value) {
	end := bytes.LastIndexByte(text, '\n') + 1
	if s, ok := f.scanner.(splitter); ok && end == 0 {
		end = bytes.LastIndexByte(text, s.splitsAfter()) + 1
	}
	if end > 0 {
		n := bytes.Count(text[:end], []byte(Mark))
		whole := values[:n]
		if len(f.values) > 0 {
			f.values = append(f.values, whole...)
			whole = f.values
		}
		f.scan(string(f.line)+string(text[:end]), whole)
		clear(f.values)
		f.line, f.values, text, values = f.line[:0], f.values[:0], text[end:], values[n:]
	}
	f.line, f.values = append(f.line, text...), append(f.values, values...)
}

func (f *Filter) scan(text string, values []Value) {
	fast, _ := f.scanner.(skimmer)
	for {
		if fast != nil {
			size, taken := fast.skim(&f.out, text, values)
			text, values = text[size:], values[taken:]
		}
		if text == "" {
			return
		}
		line := text[:cmp.Or(strings.IndexByte(text, '\n')+1, len(text))]
		n := strings.Count(line, Mark)
		f.scanner.scan(&f.out, line, values[:n])
		text, values = text[len(line):], values[n:]
	}
}

// Waiting returns how many bytes and values wait for the end of their line, or in the scanner.
func (f *Filter) Waiting() (size, values int) {
	if s, ok := f.scanner.(holder); ok {
		size = s.held()
	}
	return size + len(f.line), len(f.values)
}

// Finish writes the last line.
func (f *Filter) Finish() {
	f.scan(string(f.line), f.values)
	if s, ok := f.scanner.(finisher); ok {
		s.finish(&f.out)
	}
	f.out.flush()
	clear(f.values)
}

// pieces yields each value of a line with the text before it, and then the rest of the text with nil.
func pieces(line string, values []Value) iter.Seq2[string, *Value] {
	return func(yield func(string, *Value) bool) {
		for i := range values {
			var before string
			before, line, _ = strings.Cut(line, Mark)
			if !yield(before, &values[i]) {
				return
			}
		}
		yield(line, nil)
	}
}

// A document is where a scanner writes.
type document struct {
	sink Sink
	buf  []byte
}

// outputSize is how much a document collects. The sink applies the limits of a run, so it must hear of all that often.
const outputSize = 16 << 10

func (d *document) write(s string) {
	for len(d.buf)+len(s) > outputSize {
		n := outputSize - len(d.buf)
		d.buf, s = append(d.buf, s[:n]...), s[n:]
		d.flush()
	}
	d.buf = append(d.buf, s...)
}

// writeBytes is write without a copy. A scanner holds such bytes already, so they may be any number.
func (d *document) writeBytes(text []byte) {
	d.buf = append(d.buf, text...)
	if len(d.buf) > outputSize {
		d.flush()
	}
}

func (d *document) flush() {
	if len(d.buf) > 0 {
		d.sink.Accept(d.buf)
		d.buf = d.buf[:0]
	}
}

// writeEscaped writes s with the replacements of t.
func (d *document) writeEscaped(s string, t *Table) {
	for s != "" {
		i := t.Index(s)
		d.write(s[:i])
		if i == len(s) {
			return
		}
		d.write(t[s[i]])
		s = s[i+1:]
	}
}

// text returns what v is as text at a place, such as "in a comment". A record has no such form.
func (d *document) text(v *Value, where string) string {
	if v.hasRecord() {
		d.sink.Refuse(v, "a record cannot be written "+where+"; write one of its fields, or its json()")
	}
	return v.Text
}

// refuse ends the run, since v cannot be written at a place. The rule says why, and what to do instead.
func (d *document) refuse(v *Value, where, rule string) {
	what := [...]string{
		Null: "null", Boolean: "the boolean " + v.Inline, Number: "the number " + wording.Shorten(v.Text),
		String: "the string " + wording.Quote(v.Text), List: "a vector", Record: "a record",
	}
	d.sink.Refuse(v, fmt.Sprintf("%s cannot be written %s: %s", what[v.Kind], where, rule))
}

// A plainScanner is for a file without a mode that runs by itself, although a scanned file also includes it.
type plainScanner struct{}

func newPlainScanner(string) scanner { return plainScanner{} }

func (plainScanner) scan(out *document, line string, values []Value) {
	for text, v := range pieces(line, values) {
		out.write(text)
		if v != nil {
			out.write(v.withoutOwnLineEnd(out.text(v, "as text")))
		}
	}
}
