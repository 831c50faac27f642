package yasl

import (
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/lint"
	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

// A usage is all that one body does with a variable, and the fact about it at the place being walked.
type usage struct {
	name           string
	read, assigned source.Span // the first of each; empty if there is none
	invoked        bool
	given          bool // it is a parameter or a loop's variable
	startsAssigned bool // its first mention assigns it, in a statement that always runs
	asNumber       bool
	asCondition    bool
	asTable        bool

	untracked bool // a word with holes may evaluate to its name, so its uses are not all known
	fact      fact
}

func exists(s source.Span) bool { return s.End > 0 }

func (u *usage) isInput() bool { return exists(u.read) && !u.startsAssigned && !u.given }

func (u *usage) inputType() string {
	switch {
	case u.asTable:
		return "table"
	case u.asNumber && !u.asCondition:
		return "number"
	case u.asCondition && !u.asNumber:
		return "boolean"
	}
	return "any"
}

// An analysis is a checker for each body of a program, the top level's first.
type analysis struct {
	*lint.Findings
	library  *library
	bodies   []*checker
	sample   *lint.Sample
	rebinds  map[*function]bool // it may give $ another function
	spelling int                // comparisons left for finding the nearest spellings

	functionNames []string
	mentions      map[string]bool // the names that a body has, other than its own function's
	hasWords      bool            // a word names a variable, and so may name any function
}

// survey walks every body without reporting anything, to learn what it does with its variables.
func survey(tree *Tree, findings *lint.Findings) *analysis {
	a := &analysis{Findings: findings, sample: lint.SampleOf(findings.Config), rebinds: map[*function]bool{}, spelling: 1_000_000}
	a.library = &library{defined: map[string]*function{}}
	for _, name := range findings.Config.Functions {
		a.library.define(&function{name: name, params: anyCount})
	}
	a.bodies = []*checker{{analysis: a, body: tree.Body}}
	for _, s := range tree.Body {
		if d, ok := s.(*definition); ok {
			f := &function{name: d.Name.Name, params: len(d.Params)}
			a.library.define(f)
			a.bodies = append(a.bodies, &checker{analysis: a, body: d.Body, function: f, params: d.Params})
		}
	}
	a.functionNames, a.mentions = a.library.names(), map[string]bool{}
	for _, c := range a.bodies {
		c.usages, c.blind = map[string]*usage{}, true
		for _, p := range c.params {
			c.usage(p.Name).given = true
		}
		c.stmts(c.body)
		for _, u := range c.order {
			if c.function == nil || u.name != c.function.name {
				a.mentions[u.name] = true
			}
		}
		a.hasWords = a.hasWords || len(c.readWords)+len(c.writtenWords) > 0
	}
	return a
}

// mentioned reports whether anything outside f may refer to it.
func (a *analysis) mentioned(f *function) bool { return a.hasWords || a.mentions[f.name] }

// anyCount stands for the number of parameters of a host's function, since a check knows only its
// name.
const anyCount = -1

// A prefixes is the fixed text that each word of a body starts with, which tells what variables the
// word could name. If there are too many, every name is taken to match.
type prefixes []string

func (p *prefixes) add(word *pattern) {
	const most = 32
	if len(*p) == most {
		*p = prefixes{""}
	} else if !p.match(word.Texts[0]) {
		*p = append(*p, word.Texts[0])
	}
}

func (p prefixes) match(name string) bool {
	return slices.ContainsFunc(p, func(prefix string) bool { return strings.HasPrefix(name, prefix) })
}

// initial returns the fact about a variable at the start of its body.
func (c *checker) initial(u *usage) fact {
	fresh := blank(newText(u.name), c.library.function(u.name))
	switch {
	case c.function != nil, c.sample == nil && (u.startsAssigned || u.invoked && !exists(u.read)):
		return fresh
	case c.sample == nil:
		return fresh.scrambled()
	}
	values, guessed := c.sample.Values(u.name)
	if len(values) == 0 {
		return fresh
	}
	// A sample string says nothing, as another might be numeric. Nor does a table's column.
	var g guess
	for _, v := range values {
		switch v.Kind {
		case host.Int, host.BigInt, host.Float:
			g.numeric = true
		case host.Bool:
			g.boolean = true
		default:
			return fresh.scrambled()
		}
	}
	if guessed || len(values) < len(c.Config.Samples) {
		return fresh.scrambled()
	}
	return fresh.storing(g)
}

// hint is [wording.Hint] with its fix, for the name that starts at a place. It has a budget, so that thousands of names
// do not take quadratic time.
func (a *analysis) hint(at source.Pos, name string, candidates []string) (string, *source.Fix) {
	if a.spelling -= len(candidates) * (1 + len(name)/16); a.spelling < 0 {
		return "", nil
	}
	near := wording.Nearest(name, candidates)
	hint := wording.Hint(name, near)
	if hint == "" || !engine.IsName(near[0]) || slices.Contains(reserved, near[0]) {
		return hint, nil
	}
	return hint, a.File.Replace(source.Span{Start: at, End: at + source.Pos(len(name))}, near[0])
}

// checkNames reports the variables that are never read, and those that are never assigned.
func (c *checker) checkNames() {
	var assigned []string
	for _, u := range c.order {
		if exists(u.assigned) || u.given {
			assigned = append(assigned, u.name)
		}
	}
	if c.function == nil && c.sample != nil {
		assigned = append(assigned, c.sample.Names()...)
	}
	for _, u := range c.order {
		switch {
		case u.given || u.invoked:
		case exists(u.assigned) && !exists(u.read) && !c.readWords.match(u.name):
			c.Add(lint.Unused, u.assigned, "%s is assigned but never read%s", wording.Shorten(u.name), c.scopeNote(u))
		case !exists(u.assigned) && !u.untracked && c.library.function(u.name) == nil:
			c.checkUnassigned(u, assigned)
		}
	}
}

func (c *checker) scopeNote(u *usage) string {
	if c.function != nil && (c.bodies[0].usages[u.name] != nil || u.name == c.function.name) {
		return "; a function has its own variables, and gives its result in $"
	}
	return ""
}

func (c *checker) checkUnassigned(u *usage, assigned []string) {
	name, mayBeInput := wording.Shorten(u.name), c.function == nil && c.sample == nil
	outer := c.bodies[0].usages[u.name]
	if c.function == nil && c.sample != nil {
		if values, _ := c.sample.Values(u.name); len(values) > 0 {
			return
		}
	} else if c.function != nil && outer != nil && (exists(outer.assigned) || outer.given) {
		c.Add(undefined(), u.read, "%s is blank here: a function cannot see the variables of the top level, so pass it as an argument", name)
		return
	}
	if len(u.name) <= 3 { // any short name is close to some other
		assigned = nil
	}
	hint, fix := c.hint(u.read.Start, u.name, assigned)
	if hint != "" || !mayBeInput && (u.asNumber || u.asCondition || u.asTable) {
		c.Add(undefined(), u.read, "%s is never assigned, so it is blank%s", name, hint).Fix = fix
	}
}
