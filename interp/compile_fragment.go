package interp

import (
	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/escape"
	"github.com/sscript-lang/sscript/internal/simple/resolve"
	"github.com/sscript-lang/sscript/internal/wording"
)

// fragment returns the program that runs one function, with its parameters from the data.
// The function is the run's first unit, so there is no call to pay for or to show in a message.
func (c *compiler) fragment(s *resolve.Scope) *Program {
	u := c.enter(s)
	params := make([]*variable, len(s.Params))
	for i, p := range s.Def.Params {
		params[i] = c.variableAt(p.Name, c.slot(s.Params[i]))
	}
	required := len(params) - len(u.defaults) // those with a default come last
	write := u.writeCalled
	if write == nil {
		write = c.writtenValue(s.Def.Body)
	}
	return &Program{u, func(r *run) {
		r.readInput = true // so that the parameters are cleared for the next run
		for i, p := range params {
			switch {
			case p.fromData(r, false).kind != unset:
			case i >= required:
				r.vars[p.slot] = u.defaults[i-required].eval(r)
			default:
				r.enter(&p.errorSite)
				r.Fail("%s needs the argument %s; a fragment takes it from the data, which has no such name",
					s.Signature(), wording.Shorten(p.input.Name))
			}
		}
		write(r)
	}}
}

// writtenValue compiles what writes the value of a function whose body is not text, as a hole in its file would.
func (c *compiler) writtenValue(body *ast.BlockExpr) action {
	// The place is that of a file's only hole; in a script, that is a value.
	only, places := &ast.Hole{X: c.scope.Def.Name}, c.places
	tree := &ast.Template{File: c.scope.File.File, Items: []ast.Item{only}}
	c.places = escape.FindPlaces(c.names.Context, tree, c.unit.mode)
	u, h := c.unit, c.newHole(only)
	c.places, h.errorSite = places, *siteOf(body)
	isCode := h.place.TakesJSON() && c.givesCode(body.Body)
	return func(r *run) {
		v := u.eval(r)
		r.enter(&h.errorSite)
		switch {
		case u.isScanned:
			r.writeScanned(v, false)
		case isCode:
			r.writeCode(v, &h)
		default:
			r.emit(v, &h)
		}
	}
}
