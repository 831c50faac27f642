package yasl

import (
	"strings"

	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

// A lowerer turns the grammar's structs into the tree, and applies the rules that the grammar leaves out.
type lowerer struct {
	*reader
	syntax.Cursor
	inFunction bool
}

// skip moves past n tokens.
func (l *lowerer) skip(n int) {
	for range n {
		l.Take()
	}
}

func (l *lowerer) ident() ident {
	t := l.Take()
	return ident{t.Text, t.Span}
}

func (l *lowerer) top(rule *topRule) stmt {
	if rule.Stmt != nil {
		return l.stmt(rule.Stmt)
	}
	l.inFunction = true
	l.skip(1)
	d := &definition{Name: l.ident()}
	name := wording.Shorten(d.Name.Name)
	if first, twice := l.defined[d.Name.Name]; twice {
		l.Add(d.Name.At, "the function %s is already defined at line %d", name, l.File.Position(first.Start).Line)
	} else {
		l.defined[d.Name.Name] = d.Name.At
	}
	seen := map[string]bool{}
	for range rule.Function.Params {
		p := l.ident()
		if seen[p.Name] {
			l.Add(p.At, "%s has two parameters named %s", name, wording.Shorten(p.Name))
		}
		seen[p.Name] = true
		d.Params = append(d.Params, p)
	}
	d.Body = l.body(rule.Function.Body)
	if closing := l.ident(); closing.Name != d.Name.Name {
		wrong := l.Add(closing.At, "the function %s must be closed by end %s", name, name)
		wrong.Fix = l.File.Replace(closing.At, d.Name.Name)
	}
	return d
}

// body lowers the lines of a block, up to and with the word end.
func (l *lowerer) body(rule *bodyRule) (body []stmt) {
	l.skip(2)
	for _, s := range rule.Stmts {
		body = extend(body, l.stmt(s))
	}
	l.skip(1)
	return body
}

// extend adds s to a body. A condition joins the chain before it, unless else has ended that.
func extend(body []stmt, s stmt) []stmt {
	if next, ok := s.(*chain); ok && len(body) > 0 {
		if last, ok := body[len(body)-1].(*chain); ok && !isElse(last.Links[len(last.Links)-1].Condition) {
			last.Links = append(last.Links, next.Links...)
			return body
		}
	}
	return append(body, s)
}

func isElse(e expr) bool {
	word, ok := e.(*literal)
	return ok && word.Text == "else"
}

func (l *lowerer) stmt(rule *stmtRule) stmt {
	switch {
	case rule.Loop != nil:
		defer l.skip(3)
		return l.loop(rule.Loop)
	case rule.Select != nil:
		defer l.skip(3)
		return l.choice(rule.Select)
	case rule.Action != nil:
		return &chain{[]link{{l.expr(rule.Expr), l.action(rule.Action)}}}
	}
	return l.simple(&actionRule{rule.Block, rule.Command, rule.Expr, rule.Store})
}

// action lowers => and what follows it.
func (l *lowerer) action(rule *actionRule) stmt {
	l.skip(1)
	return l.simple(rule)
}

func (l *lowerer) simple(rule *actionRule) stmt {
	if rule.Block != nil {
		l.skip(1)
		defer l.skip(2)
		return &block{l.body(rule.Block.Body)}
	}
	defer l.skip(1)
	if rule.Command != nil {
		return l.command(rule.Command)
	}
	x := l.expr(rule.Expr)
	if rule.Store == nil {
		return &exprStmt{x}
	}
	if rule.Store.Value != nil {
		l.skip(1)
		return &assignStmt{l.target(x), l.expr(rule.Store.Value)}
	}
	s := &arrowStmt{Value: x}
	for _, target := range rule.Store.Targets {
		l.skip(1)
		s.Targets = append(s.Targets, l.target(l.ref(target)))
	}
	return s
}

func (l *lowerer) command(rule *commandRule) stmt {
	keyword := l.Take()
	if rule.Target == nil {
		return &printStmt{keyword.Span, l.exprs(rule.Operands)}
	}
	target := l.ref(rule.Target)
	if kindOf(target) == kindMorph {
		l.target(target)
	} else {
		l.Add(target.At, "set replaces a morph or a row, but this is %s; assign it with :=", kindOf(target))
	}
	l.skip(1)
	return &setStmt{target, l.expr(rule.Value)}
}

// target returns e as a ref, and reports it if it cannot be assigned.
func (l *lowerer) target(e expr) *ref {
	x, ok := e.(*ref)
	word, isLiteral := e.(*literal)
	switch {
	case isLiteral && word.Text[0] > '9':
		l.Add(word.At, "%s", strings.ReplaceAll(reservedName, "$0", word.Text)).Rule = syntax.RuleReserved
	case !ok:
		l.Add(e.span(), "only a variable or a part of one can be assigned")
	case x.Call != nil:
		l.Add(x.At, "the result of an invocation is a copy, and cannot be assigned")
	case x.Shape == shapeColumns:
		l.Add(x.At, "$ncol cannot be assigned; a column is added by assigning to it")
	}
	return x
}

func (l *lowerer) loop(rule *clausesRule) stmt {
	s := &loop{}
	for ; ; rule = rule.Next {
		l.skip(1)
		if rule.Choice != nil {
			s.Choice = l.choice(rule.Choice)
			return s
		}
		name := l.ident()
		l.skip(1)
		s.Clauses = append(s.Clauses, clause{name, l.expr(rule.Over)})
		if rule.Body != nil {
			s.Body = l.body(rule.Body)
			return s
		}
	}
}

// choice lowers a select, up to and with the word end.
func (l *lowerer) choice(rule *choiceRule) *choice {
	l.skip(1)
	s := &choice{Subjects: l.exprs(rule.Subjects)}
	l.skip(2)
	for _, c := range rule.Cases {
		op := l.Take()
		var operand expr
		if c.Operand != nil {
			operand = l.sum(c.Operand)
		}
		test := wording.Shorten(op.Text)
		if len(s.Subjects) == 1 && operand == nil {
			l.Add(op.Span, "%s needs a value to compare with, as this select has only one subject", test)
		} else if len(s.Subjects) == 2 && operand != nil {
			l.Add(operand.span(), "%s takes no value here, as it compares the two subjects of the select", test)
		}
		s.Cases = append(s.Cases, selectCase{tester(op.Text, op.Span), operand, l.action(c.Action)})
	}
	if rule.Else != nil {
		l.skip(1)
		s.Else = l.action(rule.Else)
	}
	l.skip(1)
	return s
}

func (l *lowerer) exprs(rules []*exprRule) (list []expr) {
	for _, rule := range rules {
		list = append(list, l.expr(rule))
	}
	return list
}

func (l *lowerer) expr(rule *exprRule) expr {
	return syntax.Chain(&l.Cursor, rule.Sums, l.sum, func(x expr, rest []operation) expr { return &infix{x, rest} })
}

func (l *lowerer) sum(rule *sumRule) expr {
	return syntax.Chain(&l.Cursor, rule.Terms, l.term, newArithmetic)
}

func (l *lowerer) term(rule *termRule) expr {
	return syntax.Chain(&l.Cursor, rule.Unaries, l.unary, newArithmetic)
}

func newArithmetic(x expr, rest []operation) expr { return &arithmetic{x, rest} }

func (l *lowerer) unary(rule *unaryRule) expr {
	switch {
	case rule.Ref != nil:
		return l.ref(rule.Ref)
	case rule.Iterator != nil:
		return l.iterator(rule.Iterator)
	case l.Peek().Kind == tokString:
		return l.pattern(rule.Holes)
	}
	first := l.Take()
	switch {
	case rule.Paren != nil:
		return &paren{l.expr(rule.Paren), first.Span.To(l.Take().Span)}
	case rule.Negated != nil:
		x := l.unary(rule.Negated)
		return &negation{x, first.Span.To(x.span())}
	}
	return &literal{first.Text, first.Span}
}

// pattern lowers a string, a name or a word.
func (l *lowerer) pattern(holes []*exprRule) *pattern {
	t := l.Take()
	p, rest := &pattern{At: t.Span}, t.Span
	if t.Kind == tokString {
		rest = source.Span{Start: rest.Start + 1, End: rest.End - 1}
	}
	for _, hole := range holes {
		p.Texts = append(p.Texts, unescape(l.File.Slice(source.Span{Start: rest.Start, End: l.Take().Span.Start})))
		p.Holes = append(p.Holes, l.expr(hole))
		rest.Start = l.Take().Span.End
	}
	p.Texts = append(p.Texts, unescape(l.File.Slice(rest)))
	return p
}

// unescape decodes the escapes of a string, which the scanner has checked.
var unescape = strings.NewReplacer(`\"`, `"`, `\\`, `\`, `\{`, "{", `\}`, "}", `\n`, "\n", `\t`, "\t").Replace

func (l *lowerer) iterator(rule *iteratorRule) expr {
	open := l.Take()
	e := &iterator{}
	for _, fun := range rule.Funs {
		l.skip(1)
		e.Funs = append(e.Funs, l.callee(fun))
		l.skip(1)
	}
	for _, it := range rule.Items {
		e.Items = append(e.Items, item{l.expr(it.From), l.afterDots(it.Step), l.afterDots(it.To)})
		l.Skip(",")
	}
	e.At = open.Span.To(l.Take().Span)
	return e
}

// afterDots lowers a part of a range that may be absent.
func (l *lowerer) afterDots(rule *exprRule) expr {
	if rule == nil {
		return nil
	}
	l.skip(1)
	return l.expr(rule)
}

func (l *lowerer) callee(rule *refRule) *ref {
	x := l.ref(rule)
	if x.Call != nil || x.Shape != shapeMorph {
		l.Add(x.At, "only a variable or an attribute can be invoked, as in <f x> or <t[1].f x>")
	}
	return x
}

// A suffix is "[Index]", ".Name", or the one that Text spells: [] .[] or a field.
type suffix struct {
	Index expr
	Name  *pattern
	Text  string
	At    source.Span
}

func (l *lowerer) ref(rule *refRule) *ref {
	x := &ref{At: l.Peek().Span}
	switch {
	case rule.Word != nil:
		x.Name = l.pattern(rule.Word.Holes)
	case rule.Callee != nil:
		l.skip(1)
		x.Call = &invocation{Callee: l.callee(rule.Callee), Args: l.exprs(rule.Args)}
		x.At = x.At.To(l.Take().Span)
		x.Call.At = x.At
	default:
		l.skip(1)
		if !l.inFunction {
			l.Add(x.At, "$ is the morph that is being invoked, so it stands only inside a function")
		}
	}
	suffixes := make([]suffix, len(rule.Suffixes))
	for i, s := range rule.Suffixes {
		suffixes[i] = l.suffix(s)
		x.At = x.At.To(suffixes[i].At)
	}
	if extra := x.takeShape(x.takePath(suffixes)); len(extra) > 0 {
		before := l.File.Slice(source.Span{Start: x.At.Start, End: extra[0].At.Start})
		l.Add(extra[0].At, "%s cannot follow %s, which is %s",
			wording.Shorten(l.File.Slice(extra[0].At)), wording.Shorten(before), x.noun())
	}
	return x
}

func (l *lowerer) suffix(rule *suffixRule) (s suffix) {
	first := l.Take()
	last := first.Span
	switch {
	case rule.Index != nil:
		s.Index = l.expr(rule.Index)
		last = l.Take().Span
	case first.Kind == tokIdx:
		s.Text, last = "[]", l.Take().Span
	case rule.Word != nil:
		s.Name = l.pattern(rule.Word.Holes)
		last = s.Name.At
	case first.Text == ".":
		field := l.Take()
		s.Text, last = field.Text, field.Span
	default:
		s.Text = first.Text
	}
	s.At = first.Span.To(last)
	return s
}

// takePath moves the suffixes that lead to a morph into x, and returns the rest.
func (x *ref) takePath(rest []suffix) []suffix {
	for {
		switch {
		case len(rest) > 0 && rest[0].Name != nil:
			x.Path, rest = append(x.Path, step{Name: rest[0].Name}), rest[1:]
		case len(rest) > 1 && rest[0].Index != nil && rest[1].Name != nil:
			x.Path, rest = append(x.Path, step{rest[0].Index, rest[1].Name}), rest[2:]
		default:
			return rest
		}
	}
}

// takeShape sets the shape of x from the suffixes after its path, and returns those that fit none.
func (x *ref) takeShape(rest []suffix) []suffix {
	take := func(text string, then shape) bool {
		found := len(rest) > 0 && rest[0].Text == text
		if found {
			rest, x.Shape = rest[1:], then
		}
		return found
	}
	x.Shape = shapeMorph
	switch {
	case take("$f", shapeFunction), take("$nrow", shapeRows), take("$ncol", shapeColumns), take("$s", shapeString):
		return rest
	case take("[]", shapeColumn):
		if !take("$v", shapeColumn) && len(rest) > 0 && rest[0].Name != nil {
			x.Column, rest = rest[0].Name, rest[1:]
		}
		return rest
	case len(rest) > 0 && rest[0].Index != nil:
		x.Row, x.Shape, rest = rest[0].Index, shapeRow, rest[1:]
	}
	if !take(".[]", shapeFields) {
		take("$v", shapeRow)
		_ = take("$s", shapeRowText) || take("$r", shapeNumber) || take("$b", shapeBoolean) // at most one
	}
	return rest
}

func (x *ref) noun() string {
	if x.Shape == shapeRow {
		return "a row"
	}
	return string(kindOf(x))
}
