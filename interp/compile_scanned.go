package interp

import (
	"slices"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/budget"
	"github.com/sscript-lang/sscript/internal/simple/lexicon"
	"github.com/sscript-lang/sscript/internal/simple/node"
	"github.com/sscript-lang/sscript/internal/simple/resolve"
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
	if call, receiver := c.calledBy(e); call != nil && givesText(call) && c.unitOf(call.To).isReadIn(c.unit) {
		write := c.writeCall(call, receiver)
		if hole.Line != nil {
			return func(r *run) { r.writeAlone(write, hole.Line.Indent) }
		}
		return write
	}
	x, at, isAlone := c.value(e), siteOf(hole.X), hole.Line != nil
	writesNull := !isAlone && c.givesData(e, false)
	return func(r *run) {
		v := x(r)
		if v.is(kindTrivial) && !writesNull || isAlone && v.is(kindString) && v.size() == 0 && !v.is(hasData) {
			return
		}
		r.enter(at)
		r.writeScanned(v, isAlone)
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
	budget.Poll(c.names.Context)
	gives := func(x ast.Expr) bool { return c.givesData(x, isInCall) }
	switch e := node.Unparen(e).(type) {
	case nil, *ast.TextBlock, *ast.AssignExpr, *ast.DefExpr, *ast.WhileExpr:
		return false
	case *ast.SeqExpr:
		return gives(e.List[len(e.List)-1])
	case *ast.ForExpr:
		return gives(e.Body) || gives(e.Else)
	case *ast.IfExpr:
		return gives(e.Else) || slices.ContainsFunc(e.Branches, func(b ast.Branch) bool { return gives(b.Body) })
	case *ast.CallExpr:
		if e.Name.Name == lexicon.Import {
			return false
		}
	}
	call, _ := c.calledBy(e)
	if call == nil || givesText(call) {
		return call == nil
	}
	// A function's own calls are not followed, as they may lead round in a circle.
	return isInCall || c.givesData(call.To.Def.Body.Body, true)
}
