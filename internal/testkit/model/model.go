// Package model is the model interpreter: a plain tree-walker for Simple-Script, with which the real one must agree.
package model

import (
	"encoding/json"
	"errors"
	"maps"
	"math"
	"slices"
	"strconv"
	"testing/fstest"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/escape"
	"github.com/sscript-lang/sscript/internal/simple/node"
	"github.com/sscript-lang/sscript/source"
)

// A walker is the language as the manual has it, with no thought for speed: it
// walks the tree and builds every value. The interpreter must agree with it.
// Its values are float64, marked, str, *vec, rec and nil. It panics with the span of an error.
type walker struct {
	frame
	fsys  fstest.MapFS
	files map[string]*file
	data  map[string]any
	draw  func(n int) int
}

type (
	str struct {
		s string
		markup
		json bool
	}
	// A markup says where a string is written as it is. The zero value says nowhere.
	markup struct {
		raw      bool        // everywhere
		mode     escape.Mode // under this mode
		fragment bool        // but only in text
		inPlace  bool        // and in the hole that it was made in
		hasData  bool        // it is HTML that data has been written into, or what raw() has made of that
	}
	vec struct {
		items    []any
		readOnly bool
	}
	rec struct {
		names  []string // in their order
		fields map[string]any
	}
	// A marked is a number with its own forms in JSON and in text.
	marked struct {
		x          float64
		json, text string
	}
)

const fuzz = 1e-6

// An Outcome is the text of a run, or the place of its error.
type Outcome struct {
	Text   string
	Failed bool
	File   string
	At     source.Span
}

// Run runs the template that fsys has under name. Draw returns a random number below its argument.
// There is no outcome if the template makes a range that is too large to build.
func Run(fsys fstest.MapFS, name string, data map[string]any, draw func(n int) int) (o Outcome, tooLarge bool) {
	w := &walker{fsys: fsys, files: map[string]*file{}, data: data, draw: draw}
	w.frame = frame{file: w.open(name), vars: map[string]any{}}
	defer func() {
		switch p := recover().(type) {
		case nil:
		case source.Span:
			o = Outcome{Failed: true, File: w.name, At: p}
		default:
			if p != errTooLarge {
				panic(p)
			}
			tooLarge = true
		}
	}()
	return Outcome{Text: w.items(w.tree.Items)}, false
}

// errTooLarge is for a range that the interpreter can start on without building it.
var errTooLarge = errors.New("too large for the walker")

func fromData(x any, inRecord bool) any {
	switch x := x.(type) {
	case string:
		return str{s: x}
	case int:
		return float64(x)
	case bool:
		return marked{boolean(x), strconv.FormatBool(x), strconv.FormatBool(x)}
	case float64:
		return marked{x, strconv.FormatFloat(x+0, 'f', -1, 64), numberString(x)}
	case json.Number:
		n, _ := x.Float64()
		return marked{n, string(x), string(x)}
	case []any:
		v := &vec{readOnly: inRecord}
		for _, item := range x {
			v.items = append(v.items, fromData(item, inRecord))
		}
		return v
	case map[string]any:
		r := rec{}
		for _, name := range slices.Sorted(maps.Keys(x)) {
			r = r.with(name, fromData(x[name], true))
		}
		return r
	}
	return x
}

func typeOf(v any) builtin.Type {
	switch bare(v).(type) {
	case float64:
		return builtin.Number
	case str:
		return builtin.String
	case *vec:
		return builtin.Vector
	case rec:
		return builtin.Record
	}
	return builtin.Trivial
}

// bare returns v without a number's mark.
func bare(v any) any {
	if m, ok := v.(marked); ok {
		return m.x
	}
	return v
}

func answer(b bool) marked {
	return marked{boolean(b), strconv.FormatBool(b), numberString(boolean(b))}
}

func boolean(b bool) float64 { return map[bool]float64{true: 1}[b] }
func integer(x float64) int  { return int(max(-1e15, min(1e15, math.Floor(x+fuzz)))) }

func demand(ok bool, at source.Span) {
	if !ok {
		panic(at)
	}
}

func as[T any](v any, at source.Span) T {
	x, ok := bare(v).(T)
	demand(ok, at)
	return x
}

func finite(x float64, at source.Span) float64 {
	demand(!math.IsInf(x, 0) && !math.IsNaN(x), at)
	return x
}

func numberString(x float64) string {
	if x != math.Trunc(x) && math.Abs(x) < 1e15 {
		x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'e', 14, 64), 64)
	}
	return strconv.FormatFloat(x+0, 'f', -1, 64)
}

// leaves returns the strings that v is written as; a number's is markup, as it is never escaped.
func leaves(v any, at source.Span, depth int, numbersAreMarkup bool) (all []str) {
	switch v := v.(type) {
	case marked:
		return []str{{s: v.text, markup: markup{raw: numbersAreMarkup}}}
	case float64:
		return []str{{s: numberString(v), markup: markup{raw: numbersAreMarkup}}}
	case str:
		return []str{v}
	case *vec:
		demand(depth < 1000, at)
		for _, item := range v.items {
			all = append(all, leaves(item, at, depth+1, numbersAreMarkup)...)
		}
	case rec:
		panic(at)
	}
	return all
}

func (w *walker) isMarkup(s str) bool { return s.raw || s.mode == w.mode }

func (w *walker) escaped(parts []str, place escape.Place, at source.Span) string {
	var out []byte
	for _, p := range parts {
		asIs, asCode := w.isMarkup(p), p.json && place.TakesJSON()
		demand(!p.raw || !p.hasData || w.mode != escape.HTML || place.IsText() || place.TakesEscaped(p.s), at)
		if asIs && p.fragment && !place.IsText() {
			asIs, p.s = false, w.reading(p, false).s
		}
		demand(asIs || asCode || place.Refusal(p.s) == "", at)
		switch {
		case asIs || w.mode == escape.None || asCode && !place.InHandler():
			out = append(out, p.s...)
		case place.Encodes(p.s):
			out = place.Append(out, p.s, 0, len(p.s))
		default:
			out = w.mode.Table().Append(slices.Grow(out, len(p.s)*escape.LongestReplacement), p.s)
		}
	}
	return string(out)
}

func glue(parts []str) (s string) {
	for _, p := range parts {
		s += p.s
	}
	return s
}

func (w *walker) string(v any, at source.Span) string { return glue(leaves(v, at, 0, false)) }

// join puts parts together. The separator is among them, unless there was no need of it.
func (w *walker) join(parts []str, separator str, at source.Span) str {
	all := append([]str{separator}, parts...)
	if !slices.ContainsFunc(all, w.isMarkup) {
		return str{s: glue(parts)}
	}
	joined := w.rendered(w.escaped(parts, w.mode.Text(), at), nil)
	joined.inPlace = slices.ContainsFunc(all, func(p str) bool { return p.inPlace })
	joined.fragment = joined.fragment && !joined.inPlace
	joined.hasData = joined.fragment &&
		slices.ContainsFunc(all, func(p str) bool { return p.hasData })
	return joined
}

func (w *walker) items(items []ast.Item) (out string) {
	for _, item := range items {
		switch item := item.(type) {
		case *ast.Text:
			out += item.Value
		case *ast.Hole:
			out += w.hole(item)
		}
	}
	return out
}

func (w *walker) hole(h *ast.Hole) string {
	if brace, ok := escape.Brace(h); h.X == nil || ok && w.mode != escape.LaTeX {
		return brace
	}
	place, at, inside := w.places.Of(h), h.X.Span(), w.frame
	inside.inRaw = false
	v := w.in(inside, func() any {
		if h.Name != nil {
			if named, ok := w.variable(h.Name.Name); ok {
				return named
			}
		}
		return w.eval(h.X)
	})
	if s, isString := v.(str); place.TakesJSON() && escape.IsValue(h.X) && !s.json && !s.raw {
		if isString {
			v = w.reading(s, false)
		}
		v = w.json(w.readingAll(v, w.toJSON, map[*vec]*vec{}), nil, at)
	}
	text := w.escaped(leaves(v, at, 0, true), place, at)
	demand(text != "" || !place.NeedsText() || node.Is[*ast.AssignExpr](node.Tail(h.X)), at)
	if h.Line != nil && w.isMessage(h.X) {
		return h.Line.Indent + text + h.Line.End
	}
	if h.Line != nil {
		return w.alone(h.Line, text)
	}
	return text
}

func (w *walker) number(e ast.Expr) float64 { return as[float64](w.eval(e), e.Span()) }
func (w *walker) vector(e ast.Expr) *vec    { return as[*vec](w.eval(e), e.Span()) }

func (w *walker) eval(e ast.Expr) any {
	v, _ := w.evalFrom(e)
	return v
}

func (w *walker) truth(e ast.Expr) bool {
	v, from := w.evalFrom(e)
	return math.Abs(as[float64](v, from)) > fuzz
}

// evalFrom also returns what to blame if the value is no condition: of "a /\ b", b.
func (w *walker) evalFrom(e ast.Expr) (_ any, from source.Span) {
	inner := e
	for p, ok := inner.(*ast.ParenExpr); ok; p, ok = inner.(*ast.ParenExpr) {
		inner = p.X
	}
	b, ok := inner.(*ast.BinaryExpr)
	if !ok || !slices.Contains([]ast.Op{ast.And, ast.Or, ast.Implies}, b.Rest[0].Op) {
		return w.plain(inner), e.Span()
	}
	left := b.X
	for _, o := range b.Rest {
		if w.truth(left) == (o.Op == ast.Or) {
			return answer(o.Op != ast.And), e.Span()
		}
		left = o.Y
	}
	return w.evalFrom(left)
}

func (w *walker) plain(e ast.Expr) (result any) {
	switch e := e.(type) {
	case *ast.NumberLit:
		return e.Value
	case *ast.StringLit:
		if w.places.IsInPlace(e) {
			return w.rendered(e.Value, e)
		}
		return str{s: e.Value}
	case *ast.Ident, *ast.PostfixExpr, *ast.CallExpr:
		return w.read(e, false)
	case *ast.PresenceExpr:
		return answer(isGiven(w.read(e.X, true)))
	case *ast.RecordLit:
		r := rec{}
		for _, f := range e.Fields {
			r = r.with(f.Name, w.eval(f.Value))
		}
		return r
	case *ast.VectorLit:
		v := &vec{}
		for _, item := range e.Items {
			v.items = append(v.items, w.eval(item))
		}
		return v
	case *ast.SeqExpr:
		for _, item := range e.List {
			result = w.eval(item)
		}
	case *ast.TextBlock:
		return w.rendered(w.items(e.Items), e)
	case *ast.BlockExpr:
		return w.block(e)
	case *ast.DefExpr:
	case *ast.AssignExpr:
		w.assign(e)
	case *ast.UnaryExpr:
		return w.unary(e)
	case *ast.BinaryExpr:
		return w.binary(e)
	case *ast.ChainExpr:
		return w.chain(e)
	case *ast.IfExpr:
		for _, b := range e.Branches {
			if w.truth(b.Cond) {
				return w.eval(b.Body)
			}
		}
		if e.Else != nil {
			return w.eval(e.Else)
		}
	case *ast.WhileExpr:
		text := ""
		for w.truth(e.Cond) {
			pass, _ := w.eval(e.Body).(str)
			text += pass.s
		}
		if block, ok := e.Body.(*ast.TextBlock); ok {
			return w.rendered(text, block)
		}
	case *ast.ForExpr:
		return w.forEach(e)
	default:
		panic(node.Unknown(e))
	}
	return result
}

func (w *walker) forEach(e *ast.ForExpr) any {
	over := w.eval(e.Over)
	r, isRecord := over.(rec)
	if isRecord && e.Key != nil {
		over = r.values()
	}
	list, v := as[*vec](over, e.Over.Span()), &vec{}
	if len(list.items) == 0 && e.Else != nil {
		return w.eval(e.Else)
	}
	for i := range len(list.items) {
		own := map[string]any{e.Var.Name: list.items[i]}
		if isRecord {
			own[e.Key.Name] = str{s: r.names[i]}
		} else if e.Key != nil {
			own[e.Key.Name] = float64(i)
		}
		if w.locals != nil {
			v.items = append(v.items, w.withLocals(own, func() any { return w.eval(e.Body) }))
		} else {
			maps.Copy(w.vars, own)
			v.items = append(v.items, w.eval(e.Body))
		}
	}
	return v
}

// withLocals evaluates something in an arrow, where the given variables hide those of the frame.
func (w *walker) withLocals(own map[string]any, eval func() any) any {
	inside := w.frame
	inside.locals = map[string]any{}
	maps.Copy(inside.locals, w.locals)
	maps.Copy(inside.locals, own)
	return w.in(inside, eval)
}

// variable returns a variable of the frame. One that is not set starts as a copy of the data's.
func (w *walker) variable(name string) (any, bool) {
	if v, ok := w.locals[name]; ok {
		return v, true
	}
	_, isSet := w.vars[name]
	given, inData := w.data[spelling(slices.Sorted(maps.Keys(w.data)), name)]
	if inData && !isSet {
		w.vars[name] = fromData(given, false)
	}
	return w.vars[name], isSet || inData
}

func (w *walker) assign(e *ast.AssignExpr) {
	value, indexes := w.eval(e.Value), []any{}
	for _, index := range e.Indexes {
		indexes = append(indexes, w.eval(index.X))
	}
	if len(indexes) == 0 {
		w.vars[e.Name.Name] = value
		return
	}
	if _, ok := w.variable(e.Name.Name); !ok {
		w.vars[e.Name.Name] = &vec{}
	}
	place, span := w.vars[e.Name.Name], e.Name.At
	for depth, index := range e.Indexes {
		v := as[*vec](place, span)
		demand(!v.readOnly, span)
		i := integer(as[float64](indexes[depth], index.X.Span()))
		demand(0 <= i && i <= len(v.items), index.X.Span())
		if i == len(v.items) {
			v.items = append(v.items, &vec{})
		}
		if depth == len(indexes)-1 {
			v.items[i] = value
		}
		place, span = v.items[i], span.To(index.At)
	}
}

func (w *walker) unary(e *ast.UnaryExpr) any {
	switch e.Op {
	case ast.Not:
		return answer(!w.truth(e.X))
	case ast.Minus:
		return -w.number(e.X)
	case ast.Length:
		return float64(len(w.vector(e.X).items))
	}
	items, total := w.vector(e.X).items, 0.0
	for _, item := range items {
		x := as[float64](item, e.X.Span())
		if e.Op == ast.Count {
			x = boolean(math.Abs(x) > fuzz)
		}
		total = builtin.Add(total, x)
	}
	if e.Op == ast.Average {
		total /= float64(max(1, len(items)))
	}
	return finite(total, e.OpAt)
}

func (w *walker) binary(e *ast.BinaryExpr) any {
	v, span := w.eval(e.X), e.X.Span()
	for _, o := range e.Rest {
		if o.Op == ast.Concat {
			y := w.eval(o.Y)
			v = w.join(append(leaves(v, o.OpAt, 0, false), leaves(y, o.OpAt, 0, false)...), str{}, o.OpAt)
			continue
		}
		a, b := as[float64](v, span), w.number(o.Y)
		span = span.To(o.Y.Span())
		switch {
		case o.Op == ast.Range:
			r := &vec{}
			if b-a > 1e5 {
				panic(errTooLarge)
			}
			for i := range int(math.Floor(b+fuzz) - math.Floor(a+fuzz)) {
				r.items = append(r.items, math.Floor(a+fuzz)+float64(i))
			}
			v = r
		case o.Op == ast.Divide && b == 0:
			demand(a == 0, o.Y.Span())
			v = 0.0
		default:
			v = finite(map[ast.Op]float64{
				ast.Plus: builtin.Add(a, b), ast.Minus: builtin.Add(a, -b), ast.Times: a * b, ast.Divide: a / b,
			}[o.Op], o.OpAt)
		}
	}
	return v
}

func (w *walker) chain(e *ast.ChainExpr) any {
	left, span := w.eval(e.X), e.X.Span()
	for _, o := range e.Rest {
		var right any
		var holds bool
		if o.Op == ast.Equal || o.Op == ast.NotEqual {
			right = w.eval(o.Y)
			holds = same(w.compared(left), w.compared(right), true, o.OpAt, 0) == (o.Op == ast.Equal)
		} else {
			a, b := as[float64](left, span), w.number(o.Y)
			right = b
			holds = map[ast.Op]bool{ast.Less: b-a > fuzz, ast.Greater: a-b > fuzz, ast.LessEqual: a-b <= fuzz, ast.GreaterEqual: b-a <= fuzz}[o.Op]
		}
		if !holds {
			return answer(false)
		}
		left, span = right, o.Y.Span()
	}
	return answer(true)
}

func same(a, b any, strict bool, at source.Span, depth int) bool {
	if typeOf(a) != typeOf(b) {
		demand(!strict, at)
		return false
	}
	inner := func(a, b any) bool { return same(a, b, strict, at, depth+1) }
	switch a := bare(a).(type) {
	case float64:
		return math.Abs(a-bare(b).(float64)) <= fuzz
	case str:
		return a.s == b.(str).s
	case *vec:
		demand(depth < 1000, at)
		return slices.EqualFunc(a.items, b.(*vec).items, inner)
	case rec:
		demand(depth < 1000, at)
		b := b.(rec)
		return len(a.names) == len(b.names) && !slices.ContainsFunc(a.names, func(name string) bool { return !b.has(name) }) &&
			!slices.ContainsFunc(a.names, func(name string) bool { return !inner(a.get(name), b.get(name)) })
	}
	return true
}
