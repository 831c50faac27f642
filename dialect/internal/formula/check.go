package formula

import (
	"context"
	"errors"

	"github.com/sscript-lang/sscript/internal/budget"
	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/internal/lint"
	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/source"
)

// A Fact is what is known of an expression's value, whatever the inputs.
type Fact struct {
	Types    Types
	Guessed  bool // the types rest on a guess, such as those of a table's column
	Constant bool
	Value    Value // if it is constant
	OfHost   bool  // it comes from a function or an object of the host, and so may have any members

	shape *Parts[Fact] // of a list or dict that is written out
	input *input       // if it is an input, or a part of one
}

// A Checker walks a tree once, from the leaves up, and finds a [Fact] for each node.
// Constants are worked out by the evaluator's own operators, so the two cannot disagree.
// What a constant condition rules out is not looked at. After a finding
// nothing is known of that node, so that one fault gives one finding.
//
// A language embeds it, as it does a [Compiler].
type Checker struct {
	lint.Findings

	language *Language
	expr     func(Expr) Fact
	scratch  Run   // works out the constants
	broken   error // the syntax errors

	data     *lint.Inputs[Types]
	branches int              // how many conditions stand between the start and here
	ruledOut map[*input]Types // what the inputs cannot be in the current branch
}

// NewChecker returns a checker that leaves to expr all nodes but literals, parentheses, lists and dicts.
func NewChecker(r *syntax.Reader, config source.CheckConfig, language *Language, expr func(Expr) Fact) *Checker {
	c := &Checker{language: language, expr: expr, broken: r.List.Err()}
	c.Findings = lint.Findings{File: r.File, Config: config, Keywords: c.language.Keywords}
	c.AddErrors(c.broken)
	c.data = lint.NewInputs(lint.SampleOf(config), Any, c.typeOfSample)
	// Once these are used up, nothing more is known to be constant.
	limits := &engine.Config{Limits: budget.Resolved(source.Limits{Steps: 5_000_000, Memory: 64 << 20})}
	c.scratch = Run{language: language}
	c.scratch.Start(context.Background(), engine.NewUnitWith(r.File, limits, language.Host.newReader()), nil)
	return c
}

// Expr checks any node.
func (c *Checker) Expr(x Expr) Fact {
	switch n := x.(type) {
	case *Literal:
		return c.Known(c.language.literal(n))
	case *Dict:
		return c.dict(n)
	case *Paren:
		return c.Expr(n.X)
	case *List:
		items := Map(n.Items, c.Expr)
		list := c.Fold(TypeList, items, (*Run).List)
		list.Guessed, list.shape = false, &Parts[Fact]{Items: items}
		return list
	}
	return c.expr(x)
}

// Whole checks the root of a tree, which is nil if the source is broken, and obeys its vet:ignore comments.
func (c *Checker) Whole(root Expr, comments []source.Span) {
	for _, comment := range comments {
		c.IgnoreLine(comment)
	}
	if root != nil {
		c.Expr(root)
	}
}

// Of returns the fact that a value has one of some types.
func (c *Checker) Of(types Types) Fact { return Fact{Types: types} }

// Known returns the fact that a value is v.
func (c *Checker) Known(v Value) Fact {
	return Fact{Types: v.kind, Constant: true, Value: v}
}

// Either returns what is known of a value that is one of several.
func Either(outcomes []Fact) (x Fact) {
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
func (c *Checker) Branching() (end func()) {
	branches := c.branches
	return func() {
		c.branches = branches
		c.NextBranch()
	}
}

// Report adds a finding that rests on the types of x.
func (c *Checker) Report(rule source.Rule, x Fact, span source.Span, message string) *source.Diagnostic {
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
func (c *Checker) noKey(rule source.Rule, x Fact, lead string, s *Subscript, key string, keys []string) {
	c.Suggest(c.Report(rule, x, s.Key, lead+noKey(c.File, s, key, nil)), key, keys)
}

// Need reports whether x can be what is needed, and adds a finding if not.
func (c *Checker) Need(x Fact, need *Need) bool {
	c.Require(x, need.Types)
	if x.Types&need.Types != 0 {
		return true
	}
	c.Report(lint.Type, x, need.At, c.language.unmet(c.File, need, x.Types, c.Describe(x)))
	return false
}

// NeedAll is [Checker.Need] for as many of the arguments as there are needs.
func (c *Checker) NeedAll(args []Fact, needs []*Need) bool {
	met := true
	for i, need := range needs {
		met = c.Need(args[i], need) && met
	}
	return met
}

// Describe words x for a message.
func (c *Checker) Describe(x Fact) string {
	if x.Constant {
		return c.language.Describe(x.Value)
	}
	return c.language.Phrase(x.Types)
}

// try runs a piece of the evaluator, and returns its failure if it has one.
func (c *Checker) try(piece func(*Run)) (failure *source.Diagnostic) {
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
func (c *Checker) Attempt(rule source.Rule, piece func(*Run)) bool {
	failure := c.try(piece)
	if failure != nil && !errors.Is(failure, source.ErrLimit) {
		c.Add(rule, failure.Span, "%s", failure.Message)
	}
	return failure == nil
}

// Fold returns the result of an operation: its value if the operands are constant, and otherwise its types.
func (c *Checker) Fold(types Types, operands []Fact, apply func(r *Run, operands []Value) Value) Fact {
	result, constant := Fact{Types: types}, true
	for _, x := range operands {
		result.Guessed, constant = result.Guessed || x.Guessed, constant && x.Constant
	}
	if constant {
		c.try(func(r *Run) { result = c.Known(apply(r, Map(operands, func(x Fact) Value { return x.Value }))) })
	}
	return result
}

// Truth checks a condition, and returns which way it goes if that is known.
func (c *Checker) Truth(x Fact, need *Need) (truth, known bool) {
	known = c.Need(x, need) && x.Constant &&
		c.Attempt(lint.Type, func(r *Run) { truth = r.Truth(x.Value, need) })
	if !known {
		c.branches++
		c.NextBranch()
	}
	return truth, known
}

// Chain checks a chain, where operate checks any operator but && and ||.
func (c *Checker) Chain(n *Chain, operate func(o *Operands, a, b Fact) Fact) Fact {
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
func (c *Checker) Operate(types Types, apply Operator, o *Operands, a, b Fact) Fact {
	return c.Fold(types, []Fact{a, b}, func(r *Run, x []Value) Value { return apply(r, o, x[0], x[1]) })
}

func (c *Checker) logic(n *Chain) Fact {
	defer c.Branching()()
	decisive, constant := n.Rest[0].Op == "||", true
	operands, needs := n.conditions(c.language.Condition)
	for i, x := range operands {
		truth, known := c.Truth(c.Expr(x), needs[i])
		if !known {
			constant = false
		} else if truth == decisive {
			return c.Known(Bool(decisive))
		}
	}
	result := c.Known(Bool(!decisive))
	result.Constant = constant
	return result
}

func (c *Checker) dict(n *Dict) Fact {
	var keys []string
	var items []Fact
	for _, e := range n.Entries {
		key := c.Expr(e.Key)
		ok := c.Need(key, c.language.key(&Subscript{n.At, e.Key.Span()}, TypeDict))
		if ok && key.Constant {
			keys = append(keys, key.Value.Text())
		}
		items = append(items, c.Expr(e.Value))
	}
	if len(keys) < len(items) {
		return c.Of(TypeDict)
	}
	dict := c.Fold(TypeDict, items, func(r *Run, items []Value) Value { return r.dict(keys, items) })
	dict.Guessed, dict.shape = false, dictParts(keys, items, c.language.LastKeyWins)
	return dict
}

// Subscript checks "x[index]".
func (c *Checker) Subscript(x Fact, subject source.Span, index Expr) Fact {
	key, s := c.Expr(index), &Subscript{subject, index.Span()}
	result := c.Of(Any)
	key.Guessed = key.Guessed || x.Guessed
	ok := c.Need(x, c.language.container(s)) && c.Need(key, c.language.key(s, x.Types))
	switch {
	case !ok:
	case x.input != nil:
		return c.part(x, key, s)
	case !key.Constant:
	case x.shape != nil && !x.shape.IsDict:
		c.Attempt(lint.Index, func(r *Run) { result = x.shape.Items[r.position(key.Value, len(x.shape.Items), s)] })
	case x.shape != nil:
		name := key.Value.Text()
		if item, ok := x.shape.Find(name); ok {
			return item
		}
		c.noKey(lint.Index, x, "", s, name, x.shape.Keys)
	default:
		c.neverInRange(key, s)
	}
	return result
}

// neverInRange reports a constant index that is negative, where that does not count from the end.
func (c *Checker) neverInRange(index Fact, s *Subscript) {
	if index.Constant && index.Types == TypeFloat && !(index.Value.Float() > -1) {
		c.Add(lint.Index, s.Key, "%s is never in range as an index; the first item is 0", c.Describe(index))
	}
}
