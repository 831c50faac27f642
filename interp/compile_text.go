package interp

import (
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/escape"
	"github.com/sscript-lang/sscript/internal/simple/node"
	"github.com/sscript-lang/sscript/source"
)

// A segment is text and the hole after it.
type segment struct {
	literal
	hole action   // nil at the end
	next *segment // following this is quicker than counting
}

// items compiles a template or text block to what writes it.
func (c *compiler) items(items []ast.Item) action {
	segments := make([]segment, 1, len(items)/2+2)
	addHole := func(hole action) {
		segments[len(segments)-1].hole = hole
		segments = append(segments, segment{})
	}
	addText := func(text string, at source.Span) {
		if text == "" {
			return
		}
		if c.unit.mode == escape.Word && hasMark(text) {
			addHole(c.command(text, at))
			return
		}
		if c.unit.isScanned && hasMark(text) {
			site := &errorSite{at: at}
			addHole(func(r *run) {
				r.enter(site)
				r.writeOwnText(text)
			})
			return
		}
		if segments[len(segments)-1].text != "" { // each text keeps its own place, for messages
			addHole(func(*run) {})
		}
		segments[len(segments)-1].literal = newLiteral(text, at)
	}
	for _, item := range items {
		switch item := item.(type) {
		case *ast.Text:
			addText(item.Value, item.At)
		case *ast.Hole:
			switch {
			case item.X == nil:
			case item.Line == nil:
				addHole(c.hole(item))
			case c.keepsLine(item):
				addText(item.Line.Indent, item.X.Span())
				addHole(c.hole(item))
				addText(item.Line.End, item.X.Span())
			default:
				addHole(alone(c.hole(item), *item.Line, c.indents(item), siteOf(item.X)))
			}
		}
	}
	for i := range segments[1:] {
		segments[i].next = &segments[i+1]
	}
	first := &segments[0]
	return func(r *run) {
		for s := first; ; s = s.next {
			if !r.tryLiteral(&s.literal) && !r.tryWrite(s.text) {
				r.writeLong(s.text, &s.at)
			}
			if s.hole == nil {
				return
			}
			s.hole(r)
		}
	}
}

func (c *compiler) hole(n *ast.Hole) action {
	if brace, ok := escape.Brace(n); ok && c.unit.mode != escape.LaTeX {
		at := siteOf(n.X)
		return func(r *run) { r.writeAt(brace, at) }
	}
	h, defers, outer := c.newHole(n), false, c.inRaw
	c.inRaw = false
	h.errorSite = *siteOf(n.X)
	compile := func(x ast.Expr) action {
		if c.unit.isScanned {
			return c.scannedHole(x, n)
		}
		return c.emit(x, h, &defers)
	}
	var write action
	if node.HasTwoMeanings(n) {
		isNamed, named, other := nameOrExpr(c, n, compile)
		write = func(r *run) {
			if isNamed(r) {
				named(r)
			} else {
				other(r)
			}
		}
	} else {
		write = compile(n.X)
	}
	c.inRaw = outer
	if defers {
		write = withDeferred(write)
	}
	if h.place.NeedsText() && !node.Is[*ast.AssignExpr](node.Tail(n.X)) {
		write = nonEmpty(write, &h)
	}
	return write
}

// nameOrExpr compiles both meanings of a hole such as {First Name}, and the test whether the data has that name.
func nameOrExpr[F any](c *compiler, n *ast.Hole, compile func(ast.Expr) F) (isNamed boolFunc, named, other F) {
	name, at := n.Name.Name, siteOf(n.Name)
	// As code, {Address 3} would drop a column and write 3, so it is a column that the table lacks.
	stem := ""
	if node.Is[*ast.SeqExpr](n.X) && node.Is[*ast.NumberLit](node.Tail(n.X)) {
		stem, _, _ = strings.Cut(name, " ")
	}
	isNamed = func(r *run) bool {
		data := r.vars[dataSlot]
		if data.kind == unset {
			return false
		}
		r.enter(at)
		r.Step(len(name) / 16)
		if data.fields().Has(name) || stem != "" && data.fields().IsColumn(stem) {
			return true
		}
		_, found := r.spelling(data, name)
		return found
	}
	named = compile(n.Name)
	if node.Is[*ast.SeqExpr](n.X) {
		c.spaced = n.Name
	}
	other, c.spaced = compile(n.X), nil
	return isNamed, named, other
}

func withDeferred(write action) action {
	return func(r *run) {
		from := len(r.deferred)
		write(r)
		if len(r.deferred) > from {
			r.writeDeferred(from)
		}
	}
}

// nonEmpty refuses to write nothing at the start of an attribute's value that has no quotes.
func nonEmpty(write action, h *hole) action {
	return func(r *run) {
		start := r.hold()
		write(r)
		r.enter(&h.errorSite)
		if r.position() == start {
			r.Fail("an empty value cannot be written %s: %s", h.place, escape.EmptyValue)
		}
		r.release(start)
	}
}

// emit compiles an expression whose value h writes. It sets *defers if the code may make a [deferredItem].
func (c *compiler) emit(e ast.Expr, h hole, defers *bool) action {
	if m := c.messageOf(e); m != nil {
		return c.messageCall(m).emit(h)
	}
	if h.place.TakesJSON() && escape.IsValue(e) && !c.isDirectCall(e, &h) {
		x := c.value(e)
		if c.givesCode(e) {
			return func(r *run) { r.writeCode(x(r), &h) }
		}
		return func(r *run) { r.emit(x(r), &h) }
	}
	if node.IsDeclaration(node.Unparen(e)) {
		return c.effect(e)
	}
	switch e := node.Unparen(e).(type) {
	case *ast.TextBlock:
		return c.items(e.Items)
	case *ast.AssignExpr:
		return c.assign(e)
	case *ast.SeqExpr:
		return inTurn([]action{c.effects(e.List[:len(e.List)-1]), c.emit(e.List[len(e.List)-1], h, defers)})
	case *ast.IfExpr:
		return c.ifAction(e, func(body ast.Expr) action { return c.emit(body, h, defers) })
	case *ast.WhileExpr:
		if block, ok := e.Body.(*ast.TextBlock); ok {
			return c.while(e, c.items(block.Items))
		}
		return c.effect(e)
	case *ast.ForExpr:
		inside := h
		inside.loops++
		pass := func(x ast.Expr) action { return c.emit(x, inside, defers) }
		return c.forAction(e, pass, func(x ast.Expr) action { return c.emit(x, h, defers) })
	}
	if c.isDirectCall(e, &h) {
		return c.writeCall(e)
	}
	*defers = *defers || h.loops > 0
	if x := node.Unparen(e); c.isArithmetic(x) && !h.place.InPattern() {
		number := c.arithmetic(x)
		return func(r *run) { r.writeNumber(number(r), &h.errorSite) }
	}
	if c.unit.isFromGo {
		x := c.value(e)
		return c.directRead(e).emit(&h, func(r *run) { r.emit(r.goText(x(r)), &h) })
	}
	if name, ok := node.Unparen(e).(*ast.Ident); ok {
		slot := c.slot(c.names.Variable(name)) // c.variable would mark it as used
		return c.variableAt(name, slot).emitWithMethod(&h)
	}
	x := c.valueToWrite(e, &h)
	return c.directRead(e).emit(&h, func(r *run) { r.emit(x(r), &h) })
}

// isDirectCall reports whether e is a call whose text h takes as it is, so that it can write straight to the output.
func (c *compiler) isDirectCall(e ast.Expr, h *hole) bool {
	call, _ := c.calledBy(e)
	return call != nil && givesText(call) && h.writesAsIs(c.unitOf(call.To).textKind())
}

// givesCode reports whether e, at a place that takes JSON, is text for that place or is put together from such.
func (c *compiler) givesCode(e ast.Expr) bool {
	e = node.Unparen(e)
	if c.unit.mode != escape.Script {
		return c.places.IsInPlace(e)
	}
	if arrow, ok := e.(*ast.ArrowExpr); ok {
		return c.givesCode(arrow.Body)
	}
	if call, _ := c.calledBy(e); call != nil && c.unitOf(call.To).mode != escape.Script {
		return false
	}
	pieces, _ := escape.Operands(e)
	return !c.givesData(e, false) || slices.ContainsFunc(pieces, c.givesCode)
}

// writeCode writes the value of what givesCode. A loop with no passes has no code, and is neither [] nor "".
func (r *run) writeCode(v value, h *hole) {
	r.enter(&h.errorSite)
	switch {
	case v.is(kindVector):
		r.writeValue(v, h, 0)
	case !needsDefault(v):
		r.emit(v, h)
	}
}

// textKind returns the bits of a text block's value.
func (c *compiler) textKind(block *ast.TextBlock) kind {
	if c.places.IsInPlace(block) {
		return c.unit.inPlaceKind()
	}
	return c.unit.kindOfText(block.Items)
}

// captured gives what write writes as a string with the given bits.
func (c *compiler) captured(write action, capture func(*run, int) string, at *errorSite, bits kind) valueFunc {
	if c.unit.isScanned {
		return func(r *run) value {
			return r.markedBy(func() {
				write(r)
				r.enter(at)
			})
		}
	}
	return func(r *run) value {
		start := r.hold()
		write(r)
		r.enter(at)
		return text(capture(r, start)).with(bits)
	}
}
