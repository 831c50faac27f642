package formula

import (
	"context"
	"errors"
	"math"
	"strings"

	"github.com/sscript-lang/sscript/internal/budget"
	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/internal/lint"
	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/source"
)

// A Fact is what is known of an expression's value, whatever the inputs.
type Fact[V any] struct {
	Types    Types
	Guessed  bool // the types rest on a guess, such as those of a table's column
	Constant bool
	Value    V    // if it is constant
	OfHost   bool // it comes from a function or an object of the host, and so may have any members

	shape *Parts[Fact[V]] // of a list or dict that is written out
	input *input          // if it is an input, or a part of one
}

// A Checker walks a tree once, from the leaves up, and finds a [Fact] for each node.
// Constants are worked out by the evaluator's own operators, so the two cannot disagree.
// What a constant condition rules out is not looked at. After a finding
// nothing is known of that node, so that one fault gives one finding.
//
// A language embeds it, as it does a [Compiler].
type Checker[V any] struct {
	lint.Findings

	values  Values[V]
	typing  *Typing
	expr    func(Expr) Fact[V]
	scratch Run[V] // works out the constants
	broken  error  // the syntax errors

	data     *lint.Inputs[Types]
	branches int              // how many conditions stand between the start and here
	ruledOut map[*input]Types // what the inputs cannot be in the current branch
}

// NewChecker returns a checker that leaves to expr all nodes but parentheses and lists.
func NewChecker[V any](
	r *syntax.Reader, config source.CheckConfig, values Values[V], expr func(Expr) Fact[V],
) *Checker[V] {
	c := &Checker[V]{values: values, typing: values.Typing(), expr: expr, broken: r.List.Err()}
	c.Findings = lint.Findings{File: r.File, Config: config, Keywords: c.typing.Keywords}
	c.AddErrors(c.broken)
	c.data = lint.NewInputs(lint.SampleOf(config), Any, c.typeOfSample)
	// Once these are used up, nothing more is known to be constant.
	limits := &engine.Config{Limits: budget.Resolved(source.Limits{Steps: 5_000_000, Memory: 64 << 20})}
	c.scratch = Run[V]{values: values}
	c.scratch.Start(context.Background(), engine.NewUnit[V](r.File, limits), nil)
	return c
}

// Expr checks any node.
func (c *Checker[V]) Expr(x Expr) Fact[V] {
	switch n := x.(type) {
	case *Paren:
		return c.Expr(n.X)
	case *List:
		items := Map(n.Items, c.Expr)
		list := c.Fold(c.typing.List, items, (*Run[V]).List)
		list.Guessed, list.shape = false, &Parts[Fact[V]]{Items: items}
		return list
	}
	return c.expr(x)
}

// Whole checks the root of a tree, which is nil if the source is broken, and obeys its vet:ignore comments.
func (c *Checker[V]) Whole(root Expr, comments []source.Span) {
	for _, comment := range comments {
		c.IgnoreLine(comment)
	}
	if root != nil {
		c.Expr(root)
	}
}

// Of returns the fact that a value has one of some types.
func (c *Checker[V]) Of(types Types) Fact[V] { return Fact[V]{Types: types} }

// Known returns the fact that a value is v.
func (c *Checker[V]) Known(v V) Fact[V] {
	return Fact[V]{Types: c.values.TypeOf(v), Constant: true, Value: v}
}

// Either returns what is known of a value that is one of several.
func Either[V any](outcomes []Fact[V]) (x Fact[V]) {
	if len(outcomes) == 1 {
		return outcomes[0]
	}
	for _, outcome := range outcomes {
		x.Types, x.Guessed = x.Types|outcome.Types, x.Guessed || outcome.Guessed
	}
	return x
}

// Branching begins a construct with conditions, and returns what ends it. After a
// [Checker.Truth] that is not known, the rest of the construct counts as reached by some runs only.
func (c *Checker[V]) Branching() (end func()) {
	branches := c.branches
	return func() {
		c.branches = branches
		c.NextBranch()
	}
}

// Report adds a finding that rests on the types of x.
func (c *Checker[V]) Report(rule source.Rule, x Fact[V], span source.Span, message string) *source.Diagnostic {
	if x.input != nil && x.input.Tested && c.branches > 0 {
		return &source.Diagnostic{} // The source has asked for its type, so the sample's may never get here.
	}
	d := c.Add(rule, span, "%s", message)
	if x.Guessed {
		d.Severity = source.Warning
	}
	return d
}

// noKey reports a key that is not among the keys of x.
func (c *Checker[V]) noKey(rule source.Rule, x Fact[V], lead string, s *Subscript, key string, keys []string) {
	d := c.Report(rule, x, s.Key, lead+noKey(c.File, s, key, nil))
	written, near := c.File.Slice(s.Key), c.Suggest(d, key, keys)
	switch {
	case near == "" || strings.TrimLeft(written, "@ ") == key:
	case written == "'"+key+"'" || written == `"`+key+`"`:
		quote := written[:1]
		escaped := strings.NewReplacer(quote, `\`+quote, `\`, `\\`, "\n", `\n`, "\r", `\r`).Replace(near)
		d.Fix = c.File.Replace(s.Key, quote+escaped+quote)
	default:
		d.Fix = nil // The key is computed.
	}
}

// Need reports whether x can be what is needed, and adds a finding if not.
func (c *Checker[V]) Need(x Fact[V], need *Need) bool {
	c.Require(x, need.Types)
	if x.Types&need.Types != 0 {
		return true
	}
	c.Report(lint.Type, x, need.At, c.typing.unmet(c.File, need, x.Types, c.Describe(x)))
	return false
}

// NeedAll is [Checker.Need] for as many of the arguments as there are needs.
func (c *Checker[V]) NeedAll(args []Fact[V], needs []*Need) bool {
	met := true
	for i, need := range needs {
		met = c.Need(args[i], need) && met
	}
	return met
}

// Describe words x for a message.
func (c *Checker[V]) Describe(x Fact[V]) string {
	if x.Constant {
		return c.values.Describe(x.Value)
	}
	return c.typing.Phrase(x.Types)
}

// try runs a piece of the evaluator, and returns its failure if it has one.
func (c *Checker[V]) try(piece func(*Run[V])) (failure *source.Diagnostic) {
	defer func() {
		if p := recover(); p != nil {
			failure = p.(engine.Failure).Diagnostic
		}
	}()
	piece(&c.scratch)
	return nil
}

// Attempt runs a piece of the evaluator and reports whether it succeeded.
// A failure is a finding of rule, unless it is only the checker's own limit.
func (c *Checker[V]) Attempt(rule source.Rule, piece func(*Run[V])) bool {
	failure := c.try(piece)
	if failure != nil && !errors.Is(failure, source.ErrLimit) {
		c.Add(rule, failure.Span, "%s", failure.Message)
	}
	return failure == nil
}

// Fold returns the result of an operation: its value if the operands are constant, and otherwise its types.
func (c *Checker[V]) Fold(types Types, operands []Fact[V], apply func(r *Run[V], operands []V) V) Fact[V] {
	result, constant := Fact[V]{Types: types}, true
	for _, x := range operands {
		result.Guessed, constant = result.Guessed || x.Guessed, constant && x.Constant
	}
	if constant {
		c.try(func(r *Run[V]) { result = c.Known(apply(r, Map(operands, func(x Fact[V]) V { return x.Value }))) })
	}
	return result
}

// Truth checks a condition, and returns which way it goes if that is known.
func (c *Checker[V]) Truth(x Fact[V], need *Need) (truth, known bool) {
	known = c.Need(x, need) && x.Constant &&
		c.Attempt(lint.Type, func(r *Run[V]) { truth = c.values.Truth(r, x.Value, need) })
	if !known {
		c.branches++
		c.NextBranch()
	}
	return truth, known
}

// Chain checks a chain, where operate checks any operator but && and ||.
func (c *Checker[V]) Chain(n *Chain, operate func(o *Operands, a, b Fact[V]) Fact[V]) Fact[V] {
	if n.isLogic() {
		return c.logic(n)
	}
	x := c.Expr(n.X)
	for i, o := range n.Rest {
		x = operate(n.Operands(i), x, c.Expr(o.Y))
	}
	return x
}

// Operate is [Checker.Fold] for an infix operator.
func (c *Checker[V]) Operate(types Types, apply Operator[V], o *Operands, a, b Fact[V]) Fact[V] {
	return c.Fold(types, []Fact[V]{a, b}, func(r *Run[V], x []V) V { return apply(r, o, x[0], x[1]) })
}

func (c *Checker[V]) logic(n *Chain) Fact[V] {
	defer c.Branching()()
	decisive, constant := n.Rest[0].Op == "||", true
	operands, needs := n.conditions(c.typing.Condition)
	for i, x := range operands {
		truth, known := c.Truth(c.Expr(x), needs[i])
		if !known {
			constant = false
		} else if truth == decisive {
			return c.Known(c.values.Boolean(decisive))
		}
	}
	result := c.Known(c.values.Boolean(!decisive))
	result.Constant = constant
	return result
}

// Dict checks a dict.
func (c *Checker[V]) Dict(n *Dict, keep Duplicates) Fact[V] {
	var keys []string
	var items []Fact[V]
	for _, e := range n.Entries {
		key := c.Expr(e.Key)
		ok := c.Need(key, c.typing.key(&Subscript{n.At, e.Key.Span()}, c.typing.Dict))
		if ok && key.Constant {
			keys = append(keys, c.values.KeyOf(key.Value))
		}
		items = append(items, c.Expr(e.Value))
	}
	if len(keys) < len(items) {
		return c.Of(c.typing.Dict)
	}
	dict := c.Fold(c.typing.Dict, items, func(r *Run[V], items []V) V { return r.Dict(keys, items, keep) })
	dict.Guessed, dict.shape = false, dictParts(keys, items, keep)
	return dict
}

// Subscript checks "x[index]".
func (c *Checker[V]) Subscript(x Fact[V], subject source.Span, index Expr) Fact[V] {
	key, s := c.Expr(index), &Subscript{subject, index.Span()}
	result := c.Of(Any)
	key.Guessed = key.Guessed || x.Guessed
	ok := c.Need(x, c.typing.container(s)) && c.Need(key, c.typing.key(s, x.Types))
	switch {
	case !ok:
	case x.input != nil:
		return c.part(x, key, s)
	case !key.Constant:
	case x.shape != nil && !x.shape.IsDict:
		c.Attempt(lint.Index, func(r *Run[V]) { result = x.shape.Items[r.position(key.Value, len(x.shape.Items), s)] })
	case x.shape != nil:
		name := c.values.KeyOf(key.Value)
		if item, ok := x.shape.Find(name); ok {
			return item
		}
		c.noKey(lint.Index, x, "", s, name, x.shape.Keys)
	case x.Constant:
		c.Attempt(lint.Index, func(r *Run[V]) { result = c.Known(r.item(x.Value, key.Value, s)) })
	default:
		c.neverInRange(key, s)
	}
	return result
}

// neverInRange reports a constant index that no list is long enough for.
func (c *Checker[V]) neverInRange(index Fact[V], s *Subscript) {
	if index.Constant && index.Types == c.typing.Position && c.values.Position(index.Value, math.MaxInt) < 0 {
		c.Add(lint.Index, s.Key, "%s is never in range as an index; the first item is 0", c.Describe(index))
	}
}
