package convert

import (
	"cmp"
	"maps"
	"strings"
	"text/template/parse"
)

// A scope is what the names of Go's template mean at one place in it.
type scope struct {
	engine    Engine
	dot       expr
	variables map[string]expr // by Go's names, with "$" for the template's argument
	functions map[string]bool // the program's own that have been called so far; all scopes of a set share it

	unit      *unit
	template  *template       // whose nodes these are; not the unit's if its text is put in place of a call
	live      map[string]bool // our variables that are still needed here
	declared  map[string]bool // Go's variables that this very block has declared
	loop      *loop           // the nearest range, or nil
	otherwise *loop           // the else of a range inside that one, or nil
}

// A unit is a function or the rest of a file. All of it shares one set of variables.
type unit struct {
	*template
	page        *page
	openComment string            // how the page's comment starts that the last text has left open
	invoking    []*template       // those whose call is being put together
	slots       map[string]string // the names of the parameters
	reserved    map[string]bool   // what no new variable may be named
	used        map[string]bool   // the names of all its variables so far
}

// fail gives up on the file, since the node cannot be converted.
func (s *scope) fail(n parse.Node, format string, args ...any) {
	panic(refusal{s.template.file.diagnostic(int(n.Position()), format, args...)})
}

// inner returns the scope of a block inside s.
func (s *scope) inner() *scope {
	inner := *s
	inner.variables, inner.live, inner.declared = maps.Clone(s.variables), maps.Clone(s.live), map[string]bool{}
	return &inner
}

// fresh returns a name like the given one for a variable that is needed until the scope ends.
func (s *scope) fresh(like string) string {
	name := freeName(like, func(name string) bool { return s.live[name] || s.unit.reserved[name] })
	s.live[name], s.unit.used[name] = true, true
	return name
}

// flag returns a name like the given one that no other variable of the unit has, or will have.
func (s *scope) flag(like string) string {
	name := freeName(like, func(name string) bool { return s.unit.used[name] || s.unit.reserved[name] })
	s.unit.reserved[name] = true
	return name
}

// target returns our name for a variable that a pipeline declares or assigns.
func (s *scope) target(pipe *parse.PipeNode, v *parse.VariableNode) string {
	name := v.Ident[0]
	if _, ok := s.variables[name]; pipe.IsAssign && !ok {
		s.fail(v, "the variable %s is assigned, but has not been declared", name)
	}
	if !pipe.IsAssign && !s.declared[name] {
		like := cmp.Or(strings.Trim(name, "$_"), "unused")
		s.variables[name], s.declared[name] = variable(s.fresh(like)), true
	}
	return s.variables[name].text
}

// operand returns the one operand that a pipeline consists of, or nil.
func operand(pipe *parse.PipeNode) parse.Node {
	if pipe == nil || len(pipe.Cmds) != 1 || len(pipe.Cmds[0].Args) != 1 {
		return nil
	}
	if inner, ok := pipe.Cmds[0].Args[0].(*parse.PipeNode); ok && len(inner.Decl) == 0 {
		return operand(inner)
	}
	return pipe.Cmds[0].Args[0]
}

// pipeOf returns a pipeline of one command.
func pipeOf(at parse.Pos, args ...parse.Node) *parse.PipeNode {
	command := &parse.CommandNode{NodeType: parse.NodeCommand, Pos: at, Args: args}
	return &parse.PipeNode{NodeType: parse.NodePipe, Pos: at, Cmds: []*parse.CommandNode{command}}
}

func listOf(nodes ...parse.Node) *parse.ListNode {
	return &parse.ListNode{NodeType: parse.NodeList, Nodes: nodes}
}

// steadyChain converts a pipeline that only reads fields of the dot, or of a variable that is never assigned.
// It gives the same whenever it is read, and so needs no variable. That is not so if a field may be a method.
func (s *scope) steadyChain(pipe *parse.PipeNode) (x expr, ok bool) {
	var fields []string
	switch n := operand(pipe).(type) {
	case *parse.DotNode:
		x, ok = s.dot, true
	case *parse.FieldNode:
		x, fields, ok = s.dot, n.Ident, true
	case *parse.VariableNode:
		x, ok = s.variables[n.Ident[0]]
		fields, ok = n.Ident[1:], ok && !s.template.assigned[n.Ident[0]]
	}
	for _, name := range fields {
		x = x.field(name)
	}
	return x, ok && !x.mayCall
}
