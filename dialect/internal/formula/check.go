package formula

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/internal/budget"
	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/internal/lint"
	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

// A Fact is what is known of an expression's value, whatever the inputs.
type Fact[V any] struct {
	Types    Types
	Guessed  bool // the types rest on a guess, such as those of a table's column
	Constant bool
	Value    V // if it is constant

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
	inputs

	values  Values[V]
	expr    func(Expr) Fact[V]
	scratch Run[V]
	hints   int   // how many findings have looked for a near name
	broken  error // the syntax errors
}

// NewChecker returns a checker that uses expr for every node.
func NewChecker[V any](r *syntax.Reader, config source.CheckConfig, values Values[V], expr func(Expr) Fact[V]) *Checker[V] {
	c := &Checker[V]{Findings: lint.Findings{File: r.File, Config: config}, values: values, expr: expr}
	c.sample = lint.SampleOf(config)
	c.broken = r.List.Err()
	c.AddErrors(c.broken)
	// Once these are used up, nothing more is known to be constant.
	limits := &engine.Config{Limits: budget.Resolved(source.Limits{Steps: 5_000_000, Memory: 64 << 20})}
	c.scratch = Run[V]{Config: limits, values: values}
	c.scratch.Start(context.Background(), engine.NewUnit[V](r.File, limits), nil)
	return c
}

// Expr checks any node.
func (c *Checker[V]) Expr(x Expr) Fact[V] {
	if paren, ok := x.(*Paren); ok {
		return c.Expr(paren.X)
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

// NextBranch says that what follows may be reached without what went before.
func (c *Checker[V]) NextBranch() { c.branch++ }

// Report adds a finding that rests on the types of x.
func (c *Checker[V]) Report(rule source.Rule, x Fact[V], span source.Span, message string) *source.Diagnostic {
	if x.input != nil && x.input.probed && c.branches > 0 {
		return &source.Diagnostic{} // the source has asked what it is, so these types may not come here
	}
	d := c.Add(rule, span, "%s", message)
	if x.Guessed {
		d.Severity = source.Warning
	}
	return d
}

// Respell returns the fix that puts the nearest of some names at a span, or nil if none is near or can be written there.
func (c *Checker[V]) Respell(at source.Span, name string, names []string) *source.Fix {
	near := wording.Nearest(name, names[:min(len(names), mostCandidates)])
	if len(near) == 0 || !engine.IsName(near[0]) || slices.Contains(c.values.Typing().Keywords, near[0]) {
		return nil
	}
	return c.File.Replace(at, near[0])
}

// noKey reports a key that is not among the keys of x.
func (c *Checker[V]) noKey(rule source.Rule, x Fact[V], lead string, s *Subscript, key string, keys []string) {
	keys = c.candidates(keys[:min(len(keys), mostCandidates)])
	d := c.Report(rule, x, s.Key, lead+noKey(c.File, s, key, keys))
	switch written, near := c.File.Slice(s.Key), wording.Nearest(key, keys); {
	case len(near) == 0:
	case strings.TrimLeft(written, "@ ") == key:
		d.Fix = c.Respell(source.Span{Start: s.Key.End - source.Pos(len(key)), End: s.Key.End}, key, keys)
	case written == "'"+key+"'" || written == `"`+key+`"`:
		quote := written[:1]
		escaped := strings.NewReplacer(quote, `\`+quote, `\`, `\\`, "\n", `\n`, "\r", `\r`).Replace(near[0])
		d.Fix = c.File.Replace(s.Key, quote+escaped+quote)
	}
}

// Need reports whether x can be what is needed, and adds a finding if not.
func (c *Checker[V]) Need(x Fact[V], need *Need) bool {
	c.Require(x, need.Types)
	if x.Types&need.Types != 0 {
		return true
	}
	typing := c.values.Typing()
	c.Report(lint.Type, x, need.At, typing.unmet(c.File, need, x.Types, c.Describe(x)))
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

// candidates returns the names among which a finding looks for a near
// one. Only the first findings get any, or the time would be quadratic.
func (c *Checker[V]) candidates(names []string) []string {
	if c.hints++; c.hints > 100 {
		return nil
	}
	return names
}

// Describe words x for a message.
func (c *Checker[V]) Describe(x Fact[V]) string {
	if x.Constant {
		return c.values.Describe(x.Value)
	}
	return c.values.Typing().Phrase(x.Types)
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
	result := Fact[V]{Types: types, Guessed: slices.ContainsFunc(operands, func(x Fact[V]) bool { return x.Guessed })}
	if !slices.ContainsFunc(operands, func(x Fact[V]) bool { return !x.Constant }) {
		c.try(func(r *Run[V]) { result = c.Known(apply(r, Map(operands, func(x Fact[V]) V { return x.Value }))) })
	}
	return result
}

// Truth checks a condition, and returns which way it goes if that is known.
func (c *Checker[V]) Truth(x Fact[V], need *Need) (truth, known bool) {
	known = c.Need(x, need) && x.Constant && c.Attempt(lint.Type, func(r *Run[V]) { truth = c.values.Truth(r, x.Value, need) })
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
	operands, needs := n.conditions(c.values.Typing().Condition)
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

// List checks a list.
func (c *Checker[V]) List(n *List) Fact[V] {
	items := Map(n.Items, c.Expr)
	list := c.Fold(c.values.Typing().List, items, (*Run[V]).List)
	list.Guessed, list.shape = false, &Parts[Fact[V]]{Items: items}
	return list
}

// Dict checks a dict.
func (c *Checker[V]) Dict(n *Dict, keep Duplicates) Fact[V] {
	var (
		typing = c.values.Typing()
		keys   []string
		items  []Fact[V]
	)
	for _, e := range n.Entries {
		if key := c.Expr(e.Key); c.Need(key, typing.key(&Subscript{n.At, e.Key.Span()}, typing.Dict)) && key.Constant {
			keys = append(keys, c.values.KeyOf(key.Value))
		}
		items = append(items, c.Expr(e.Value))
	}
	if len(keys) < len(items) {
		return c.Of(typing.Dict)
	}
	dict := c.Fold(typing.Dict, items, func(r *Run[V], items []V) V { return r.Dict(keys, items, keep) })
	dict.Guessed, dict.shape = false, dictParts(keys, items, keep)
	return dict
}

// Subscript checks "x[index]".
func (c *Checker[V]) Subscript(x Fact[V], subject source.Span, index Expr) Fact[V] {
	key, s := c.Expr(index), &Subscript{subject, index.Span()}
	typing, result := c.values.Typing(), c.Of(Any)
	key.Guessed = key.Guessed || x.Guessed
	if !c.Need(x, typing.container(s)) || !c.Need(key, typing.key(s, x.Types)) {
		return result
	}
	switch {
	case x.input != nil:
		return c.part(x, key, s)
	case !key.Constant:
	case x.Constant && x.Types == typing.Dict:
		p, name := c.values.PartsOf(x.Value), c.values.KeyOf(key.Value)
		if item, ok := p.Find(name); ok {
			return c.Known(item)
		}
		c.noKey(lint.Index, x, "", s, name, p.Keys)
	case x.Constant:
		c.Attempt(lint.Index, func(r *Run[V]) { result = c.Known(r.item(x.Value, key.Value, s)) })
	case x.shape != nil && !x.shape.IsDict:
		c.Attempt(lint.Index, func(r *Run[V]) { result = x.shape.Items[r.position(key.Value, len(x.shape.Items), s)] })
	case x.shape != nil:
		name := c.values.KeyOf(key.Value)
		if item, ok := x.shape.Find(name); ok {
			return item
		}
		c.noKey(lint.Index, x, "", s, name, x.shape.Keys)
	default:
		c.neverInRange(key, s)
	}
	return result
}

// neverInRange reports a constant index that no list is long enough for.
func (c *Checker[V]) neverInRange(index Fact[V], s *Subscript) {
	if index.Constant && index.Types == c.values.Typing().Position && c.values.Position(index.Value, math.MaxInt) < 0 {
		c.Add(lint.Index, s.Key, "%s is never in range as an index; the first item is 0", c.Describe(index))
	}
}
