package interp

import (
	"cmp"
	"slices"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/budget"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/escape"
	"github.com/sscript-lang/sscript/internal/simple/lexicon"
	"github.com/sscript-lang/sscript/internal/simple/node"
	"github.com/sscript-lang/sscript/internal/simple/resolve"
	"github.com/sscript-lang/sscript/source"
)

// This file compiles the holes of the modes that have a scanner.

// findScanned marks the scopes whose holes write marks: those of a scanned mode, and those
// without a mode that they call, since their text is read as if it stood where it is written.
func (c *compiler) findScanned() {
	var waiting []*resolve.Scope
	for _, s := range c.names.Scopes {
		if c.unitOf(s).isScanned {
			waiting = append(waiting, s)
		}
	}
	for len(waiting) > 0 {
		last := waiting[len(waiting)-1]
		waiting = waiting[:len(waiting)-1]
		for _, call := range last.Calls {
			if u := c.unitOf(call.To); !u.isScanned && u.escapes == nil {
				u.isScanned, u.markup, waiting = true, scannedText, append(waiting, call.To)
			}
		}
	}
}

// scannedHole compiles an expression whose value a hole writes.
func (c *compiler) scannedHole(e ast.Expr, hole *ast.Hole) action {
	inner := func(x ast.Expr) action { return c.scannedHole(x, hole) }
	switch x := node.Unparen(e).(type) {
	case *ast.TextBlock:
		return c.items(x.Items)
	case *ast.SeqExpr:
		return inTurn([]action{c.effects(x.List[:len(x.List)-1]), inner(x.List[len(x.List)-1])})
	case *ast.IfExpr:
		return c.ifAction(x, inner)
	case *ast.WhileExpr:
		if block, ok := x.Body.(*ast.TextBlock); ok {
			return c.while(x, c.items(block.Items))
		}
	case *ast.ForExpr:
		if !c.givesData(x.Body, false) { // otherwise the loop makes a list
			return c.forAction(x, inner, inner)
		}
	}
	if call, _ := c.calledBy(e); call != nil && givesText(call) && c.unitOf(call.To).isReadIn(c.unit) {
		write := c.writeCall(e)
		if hole.Line != nil {
			return func(r *run) { r.writeAlone(write, hole.Line.Indent) }
		}
		return write
	}
	x, at, isAlone := c.queuedValue(e), siteOf(hole.X), hole.Line != nil && c.messageOf(e) == nil
	writesNull := !isAlone && c.givesData(e, false)
	return func(r *run) {
		v := x(r)
		if v.is(kindTrivial) && !writesNull || isAlone && v.is(kindString) && v.size() == 0 && !v.is(hasData) {
			return
		}
		r.enter(at)
		r.writeScanned(r.goText(v), isAlone)
	}
}

// command compiles text that stands for a command of a Word document.
func (c *compiler) command(text string, at source.Span) action {
	command, site := escape.CommandOf(text), &errorSite{at: at}
	command.File, command.At = c.unit.File, at
	return func(r *run) {
		r.enter(site)
		r.Step(1)
		r.writeCommand(&command)
	}
}

// isReadIn reports whether the text of u becomes a part of the text of its caller, which is scanned.
// A file of another format is a document of its own.
func (u *unit) isReadIn(caller *unit) bool {
	return u.isScanned && (!u.isDocument || u.mode == caller.mode)
}

// givesData reports whether the value of e may be other than text or nothing. Only then is its null
// a value, which JSON has to write; an assignment has none.
func (c *compiler) givesData(e ast.Expr, isInCall bool) bool {
	return node.MayEndIn(e, func(end ast.Expr) bool {
		budget.Poll(c.names.Context)
		direct, isCall := end.(*ast.CallExpr)
		if !node.HasValue(end) || isCall && direct.Name.Name == lexicon.Include {
			return false
		}
		call, _ := c.calledBy(end)
		if call == nil || givesText(call) {
			return call == nil
		}
		// A function's own calls are not followed, as they may lead round in a circle.
		return isInCall || c.givesData(call.To.Def.Body.Body, true)
	})
}

// textBits returns the bits for a vector of the values of e, if those are text or come from a function such as json().
// An empty one has no items that show this, and rows.join(",") must then write nothing, not "".
func (c *compiler) textBits(e ast.Expr) (bits kind) {
	if !c.unit.isScanned {
		return 0
	}
	if !c.givesData(e, false) {
		return holdsText
	}
	switch e := node.Unparen(node.Tail(e)).(type) {
	case *ast.BinaryExpr:
		bits = c.textBits(e.X)
		for _, o := range e.Rest {
			bits = cmp.Or(bits, c.textBits(o.Y))
		}
	case *ast.PostfixExpr:
		for _, suffix := range slices.Backward(e.Suffixes) {
			call, ok := suffix.(*ast.Call)
			if ok && escape.Mode(call.Name.Name).Number() > 0 { // Each such function is named after its mode.
				return value{kind: holdsText}.in(escape.Mode(call.Name.Name)).kind
			}
			if !ok || !c.names.Callee(call.Name).Has((*builtin.Func).KeepsMarkup) {
				return 0
			}
		}
		return c.textBits(e.X)
	}
	return bits
}

// ifEmpty gives bits to v if it is an empty vector.
func (v value) ifEmpty(bits kind) value {
	if bits != 0 && v.is(kindVector) && v.length() == 0 {
		return v.with(bits)
	}
	return v
}

// isEmptyText reports whether a vector is empty, and would have had text of this document.
func (r *run) isEmptyText(v value) bool {
	return v.is(holdsText) && v.length() == 0 && (v.format() == escape.None || v.format() == r.scannedAs)
}
