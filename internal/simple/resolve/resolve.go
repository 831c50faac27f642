// Package resolve says what each name in a template means: which variable, or which function.
// The interpreter, the checker and the editor all ask it, so none of them looks a name up by its spelling.
package resolve

import (
	"slices"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/source"
)

// A Scope is a set of variables. All the holes of a template share one.
type Scope struct {
	Variables []*Variable // in the order of their first use
	byName    map[string]*Variable
}

// A Variable is one name in one scope. Until it is assigned it holds what the data has under that name.
type Variable struct {
	Name string
	Uses []Use // in source order
}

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
)

// Variable returns the variable of a name, which has no uses if the source does not mention it.
func (s *Scope) Variable(name string) *Variable {
	v := s.byName[name]
	if v == nil {
		v = &Variable{Name: name}
		s.byName[name], s.Variables = v, append(s.Variables, v)
	}
	return v
}

// A Callee is what a call calls. It is the zero Callee if there is no such function.
type Callee struct {
	Host  bool            // a function of the host's
	Forms []*builtin.Func // otherwise the built-in functions of the name, whatever arguments they take
}

// Has reports whether the callee is built in, and one of its forms passes the test.
func (c Callee) Has(test func(*builtin.Func) bool) bool { return slices.ContainsFunc(c.Forms, test) }

// Names is what the names of one template mean.
type Names struct {
	Top    *Scope
	Faults source.ErrorList // the calls that are refused before a run

	file      *source.File
	hosts     []string
	variables map[*ast.Ident]*Variable
}

// RuleCall is the checker's rule for a call that is refused.
const RuleCall = "call"

// Template resolves a template, which may be broken. The host's functions have the given names.
func Template(tree *ast.Template, hosts []string) *Names {
	n := &Names{
		Top:  &Scope{byName: map[string]*Variable{}},
		file: tree.File, hosts: hosts, variables: map[*ast.Ident]*Variable{},
	}
	n.Add(tree)
	return n
}

// Add resolves one more piece of source as if it stood in the template. An editor needs that for what is half typed.
func (n *Names) Add(root ast.Node) {
	roles := map[*ast.Ident]Role{} // noted at the parent, until the walk gets to the name
	var visit func(ast.Node) bool
	visit = func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.AssignExpr:
			if roles[node.Name] = Assign; len(node.Indexes) > 0 {
				roles[node.Name] = AssignItem
			}
		case *ast.ForExpr:
			roles[node.Var] = Assign
		case *ast.Field:
			return false
		case *ast.Call:
			n.judge(node)
			for _, arg := range node.Args {
				ast.Inspect(arg, visit)
			}
			return false
		case *ast.Ident:
			v := n.Top.Variable(node.Name)
			n.variables[node], v.Uses = v, append(v.Uses, Use{node, roles[node]})
		}
		return true
	}
	ast.Inspect(root, visit)
}

// Variable returns the variable that a name means. It is nil for the name of a field or function.
func (n *Names) Variable(name *ast.Ident) *Variable { return n.variables[name] }

// Function returns what a call of the given name calls. The host's functions win over the built-in ones.
func (n *Names) Function(name string) Callee {
	if slices.Contains(n.hosts, name) {
		return Callee{Host: true}
	}
	return Callee{Forms: builtin.Lookup(name)}
}

// judge refuses a call of a function that does not exist, or that cannot take so many arguments.
func (n *Names) judge(call *ast.Call) {
	name := call.Name.Name
	callee := n.Function(name)
	if callee.Host || callee.Has(func(f *builtin.Func) bool { return f.Takes(len(call.Args)) }) {
		return
	}
	d := &source.Diagnostic{File: n.file, Span: call.Name.At, Rule: RuleCall, Message: builtin.Refusal(name, len(call.Args), n.hosts)}
	if callee.Forms == nil {
		if _, ours := builtin.Instead(name, len(call.Args), n.hosts); ours != "" {
			d.Fix = n.file.Replace(call.Name.At, ours)
		}
	}
	n.Faults = append(n.Faults, d)
}
