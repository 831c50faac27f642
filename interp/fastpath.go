package interp

import (
	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/fault"
	"github.com/sscript-lang/sscript/internal/simple/node"
	"github.com/sscript-lang/sscript/source"
)

// This file has the fast paths. Each does a common case of what the rest of the package does in general,
// and together they halve the time of a run. Those that say "small enough to inline" must stay so:
// check with go build -gcflags=-m.

// A directRead is for "name" and "name.field". When the record is a Go struct, it reads the field
// from the struct's memory without making a value. Its closures leave every other case,
// and every error, to the general closure.
//
// The functions that return them are marked noinline: when Go inlines such a function,
// it no longer inlines the calls inside the closure.
type directRead struct {
	field  *host.FieldCache
	record int // the slot of the struct
	own    int // for "name", the variable's slot, which hides the field once it is set; otherwise noSlot
}

// directRead returns nil if e is of neither form.
func (c *compiler) directRead(e ast.Expr) *directRead {
	switch e := node.Unparen(e).(type) {
	case *ast.Ident:
		slot := c.variable(e)
		return &directRead{c.unit.inputs[slot], dataSlot, slot}
	case *ast.PostfixExpr:
		name, isName := e.X.(*ast.Ident)
		if f, isField := e.Suffixes[0].(*ast.Field); isName && isField && len(e.Suffixes) == 1 {
			return &directRead{c.fieldSite(e.X.Span(), f).field, c.variable(name), noSlot}
		}
	}
	return nil
}

// inPlace reports whether the field may be read in place: there is a record, and no variable hides its field.
func (p *directRead) inPlace(r *run) bool {
	return r.vars[p.record].kind == kindRecord && r.vars[p.own].kind == unset
}

// find returns where the field is. The result reads as nothing if the record is no struct of the type seen before.
func (p *directRead) find(r *run) host.Spot { return p.field.Peek(r.vars[p.record].fields()) }

//go:noinline
func (p *directRead) number(general numberFunc) numberFunc {
	if p == nil {
		return general
	}
	return func(r *run) float64 {
		if p.inPlace(r) {
			if x, ok := p.find(r).Number(); ok {
				return x
			}
		}
		return general(r)
	}
}

//go:noinline
func (p *directRead) condition(general boolFunc) boolFunc {
	if p == nil {
		return general
	}
	return func(r *run) bool {
		if p.inPlace(r) {
			if b, ok := p.find(r).Bool(); ok {
				return b
			}
		}
		return general(r)
	}
}

// relation is for a comparison with a literal.
//
//go:noinline
func (p *directRead) relation(o ast.Operation, general boolFunc) boolFunc {
	relation := builtin.RelationOf(o.Op)
	if n, ok := o.Y.(*ast.NumberLit); ok && p != nil {
		return func(r *run) bool {
			if p.inPlace(r) {
				if x, ok := p.find(r).Number(); ok {
					return relation.Holds(x, n.Value)
				}
			}
			return general(r)
		}
	}
	if s, ok := o.Y.(*ast.StringLit); ok && p != nil && isEquality(o.Op) && len(s.Value) < shortString {
		want := o.Op == ast.Equal
		return func(r *run) bool {
			if p.inPlace(r) {
				if x, ok := p.find(r).Text(); ok {
					return (x == s.Value) == want
				}
			}
			return general(r)
		}
	}
	return general
}

// emit is for "name.field". A plain variable is faster from its slot, after the first read.
//
//go:noinline
func (p *directRead) emit(h *hole, general action) action {
	if p == nil || p.own != noSlot || h.place.InPattern() || h.place.TakesJSON() {
		return general
	}
	w := &directWrite{*p, *h, general}
	return func(r *run) {
		var spot host.Spot
		if v := &r.vars[w.record]; v.kind == kindRecord {
			spot = w.field.Peek(v.fields())
		}
		if s, ok := spot.Text(); ok && !w.place.Special() {
			r.writeEscaped(s, w.escapes, &w.errorSite)
		} else if ok && len(s) < shortString && w.place.IsPlain(s) {
			r.StepAt(&w.at, len(s)/8)
			r.writeEscaped(s, w.escapes, &w.errorSite)
		} else if x, ok := spot.Number(); ok {
			r.writeNumber(x, &w.errorSite)
		} else if iso := r.timeAt(spot); iso != "" && !w.place.Special() && !r.unit.isFromGo {
			r.StepAt(&w.at, dateSteps/2)
			r.writeEscaped(iso, w.escapes, &w.errorSite)
		} else {
			w.general(r)
		}
	}
}

// timeAt returns the text of a field that is a time.Time, or "". It is only good until the next number is written.
func (r *run) timeAt(spot host.Spot) string {
	t := spot.Time()
	if t == nil {
		return ""
	}
	r.digits, _ = t.AppendText(r.digits[:0]) // one that has no text is left to the general closure
	return temporaryString(r.digits)
}

// readDate is read before a link that takesDate. That needs neither the text of a time.Time nor its Go value.
func (f *fieldSite) readDate(r *run, v value, lenient bool) value {
	if v.kind == kindRecord && !f.method.comesFirst(v) {
		if t := f.field.Peek(v.fields()).Time(); t != nil && r.freeDate().Set(t) {
			return r.passDate(r.freeDate(), nil)
		}
	}
	return f.read(r, v, lenient)
}

// A directWrite is all that the closure of emit needs.
// A closure starts by loading each variable that it captures, so this one captures only one.
type directWrite struct {
	directRead
	hole
	general action
}

// emit is for a hole that is only a name. Most write a plain string of the data, which that hole is the first to read.
//
//go:noinline
func (n *variable) emit(h *hole) action {
	return func(r *run) {
		if data := &r.vars[dataSlot]; r.vars[n.slot].kind == unset && data.kind != unset {
			x, found := n.input.Read(data.fields())
			if x.Kind == host.String && x.Aux == nil && h.escapes == nil {
				r.vars[n.slot], r.readInput = hostText(x), true
				if s := x.Text(); !r.tryWrite(s) {
					r.writeLong(s, &h.errorSite)
				}
				return
			}
			n.set(r, x, found)
		}
		v := r.vars[n.slot]
		if v.kind == unset {
			v = n.notInData(r)
		}
		if v.kind != kindString || h.escapes != nil || !r.tryWrite(v.string()) {
			r.emit(v, h)
		}
	}
}

// get returns the value of an expression from its slot, if that is set, without a call.
func (r *run) get(slot int, eval valueFunc) value {
	if v := &r.vars[slot]; v.kind != unset {
		return *v
	}
	return eval(r)
}

// number returns an operand: from its slot if that holds a number, which saves a call.
func (r *run) number(slot int, eval numberFunc) float64 {
	if v := &r.vars[slot]; v.is(kindNumber) {
		return v.num
	}
	return eval(r)
}

// setNumber leaves the slot's pointers as they are, since writing one costs a write barrier of the garbage collector.
// A number reads them only if it has the bit hasOrigin.
func (r *run) setNumber(slot int, x float64) {
	v := &r.vars[slot]
	v.kind, v.num = kindNumber, x
}

// isWhole reports whether a sum is a whole number of moderate size. It then has no noise, and is finite.
func isWhole(sum float64) bool { return float64(int64(sum)) == sum }

// An addition is all that the closure of "x + y" or "x - y" needs; see [directWrite].
type addition struct {
	xSlot, ySlot int
	x, y         numberFunc
	at           source.Span
	target       int // the slot of v in "v := x + y"
}

//go:noinline
func (n *addition) number(op ast.Op) numberFunc {
	if op == ast.Plus {
		return func(r *run) float64 {
			a, b := r.number(n.xSlot, n.x), r.number(n.ySlot, n.y)
			if isWhole(a + b) {
				return a + b
			}
			return r.add(a, b, &n.at)
		}
	}
	return func(r *run) float64 {
		a, b := r.number(n.xSlot, n.x), r.number(n.ySlot, n.y)
		if isWhole(a - b) {
			return a - b
		}
		return r.add(a, -b, &n.at)
	}
}

// storeSum does "v := x + y" or "v := x - y" in one call, as loops are made of these.
func (c *compiler) storeSum(slot int, left ast.Expr, o ast.Operation) action {
	n := &addition{at: o.OpAt, target: slot}
	n.xSlot, n.x = c.operand(left, fault.Operator(o.Op))
	n.ySlot, n.y = c.operand(o.Y, fault.Operator(o.Op))
	if o.Op == ast.Plus {
		return func(r *run) {
			a, b := r.number(n.xSlot, n.x), r.number(n.ySlot, n.y)
			if isWhole(a + b) {
				r.setNumber(n.target, a+b)
				return
			}
			r.setNumber(n.target, r.add(a, b, &n.at))
		}
	}
	return func(r *run) {
		a, b := r.number(n.xSlot, n.x), r.number(n.ySlot, n.y)
		if isWhole(a - b) {
			r.setNumber(n.target, a-b)
			return
		}
		r.setNumber(n.target, r.add(a, -b, &n.at))
	}
}

// storeNumber is not inlined for the reason that [directRead] gives.
//
//go:noinline
func storeNumber(slot int, x numberFunc) action {
	return func(r *run) { r.setNumber(slot, x(r)) }
}

// fromHostFast is fromHost for the commonest kinds, small enough to inline. Any other stays unset.
func fromHostFast(h host.Value) (v value) {
	if h.Aux != nil {
		return v
	}
	if h.Kind == host.String {
		return hostText(h)
	}
	if h.Kind == host.Bool || h.Kind == host.Int && h.Exact() {
		v = value{kind: kindNumber, num: float64(h.Int())}
	}
	if h.Kind == host.Bool {
		v.kind |= isBoolean
	}
	return v
}

// fromSpot is fromHost for a field that can be read in place. Any other stays unset.
func fromSpot(spot host.Spot) value {
	if s, ok := spot.Text(); ok {
		return text(s)
	}
	if x, ok := spot.Number(); ok {
		if spot.IsInt() {
			return number(x)
		}
		return number(x).with(allDigits)
	}
	if b, ok := spot.Bool(); ok {
		return boolean(b)
	}
	return value{}
}

// tryWrite writes s if there is room. It is small enough to inline, which writeAt is not.
func (r *run) tryWrite(s string) bool {
	n := len(r.buf)
	if n+len(s) > r.room {
		return false
	}
	r.buf = r.buf[:n+len(s)]
	copy(r.buf[n:], s)
	return true
}

// A literal is text of the template. Most are short, and copying a fixed
// number of bytes is several times quicker than a call that copies just enough.
type literal struct {
	text       string
	head, tail [16]byte // its first bytes
	at         errorSite
}

const shortLiteral = 32

func newLiteral(text string, at source.Span) literal {
	l := literal{text: text, at: errorSite{at: at}}
	copy(l.tail[:], text[copy(l.head[:], text):])
	return l
}

// tryLiteral writes l if it is short and there is room. It is small enough to inline.
func (r *run) tryLiteral(l *literal) bool {
	n := len(r.buf)
	if len(l.text) > shortLiteral || n+shortLiteral > r.room {
		return false
	}
	to := (*[shortLiteral]byte)(r.buf[n : n+shortLiteral])
	r.buf = r.buf[:n+len(l.text)]
	*(*[16]byte)(to[:]) = l.head
	*(*[16]byte)(to[16:]) = l.tail
	return true
}

// putInt writes n at the start of buf, and returns its length. Unlike strconv it makes no copy, which halves its time.
func putInt(buf []byte, n int64) (length int) {
	rest := uint64(n)
	if n < 0 {
		buf[0], rest, length = '-', -rest, 1
	}
	for power := uint64(10); power <= rest; power *= 10 {
		length++
	}
	i := length
	for ; rest >= 10; rest /= 10 {
		buf[i] = byte('0' + rest%10)
		i--
	}
	buf[i] = byte('0' + rest)
	return length + 1
}

// captureFor returns how the text of a block becomes the argument in a slot of u, which may not be compiled yet.
// A layout only writes its content, so that text cannot outlive the run and needs no allocation.
func (u *unit) captureFor(slot int) func(r *run, start int) string {
	return func(r *run, start int) string {
		if u.used[slot] {
			return r.capture(start)
		}
		return r.captureForRun(start)
	}
}

// mostRecycled is the largest room for captureForRun that a run leaves to the next.
const mostRecycled = 16 * engine.PieceSize

// captureForRun is capture for a string that nobody keeps after the run, since the next run overwrites it.
func (r *run) captureForRun(start int) string {
	n := r.position() - start
	r.Alloc(n, 1)
	if n > cap(r.recycled)-len(r.recycled) {
		r.recycled = make([]byte, 0, max(n, min(2*cap(r.recycled), mostRecycled)))
	}
	for piece := range r.since(start) {
		r.recycled = append(r.recycled, piece...)
	}
	r.discard(start)
	return temporaryString(r.recycled[len(r.recycled)-n:])
}
