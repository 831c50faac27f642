package layout

import "slices"

// nesting is the groups and indents that the walk is inside. Each is added to the document, or
// entered, only when its first token or gap is written, so that the comments before it stay outside.
type nesting struct {
	frames  []frame
	entered int     // the frames from this index on have yet to enter
	open    []scope // what has entered the document and not ended
}

type frame struct {
	kind    opKind
	keeps   bool // it breaks if its source has several lines
	entered bool
	block   bool // it indents the inside of a block
}

type scope struct {
	start                 int // index in the document
	keeps, spread, forced bool
}

// Group writes body on one line if that fits, and otherwise ends the line at each of its
// own Soft gaps. Its lines start at the indentation of the line where it begins.
func (w *Writer) Group(body func()) { w.within(frame{kind: opGroup}, body) }

// Construct is a [Writer.Group] that is also broken if the source has it on several lines.
func (w *Writer) Construct(body func()) { w.within(frame{kind: opGroup, keeps: true}, body) }

// Indent puts the lines that start in body one level deeper.
func (w *Writer) Indent(body func()) { w.within(frame{kind: opIndent}, body) }

// Hang is [Writer.Indent] for the further lines of an expression. Inside another Hang,
// with no block between, they stay at the level of that one.
func (w *Writer) Hang(body func()) { w.within(frame{kind: opHang}, body) }

// Align lines up the places in body, outside any inner Align, where [Writer.Mark]
// is called. Each must be on a line of its own that starts at a Hard gap.
func (w *Writer) Align(body func()) { w.within(frame{kind: opAlign}, body) }

// Mark pads the line for [Writer.Align].
func (w *Writer) Mark() {
	w.enter()
	w.doc = append(w.doc, op{kind: opMark})
}

// Block writes what stands between an opening token and a closing one: g, the body one
// level deeper with the comments after it, and g again. Empty lines at either end
// are dropped. The body may be nil, or write nothing.
func (w *Writer) Block(g Gap, body func()) {
	g &^= Empty
	w.enter()
	w.within(frame{kind: opIndent, block: true}, func() {
		w.enter()
		start, tokens := len(w.doc), len(w.tokens)
		at, comments := w.at, w.comments
		if body != nil {
			w.gap(g)
			body()
		}
		if len(w.tokens) < tokens {
			w.enter()
			w.trail(Empty)
			return
		}
		w.doc, w.at, w.comments, w.settled = w.doc[:start], at, comments, false
		w.writeComments(w.beforeComments(g), 0)
	})
	w.enter()
	w.closingGap(g)
}

// closingGap writes the gap before a closing token, whose comments are written.
func (w *Writer) closingGap(g Gap) {
	if w.commented {
		g |= Keep
	}
	w.separate(g, w.nextStart())
	w.settled = true
}

// Each calls item n times, with g between the calls.
func (w *Writer) Each(n int, g Gap, item func(i int)) {
	for i := range n {
		if i > 0 {
			w.Gap(g)
		}
		item(i)
	}
}

// List writes a bracket, n items with a comma and g between them, and a bracket, as
// a [Writer.Construct]. A comma after the last item is dropped.
func (w *Writer) List(n int, g Gap, item func(i int)) {
	if n == 0 {
		w.Brackets(nil)
		return
	}
	w.Construct(func() {
		w.Token()
		w.Block(Soft, func() {
			w.Each(n, g, func(i int) {
				item(i)
				if i < n-1 {
					w.Token()
				}
			})
			w.Skip(",")
		})
		w.Token()
	})
}

// Items is a [Writer.List] that gives each item a line if it breaks, but fills the lines if all items are plain.
func Items[T any](w *Writer, items []T, isPlain func(T) bool, write func(T)) {
	between := Wrap | Empty
	if slices.ContainsFunc(items, func(item T) bool { return !isPlain(item) }) {
		between = Item
	}
	w.List(len(items), between, func(i int) { write(items[i]) })
}

// Brackets writes a bracket, body and a bracket. They touch the body, unless the
// source's line ends after the first: then it is a block. The body may be nil.
func (w *Writer) Brackets(body func()) {
	w.Group(func() {
		w.Token()
		switch {
		case body == nil:
			w.Block(0, nil)
		case w.Broken():
			w.Block(Force, body)
		default:
			body()
		}
		w.Token()
	})
}

func (w *Writer) within(f frame, body func()) {
	w.frames = append(w.frames, f)
	body()
	top := len(w.frames) - 1
	if w.frames[top].entered {
		w.end()
	}
	w.frames = w.frames[:top]
	if w.entered > top {
		w.entered = top
	}
	if w.entered == top {
		w.resume()
	}
}

// resume arranges for the innermost group to be entered again, if a text block has ended it.
func (w *Writer) resume() {
	for w.entered > 0 && !w.frames[w.entered-1].entered {
		w.entered--
		if w.frames[w.entered].kind == opGroup {
			return
		}
	}
}

func (w *Writer) enter() {
	for ; w.entered < len(w.frames); w.entered++ {
		f := &w.frames[w.entered]
		f.entered = true
		w.begin(f.kind, f.keeps)
	}
}

func (w *Writer) begin(kind opKind, keeps bool) {
	w.open = append(w.open, scope{start: len(w.doc), keeps: keeps})
	w.doc = append(w.doc, op{kind: kind})
}

func (w *Writer) end() {
	s := w.open[len(w.open)-1]
	w.open = w.open[:len(w.open)-1]
	w.doc[s.start].end = len(w.doc)
	w.doc = append(w.doc, op{kind: opEnd})
	if s.spread {
		w.spread()
	}
	if s.forced || s.keeps && s.spread {
		w.doc[s.start].forced = true
		w.force()
	}
}

// spread records that the innermost scope covers several lines in the source.
// The scope passes this on to the one around it when it ends.
func (w *Writer) spread() {
	if n := len(w.open); n > 0 {
		w.open[n-1].spread = true
	}
}

// force records, in the same way, that the innermost scope holds a line break in the output.
func (w *Writer) force() {
	if n := len(w.open); n > 0 {
		w.open[n-1].forced = true
	}
}
