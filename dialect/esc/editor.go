package esc

import (
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/internal/editor"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/source"
)

// describeSource describes a program to an editor, however broken it is.
func describeSource(r *syntax.Reader, config source.CheckConfig) *editor.Source {
	scan(r)
	d := &describer{Source: editor.New(r), config: config, definitions: definitions(r.Tokens)}
	d.data.Types = map[host.Kind]string{
		host.Null: "void", host.Bool: "number", host.Int: "number", host.Float: "number",
		host.String: "array", host.List: "array", host.Fields: "map",
	}
	d.globals, d.members = d.data.Inputs(config), d.data.Scope()
	const noParams = -2 // neither the index of a token, nor the -1 of Token.Inside
	open := []extent{{locals: d.data.Inputs(config), instance: d.data.Scope(), params: noParams, end: len(d.Code)}}
	for i := range d.Code {
		for open[len(open)-1].end < i {
			open = open[:len(open)-1]
		}
		switch t, in := d.At(i), open[len(open)-1]; {
		case t.Kind == kindName:
			d.name(i, in)
		case t.Is("self"):
			t.Value = in.instance
		case t.Is("..."):
			in.locals.Mention("argv", t.Span).Define()
		case isAssignment(t.Token):
			d.At(i - 1).Value.Define()
		case d.opensFunction(i):
			open = append(open, d.function(i, in, len(open) == 1))
		default:
			d.Subscript(i)
		}
	}
	return d.Source
}

// A describer finds the scope of each name from the tokens around it.
type describer struct {
	*editor.Source
	config      source.CheckConfig
	data        editor.Data
	definitions []int // the result of [definitions], in order
	globals     *editor.Name
	members     *editor.Name // the methods of all instances, as any map may be one of them
}

// An extent is a function or the top level, with the indexes of the "(" of its parameters and of its last token.
type extent struct {
	locals, instance *editor.Name
	params, end      int
}

// opensFunction reports whether token i is the "(" of "@(", "#f(", "#.f(", "#:f(" or, at the top level, "f(…) {".
func (d *describer) opensFunction(i int) bool {
	_, isDefinition := slices.BinarySearch(d.definitions, i-1)
	before := d.At(i - 1)
	return d.At(i).Is("(") && (isDefinition || before.Is("@") || before.Kind == kindName && d.isMarked(i-1))
}

// isMarked reports whether the name at i follows "#", "#." or "#:".
func (d *describer) isMarked(i int) bool {
	return d.At(i-1).Is("#") || d.At(i-1).Is(".", ":") && d.At(i-2).Is("#")
}

// function gives the function whose parameters open at i its signature, and returns its extent.
// The functions inside another are taken to be methods of the same instance.
func (d *describer) function(i int, outer extent, isOutermost bool) extent {
	params := d.At(i)
	inner := extent{d.data.Scope(), outer.instance, i, min(params.Closer, outer.end)}
	if body := d.At(params.Closer + 1); body.Is("{") {
		inner.end = min(body.Closer, outer.end)
	}
	if isOutermost {
		inner.instance = d.data.Scope()
	}
	name := d.At(i - 1)
	if name.Is("@") && d.At(i-2).Is("=") {
		name = d.At(i - 3)
	}
	name.Value.Define()
	if f := name.Value; f != nil && f.Defined == name.Span && params.Closer < len(d.Code) {
		last := d.At(min(params.Closer, i+100)) // default values may hold further functions, to any depth
		f.Class, f.Detail = editor.Function, f.Name+d.File.Slice(params.Span.To(last.Span))
		if d.At(i - 2).Is(".") {
			d.members.Mention(f.Name, name.Span).Symbol = f.Symbol
		}
	}
	return inner
}

// endsValue reports whether token i ends a value. A "." or ":" after it then does not start a name such as .x or :x.
func (d *describer) endsValue(i int) bool {
	t := d.At(i)
	isHead := t.Is(")") && isKeyword(d.At(t.Inside-1).Token, "if", "while", "for", "switch")
	return endsOperand(t.Token) && !isHead && !t.Is("}") && (t.Class != editor.Keyword || t.Is("self", "void"))
}

// name describes the name at i, which is inside a function or the top level.
func (d *describer) name(i int, in extent) {
	t, before, after := d.At(i), d.At(i-1), d.At(i+1)
	isCalled, inFor := after.Is("("), d.At(t.Inside-1).Is("for")
	if isCalled {
		t.Class = editor.Function
	}
	switch isSlice := d.At(i-2).Is("[") && d.endsValue(i-3); {
	case inFor && t.Is("in") && d.endsValue(i-1):
		t.Class = editor.Keyword
	case before.Is(".") && d.endsValue(i-2):
		owner := d.At(i - 2).Value
		d.Member(i, owner)
		if !owner.IsSampled() {
			t.Visible = func() []editor.Symbol { return functionsFirst(owner.Words(), d.members.Words()) }
		}
	case before.Is("."):
		d.Member(i, in.instance)
		t.Visible = func() []editor.Symbol { return functionsFirst(in.instance.Words(), d.members.Words()) }
	case t.Inside == in.params && (before.Is("(", ",") || before.Is("&") && d.At(i-2).Is("(", ",")):
		t.Class, t.Value, t.Visible = editor.Parameter, in.locals.Mention(t.Text, t.Span), in.locals.Words
		t.Value.Class = editor.Parameter
		t.Value.Define()
	case before.Is(":") && !d.endsValue(i-2) && !d.At(i-2).Is("default") && !isSlice,
		i < d.At(in.params).Closer, // in a default value
		d.opensFunction(i+1) && !d.isMarked(i):
		t.Value = d.globals.Mention(t.Text, t.Span)
		t.Visible = func() []editor.Symbol { return functionsFirst(d.globals.Words(), d.library()) }
	default:
		if !isCalled || before.Is("#") {
			t.Value = in.locals.Mention(t.Text, t.Span)
		}
		if inFor && t.Inside == i-1 && after.Is("in", ":") || before.Is("!") && d.At(i-2).Is(")") && d.endsValue(i-2) {
			t.Value.Define()
		}
		t.Visible = func() []editor.Symbol {
			outer := slices.DeleteFunc(slices.Concat(in.instance.Words(), d.globals.Words(), d.library()), isNoFunction)
			if isCalled {
				return functionsFirst(in.locals.Words(), outer)
			}
			return slices.Concat(d.typed(in.locals.Words(), t), outer, editor.Keywords(reserved))
		}
	}
}

func (d *describer) library() []editor.Symbol {
	symbols := editor.Hosts(d.config)
	for _, b := range builtinRows() {
		symbols = append(symbols, b.Symbol)
	}
	return symbols
}

func isNoFunction(s editor.Symbol) bool { return s.Class != editor.Function }

// functionsFirst joins an inner scope and an outer one in the order in which a call
// searches them: a variable that holds no function does not hide an outer function.
func functionsFirst(near, far []editor.Symbol) []editor.Symbol {
	return slices.Concat(slices.DeleteFunc(slices.Clone(near), isNoFunction), far, near)
}

// mostTyped is the size of the largest source that is checked for the types of its variables.
const mostTyped = 32 << 10

// typed gives locals the types that the checker finds. The variable at t gets
// its type at that place, and the others get all the types that they have anywhere.
func (d *describer) typed(locals []editor.Symbol, t *editor.Token) []editor.Symbol {
	src := []byte(d.File.Text())
	if len(src) > mostTyped {
		return locals
	}
	c, err := check("", src, d.config)
	if err != nil { // the fault is most likely in the line that is being typed
		line := d.File.Line(d.File.Position(t.Span.Start).Line)
		for i := line.Start; i < line.End; i++ {
			if !strings.ContainsRune("{}", rune(src[i])) {
				src[i] = ' '
			}
		}
		c, _ = check("", src, d.config)
	}
	found := map[source.Span]types{} // by where the variable is defined
	for _, u := range d.Code {
		if u.Value != nil && u.Kind == kindName && u.Value.Defined.End > 0 {
			found[u.Value.Defined] |= c.seen[u.Span.End]
		}
	}
	if here := c.seen[t.Span.End]; here != 0 && t.Value.Defined.End > 0 {
		found[t.Value.Defined] = here
	}
	for i, v := range locals {
		if known := found[v.Defined]; isNoFunction(v) && known != 0 && known&dataTypes != dataTypes {
			locals[i].Detail = known.name()
		}
	}
	return locals
}
