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
		return &printStmt{keyword.Span, each(rule.Operands, l.expr)}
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
			s.Body = []stmt{l.choice(rule.Choice)}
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
	s := &choice{Subjects: each(rule.Subjects, l.expr)}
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

func (l *lowerer) ref(rule *refRule) *ref {
	x := &ref{Shape: shapeMorph, At: l.Peek().Span}
	switch {
	case rule.Word != nil:
		x.Name = l.pattern(rule.Word.Holes)
	case rule.Callee != nil:
		l.skip(1)
		x.Call = &invocation{Callee: l.callee(rule.Callee), Args: each(rule.Args, l.expr)}
		x.At = x.At.To(l.Take().Span)
		x.Call.At = x.At
	default:
		l.skip(1)
		if !l.inFunction {
			l.Add(x.At, "$ is the morph that is being invoked, so it stands only inside a function")
		}
	}
	ending, broken := "", false
	for _, s := range rule.Suffixes {
		before := x.At
		ending += l.suffix(s, x)
		if ending == ".a" || ending == "[i].a" {
			x.Path = append(x.Path, step{x.Row, x.Column})
			x.Row, x.Column, ending = nil, nil, ""
		}
		next, known := shapes[ending]
		if known {
			x.Shape = next
			continue
		}
		if !broken {
			at := source.Span{Start: before.End, End: x.At.End}
			l.Add(at, "%s cannot follow %s", excerpt(l.File, at), excerpt(l.File, before))
		}
		ending, broken = "", true
	}
	return x
}

// shapes has what may follow the path of a ref, where [i] stands for any index and .a for any name.
var shapes = map[string]shape{
	"": shapeMorph, ".$f": shapeFunction, ".$nrow": shapeRows, ".$ncol": shapeColumns,
	"[]": shapeColumn, "[].$v": shapeColumn, "[].a": shapeColumn,
	".[]": shapeFields, "[i].[]": shapeFields,
	".$v": shapeRow, "[i]": shapeRow, "[i].$v": shapeRow,
	".$s": shapeString, ".$v.$s": shapeRowText, "[i].$s": shapeRowText, "[i].$v.$s": shapeRowText,
	".$r": shapeNumber, ".$v.$r": shapeNumber, "[i].$r": shapeNumber, "[i].$v.$r": shapeNumber,
	".$b": shapeBoolean, ".$v.$b": shapeBoolean, "[i].$b": shapeBoolean, "[i].$v.$b": shapeBoolean,
}

// suffix lowers a suffix into the Row or Column of x, and returns it as [shapes] spells it.
func (l *lowerer) suffix(rule *suffixRule, x *ref) string {
	first := l.Take()
	spelled, last := first.Text, first.Span
	switch {
	case rule.Index != nil:
		x.Row = l.expr(rule.Index)
		spelled, last = "[i]", l.Take().Span
	case rule.Word != nil:
		x.Column = l.pattern(rule.Word.Holes)
		spelled, last = ".a", x.Column.At
	case !first.Is(".[]"): // It is [] or a field.
		second := l.Take()
		spelled, last = first.Text+second.Text, second.Span
	}
	x.At = x.At.To(last)
	return spelled
}
