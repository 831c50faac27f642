package infer

import (
	"slices"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/fault"
	"github.com/sscript-lang/sscript/internal/simple/node"
	"github.com/sscript-lang/sscript/internal/simple/resolve"
)

// An outcome is a value that may be tested, with the states in which it is true and false.
type outcome struct {
	value   value
	yes, no state
}

func (a *analyzer) conditional(n *ast.IfExpr) value {
	var result value
	decided := false // a condition is certain to hold, so that no later body gives the value
	exits := make([]state, 0, len(n.Branches)+1)
	var given answers
	for _, b := range n.Branches {
		o := a.condition(b.Cond, "of "+a.scope.File.Slice(b.IfAt))
		x, certain := o.value.asNumber()
		a.now = o.yes
		v := a.branch(b.Body)
		a.addAnswer(&given, v)
		if !decided && (!certain || builtin.IsTrue(x)) {
			result, decided = result.join(v), certain
		}
		exits, a.now = append(exits, a.now), o.no
	}
	last := of(trivial)
	if n.Else != nil {
		last = a.branch(n.Else)
	}
	a.addAnswer(&given, last)
	if !decided && !a.now.ended {
		result = result.join(last)
	}
	a.now = a.join(n, append(exits, a.now)...)
	return a.asGuard(result, split{commonTo(given.yes), commonTo(given.no)})
}

// branch follows a body that a run may skip.
func (a *analyzer) branch(x ast.Expr) value {
	a.branches++
	defer func() { a.branches-- }()
	return a.body(x)
}

// body follows the body of a construct, and keeps the state at its start for an editor.
func (a *analyzer) body(x ast.Expr) value {
	a.mark(x.Span().Start)
	return a.eval(x)
}

// condition follows x as a condition. The place, such as "of if", is for messages.
func (a *analyzer) condition(x ast.Expr, place string) outcome {
	a.testing++
	o := a.test(x)
	a.testing--
	at, who := node.Tail(x).Span(), fault.Condition(place)
	if !a.requireTruth(o.value, at, who) {
		return o
	}
	a.fuzzy(o.value, at, "so it counts as false")
	// In a /\ b, only the construct around the operator tests b, and a run in which a decides never does.
	if last := a.lastOperand; last.of == node.Unparen(node.Tail(x)) {
		if last.value.cannotBe(number) {
			a.doubtfully(func() { a.requireTruth(last.value, last.at.Span(), who) })
		}
		a.fuzzy(last.value, last.at.Span(), "so it counts as false")
	}
	return o
}

// An operand is the last operand of a logical operator, whose value the operator returns without testing it.
type operand struct {
	of, at ast.Expr
	value  value
}

// test is eval that also returns the states in which the value is true and false.
// The caller must go on from those, and not from a.now.
func (a *analyzer) test(x ast.Expr) outcome {
	a.height++
	o, ok := a.testCompound(x)
	a.height--
	if ok {
		a.step()
		a.note(x, o.value)
		a.noteTruth(&o, o.value)
		return o
	}
	o = a.decide(a.eval(x))
	x = node.Unparen(x)
	if node.Is[*ast.NumberLit](x) { // "if 0 then" guards nothing
		o.yes, o.no = a.now, a.now
	}
	a.narrowByCall(&o, x)
	return o
}

// narrowByCall applies what follows if x ends in exists() or has().
func (a *analyzer) narrowByCall(o *outcome, x ast.Expr) {
	if subject, call := a.subject(x, builtin.Exists); call != nil {
		a.foundThere(&o.yes, subject)
		a.narrowChain(&o.no, subject, "", trivial|missing)
	}
	subject, call := a.subject(x, builtin.HasField)
	if call != nil && len(a.names.Callee(call.Name).Args) == 1 {
		a.narrowChain(&o.yes, subject, "", record)
		if name := a.nameOf(a.names.Callee(call.Name).Args[0]); name != "" {
			a.narrowChain(&o.yes, subject, pathTo(name), builtin.Any)
			a.narrowChain(&o.no, subject, pathTo(name), missing)
		}
	}
}

// decide splits the present state by the truth of v.
func (a *analyzer) decide(v value) outcome {
	o := outcome{v, a.now, a.now}
	o.yes.facts = o.yes.facts.with(v.implies)
	a.noteTruth(&o, v)
	if v.constant && v.kinds == number {
		holds := builtin.IsTrue(v.number)
		o.yes.dead, o.no.dead = o.yes.dead || !holds, o.no.dead || holds
	}
	return o
}

// testCompound is test for the operators that narrow. For any other expression it does nothing, and ok is false.
func (a *analyzer) testCompound(x ast.Expr) (_ outcome, ok bool) {
	switch n := x.(type) {
	case *ast.ParenExpr:
		return a.testCompound(n.X)
	case *ast.SeqExpr:
		a.statements(n)
		return a.test(node.Tail(n)), true
	case *ast.UnaryExpr:
		if n.Op == ast.Not {
			o := a.condition(n.X, "after ~")
			v := verdict(o.no, o.yes)
			v.identity = a.derived("~", o.value)
			return outcome{v, o.no, o.yes}, true
		}
	case *ast.BinaryExpr:
		if node.IsLogical(n) {
			return a.logical(n), true
		}
	case *ast.ChainExpr:
		return a.chain(n), true
	case *ast.PresenceExpr:
		return a.presence(n.X), true
	}
	return outcome{}, false
}

// verdict returns the 1 or 0 of a test. If only one of its states is dead, that is a constant.
// It is an unsure one, since a run may still reach a dead state.
func verdict(yes, no state) value {
	if yes.dead == no.dead {
		return of(number)
	}
	v := truthOf(no.dead)
	v.unsure = true
	return v
}

// evalTest follows a test whose value is wanted, and not its truth.
func (a *analyzer) evalTest(x ast.Expr) value {
	o := a.test(x)
	a.now = a.join(x, o.yes, o.no)
	return a.asGuard(o.value, split{o.yes.known, o.no.known})
}

func (a *analyzer) logical(n *ast.BinaryExpr) outcome {
	op, next := n.Rest[0].Op, n.X
	var early []state // the states in which an operand before the last decides
	var operands []value
	for _, o := range n.Rest {
		operand := a.condition(next, "before "+string(op))
		operands = append(operands, operand.value)
		yes, no := operand.yes, operand.no
		if op == ast.Or {
			yes, no = no, yes
		}
		a.now, early, next = yes, append(early, no), o.Y
	}
	o := a.test(next)
	a.lastOperand = operand{n, next, o.value}
	if op == ast.And {
		o.no = a.join(n, append(early, o.no)...)
	} else {
		o.yes = a.join(n, append(early, o.yes)...)
	}
	isNumber := o.value.kinds == number && !o.value.guessed
	identity := a.derived(string(op), append(operands, o.value)...)
	o.value = o.value.join(truthOf(op != ast.And))
	if isNumber && !o.value.constant {
		o.value = verdict(o.yes, o.no)
	}
	o.value.identity = identity
	return o
}

func (a *analyzer) chain(n *ast.ChainExpr) outcome {
	left, x := n.X, a.eval(n.X)
	var failed []state
	var link value
	for _, o := range n.Rest {
		y := a.eval(o.Y)
		link = a.relate(o, left, x, y)
		if !x.may(holders) && !y.may(holders) {
			link.identity = a.derived(string(o.Op), x, y)
		}
		split := a.decide(link)
		if len(n.Rest) == 1 && (o.Op == ast.Equal || o.Op == ast.NotEqual) {
			same, different := &split.yes, &split.no
			if o.Op == ast.NotEqual {
				same, different = different, same
			}
			a.narrowByType(same, different, left, o.Y)
			a.narrowByType(same, different, o.Y, left)
			a.narrowByChoice(same, different, x, y)
			a.narrowByChoice(same, different, y, x)
		}
		a.narrowByLength(&split, left, o.Op, y)
		a.now, failed = split.yes, append(failed, split.no)
		left, x = o.Y, y
	}
	o := outcome{link, a.now, a.join(n, failed...)}
	if len(n.Rest) > 1 {
		o.value = verdict(o.yes, o.no)
	}
	return o
}

// narrowByType applies what follows from x.type() being equal to a literal, and from its not being so.
func (a *analyzer) narrowByType(same, different *state, x, literal ast.Expr) {
	name, _ := node.Unparen(literal).(*ast.StringLit)
	if name == nil {
		return
	}
	if subject, call := a.subject(x, builtin.TypeName); call != nil {
		a.narrowChain(same, subject, "", kindNamed(name.Value))
		a.narrowChain(different, subject, "", builtin.Any&^kindNamed(name.Value))
	}
}

// narrowByLength applies what follows from a relation such as "#v > 0": on one side the vector is not empty.
func (a *analyzer) narrowByLength(o *outcome, length ast.Expr, op ast.Op, y value) {
	subject, call := a.subject(length, builtin.Length)
	if n, ok := node.Unparen(length).(*ast.UnaryExpr); ok && n.Op == ast.Length {
		subject = a.names.Chain(n.X)
	} else if call == nil {
		return
	}
	if bound, isConstant := y.asNumber(); isConstant {
		s := &o.yes
		if builtin.RelationOf(op).Holds(0, bound) {
			s = &o.no
		}
		a.narrowChain(s, subject, pathTo(someItem), builtin.Any)
	}
}

// kindNamed returns the type for which type() gives name, or none.
func kindNamed(name string) builtin.Type {
	if i := slices.Index(builtin.Any.Names(), name); i >= 0 {
		return 1 << i
	}
	return 0
}

// subject returns the chain x of "x.f(…)" and the call, if f has the given trait. Otherwise the call is nil.
func (a *analyzer) subject(x ast.Expr, gives builtin.Gives) (resolve.Chain, *ast.Call) {
	c := a.names.Chain(x)
	last := len(c.Links) - 1
	if last < 0 || !callGives(c.Links[last].Callee, gives) {
		return c, nil
	}
	call := c.Links[last].Step.(*ast.Call)
	c.Links = c.Links[:last]
	return c, call
}

// narrowChain records in s that a chain, or its field at path, is of the given kinds.
// It does nothing unless the chain is a variable or @data() with its fields.
func (a *analyzer) narrowChain(s *state, c resolve.Chain, path string, kinds builtin.Type) {
	if v, paths := a.paths(c); len(paths) > len(c.Links) {
		a.narrow(s, v, paths[len(c.Links)]+path, kinds)
	}
}

// callGives reports whether a call is of a built-in function whose result follows in the given way.
func callGives(callee resolve.Callee, gives builtin.Gives) bool {
	return callee.Has(func(f *builtin.Func) bool { return f.Gives == gives })
}
