// Package infer works out what each place in a Simple-Script template may hold.
//
// It runs the template once on descriptions of values. A description ([value]) is a
// set of types, with a constant where there is one, and it always covers everything that
// a real run can have at that place. So an operation that fails for every value
// in the description fails in every run that gets there, and only that is called an error.
//
// # States
//
// A state gives each variable a description. It never changes: an assignment makes a
// new one that shares all the rest, so a branch costs nothing to enter and a join costs
// only what the branches changed. A condition yields two states, for true and for false;
// that is where type() and has() narrow. A branch that constants rule out is still
// followed, since the constant is often a switch that the author flips. It is marked dead,
// and what would go wrong in it is not reported: the test is there to prevent just that.
//
// # Vectors
//
// Vectors are shared by assignment, so a description does not hold a vector's items. It
// names the sites that may have made the vector, and the state has a cell for each site
// with its length and items. A store through one name is thus seen through all. A site
// outside any loop makes one vector, and a store replaces what was known; elsewhere a
// store only adds to it. All vectors of unknown origin share one site.
//
// Records come only from data and never change. They are described by shapes, which
// are read from the sample data as far as the template looks into it.
//
// # Loops
//
// Finding the fixed point of each loop in turn would take time exponential in the
// nesting. Instead each loop keeps what its passes have been seen to change, and starts
// from that. The outermost loop is followed again, inner ones once each time, until no
// loop learns anything new. Only the findings of that last round count. After a few
// rounds whatever still changes is taken to be anything at all, so the rounds are bounded
// by a constant.
//
// What is left is that each level of nesting joins again all that the levels inside it
// assign. Those joins have an allowance in step with the length of the source. If thousands
// of variables deep inside loops use it up, every later join forgets all, which costs
// nothing. So the time is linear in the template.
//
// # Broken source
//
// An [ast.BadExpr] may have done anything. It starts a new epoch, in which all
// that was known of variables and vectors in earlier ones counts as unknown.
package infer

import (
	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/lint"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/escape"
	"github.com/sscript-lang/sscript/internal/simple/resolve"
)

// Options say what is known beside the source, and what is wanted.
type Options struct {
	Sample *lint.Sample   // nil if the inputs are unknown
	Places *escape.Places // nil if nobody asks where text blocks are made
	// Editor keeps what [Result.TypeOf], [Result.TypeAt], [Result.VariablesAt] and
	// [Result.Assignments] need. A broken hole is then taken to change nothing, so the Faults are not sure.
	Editor bool
}

// A Result is what is known of one template. It is not safe for concurrent use.
type Result struct {
	Faults []Fault
	Reads  map[*ast.Ident]Read // for each variable that is read
	Holes  map[*ast.Hole]Text  // the strings that each hole may write
	// Unmarked has the calls that may make a plain string of markup, which is then escaped again.
	Unmarked map[*ast.Call]bool
	Work     int // nodes and slots visited, by which tests measure the cost

	a *analyzer
}

// A Read is what is known of a variable where it is read.
type Read struct {
	Kinds builtin.Type
	Given bool // the sample data has the name, or there is none
	// Unassigned is true if no assignment can have come before, so that only an input can be meant.
	Unassigned bool
	// Early is true if that is so in the first pass of the loops around the place.
	Early bool
	// Skipped is the if, loop or operator that may have skipped the assignments; nil if there is none.
	Skipped ast.Node

	inBranch bool // of an if inside the innermost loop
}

// Analyze follows a template, which may be broken. The host's functions may take and give anything.
func Analyze(top *resolve.Scope, names *resolve.Names, options Options) *Result {
	tree := top.File.Tree
	a := &analyzer{
		Result:    &Result{Reads: map[*ast.Ident]Read{}, Holes: map[*ast.Hole]Text{}, Unmarked: map[*ast.Call]bool{}},
		Options:   options,
		tree:      tree,
		names:     names,
		scope:     top,
		variables: map[*resolve.Variable]*variable{},
		sites:     map[siteKey]*site{},
		loops:     map[ast.Node]*loop{},
		origins:   map[*ast.Ident]*origin{},
		allowance: mostSampled,
		joins:     leastJoins + joinsPerByte*len(tree.File.Text()),
	}
	a.a = a
	a.setUpUnknowns()
	if options.Editor {
		a.editor = newEditor()
	}
	a.items(tree.Items)
	for _, s := range top.Definitions() {
		if a.editor != nil {
			a.scope, a.now = s, state{}
			for i, p := range s.Def.Params {
				if a.define(p.Name, a.anything, nil); p.Default != nil {
					a.mark(p.Default.Span().Start)
					a.eval(s.Def.Params[i].Default)
				}
			}
			a.mark(s.Def.Body.DoAt.Start)
			a.body(s.Def.Body.Body)
		}
	}
	a.scope = top
	return a.Result
}

// An analyzer is the state of one analysis.
type analyzer struct {
	*Result
	Options
	tree  *ast.Template
	names *resolve.Names
	scope *resolve.Scope
	hole  *ast.Hole // the innermost one around the place
	now   state     // at the place being looked at

	variables map[*resolve.Variable]*variable
	byID      []*variable
	sites     map[siteKey]*site
	numbered  int // sites, shapes and needs so far
	cells     int // sites so far
	epochs    int
	origins   map[*ast.Ident]*origin
	joins     int // bindings and cells that may still be joined
	allowance int // sample values that may still be read

	unknown  value // an input of which nothing is known
	field    value // a field of such an input: read-only
	anything value // may even be one of the template's own vectors

	loops     map[ast.Node]*loop
	depth     int  // loops around the place
	round     int  // of the outermost one
	unsettled bool // a loop has learned something in this round

	testing     int // conditions around the place
	branches    int // of ifs around the place, inside the innermost loop
	lastOperand operand

	demands []demand
	editor  *editor // nil unless asked for
}
