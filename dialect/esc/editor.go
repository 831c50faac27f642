package esc

import (
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/dialect/internal/editor"
	"github.com/sscript-lang/sscript/internal/budget"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/source"
)

// described is the library. A test holds the manual's table to it.
var described = [][]string{
	{"print(x)", "writes any value as one line, with text as its codes"},
	{"say(text)", "writes text as one line of UTF-8"},
	{"is_void(x)", "is_number(x)", "is_array(x)", "is_map(x)", "1 if x has that type, or else 0"},
	{"count(x)", "len(x)", "the number of elements or entries; 0 for void and 1 for the rest"},
	{"int(x)", "the whole part of a number, or else void"},
	{"to_number(text)", "the decimal number that the text starts with, or else void"},
	{"to_string(x)", `text: fractions to 8 digits, text inside double quotes, [ 1, 2 ], { "a":1 }`},
	{"keys(m)", "values(m)", "the keys or the values of a map, as an array"},
	{"exists(m, k)", "1 if the map has that key, or else 0"},
	{"reverse(a)", "the array backwards"},
	{"sort(a)", "order(a)", "the elements, or their indexes, in ascending and stable order"},
	{"mid(a, p, n)", "n elements from p, as a[p, n] does"},
	{"ToUpper(s)", "ToLower(s)", "the text in that case"},
	{"replace(s, old, new)", "the text with new in place of each old"},
	{"GetSysTime()", "a map of year, month, day, hour, minute and second"},
	{"IsDate(x)", "IsTime(x)", "whether a map has year, month and day; for a time also hour, minute and second"},
	{"rand()", "a whole number from 0 to 32767, repeatable with --seed"},
	{"sin(x)", "cos(x)", "tan(x)", "asin(x)", "acos(x)", "atan(x)", "atan2(y, x)", "trigonometry in radians, as in C"},
	{"sinh(x)", "cosh(x)", "tanh(x)", "asinh(x)", "acosh(x)", "atanh(x)", "the hyperbolic functions and their inverses, as in C"},
	{"exp(x)", "exp2(x)", "log(x)", "log2(x)", "log10(x)", "pow(x, y)", "sqrt(x)", "cbrt(x)", "powers, logarithms and roots, as in C"},
}

// Tokens describes a program to an editor, however broken it is. It fails only if the context of config ends.
func Tokens(src string, config CheckConfig) (_ []source.Token, err error) {
	defer budget.Stopped("reading", "", &err)
	r := syntax.NewReader(config.Context, "", src, config.Limits)
	scan(r)
	d := &describer{Source: editor.New(r), config: config, data: &editor.Data{Types: map[host.Kind]string{
		host.Null: "void", host.Bool: "number", host.Int: "number", host.Float: "number", host.String: "array", host.List: "array", host.Fields: "map",
	}}}
	d.globals, d.members = d.data.Inputs(config), d.data.Scope()
	open := []extent{{locals: d.data.Inputs(config), instance: d.data.Scope(), params: -2, end: len(d.Code)}}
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
		case t.Is("=", "+=", "-=", "*=", "/=", "%="):
			d.At(i - 1).Value.Define()
		case d.opensFunction(i):
			open = append(open, d.function(i, in, len(open) == 1))
		default:
			d.Subscript(i)
		}
	}
	return d.Tokens(), nil
}

// A describer finds the scope of each name from the tokens around it.
type describer struct {
	*editor.Source
	config  CheckConfig
	data    *editor.Data
	globals *editor.Name
	members *editor.Name // the methods of all instances, as it is not known which one a map is
}

// An extent is a function or the top level, with the indexes of the "(" of its parameters and of its last token.
type extent struct {
	locals, instance *editor.Name
	params, end      int
}

// opensFunction reports whether token i is the "(" of "@(", "#f(", "#.f(", "#:f(" or, at the top level, "f(…) {".
func (d *describer) opensFunction(i int) bool {
	t, before := d.At(i), d.At(i-1)
	return t.Is("(") && (before.Is("@") || before.Kind == kindName && (d.isMarked(i-1) || t.Inside < 0 && d.At(t.Closer+1).Is("{")))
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

// endsValue reports whether a "." or ":" after token i is tied to it, and so is no prefix of a name.
func (d *describer) endsValue(i int) bool {
	t := d.At(i)
	isHead := t.Is(")") && isKeyword(d.At(t.Inside-1).Token, "if", "while", "for", "switch")
	return endsOperand(t.Token) && !isHead && !t.Is("}") && (t.Class != editor.Keyword || t.Is("self", "void"))
}

func (d *describer) name(i int, in extent) {
	t, before, after := d.At(i), d.At(i-1), d.At(i+1)
	isCall, inFor := after.Is("("), d.At(t.Inside-1).Is("for")
	if isCall {
		t.Class = editor.Function
	}
	switch isSlice := d.At(i-2).Is("[") && d.endsValue(i-3); {
	case inFor && t.Is("in") && d.endsValue(i-1):
		t.Class = editor.Keyword
	case before.Is(".") && d.endsValue(i-2):
		owner := d.At(i - 2).Value
		if d.Member(i, owner); !owner.IsSampled() {
			t.Visible = func() []source.Symbol { return functionsFirst(owner.Words(), d.members.Words()) }
		}
	case before.Is("."):
		d.Member(i, in.instance)
		t.Visible = func() []source.Symbol { return functionsFirst(in.instance.Words(), d.members.Words()) }
	case t.Inside == in.params && (before.Is("(", ",") || before.Is("&") && d.At(i-2).Is("(", ",")):
		t.Class, t.Value, t.Visible = editor.Parameter, in.locals.Mention(t.Text, t.Span), in.locals.Words
		t.Value.Class = editor.Parameter
		t.Value.Define()
	case before.Is(":") && !d.endsValue(i-2) && !d.At(i-2).Is("default") && !isSlice,
		i < d.At(in.params).Closer, // in a default value
		d.opensFunction(i+1) && !d.isMarked(i):
		t.Value = d.globals.Mention(t.Text, t.Span)
		t.Visible = func() []source.Symbol { return functionsFirst(d.globals.Words(), d.library()) }
	default:
		if !isCall || before.Is("#") {
			t.Value = in.locals.Mention(t.Text, t.Span)
		}
		if inFor && t.Inside == i-1 && after.Is("in", ":") || before.Is("!") && d.At(i-2).Is(")") && d.endsValue(i-2) {
			t.Value.Define()
		}
		t.Visible = func() []source.Symbol {
			outer := slices.DeleteFunc(slices.Concat(in.instance.Words(), d.globals.Words(), d.library()), isNoFunction)
			if isCall {
				return functionsFirst(in.locals.Words(), outer)
			}
			return slices.Concat(d.typed(in.locals.Words(), t), outer, editor.Keywords(reserved))
		}
	}
}

func (d *describer) library() []source.Symbol {
	return append(editor.Hosts(d.config), editor.Builtins(described)...)
}

func isNoFunction(s source.Symbol) bool { return s.Class != editor.Function }

// functionsFirst joins two lists as a call sees them, which passes over what is no function.
func functionsFirst(near, far []source.Symbol) []source.Symbol {
	return slices.Concat(slices.DeleteFunc(slices.Clone(near), isNoFunction), far, near)
}

// mostTyped is the size of the largest source that is checked for the types of its variables.
const mostTyped = 32 << 10

// typed gives locals the types that the checker finds: the one at t for its own variable, and for the others all that they have anywhere.
func (d *describer) typed(locals []source.Symbol, t *editor.Token) []source.Symbol {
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
	c.seen = map[source.Pos]types{}
	for _, fn := range c.functions {
		c.follow(fn)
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
			locals[i].Detail = known.words("void", "number", "array", "map", "lambda")
		}
	}
	return locals
}

// note records for an editor that the variable at a place holds a.
func (w *walker) note(a fact, at source.Span) {
	if w.seen != nil && w.reporting {
		w.seen[at.End] |= a.types
	}
}
