// Package infer works out what each place in a Simple-Script template may hold. It is an abstract interpreter:
// to follow an expression is to evaluate it on descriptions, and to join two of them is to find one that covers both.
// An input is a variable that comes from the data.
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
// that is where "?", exists(), has() and type() narrow. A test also guards where its result is used, or where
// it is repeated; guard.go says how. A branch that constants rule out is still
// followed, since the constant is often a switch that the author flips. It is marked dead,
// and what would go wrong in it is not reported: the test is there to prevent just that.
//
// # Vectors
//
// Vectors are shared by assignment, so a description does not hold a vector's items. It
// names the sites that may have made the vector, and the state has a cell for each site
// with its length and items. A store through one name is thus seen through all. A site
// outside any loop makes one vector, and a store replaces what was known; elsewhere a
// store only adds to it. A proof needs more, so there the cell also keeps the site's newest
// vector apart, until the next pass. All vectors of unknown origin share one site.
//
// # Records
//
// Records never change. They are described by shapes, which are read from the sample data or the contract as far as the
// template looks into it, or made where the template makes a record. What a test such as "user.nick?"
// shows of a field is [known] of that one value, and not of its shape.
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
// # Calls
//
// A call of a template's function, or an include, is followed into its body with the descriptions of
// its arguments, in a [frame] of its own. So each call has its own faults and its own result. When a function
// calls itself, the second frame stands for all the deeper ones, and is settled as a loop is.
//
// The ways through a program can be exponential in its length, so following calls has an allowance too.
// A call that is not followed gives anything. In the end each function and file is followed once more
// on its own, with unknown arguments, which reaches the code that no call does.
//
// # Proofs
//
// Since a description covers every run, an operation that passes for every value in it never fails. Under a
// closed contract every other operation gets a warning, and so does a use of what the analysis has lost track
// of. Only what the data itself leaves unknown, such as a Go interface, is [traits.vague] and passes in silence.
//
// # Broken source
//
// An [ast.BadExpr] may have done anything. It starts a new epoch, in which all
// that was known of variables and vectors in earlier ones counts as unknown.
package infer

import (
	"maps"
	"slices"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/lint"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/contract"
	"github.com/sscript-lang/sscript/internal/simple/escape"
	"github.com/sscript-lang/sscript/internal/simple/load"
	"github.com/sscript-lang/sscript/internal/simple/resolve"
	"github.com/sscript-lang/sscript/source"
)

// Options say what is known beside the source, and what is wanted.
type Options struct {
	Host
	Places map[*load.File]*escape.Places // nil if nobody asks how text is escaped
	Use    source.FileUse                // what other templates do with this one
	// Others asks for the faults of the files that the template uses, even where no call leads to them.
	Others bool
	// Editor keeps what [Result.TypeOf], [Result.TypeAt], [Result.VariablesAt] and
	// [Result.Assignments] need. A broken hole is then taken to change nothing, so the Findings are not sure.
	Editor bool
	// NoTypeOf saves an editor the cost of what only [Result.TypeOf] needs.
	NoTypeOf bool
	// Tuples keeps apart what pair[0] and pair[1] ask of an input. It is only for [Result.Needs].
	Tuples bool
}

// A Result is what is known of one template and the files that it uses. It is not safe for concurrent use.
type Result struct {
	Findings []Finding
	Reads    map[*ast.Ident]Read // for each variable that is read
	Holes    map[*ast.Hole]Text  // the strings that each hole may write
	// Named says of each hole with two meanings, such as {First Name}, whether it is taken for that name.
	Named map[*ast.Hole]bool
	// IsProof says that whatever may fail for a type or a field is among the Findings.
	IsProof bool
	Work    int // nodes and slots visited, by which tests measure the cost

	a *analyzer
}

// Analyze follows a template, which may be broken.
func Analyze(top *resolve.Scope, names *resolve.Names, options Options) *Result {
	r := &Result{Holes: map[*ast.Hole]Text{}, Named: map[*ast.Hole]bool{}}
	a := r.newAnalyzer(names, options)
	r.a, a.main, a.notesText = a, newFrame(top, nil), true
	a.frame, a.roots = a.main, []*frame{a.main}
	isBroken := slices.ContainsFunc(names.Scopes, func(s *resolve.Scope) bool { return s.File.Broken })
	a.proving = a.isClosed() && len(names.Faults) == 0 && !isBroken
	r.IsProof = a.proving
	a.items(top.File.Tree.Items)
	if a.editor != nil {
		a.editor.cells = a.now.cells
	}
	a.proving = false // the calls have been proved, and no run gets to the rest
	for _, s := range top.Definitions() {
		// The calls of a function know its arguments, and so tell better what its holes write.
		a.notesText = len(s.Callers) == 0 && !options.Use.Imported
		reported := len(r.Findings)
		a.alone(s)
		if len(s.Callers) > 0 { // the callers may test the data first, and get their own findings if not
			kept := slices.DeleteFunc(r.Findings[reported:], func(f Finding) bool { return f.Kind == MaybeMissing })
			r.Findings = r.Findings[:reported+len(kept)]
		}
	}
	r.Findings = slices.DeleteFunc(r.Findings, func(f Finding) bool { return a.mayBeFound[f.lenient] })
	r.Reads = map[*ast.Ident]Read{}
	if options.Others {
		// What this template never reaches in another file may be there for other data.
		other := r.newAnalyzer(names, Options{Host: Host{funcs: a.funcs, reader: a.reader}, Places: options.Places})
		for _, s := range names.Scopes {
			if s.File != top.File {
				reported := len(r.Findings)
				other.alone(s)
				if s.Def == nil && len(s.Callers) == 0 {
					r.Findings = r.Findings[:reported] // nothing at the top level of an imported file is run
				}
			}
		}
		r.Reads = other.allReads()
	}
	maps.Copy(r.Reads, a.allReads())
	return r
}

func (r *Result) newAnalyzer(names *resolve.Names, options Options) *analyzer {
	size := 0
	for _, s := range names.Scopes {
		if s.Def == nil {
			size += len(s.File.Text())
		}
	}
	a := &analyzer{
		Result: r, Options: options, names: names,
		variables: map[*resolve.Variable]*variable{}, inputs: map[string]*input{},
		callees: map[*resolve.Scope]*callee{}, splits: map[string]split{}, mayBeFound: map[ast.Node]bool{},
		readOnlyTypes: map[*contract.Type]value{}, typedShapes: map[*contract.Record]*shape{},
		listed: map[*contract.Record]map[string]contract.Field{}, results: map[*host.Func]value{},
		takesNull:   map[ast.Node]bool{},
		samplesLeft: mostSampled, joinsLeft: leastJoins + joinsPerByte*size,
	}
	if len(names.Scopes) > 1 {
		a.startWork, a.callWork = r.Work, min(leastCallWork+callWorkPerByte*size, mostCallWork)
		a.joinsLeft += 2 * a.callWork
	}
	for _, places := range options.Places {
		a.hasRecordMode = a.hasRecordMode || places.Mode.HasRecords()
	}
	a.setUpUnknowns()
	if options.Editor {
		a.editor = newEditor()
	}
	return a
}

// An analyzer is the state of one analysis.
type analyzer struct {
	*Result
	Options
	names *resolve.Names

	// These are about the place that is being checked.
	*frame                  // the call that it is in
	now           state     // what is known there
	hole          *ast.Hole // the innermost hole around it
	height        int       // how many expressions are around it, in all frames
	depth         int       // how many loops, in all frames
	testing       int       // how many conditions
	branches      int       // how many branches of ifs, inside the innermost loop
	lastOperand   operand   // of the logical operator that was followed last
	hasRecordMode bool      // one of the files has a mode that [escape.Mode.HasRecords]
	notesText     bool      // what its holes write goes into [Result.Holes]
	proving       bool      // whatever a description does not rule out gets a warning; see proof.go

	round     int  // how often the outermost loop has been followed
	unsettled bool // a loop has learned something in this round, so another is needed

	main    *frame   // the top level of the template
	roots   []*frame // the frames that no call leads to
	callees map[*resolve.Scope]*callee
	// These are the names in lenient reads of a field that the record has in at least one call.
	mayBeFound map[ast.Node]bool

	// These keep the cost linear.
	startWork   int // [Result.Work] when the analysis began
	callWork    int // how much work may be done before calls are no longer followed
	joinsLeft   int // how many bindings and cells may still be joined
	samplesLeft int // how many values of the sample may still be read

	variables map[*resolve.Variable]*variable
	byID      []*variable
	inputs    map[string]*input
	splits    map[string]split // by the identity of a test's result
	numbered  int              // the last serial that was given out
	cells     int              // how many sites there are
	epochs    int              // the last epoch that was started

	// These cache what has been read from the contract and the host's functions.
	goTypes       contract.GoTypes
	readOnlyTypes map[*contract.Type]value
	typedShapes   map[*contract.Record]*shape
	listed        map[*contract.Record]map[string]contract.Field
	allNames      map[string]bool // of the fields of all its records; nil until asked for
	results       map[*host.Func]value
	takesNull     map[ast.Node]bool // the names that have been those of a method with a pointer receiver

	data            value // the record of all the inputs
	unknown         value // an input of which nothing is known
	unknownField    value // a field of such an input, whose vectors are read-only
	anything        value // what the analysis has lost track of, which may even be one of the template's own vectors
	unknownArgument value // the same for an argument of which nothing is known; it is vague

	dataParts *lint.Inputs[builtin.Type]
	demands   []demand
	editor    *editor // nil unless asked for, and inside a call
}
