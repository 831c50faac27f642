package simplex

import (
	"github.com/sscript-lang/sscript/dialect/internal/formula"
	"github.com/sscript-lang/sscript/source"
)

type (
	run  = formula.Run[Value]
	eval = formula.Eval[Value]
	step = formula.Step[Value]
)

type compiler struct{ *formula.Compiler[Value] }

func (c *compiler) expr(x expr) eval {
	switch n := x.(type) {
	case *formula.Variable:
		if c.Config.Funcs[n.Name] != nil {
			return formula.Constant(hostFunction(n.Name))
		}
		return c.Variable(n)
	case *formula.List:
		return c.List(n)
	case *formula.Dict:
		return c.Dict(n, formula.LastWins)
	case *formula.Postfix:
		return c.postfix(n)
	case *formula.Unary:
		need, operand := prefixNeed(n), c.Expr(n.X)
		return func(r *run) Value { return prefix(r, need, operand(r)) }
	case *formula.Chain:
		if len(n.Rest) > 1 && n.Rest[0].Op == "+" {
			return c.sum(n)
		}
		return c.Chain(n, operator)
	}
	return formula.Constant(literal(x))
}

func literal(x expr) Value {
	switch n := x.(type) {
	case *intLit:
		return integer(n.Value)
	case *floatLit:
		return float(n.Value)
	case *stringLit:
		return text(n.Value)
	}
	return boolean(x.(*booleanLit).Value)
}

func (values) Literal(x expr) any {
	switch x.(type) {
	case *intLit, *floatLit, *stringLit:
		return values{}.ToHost(literal(x))
	}
	return nil
}

// sum joins a row of strings at once, since joining two at a time takes quadratic time.
func (c *compiler) sum(n *formula.Chain) eval {
	first, links := c.Expr(n.X), c.Links(n, operator)
	return func(r *run) Value {
		v := first(r)
		if v.kind != typeString {
			return r.Fold(v, links)
		}
		pieces := append(make([]string, 0, 8), v.ref.Text())
		for _, link := range links {
			next := link.Y(r)
			if r.At = &link.At; link.Op != "+" || next.kind != typeString {
				mismatch(r, link.Operands, text(r.Concat(pieces)), next)
			}
			pieces = append(pieces, next.ref.Text())
		}
		return text(r.Concat(pieces))
	}
}

func (c *compiler) postfix(n *formula.Postfix) eval {
	steps := make([]step, len(n.Suffixes))
	for i, suffix := range n.Suffixes {
		switch subject := n.Subject(i); s := suffix.(type) {
		case *formula.Index:
			steps[i] = c.Subscript(subject, s.X)
		case *formula.Member:
			steps[i].Apply = member(subject, s)
		case *formula.Arguments:
			args, at := formula.Map(s.Items, c.Expr), callPlace(n, i)
			steps[i].Apply = func(r *run, f Value) Value { return apply(r, f, subject, r.All(&at, args), s.Items) }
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

// member returns the function that reads "x.m".
func member(subject source.Span, m *formula.Member) func(r *run, x Value) Value {
	isLength, places, table := m.Name == "length", methodsNamed(m.Name), methods()
	return func(r *run, x Value) Value {
		if r.At = &m.At; isLength && x.kind&typeSized != 0 {
			return integer(int64(length(r, x)))
		}
		for _, place := range places {
			if table[place].on == x.kind {
				return bind(x, place)
			}
		}
		r.Fail("%s", noMember(formula.Called(r.Unit.File, subject), values{}.Describe(x), x.kind, m.Name))
		return Value{}
	}
}

// template compiles a whole template, whose value is its text.
func (c *compiler) template(n *template) *formula.Program[Value] {
	holes := make([]eval, len(n.Pieces))
	for i, piece := range n.Pieces {
		if holes[i] = formula.Constant(text(piece.Text)); piece.X != nil {
			holes[i] = c.Expr(piece.X)
		}
	}
	render := func(r *run, put func(string)) {
		for i, hole := range holes {
			v := hole(r)
			r.At = &n.Pieces[i].At
			write(v, put)
		}
	}
	return c.Program(func(r *run) Value {
		out := r.NewText()
		render(r, func(s string) {
			r.Check(r.Budget.Write(len(s)))
			out.Put(s)
		})
		return text(out.String())
	}, func(r *run) { render(r, r.Put) })
}
