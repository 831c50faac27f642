// Package resolve says what each name in a program means: which variable, or which function.
// The interpreter, the checker and the editor all ask it, so none of them looks a name up by its spelling.
package resolve

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/budget"
	"github.com/sscript-lang/sscript/internal/simple/lexicon"
	"github.com/sscript-lang/sscript/internal/simple/load"
	"github.com/sscript-lang/sscript/internal/simple/node"
	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

// A Scope is a set of variables: those of one definition, or those of all the other holes of a file.
type Scope struct {
	File      *load.File
	Def       *ast.DefExpr // nil for the top level of the file
	Params    []*Variable
	Variables []*Variable // the parameters, then the others in the order of their first use; not those that are local
	Calls     []*Call     // the calls and includes in this scope
	Callers   []*Call     // the calls and includes that run this scope
	Callees   []Function  // every function that it names in a call, even in one that is refused

	file   *file
	byName map[string]*Variable
	locals []*Variable
}

// A file is what the scopes of one file share.
type file struct {
	top       *Scope
	defined   []*Scope
	functions map[string]*Scope // its own and the imported ones
	hosts     []string
	uses      map[*ast.CallExpr][]load.Use
	// incomplete says that a syntax error or a missing import may hide a definition.
	incomplete bool
}

// A Variable is one name in one scope. Unless a call gives it a value, it holds what the data has under that name.
type Variable struct {
	Name     string
	Scope    *Scope
	IsParam  bool
	IsLocal  bool        // it exists only inside an arrow, or inside a loop in one
	IsPassed bool        // it is a parameter, or an include has an argument for it
	Uses     []Use       // in source order; the name of an argument is not among them, but in its [Arg]
	Within   source.Span // the source in which a local variable exists

	roles uint8 // a bit for the role of each use
}

// Has reports whether any use of the variable has the role.
func (v *Variable) Has(role Role) bool { return v.roles&(1<<role) != 0 }

// A Use is one place where a variable stands.
type Use struct {
	*ast.Ident
	Role Role
}

// A Role is what a use does with its variable.
type Role uint8

// The roles.
const (
	Read       Role = iota
	Assign          // x := …, or for x in …
	AssignItem      // x[i] := …
	Declare         // a parameter in the head of its definition, or the variable before an arrow
)

// Variable returns the variable of a name, which has no uses if the source does not mention it.
func (s *Scope) Variable(name string) *Variable {
	v := s.byName[name]
	if v == nil {
		v = &Variable{Name: name, Scope: s}
		s.byName[name], s.Variables = v, append(s.Variables, v)
	}
	return v
}

// Names is what the names of some files mean.
type Names struct {
	Scopes []*Scope         // each file's top level, followed by its definitions
	Faults source.ErrorList // what is refused before a run
	// Messages are the calls of @t, by file and then by position.
	Messages []*Message
	// Context stops resolving, checking and compiling, and may be nil.
	// A caller that keeps the names after that sets it to nil.
	Context context.Context

	files     map[*load.File]*file
	variables map[*ast.Ident]*Variable
	callees   map[*ast.Ident]Callee
	effects   map[*Scope]Effects // nil until asked for
	imported  int                // how many functions all the files have imported
	methods   bool               // see [Options]
}

// The checker's rules for what is refused.
const (
	RuleCall = "call"
	RuleFile = load.RuleFile
)

// Options say which functions there are beside the files' own.
type Options struct {
	Hosts   []string // the names of the host's functions
	Methods bool     // a template may call the methods of Go values
	// Earlier are definitions that the first file can call as if it had imported them, as in a REPL.
	Earlier map[string]*Scope
	Context context.Context // becomes [Names.Context]
}

// Files resolves all the templates of a loader. They may be broken.
func Files(files []*load.File, options Options) *Names {
	n := &Names{
		Context:   options.Context,
		methods:   options.Methods,
		files:     map[*load.File]*file{},
		variables: map[*ast.Ident]*Variable{},
		callees:   map[*ast.Ident]Callee{},
	}
	hosts := make([]string, len(options.Hosts))
	for i, name := range options.Hosts {
		hosts[i] = lexicon.Normal(name)
	}
	for _, f := range files {
		n.declare(f, hosts)
	}
	for i, f := range files {
		n.importInto(f)
		if i == 0 && options.Earlier != nil {
			own := n.files[f].functions
			n.files[f].functions = maps.Clone(options.Earlier)
			maps.Copy(n.files[f].functions, own)
		}
	}
	for _, s := range n.Scopes {
		if s.Def == nil {
			n.Add(s, s.File.Tree)
			continue
		}
		for i, p := range s.Def.Params {
			n.use(s.Params[i], p.Name, Declare)
			if p.Default != nil {
				n.Add(s, p.Default)
			}
		}
		n.Add(s, s.Def.Body)
	}
	n.refuseCircles()
	n.sortMessages(files)
	return n
}

func (n *Names) newScope(f *load.File, def *ast.DefExpr) *Scope {
	budget.Poll(n.Context)
	s := &Scope{File: f, Def: def, file: n.files[f], byName: map[string]*Variable{}}
	n.Scopes = append(n.Scopes, s)
	return s
}

// declare makes the scopes of a file.
func (n *Names) declare(f *load.File, hosts []string) {
	own := &file{functions: map[string]*Scope{}, hosts: hosts, uses: map[*ast.CallExpr][]load.Use{}}
	own.incomplete = f.Broken && strings.Contains(f.Text(), "@")
	n.files[f] = own
	own.top = n.newScope(f, nil)
	for _, use := range f.Uses {
		own.uses[use.Call] = append(own.uses[use.Call], use)
	}
	for x := range node.TopLevel(f.Tree.Items) {
		def, ok := x.(*ast.DefExpr)
		if !ok {
			continue
		}
		s := n.newScope(f, def)
		for _, p := range def.Params {
			v := s.Variable(p.Name.Name)
			v.IsParam, v.IsPassed = true, true
			s.Params = append(s.Params, v)
		}
		own.defined = append(own.defined, s)
		n.callees[def.Name] = Callee{Function: Function{Def: s}}
		if first := own.functions[def.Name.Name]; first != nil {
			n.report(s, def.Name.At, "%s is already defined, on %s",
				wording.Shorten(def.Name.Name), f.LineName(first.Def.DefAt.Start))
		} else {
			own.functions[def.Name.Name] = s
		}
	}
}

// mostImported bounds the functions that all files import together, which could be their number times that of
// the files.
const mostImported = 1 << 20

// importInto adds the functions that a file imports to its own.
func (n *Names) importInto(f *load.File) {
	own, done := n.files[f], map[*load.File]bool{f: true}
	for _, use := range f.Uses {
		if use.Call.Name.Name != lexicon.Import || done[use.File] {
			continue
		}
		from := n.files[use.File]
		done[use.File] = true
		if from == nil {
			own.incomplete = true
			continue
		}
		own.incomplete = own.incomplete || use.File.Broken
		n.imported += len(from.defined)
		if n.imported > mostImported {
			own.incomplete = true
			n.report(own.top, use.Call.Span(), "the files import over a million functions between them, "+
				"which is more than can be followed").Rule = RuleFile
			return
		}
		for _, s := range from.defined {
			budget.Poll(n.Context)
			switch name, other := s.Def.Name.Name, own.functions[s.Def.Name.Name]; {
			case other == nil:
				own.functions[name] = s
			case other.File != f && other.File != s.File:
				n.report(own.top, use.Call.Span(), "%s is defined both in %s and in %s; "+
					"rename one, or define it here too", wording.Shorten(name), other.File.Name(), s.File.Name())
			}
		}
	}
}

// LocalsAt returns the variables of the arrows around a place, the innermost last.
func (s *Scope) LocalsAt(at source.Pos) []*Variable {
	return slices.DeleteFunc(slices.Clone(s.locals), func(v *Variable) bool {
		return at < v.Within.Start || v.Within.End < at
	})
}

// Add resolves one more piece of source as if it stood in s, where the given variables
// are local. An editor needs that for what is half typed.
func (n *Names) Add(s *Scope, root ast.Node, locals ...*Variable) {
	roles := map[*ast.Ident]Role{} // noted at the parent, until the walk gets to the name
	var visit func(ast.Node) bool
	// within resolves a body in which the names are variables of their own.
	within := func(body ast.Expr, role Role, names ...*ast.Ident) {
		outer := locals
		for _, name := range names {
			if name != nil {
				v := &Variable{Name: name.Name, Scope: s, IsLocal: true, Within: name.At.To(body.Span())}
				locals, s.locals = append(locals, v), append(s.locals, v)
				n.use(v, name, role)
			}
		}
		ast.Inspect(body, visit)
		locals = outer
	}
	arguments := func(args []ast.Expr, named []ast.NamedArg) {
		for _, arg := range args {
			ast.Inspect(arg, visit)
		}
		for _, arg := range named {
			ast.Inspect(arg.Value, visit)
		}
	}
	visit = func(x ast.Node) bool {
		budget.Poll(n.Context)
		switch x := x.(type) {
		case *ast.Hole:
			if node.HasTwoMeanings(x) {
				n.use(s.Variable(x.Name.Name), x.Name, Read)
			}
		case *ast.AssignExpr:
			roles[x.Name] = Assign
			if len(x.Indexes) > 0 {
				roles[x.Name] = AssignItem
			}
		case *ast.ForExpr:
			if len(locals) == 0 {
				roles[x.Key], roles[x.Var] = Assign, Assign
				break
			}
			// An arrow assigns none of the variables around it.
			ast.Inspect(x.Over, visit)
			within(x.Body, Assign, x.Key, x.Var)
			ast.Inspect(x.Else, visit)
			return false
		case *ast.ArrowExpr:
			within(x.Body, Declare, x.Var)
			return false
		case *ast.Field, *ast.DefExpr:
			return false
		case *ast.Call:
			arguments(x.Args, x.Named)
			n.dotCall(s, x)
			return false
		case *ast.CallExpr:
			arguments(x.Args, x.Named)
			if x.Block != nil {
				ast.Inspect(x.Block, visit)
			}
			n.atCall(s, x)
			return false
		case *ast.Ident:
			for _, v := range slices.Backward(locals) {
				if v.Name == x.Name {
					n.use(v, x, roles[x])
					return true
				}
			}
			n.use(s.Variable(x.Name), x, roles[x])
		}
		return true
	}
	ast.Inspect(root, visit)
}

func (n *Names) use(v *Variable, name *ast.Ident, role Role) {
	budget.Poll(n.Context)
	n.variables[name] = v
	v.Uses = append(v.Uses, Use{name, role})
	v.roles |= 1 << role
}

// Top returns the scope of the top level of a template.
func (n *Names) Top(f *load.File) *Scope { return n.files[f].top }

// Top returns the scope of the top level of the file that s is in.
func (s *Scope) Top() *Scope { return s.file.top }

// Variable returns the variable that a name means. It is nil for the name of a field, a function or an argument,
// and inside a definition that is not at the top level, which is a syntax error.
func (n *Names) Variable(name *ast.Ident) *Variable { return n.variables[name] }

// Callee returns what the call with the given name calls. For the name of a definition it is that function.
func (n *Names) Callee(name *ast.Ident) Callee { return n.callees[name] }

func (n *Names) report(s *Scope, at source.Span, format string, args ...any) *source.Diagnostic {
	d := &source.Diagnostic{File: s.File.File, Span: at, Rule: RuleCall, Via: s.File.Via}
	d.Message = fmt.Sprintf(format, args...)
	if len(n.Faults) <= mostFaults {
		n.Faults = append(n.Faults, d)
	}
	return d
}
