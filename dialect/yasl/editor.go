package yasl

import (
	"cmp"
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/internal/editor"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/source"
)

// describeSource describes a program to an editor, however broken it is.
func describeSource(r *syntax.Reader, config source.CheckConfig) *editor.Source {
	scanLoosely(r)
	s := editor.New(r)
	data := &editor.Data{Rows: true, Types: map[host.Kind]string{
		host.Null: "blank", host.Bool: "boolean", host.Int: "number", host.Float: "number",
		host.String: "text", host.List: "table", host.Fields: "record",
	}}
	functions := append(definedFunctions(s), editor.Hosts(config)...)
	for _, f := range builtinRows() {
		functions = append(functions, editor.Builtin(f.signature, f.doc))
	}
	isFunction := map[string]bool{}
	for _, f := range functions {
		isFunction[f.Name] = true
	}
	var (
		top               = data.Inputs(config)
		scope             = top
		margin            int // of the present function's first line
		inHeader, inArrow bool
	)
	for i := range s.Code {
		t, before, here := s.At(i), s.At(i-1), scope
		switch {
		case t.Kind == tokNL:
			inHeader, inArrow = s.At(i+1).Is("function"), false
			if indent := int(t.Span.End - t.Span.Start); inHeader {
				scope, margin = data.Scope(), indent
			} else if indent <= margin {
				scope = top
			}
		case before.Is(".") && (t.Kind == tokName || t.Kind == tokField || t.Kind == tokDollar):
			owner := s.At(i - 2).Value
			s.Member(i, owner)
			t.Visible = func() []editor.Symbol { return append(owner.Words(), editor.Keywords(fields)...) }
		case t.Is("$"):
			t.Value = scope.Mention("$", t.Span)
		case t.Is(":=", "="):
			before.Value.Define()
		case t.Is("->"):
			inArrow = true
		case t.Kind != tokName:
			s.Subscript(i)
		case inHeader && !before.Is("function"):
			t.Class, t.Value = editor.Parameter, scope.Mention(t.Text, t.Span)
			t.Value.Class, t.Value.Detail, t.Visible = editor.Parameter, "morph", scope.Words
			t.Value.Define()
		default:
			t.Value = scope.Mention(t.Text, t.Span)
			if inArrow && t.Inside < 0 && before.Is("->", ",") {
				t.Value.Define()
			}
			t.Value.Detail = cmp.Or(t.Value.Detail, "morph")
			if before.Is("<", "$fun") || s.At(i+1).Is("?") || isFunction[t.Text] && t.Value.Class != editor.Parameter {
				t.Class = editor.Function
			}
			isInvoked := t.Class == editor.Function && before.Is("<", "function", "end")
			t.Visible = func() []editor.Symbol {
				// A function's name is a variable that starts with that function, unless it is given something else.
				variables := slices.DeleteFunc(here.Words(), func(v editor.Symbol) bool {
					isUnset := v.Defined.End == 0 && v.Doc == "" // neither assigned nor in the data
					return isFunction[v.Name] && v.Class != editor.Parameter && (isInvoked || isUnset)
				})
				return slices.Concat(variables, functions, editor.Keywords(reserved))
			}
		}
	}
	return s
}

func definedFunctions(s *editor.Source) (functions []editor.Symbol) {
	for i, t := range s.Code {
		if t.Kind == tokName && s.At(i-1).Kind == tokKeyword && s.At(i-1).Is("function") {
			last := i
			for s.At(last+1).Kind == tokName {
				last++
			}
			f := editor.Symbol{Name: t.Text, Class: editor.Function, Defined: t.Span}
			f.Detail = "<" + s.File.Slice(t.Span.To(s.At(last).Span)) + ">"
			functions = append(functions, f)
		}
	}
	return functions
}

// scanLoosely is scan without its checks for errors, so that it reads a broken line to the end.
// Each line of code starts with a tokNL that spans its margin.
func scanLoosely(r *syntax.Reader) {
	ok := r.Fits(r.Limits)
	for margin, code := range sourceLines(r.File) {
		if !strings.HasPrefix(r.File.Slice(code), "//") {
			ok = ok && r.Keep(syntax.Token{Kind: tokNL, Span: margin})
		}
		ok = ok && scanPieces(r, code)
	}
}

// scanPieces reads a line or a hole. It cuts strings and words at their holes, and the ? off a name.
func scanPieces(r *syntax.Reader, span source.Span) bool {
	ok := true
	keep := func(kind syntax.Kind, start, end source.Pos) {
		piece := source.Span{Start: start, End: end}
		ok = ok && (start == end || r.Keep(syntax.Token{Kind: kind, Text: r.File.Slice(piece), Span: piece}))
	}
	var prev syntax.Token
	for t := range lineLexer().Scan(r.File.Slice(span), span.Start) {
		if t.Is(`"`) { // the string is not closed
			t.Kind, t.Span.End = tokString, span.End
		}
		t.Kind = classify(t, prev, false, true)
		text, from, end := r.File.Text(), t.Span.Start, t.Span.End
		if t.Kind == tokOp {
			t.Kind, end = tokName, end-1
		}
		for at := from; at < end && t.Kind != syntax.Comment && t.Kind != syntax.Foreign; at++ {
			if text[at] == '\\' {
				at++
			} else if text[at] == '{' {
				closer := end
				if n := strings.IndexAny(text[at+1:end], `{}"`); n >= 0 {
					closer = at + 1 + source.Pos(n)
				}
				keep(t.Kind, from, at)
				keep("Open", at, at+1)
				ok = ok && scanPieces(r, source.Span{Start: at + 1, End: closer})
				from, at = closer, closer-1
				if closer < end && text[closer] == '}' {
					from++
					keep("Close", closer, from)
				}
			}
		}
		keep(t.Kind, from, end)
		keep(tokOp, end, t.Span.End)
		prev = t
		if !ok || t.Span.End == span.End {
			break
		}
	}
	return ok
}
