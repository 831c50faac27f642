package infer

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/lint"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/lexicon"
	"github.com/sscript-lang/sscript/internal/simple/node"
	"github.com/sscript-lang/sscript/internal/simple/resolve"
	"github.com/sscript-lang/sscript/source"
)

// An editor keeps what only an editor asks for.
type editor struct {
	types       map[ast.Node]Type
	states      map[source.Pos]state // from each of these places on
	definitions map[*ast.Ident]*definition
	cells       *trie[cell] // at the end of the template
}

func newEditor() *editor {
	return &editor{
		types: map[ast.Node]Type{}, states: map[source.Pos]state{}, definitions: map[*ast.Ident]*definition{},
	}
}

// noteArgument keeps what a call gives a parameter, which an editor shows inside the function.
func (a *analyzer) noteArgument(param *resolve.Variable, v value) {
	if a.Editor {
		target := a.track(param)
		target.arguments = target.arguments.join(v)
	}
}

// argument returns the value of a parameter when its function is followed on its own.
func (a *analyzer) argument(param *resolve.Variable) value {
	v := a.track(param).arguments
	if v.kinds != 0 {
		return v
	}
	v = a.unknownArgument
	if a.Editor {
		v.inputs = []*dataPart{a.dataParts.New()} // so that the fields which the function reads are known
	}
	return v
}

// A definition says which assignments a variable's value may come from: the one at name, or those of
// either of two other definitions. Loops make cycles of them.
type definition struct {
	name   *ast.Ident
	either [2]*definition
}

func (d *definition) or(e *definition) *definition {
	if d == nil || e == nil || d == e {
		return cmp.Or(d, e)
	}
	return &definition{either: [2]*definition{d, e}}
}

// note keeps the value of a node.
func (a *analyzer) note(n ast.Node, v value) {
	if a.editor != nil && !a.NoTypeOf {
		a.editor.types[n] = Type{a, v, a.now}
	}
}

// mark keeps the state from a place on.
func (a *analyzer) mark(at source.Pos) {
	if a.editor != nil {
		a.editor.states[at] = a.now
	}
}

// A Type is what a value may be at one place. The zero Type is unknown.
type Type struct {
	a     *analyzer
	value value
	state state
}

// TypeOf returns the type of an expression, of a name that is assigned, or of an
// [ast.PostfixExpr] up to and including the given [ast.Suffix]. It needs [Options.Editor].
func (r *Result) TypeOf(n ast.Node) Type {
	if x, ok := n.(ast.Expr); ok { // it may have been followed as a part of a longer chain
		if links := r.a.names.Chain(x).Links; len(links) > 0 {
			n = links[len(links)-1].Step
		} else {
			n = node.Unparen(x)
		}
	}
	return r.a.editor.types[n]
}

// TypeAt returns the type that x would have at a place in the template. X may come from another
// tree, such as that of the text before a dot in a hole that is half typed. It needs [Options.Editor].
func (r *Result) TypeAt(at source.Pos, x ast.Expr) Type {
	a := r.a
	reported := len(a.Findings)
	a.frame, a.now, a.startWork = newFrame(r.scopeAt(at), nil), r.stateAt(at), a.Work
	kept := a.editor
	a.editor = newEditor() // x's places are not the template's
	a.names.Add(a.scope, x, a.scope.LocalsAt(at)...)
	t := Type{a: a, value: a.eval(x)}
	t.state, a.editor, a.Findings = a.now, kept, a.Findings[:reported]
	return t
}

// scopeAt returns the definition that a place of the template is in, or else its top level.
// Like every place that an editor asks about, it is in the file that was analyzed, not in one that this uses.
func (r *Result) scopeAt(at source.Pos) *resolve.Scope {
	for _, s := range r.a.main.scope.Definitions() {
		if s.Def.Parens.Start < at && at <= s.Def.Body.EndAt.Start {
			return s
		}
	}
	return r.a.main.scope
}

func (r *Result) stateAt(at source.Pos) (s state) {
	latest, scope := source.Pos(-1), r.scopeAt(at)
	for from, candidate := range r.a.editor.states {
		if latest < from && from <= at && r.scopeAt(from) == scope {
			latest, s = from, candidate
		}
	}
	return s
}

// A Variable is a name with its type at some place.
type Variable struct {
	Name  string
	Type  Type
	Input bool // no assignment comes before the place
}

// VariablesAt returns, by name, the variables that may be set at a place: those assigned before it, and
// the sample's inputs or else the names that the template reads as inputs. It needs [Options.Editor].
func (r *Result) VariablesAt(at source.Pos) []Variable {
	a, s, scope := r.a, r.stateAt(at), r.scopeAt(at)
	inputs := map[string]bool{}
	for _, name := range a.Names() {
		name = lexicon.Normal(name)
		if lexicon.IsWord(name) && a.track(scope.Variable(name)).given {
			inputs[name] = true
		}
	}
	for name, read := range r.Reads {
		isInput := read.Early && a.names.Variable(name).Scope.File == scope.File && a.variable(name).given
		if isInput && lexicon.IsWord(name.Name) && a.track(scope.Variable(name.Name)).given {
			inputs[name.Name] = true
		}
	}
	known := map[string]Variable{} // an arrow's variable takes the place of one that it hides
	for _, resolved := range slices.Concat(scope.Variables, scope.LocalsAt(at)) {
		v := a.track(resolved)
		if b := a.binding(s, v); b.set || inputs[v.name] && !resolved.IsLocal {
			known[v.name] = Variable{v.name, Type{a, b.value, s}, !b.set}
		}
	}
	return slices.SortedFunc(maps.Values(known), func(x, y Variable) int { return cmp.Compare(x.Name, y.Name) })
}

// AsName returns a table's header as a name finds it, first_name for "First Name".
// A header that is a name already, or cannot be made one, is returned as it is.
func AsName(header string) string {
	words := strings.Fields(strings.ToLower(strings.ReplaceAll(header, "-", " ")))
	if name := strings.Join(words, "_"); !lexicon.IsWord(header) && lexicon.IsWord(name) {
		return name
	}
	return header
}

// Assignments returns the names, in assignments and for loops, whose value a read
// of a variable may see, in source order. It needs [Options.Editor].
func (r *Result) Assignments(read *ast.Ident) (names []*ast.Ident) {
	seen := map[*definition]bool{nil: true}
	for todo := []*definition{r.a.editor.definitions[read]}; len(todo) > 0; {
		d := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		if seen[d] {
			continue
		}
		seen[d] = true
		todo = append(todo, d.either[:]...)
		if d.name != nil {
			names = append(names, d.name)
		}
	}
	slices.SortFunc(names, func(x, y *ast.Ident) int { return cmp.Compare(x.At.Start, y.At.Start) })
	return slices.Compact(names)
}

// Kinds returns the types that the value may have: all of them if nothing is known.
func (t Type) Kinds() builtin.Type { return cmp.Or(t.value.kinds, builtin.Any) }

// Doc returns the description that the contract has for the value, or "".
func (t Type) Doc() string { return t.value.doc }

// Item returns the type of a vector's items.
func (t Type) Item() Type {
	if t.a != nil {
		t.a.now = t.state
		t.value = t.a.anyItem(t.value)
	}
	return t
}

// Field returns the type of a record's field.
func (t Type) Field(name string) Type {
	if t.a != nil {
		t.a.now = t.state
		t.value = t.a.findField(t.value, name).value
	}
	return t
}

// Fields returns the names of a record's fields: those in the sample
// data, or without any, those that the template reads from it somewhere.
func (t Type) Fields() []string {
	names := slices.Clone(fieldNames(t.value))
	if len(t.value.inputs) == 0 {
		return names
	}
	for _, input := range t.value.inputs {
		for name := range input.Parts {
			if name != lint.Items {
				names = append(names, name)
			}
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// Literals returns those that may have made the record, in any file and in no order.
func (t Type) Literals() (literals []*ast.RecordLit) {
	if t.a == nil {
		return nil
	}
	for key, s := range t.a.shapes {
		var makers []ast.Expr
		switch n := key.node.(type) {
		case *ast.RecordLit:
			makers = append(makers, n)
		case *ast.VectorLit: // its rows share a shape
			makers = n.Items
		}
		for _, x := range makers {
			if literal, ok := x.(*ast.RecordLit); ok && slices.Contains(t.value.records, s) {
				literals = append(literals, literal)
			}
		}
	}
	return literals
}

// String words the type: "number", "string or trivial", "vector of record {name, price}", "unknown".
func (t Type) String() string { return t.words(3) }

func (t Type) words(depth int) string {
	const mostShown = 8
	if t.Kinds() == builtin.Any {
		return "unknown"
	}
	names := t.Kinds().Names()
	for i, name := range names {
		if name == "vector" && depth > 0 && t.Item().Kinds() != builtin.Any {
			items := t.Item().words(depth - 1)
			if len(t.Item().Kinds().Names()) > 1 {
				items = "(" + items + ")"
			}
			names[i] += " of " + items
		}
		if fields := t.Fields(); name == "record" && len(fields) > 0 {
			if len(fields) > mostShown {
				fields = append(fields[:mostShown], "…")
			}
			names[i] += " {" + strings.Join(fields, ", ") + "}"
		}
	}
	return strings.Join(names, " or ")
}
