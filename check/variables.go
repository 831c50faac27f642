package check

import (
	"fmt"
	"slices"
	"sort"
	"strings"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/fault"
	"github.com/sscript-lang/sscript/internal/simple/idiom"
	"github.com/sscript-lang/sscript/internal/simple/infer"
	"github.com/sscript-lang/sscript/internal/simple/lexicon"
	"github.com/sscript-lang/sscript/internal/simple/node"
	"github.com/sscript-lang/sscript/internal/simple/resolve"
	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

// read checks a name, if it is a variable that is read. The path leads to its parent.
func (c *checker) read(n *ast.Ident, path []ast.Node) {
	read, ok := c.flow.Reads[n]
	if !ok {
		return
	}
	switch u := c.usage(n); {
	case read.Unassigned && !read.Given && read.Mode == infer.Lenient:
		// In an included file the name may be an optional argument.
		isIncluded := u.Scope.Def == nil && len(u.Scope.Callers) > 0
		if c.host.Contract != nil && !read.Doubted && !isIncluded {
			c.undefined(ruleUndefined, n, u, read.Via)
		} else if c.isNearAny(n.Name, func() []string { return c.knownNames(u.Scope) }) {
			c.undefined(ruleMaybeUndefined, n, u, read.Via)
		}
	case read.Unassigned && !read.Given && (read.Mode == infer.Spare || read.Doubted):
		c.undefined(ruleMaybeUndefined, n, u, read.Via)
	case read.Unassigned && !read.Given:
		c.undefined(ruleUndefined, n, u, read.Via)
	case read.Unassigned && !c.host.KnowsData() && c.callerAssigns(u):
		advice := passIt(u.Variable)
		c.Add(ruleMaybeUndefined, n.At, "%s must come from the data here%s", wording.Shorten(n.Name), advice)
	case read.Unassigned && !c.host.KnowsData() && !u.isAssigned():
		if theirs, ok := idiom.Find(c.File.Text()[n.At.Start:], idiom.Block); ok {
			c.Add(ruleMaybeUndefined, n.At,
				"%s is no keyword here but a variable, which must come from the data; %s", n.Name, theirs.Advice)
		} else {
			c.misspelt(n, u)
		}
	case read.Skipped == nil, read.Mode == infer.Lenient: // it is set on every path, or may be missing
	case !c.host.KnowsData() && u.input, c.host.KnowsData() && read.Given: // the data fills in for a skipped assignment
	case c.flow.IsProof || !c.guarded(n, read.Skipped, path):
		c.Add(ruleMaybeUndefined, n.At, "%s may not be set here: %s; give it a value before that",
			wording.Shorten(n.Name), c.skipping(read.Skipped, n))
	}
}

// mostCallers is how many of the calls into a scope are looked at for advice.
const mostCallers = 8

// callerAssigns reports whether a caller or an includer has a variable of the same name, and does not pass it.
func (c *checker) callerAssigns(u *usage) bool {
	callers := u.Scope.Callers
	return slices.ContainsFunc(callers[:min(len(callers), mostCallers)], func(call *resolve.Call) bool {
		theirs := call.From.Variable(u.Name)
		return call.From != u.Scope && (theirs.IsPassed || theirs.Has(resolve.Assign)) && !call.Gives(u.Variable)
	})
}

// passIt is the advice for a variable that only the caller has.
func passIt(v *resolve.Variable) string {
	if v.Scope.Def == nil {
		return fmt.Sprintf("; an included file does not see the variables of the code that includes it, "+
			"so pass it: %s: %[1]s", wording.Shorten(v.Name))
	}
	return "; a function does not see the variables of the code that calls it, so pass it as an argument"
}

// undefined reports a variable that is not set, with the likeliest cause.
func (c *checker) undefined(rule source.Rule, n *ast.Ident, u *usage, via *source.Caller) {
	d := c.Add(rule, n.At, "%s is not set", wording.Shorten(n.Name))
	d.Via = via
	yet := " yet"
	if rule.Name == ruleUndefined.Name && c.flow.Reads[n].Mode == infer.Lenient {
		d.Message, yet = d.Message+", so it is always missing", ""
	}
	if c.callerAssigns(u) {
		d.Message += passIt(u.Variable)
		return
	}
	if hint := idiom.Hint(c.File, n.At, len(builtin.Lookup(n.Name)) > 0); hint != "" {
		d.Message += hint
		return
	}
	if u.near == nil {
		u.near = new(c.nearest(n.Name, c.knownNames(u.Scope)))
	}
	switch near := *u.near; {
	case len(u.writes) > 0 && len(near) == 0:
		line := c.File.LineName(u.writes[0])
		d.Message += fmt.Sprintf("%s; %s lacks it, and it is first assigned on %s", yet, c.host.Basis(), line)
	case len(near) == 0 && via != nil && u.Scope.Def == nil:
		d.Message += "; " + c.host.Basis() + " lacks it, and so do the arguments of the include"
	case len(near) == 0:
		d.Message += "; " + c.host.Basis() + " lacks it, and nothing assigns it before this" + c.columns()
	case strings.Contains(n.Name, " "):
		d.Message += "; did you mean " + near[0] + "?"
	case !lexicon.IsWord(near[0]) || lexicon.IsReserved(near[0]):
		d.Message += "; did you mean @data()[" + wording.Quote(near[0]) + "]?"
	default:
		c.suggest(d, near)
	}
}

// columns lists the headers of the sample, if that is the rows of a table.
func (c *checker) columns() string {
	if sample := c.host.Sample; sample != nil && len(sample.Runs()) > 0 && sample.Runs()[0].Table() != nil {
		return fault.ListAdvice("the table has", sample.Runs()[0].Table().Names())
	}
	return ""
}

// knownNames returns the names of the inputs, and of the variables of a scope that get a value.
func (c *checker) knownNames(s *resolve.Scope) []string {
	if c.inputNames == nil {
		c.inputNames = c.host.Names()
	}
	if c.comparisons < 0 {
		return nil
	}
	return slices.Compact(slices.Sorted(slices.Values(slices.Concat(c.ownNames[s], c.inputNames))))
}

// misspelt checks whether an input is one letter away from a name that is assigned.
func (c *checker) misspelt(n *ast.Ident, u *usage) {
	if u.near == nil {
		unlikely := func(other string) bool { return !c.isMisspelling(n, u.Scope.Variable(other)) }
		u.near = new(slices.DeleteFunc(c.nearest(n.Name, c.ownNames[u.Scope]), unlikely))
	}
	if len(*u.near) > 0 {
		d := c.Add(ruleMaybeUndefined, n.At, "%s is never assigned, so it must come from the data", n.Name)
		c.suggest(d, *u.near)
	}
}

// isMisspelling reports whether an input's name looks like a mistake for an assigned one, and not like a related name.
func (c *checker) isMisspelling(read *ast.Ident, other *resolve.Variable) bool {
	input, assigned := read.Name, other.Name
	u, reads := c.usageOf(other), c.usage(read).reads
	c.comparisons -= len(u.sources)
	switch {
	case wording.Distance(input, assigned, 1) > 1:
		return false
	case u.loops && strings.EqualFold(input, assigned+"s"): // item and items
		return false
	case len(u.reads) > 0 && isSeries(input, assigned):
		return false
	}
	// An input that the variable's first value is made from is a related name, as in total := sum totals.
	// A later assignment proves nothing: total := totl + 1 is a typing mistake.
	return len(u.sources) == 0 || !reads.within(u.sources[0])
}

// mostGuards is how many conditions around a read, and variables in each, are looked at.
const mostGuards = 8

// guarded reports whether a read is likely safe although the construct skipped may have left its variable unset.
// That is so if it stands under a condition that shares a variable with that construct, as in
// {if a then x := 1 end}{if a then x end}.
func (c *checker) guarded(n *ast.Ident, skipped ast.Node, path []ast.Node) bool {
	construct, looked := skipped.Span(), 0
	for _, outer := range slices.Backward(path) {
		if outer == skipped || outer.Span().Start < construct.Start {
			return false
		}
		for _, guard := range guards(outer, n.At.Start) {
			reads := c.readsIn(guard.Span())
			for _, read := range reads[:min(len(reads), mostGuards)] {
				if u := c.usage(read); u.reads.within(construct) || u.writes.within(construct) {
					return true
				}
			}
			looked++
			if looked > mostGuards {
				return false
			}
		}
	}
	return false
}

// guards returns the nearest parts of n that decide whether a place in it is reached.
func guards(n ast.Node, at source.Pos) (found []ast.Expr) {
	before := func(count int, part func(int) ast.Expr) {
		passed := sort.Search(count, func(i int) bool { return part(i).Span().End > at })
		for i := passed - 1; i >= 0 && len(found) < mostGuards; i-- {
			found = append(found, part(i))
		}
	}
	switch n := n.(type) {
	case *ast.IfExpr:
		before(len(n.Branches), func(i int) ast.Expr { return n.Branches[i].Cond })
	case *ast.WhileExpr:
		before(1, func(int) ast.Expr { return n.Cond })
	case *ast.ForExpr:
		before(1, func(int) ast.Expr { return n.Over })
	case *ast.BinaryExpr:
		if node.IsLogical(n) {
			before(len(n.Rest), func(i int) ast.Expr {
				if i == 0 {
					return n.X
				}
				return n.Rest[i-1].Y
			})
		}
	}
	return found
}

// skipping words how a construct may have skipped the assignment of a variable that is read.
func (c *checker) skipping(construct ast.Node, read *ast.Ident) string {
	line := c.File.LineName(construct.Span().Start)
	switch construct.(type) {
	case *ast.IfExpr:
		return fmt.Sprintf("the if on %s assigns it in some cases only", line)
	case *ast.ForExpr, *ast.WhileExpr:
		if read.At.Start < construct.Span().End {
			return fmt.Sprintf("the loop on %s has not assigned it yet in its first pass", line)
		}
		return fmt.Sprintf("the loop on %s may end without assigning it", line)
	}
	return fmt.Sprintf("the test on %s may stop before it assigns it", line)
}
