package yasl

import (
	"github.com/sscript-lang/sscript/internal/lint"
	"github.com/sscript-lang/sscript/internal/syntax"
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
	fact              fact
}

func exists(s source.Span) bool { return s.End > 0 }

// An analysis is a checker for each body of a program, the top level's first.
type analysis struct {
	lint.Findings
	library *library
	bodies  []*checker
	data    *lint.Inputs[role]
	rebinds map[*function]bool // the functions that may give $ another function

	functionNames []string
	mentions      map[string]bool // the names that a body has, other than its own function's
	hasWords      bool            // a word names a variable, and so may name any function
}

// survey parses a program, and walks every body without reporting anything, to learn what it does
// with its variables. After a syntax error there are no bodies.
func survey(name string, src []byte, config CheckConfig) (*analysis, error) {
	r := syntax.NewReader(config.Context, name, string(src), config.Limits)
	tree := parse(r)
	a := &analysis{
		Findings: lint.Findings{File: r.File, Config: config, Keywords: reserved},
		library:  &library{defined: map[string]*function{}},
		data:     lint.NewInputs(lint.SampleOf(config), anyRole, roleOfSample),
		rebinds:  map[*function]bool{},
		mentions: map[string]bool{},
	}
	if err := r.List.Err(); err != nil {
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
