package simplex

import (
	"github.com/sscript-lang/sscript/dialect/internal/formula"
	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/source"
)

type (
	value = formula.Value
	run   = formula.Run
	eval  = formula.Eval
	step  = formula.Step

	operand = formula.Operand
)

type compiler struct{ *formula.Compiler }

func compile(tree *Tree, file *source.File, config *engine.Config) *Program {
	c := &compiler{}
	c.Compiler = formula.NewCompiler(file, config, language, c.expr)
	if n, ok := tree.root.(*template); ok {
		return &Program{c.template(n)}
	}
	return &Program{c.Whole(tree.root)}
}

func (c *compiler) expr(x expr) eval {
	switch n := x.(type) {
	case *formula.Variable:
		if f := c.Config.Funcs[n.Name]; f != nil {
			return formula.Constant(formula.HostValue(typeFunction, f))
		}
		return c.Variable(n)
	case *formula.Postfix:
		return c.postfix(n)
	case *formula.Unary:
		need, x := prefixNeed(n), c.Expr(n.X)
		return func(r *run) value { return prefix(r, need, x(r)) }
	}
	n := x.(*formula.Chain)
	if len(n.Rest) > 1 && n.Rest[0].Op == "+" {
		return c.sum(n)
	}
	return c.Chain(n, operator)
}

// sum joins a row of strings at once, since joining two at a time takes quadratic time.
func (c *compiler) sum(n *formula.Chain) eval {
	first, links := c.Expr(n.X), c.Links(n, operator)
	return func(r *run) value {
		v := first(r)
		if v.Type() != typeString {
			return r.Fold(v, links)
		}
		pieces := append(make([]string, 0, 8), v.Text())
		for _, link := range links {
			next := link.Y(r)
			r.At = &link.At
			if link.Op != "+" || next.Type() != typeString {
				mismatch(r, link.Operands, r.Concat(pieces), next)
			}
			pieces = append(pieces, next.Text())
		}
		return r.Concat(pieces)
	}
}

func (c *compiler) postfix(n *formula.Postfix) eval {
	steps := make([]step, len(n.Suffixes))
	for i, suffix := range n.Suffixes {
		switch subject := n.Subject(i); s := suffix.(type) {
		case *formula.Index:
			steps[i] = c.Subscript(subject, s.X)
		case *formula.Member:
			steps[i] = member(n, i)
		case *formula.Arguments:
			args, name := formula.Map(s.Items, c.Expr), callPlace(n, i)
			steps[i] = func(r *run, f operand, at *source.Span) operand {
				return apply(r, f, subject, r.All(&name, args), s.Items, at)
			}
		}
	}
	return c.Postfix(n, steps)
}

// callPlace returns what a message about the call n.Suffixes[i] points at: the name before it, if there is one.
func callPlace(n *formula.Postfix, i int) source.Span {
	if i == 0 {
		return n.X.Span()
	}
	return n.Suffixes[i-1].Span()
}

// isCalled reports whether a call follows n.Suffixes[i].
func isCalled(n *formula.Postfix, i int) (ok bool) {
	if i+1 < len(n.Suffixes) {
		_, ok = n.Suffixes[i+1].(*formula.Arguments)
	}
	return ok
}

// member compiles n.Suffixes[i], which is ".m".
func member(n *formula.Postfix, i int) step {
	m, called := n.Suffixes[i].(*formula.Member), isCalled(n, i)
	isLength, places, table := m.Name == "length", methodsNamed(m.Name), methods()
	return func(r *run, x operand, at *source.Span) operand {
		kind := typeOf(x)
		r.At = &m.At
		if isLength && kind&typeSized != 0 {
			return operand{Value: formula.Int(int64(length(r, x)))}
		}
		for _, place := range places {
			switch method := &table[place]; {
			case method.on != kind:
			case called && method.inPlace != nil:
				x.Value = x.Value.Bind(place)
				return x
			default:
				return operand{Value: r.Whole(x).Bind(place)}
			}
		}
		var known []string
		if kind != typeObject {
			known = membersOf(kind)
		} else if members := r.Unit.Reader.Read(x.Value.Host()); members.Kind == host.Fields {
			if part, ok := members.Field(m.Name); ok {
				return r.Reach(operand{Changes: true}, part, at)
			}
			known = members.Names()
		}
		description := language.Phrase(kind)
		if x.View.Kind == host.Null {
			description = language.Describe(x.Value)
		}
		subject := formula.Called(r.Unit.File, n.Subject(i))
		r.Fail("%s", noMember(subject, description, kind, m.Name, known))
		return x
	}
}

// template compiles a whole template, whose value is its text.
func (c *compiler) template(n *template) *formula.Program {
	holes := make([]eval, len(n.Pieces))
	for i, piece := range n.Pieces {
		if piece.X == nil {
			holes[i] = formula.Constant(formula.Text(piece.Text))
		} else {
			holes[i] = c.Expr(piece.X)
		}
	}
	render := func(r *run, put func(string)) {
		for i, hole := range holes {
			v := hole(r)
			r.At = &n.Pieces[i].At
			if spelling := v.Spelling(); spelling != "" {
				put(spelling)
			} else {
				language.Write(v, put)
			}
		}
	}
	return c.Program(func(r *run) value {
		return r.Build(func(put func(string)) {
			render(r, func(s string) {
				r.Check(r.Budget.Write(len(s)))
				put(s)
			})
		})
	}, func(r *run) { render(r, r.Put) })
}
