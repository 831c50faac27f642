package simplex

import (
	"slices"
	"sort"

	"github.com/sscript-lang/sscript/dialect/internal/formula"
	"github.com/sscript-lang/sscript/internal/lint"
	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/source"
)

type fact = formula.Fact

type checker struct{ *formula.Checker }

func check(parse func(*syntax.Reader) *Tree, name string, src []byte, config CheckConfig) *formula.Checker {
	r := syntax.NewReader(config.Context, name, string(src), config.Limits)
	root := parse(r).root
	c := &checker{}
	c.Checker = formula.NewChecker(r, config, language, c.expr)
	if n, ok := root.(*template); ok {
		c.template(n, r.Comments)
	} else {
		c.Whole(root, r.Comments)
	}
	return c.Checker
}

// template checks each hole, and lets a vet:ignore comment hold for the hole that it is in.
func (c *checker) template(n *template, comments []source.Span) {
	for _, piece := range n.Pieces {
		if piece.X != nil {
			c.Expr(piece.X)
		}
	}
	for _, comment := range comments {
		i := sort.Search(len(n.Pieces), func(i int) bool { return n.Pieces[i].At.End > comment.Start })
		if i < len(n.Pieces) && n.Pieces[i].At.Start < comment.Start {
			c.Ignore(c.File.Slice(comment), n.Pieces[i].At)
		}
	}
}

func (c *checker) expr(x expr) fact {
	switch n := x.(type) {
	case *formula.Variable:
		if slices.Contains(c.Config.Functions, n.Name) {
			return c.Of(typeFunction)
		}
		return c.Variable(n)
	case *formula.Postfix:
		return c.postfix(n)
	case *formula.Unary:
		return c.unary(n)
	}
	return c.Chain(x.(*formula.Chain), c.operate)
}

func (c *checker) unary(n *formula.Unary) fact {
	x, need := c.Expr(n.X), prefixNeed(n)
	if n.Op == "!" {
		defer c.Branching()()
		if truth, known := c.Truth(x, need); known {
			return c.Known(formula.Bool(!truth))
		}
		return c.Of(typeBoolean)
	}
	if !c.Need(x, need) {
		return c.Of(formula.Any)
	}
	return c.Fold(x.Types&typeNumber, []fact{x}, func(r *run, x []value) value { return prefix(r, need, x[0]) })
}

func (c *checker) operate(o *operands, a, b fact) fact {
	if o.Op == "==" || o.Op == "!=" {
		return c.Operate(typeBoolean, operator(o.Op), o, a, b)
	}
	b.Guessed = b.Guessed || a.Guessed && takesStrings(o.Op)
	if !c.Need(a, leftNeed(o)) || !c.Need(b, rightNeed(o, a.Types)) {
		return c.Of(formula.Any)
	}
	c.Require(a, rightNeed(o, b.Types).Types)
	if (o.Op == "/" || o.Op == "%") && b.Constant && b.Value.Float() == 0 {
		c.Attempt(lint.DivZero, func(r *run) { divide(r, o, formula.Int(1), b.Value) })
	}
	return c.Operate(resultTypes(o.Op, a.Types, b.Types), operator(o.Op), o, a, b)
}

// resultTypes returns what op can give for operands of the given types.
func resultTypes(op string, a, b formula.Types) formula.Types {
	switch op {
	case "<", "<=", ">", ">=":
		return typeBoolean
	case "/", "^":
		return typeFloat
	}
	result := a & b & typeInt
	if op == "+" {
		result |= a & b & typeString
	}
	if a&typeNumber != 0 && b&typeNumber != 0 {
		result |= (a | b) & typeFloat
	}
	return result
}

// postfix checks subscripts, members and calls. An object of the host may have any members. A value counts
// as one if the sample data says so, if the member is among the host's functions, or if one of those gave it.
func (c *checker) postfix(n *formula.Postfix) fact {
	var (
		x          = c.Expr(n.X)
		receiver   fact
		candidates []*method // the methods that x may be, if it has just been bound to receiver
	)
	ofHost := x.OfHost
	for i, suffix := range n.Suffixes {
		bound := candidates
		candidates = nil
		switch s := suffix.(type) {
		case *formula.Index:
			x = c.Subscript(x, n.Subject(i), s.X)
		case *formula.Member:
			ofHost = ofHost || x.IsOpaque() || x.Types&typeObject != 0 && slices.Contains(c.Config.Functions, s.Name)
			if ofHost {
				x = c.Of(formula.Any)
				break
			}
			receiver = x
			x, candidates = c.member(x, n, i)
			ofHost = x.Types == formula.Any // There was a finding, so the rest of the chain gets none.
		case *formula.Arguments:
			args := formula.Map(s.Items, c.Expr)
			if bound != nil {
				x = c.call(receiver, bound, args, s.Items, callPlace(n, i))
			} else {
				c.Need(x, callee(n.Subject(i)))
				x, ofHost = c.Of(formula.Any), true
			}
		}
	}
	x.OfHost = ofHost
	return x
}

// member checks n.Suffixes[i], and returns the methods that it may be.
func (c *checker) member(x fact, n *formula.Postfix, i int) (_ fact, candidates []*method) {
	m := n.Suffixes[i].(*formula.Member)
	on, gives := typeSized, typeInt
	if m.Name != "length" {
		on, gives = 0, typeFunction
	}
	for _, place := range methodsNamed(m.Name) {
		if method := &methods()[place]; method.on&x.Types != 0 {
			on, candidates = on|method.on, append(candidates, method)
		}
	}
	if on&x.Types == 0 {
		rule, known := lint.Type, membersOf(x.Types)
		if isCalled(n, i) {
			rule = lint.Call
		}
		message := noMember(formula.Called(c.File, n.Subject(i)), c.Describe(x), x.Types, m.Name, known)
		c.Respell(c.Report(rule, x, m.At, message), m.Name, known)
		return c.Of(formula.Any), nil
	}
	c.Require(x, on)
	apply := func(r *run, x []value) value { return member(n, i)(r, operand{Value: x[0]}, nil).Value }
	return c.Fold(gives, []fact{x}, apply), candidates
}

// call checks a call of one of some methods, which have the same name and number of parameters.
func (c *checker) call(x fact, candidates []*method, args []fact, nodes []expr, at source.Span) fact {
	m := candidates[0]
	if wrong := m.wrongCount(len(args)); wrong != "" {
		c.Report(lint.Call, x, at, wrong)
		return c.Of(formula.Any)
	}
	needs := make([]*formula.Need, len(args))
	for i := range args {
		args[i].Guessed = args[i].Guessed || x.Guessed
		need := m.need(i, nodes[i])
		for _, other := range candidates[1:] {
			need.Who, need.Types = m.Name, need.Types|other.params[i]
		}
		needs[i] = &need
	}
	if !c.NeedAll(args, needs) {
		return c.Of(formula.Any)
	}
	if m.Name == "contains" || m.Name == "get" {
		c.Optional(x, args[0])
	}
	return c.Fold(m.gives, append([]fact{x}, args...), func(r *run, x []value) value { return m.body(r, x[0], x[1:]) })
}

// rules returns the checker's rules, each with an example that is an expression.
func rules() []source.Rule {
	return []source.Rule{
		lint.WithExample(lint.Syntax, "price +", ""),
		lint.WithExample(lint.Type, "'No. ' + 1", ""),
		lint.WithExample(lint.Undefined, "pirce * 2", `{"price": 3}`),
		lint.WithExample(formula.FieldRule, "user['nmae']", `{"user": {"name": "Ann"}}`),
		lint.WithExample(lint.Call, "name.toUper()", ""),
		lint.WithExample(lint.DivZero, "total / 0", ""),
		lint.WithExample(lint.Index, "[a, b][-3]", ""),
	}
}
