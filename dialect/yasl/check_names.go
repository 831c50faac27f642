package yasl

import (
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/lint"
	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

// A usage is all that one body does with a variable, and the fact about it at the place being walked.
type usage struct {
	*lint.Input[role] // Some has its roles. Only a variable of the top level has samples.
	name              string
	read, assigned    source.Span // the first of each; empty if there is none
	invoked           bool
	given             bool // it is a parameter or a loop's variable
	startsAssigned    bool // its first mention assigns it, in a statement that always runs

	untracked bool // a word with holes may evaluate to its name, so its uses are not all known
	fact      fact
}

// A role is a set of the ways in which a variable is taken.
type role uint8

const (
	numberRole role = 1 << iota
	booleanRole
	tableRole
	anyRole = numberRole | booleanRole | tableRole
)

// roleOfSample says nothing of a string, as another one might be numeric.
func roleOfSample(v host.Value) role {
	switch v.Kind {
	case host.Int, host.BigInt, host.Float:
		return numberRole
	case host.Bool:
		return booleanRole
	}
	return anyRole
}

func exists(s source.Span) bool { return s.End > 0 }

// An analysis is a checker for each body of a program, the top level's first.
type analysis struct {
	lint.Findings
	library   *library
	bodies    []*checker
	hasSample bool
	data      *lint.Inputs[role]
	rebinds   map[*function]bool // the functions that may give $ another function

	functionNames []string
	mentions      map[string]bool // the names that a body has, other than its own function's
	hasWords      bool            // a word names a variable, and so may name any function
}

// survey parses a program, and walks every body without reporting anything, to learn what it does
// with its variables. After a syntax error there are no bodies.
func survey(name string, src []byte, config CheckConfig) (*analysis, error) {
	tree, file, err := parse(config.Context, name, string(src), config.Limits)
	sample := lint.SampleOf(config)
	a := &analysis{
		Findings:  lint.Findings{File: file, Config: config, Keywords: reserved},
		library:   &library{defined: map[string]*function{}},
		hasSample: sample != nil,
		data:      lint.NewInputs(sample, anyRole, roleOfSample),
		rebinds:   map[*function]bool{},
		mentions:  map[string]bool{},
	}
	if err != nil {
		a.AddErrors(err)
		return a, err
	}
	for _, comment := range tree.Comments {
		a.IgnoreLine(comment)
	}
	for _, name := range config.Functions {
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
	a.functionNames = a.library.names()
	for _, c := range a.bodies {
		c.usages, c.blind = map[string]*usage{}, true
		for _, p := range c.params {
			c.usage(p.Name).given = true
		}
		c.stmts(c.body)
		a.hasWords = a.hasWords || len(c.readWords)+len(c.writtenWords) > 0
	}
	return a, nil
}

func (c *checker) usage(name string) *usage {
	u := c.usages[name]
	if u != nil {
		return u
	}
	u = &usage{name: name}
	if c.function == nil {
		u.Input = c.data.Root.Part(name)
	} else {
		u.Input = c.data.New()
	}
	c.usages[name], c.order = u, append(c.order, u)
	if c.function == nil || name != c.function.name {
		c.mentions[name] = true
	}
	return u
}

// anyCount stands for the number of parameters of a host's function, since a check knows only its name.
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
	case c.function != nil, c.hasSample && len(u.Samples) == 0:
		return fresh
	case !c.hasSample && (u.startsAssigned || u.invoked && !exists(u.read)):
		return fresh
	case u.Types == anyRole || u.Guessed || len(u.Samples) < len(c.Config.Samples):
		return fresh.scrambled()
	}
	return fresh.storing(guess{numeric: u.Types&numberRole != 0, boolean: u.Types&booleanRole != 0})
}

// checkNames reports the variables that are never read, and those that are never assigned.
func (c *checker) checkNames() {
	var assigned []string
	for _, u := range c.order {
		if exists(u.assigned) || u.given {
			assigned = append(assigned, u.name)
		}
	}
	if c.function == nil {
		assigned = append(assigned, c.data.Root.Names()...)
	}
	for _, u := range c.order {
		switch {
		case u.given || u.invoked:
		case exists(u.assigned) && !exists(u.read) && !c.readWords.match(u.name):
			d := c.Add(lint.Unused, u.assigned, "%s is assigned but never read", wording.Shorten(u.name))
			if c.function != nil && (c.bodies[0].usages[u.name] != nil || u.name == c.function.name) {
				d.Message += "; a function has its own variables, and gives its result in $"
			}
		case !exists(u.assigned) && !u.untracked && c.library.function(u.name) == nil && len(u.Samples) == 0:
			c.checkUnassigned(u, assigned)
		}
	}
}

func (c *checker) checkUnassigned(u *usage, assigned []string) {
	name, mayBeInput := wording.Shorten(u.name), c.function == nil && !c.hasSample
	if outer := c.bodies[0].usages[u.name]; outer != nil && (exists(outer.assigned) || outer.given) {
		c.Add(undefined, u.read,
			"%s is blank here: a function cannot see the variables of the top level, so pass it as an argument", name)
		return
	}
	if len(u.name) <= 3 { // Any short name is close to some other.
		assigned = nil
	}
	near := c.Nearest(u.name, assigned)
	if len(near) > 0 || !mayBeInput && u.Some != 0 {
		c.Suggest(c.Add(undefined, u.read, "%s is never assigned, so it is blank", name), u.name, near)
	}
}
