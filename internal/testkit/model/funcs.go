package model

import (
	"encoding/json"
	"math"
	"math/big"
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/cases"
	"golang.org/x/text/language"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/precise"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/escape"
	"github.com/sscript-lang/sscript/source"
)

// The walker's functions, by the standard library wherever that has one.

func (w *walker) builtin(x any, subject source.Span, call *ast.Call) any {
	name, at := call.Name.Name, call.Name.At
	forms := builtin.Lookup(name)
	written := slices.Clone(call.Args)
	if len(written) > 0 && forms[0].TakesAnyNumber() {
		written = []ast.Expr{&ast.VectorLit{Items: written}}
	}
	for _, arg := range call.Named {
		written = append(written, arg.Value)
	}
	i := slices.IndexFunc(forms, func(f *builtin.Func) bool {
		return f.On&typeOf(x) != 0 && (f.Takes(len(written)) || len(forms) == 1 && call.Named != nil)
	})
	demand(i >= 0, subject)
	var args []any // nil where one is skipped
	for j, arg := range written {
		if j >= len(call.Args) {
			j = slices.Index(forms[i].ParamNames(), call.Named[j-len(call.Args)].Name.Name)
		}
		args = append(args, make([]any, max(0, j+1-len(args)))...)
		if arrow, ok := arg.(*ast.ArrowExpr); ok {
			args[j] = arrow
			continue
		}
		args[j] = w.eval(arg)
		demand(typeOf(args[j])&forms[i].Params[j].Type != 0, arg.Span())
		if forms[i].Params[j].Type != builtin.Any {
			args[j] = bare(args[j])
		}
	}
	return w.onReading(forms[i], x, args, at, func(x any) any { return w.apply(forms[i], x, args, at) })
}

func (w *walker) apply(f *builtin.Func, x any, args []any, at source.Span) any {
	name := f.Name
	switch {
	case len(f.Params) > 0 && f.Params[0].Key != 0:
		return w.callWithKey(f, x.(*vec), args, at)
	case name == "fixed" || name == "round":
		return rounded(name, digitsOf(x, at), args, at)
	case name == "printf":
		return str{s: w.printf(x.(str).s, args, at)}
	case isLocalized(name):
		return callInEnglish(name, x, args, at)
	case name == "padLeft" || name == "padRight":
		s, fill := w.string(x, at), stringArg(args, 1, " ")
		demand(len([]rune(fill)) == 1, at)
		padding := strings.Repeat(fill, max(0, integer(args[0].(float64))-len([]rune(s))))
		return str{s: map[string]string{"padLeft": padding + s, "padRight": s + padding}[name]}
	case f.On&builtin.Trivial != 0 && f.On&builtin.Number != 0:
		return w.callOnAny(name, x, args, at)
	}
	switch x := bare(x).(type) {
	case float64:
		return callOnNumber(name, x, args, at)
	case str:
		return w.callOnString(name, x, args, at)
	case *vec:
		return w.callOnVector(name, x.items, args, at)
	}
	r, _ := x.(rec)
	if name == "toml" {
		return str{s: strings.TrimPrefix(strings.Join(tomlLines(r, nil, at), "\n"), "\n")}
	}
	return callOnRecord(name, r, args)
}

func stringArg(args []any, i int, otherwise string) string {
	if i < len(args) && args[i] != nil {
		return args[i].(str).s
	}
	return otherwise
}

func callOnNumber(name string, x float64, args []any, at source.Span) any {
	y := 0.0
	if len(args) > 0 {
		y = args[0].(float64)
	}
	mod := math.Mod(x, y)
	if mod != 0 && (mod < 0) != (y < 0) {
		mod += y
	}
	return finite(map[string]float64{
		"abs": math.Abs(x), "sqrt": math.Sqrt(x), "exp": precise.Exp(x), "ln": precise.Log(x), "log10": precise.Log10(x),
		"sin": precise.Sin(x), "cos": precise.Cos(x), "tan": precise.Tan(x), "floor": math.Floor(x + fuzz), "ceil": math.Ceil(x - fuzz),
		"pow": precise.Pow(x, y), "min": min(x, y), "max": max(x, y), "mod": mod,
	}[name], at)
}

var decimalSyntax = regexp.MustCompile(`^[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?$`)

// digitsOf returns exactly what a number is written as, or what a string spells.
func digitsOf(x any, at source.Span) *big.Rat {
	var s string
	switch x := x.(type) {
	case str:
		s = strings.TrimSpace(x.s)
		demand(decimalSyntax.MatchString(s), at)
	case marked:
		s = map[bool]string{true: x.text, false: numberString(x.x)}[decimalSyntax.MatchString(x.text)]
	case float64:
		s = numberString(x)
	}
	exact, ok := new(big.Rat).SetString(s)
	demand(ok, at)
	return exact
}

// rounded is round or fixed.
func rounded(name string, x *big.Rat, args []any, at source.Span) any {
	places := 0
	if len(args) > 0 {
		places = integer(args[0].(float64))
	}
	demand(places <= 15 && (places >= 0 || places >= -15 && name == "round"), at)
	scaled, _ := new(big.Rat).SetString("1e" + strconv.Itoa(places))
	rounded, _ := new(big.Rat).SetString(scaled.Mul(scaled, x).FloatString(0) + "e" + strconv.Itoa(-places)) // halves away from zero
	if name == "round" {
		f, _ := rounded.Float64()
		return f
	}
	whole, decimals, _ := strings.Cut(rounded.FloatString(places), ".")
	for i := len(whole) - 3; i > strings.Count(whole, "-") && whole[i-1] != '-'; i -= 3 {
		whole = whole[:i] + "\x00" + whole[i:]
	}
	if whole = strings.ReplaceAll(whole, "\x00", stringArg(args, 1, "")); places > 0 {
		whole += stringArg(args, 2, ".") + decimals
	}
	return str{s: whole}
}

func part[T any](all []T, args []any) []T {
	bounds := []int{0, len(all)}
	for i, arg := range args {
		if bounds[i] = integer(arg.(float64)); bounds[i] < 0 {
			bounds[i] += len(all)
		}
		bounds[i] = min(max(bounds[i], 0), len(all))
	}
	return slices.Clone(all[bounds[0]:max(bounds[0], bounds[1])])
}

func stringsVector(all []string) *vec {
	v := &vec{}
	for _, s := range all {
		v.items = append(v.items, str{s: s})
	}
	return v
}

func (w *walker) callOnString(name string, x str, args []any, at source.Span) any {
	switch name {
	case "length":
		return float64(len([]rune(x.s)))
	case "fail":
		panic(at)
	case "indexOf":
		before, _, found := strings.Cut(x.s, stringArg(args, 0, ""))
		return map[bool]float64{true: float64(len([]rune(before))), false: -1}[found]
	case "trim":
		return str{s: strings.TrimSpace(x.s), markup: x.markup}
	case "contains", "startsWith", "endsWith":
		s := stringArg(args, 0, "")
		return answer(map[string]bool{"contains": strings.Contains(x.s, s), "startsWith": strings.HasPrefix(x.s, s), "endsWith": strings.HasSuffix(x.s, s)}[name])
	case "replace":
		return w.join(w.replace(x, args[0].(str), args[1].(str)), args[1].(str), at)
	case "repeat":
		demand(integer(args[0].(float64)) >= 0, at)
		return str{s: strings.Repeat(x.s, integer(args[0].(float64)))}
	case "split":
		return stringsVector(strings.Split(x.s, stringArg(args, 0, "")))
	case "slice":
		return str{s: string(part([]rune(x.s), args))}
	case "number":
		demand(decimalSyntax.MatchString(strings.TrimSpace(x.s)), at)
		n, _ := strconv.ParseFloat(strings.TrimSpace(x.s), 64)
		return finite(n, at)
	case "safeUrl":
		if escape.IsSafeURL(x.s) {
			return str{s: x.s}
		}
		return str{s: stringArg(args, 0, "")}
	case "upper", "lower", "url":
		return str{s: map[string]string{"upper": cases.Upper(language.Und).String(x.s), "lower": cases.Lower(language.Und).String(x.s), "url": strings.ReplaceAll(url.QueryEscape(x.s), "+", "%20")}[name]}
	}
	return w.callOnText(name, x, args, at)
}

func (w *walker) callOnVector(name string, items, args []any, at source.Span) any {
	items = slices.Clone(items)
	switch name {
	case "length":
		return float64(len(items))
	case "contains", "indexOf":
		wanted := w.compared(args[0])
		i := slices.IndexFunc(items, func(item any) bool { return same(w.compared(item), wanted, false, at, 0) })
		return map[string]any{"contains": answer(i >= 0), "indexOf": float64(i)}[name]
	case "first":
		return append(items, nil)[0]
	case "last":
		return append([]any{nil}, items...)[len(items)]
	case "concat":
		items = append(items, args[0].(*vec).items...)
	case "flatten":
		flat := &vec{}
		for _, item := range items {
			if inner, ok := item.(*vec); ok {
				flat.items = append(flat.items, inner.items...)
			} else {
				flat.items = append(flat.items, item)
			}
		}
		return flat
	case "chunk":
		n, chunks := integer(args[0].(float64)), &vec{}
		demand(n > 0, at)
		for chunk := range slices.Chunk(items, n) {
			chunks.items = append(chunks.items, &vec{items: chunk})
		}
		return chunks
	case "join":
		var parts []str
		for i, item := range items {
			if i > 0 {
				parts = append(parts, args[0].(str))
			}
			parts = append(parts, leaves(item, at, 1, false)...)
		}
		return w.join(parts, args[0].(str), at)
	case "min", "max":
		demand(len(items) > 0, at)
		var all []float64
		for _, item := range items {
			all = append(all, as[float64](item, at))
		}
		return items[slices.Index(all, map[string]float64{"min": slices.Min(all), "max": slices.Max(all)}[name])]
	case "pick":
		demand(len(items) > 0, at)
		return items[w.draw(len(items))]
	case "slice":
		items = part(items, args)
	case "reverse":
		slices.Reverse(items)
	case "compact":
		items = slices.DeleteFunc(items, func(item any) bool { return item == nil })
	case "shuffle":
		for i := len(items) - 1; i > 0; i-- {
			j := w.draw(i + 1)
			items[i], items[j] = items[j], items[i]
		}
	}
	return &vec{items: items}
}

func (w *walker) callOnAny(name string, x any, args []any, at source.Span) any {
	switch name {
	case "type":
		return str{s: typeOf(x).Names()[0]}
	case "json":
		return w.json(w.readingAll(x, w.toJSON, map[*vec]*vec{}), args, at)
	case "yaml":
		return str{s: yamlOf(x, at, 0)}
	case "string", "raw":
		hasData := name == "raw" && slices.ContainsFunc(leaves(x, at, 0, false), func(s str) bool { return s.hasData })
		return str{s: w.string(x, at), markup: markup{raw: name == "raw", hasData: hasData}}
	}
	items, sep := []any{x}, stringArg(args, 0, map[string]string{"csv": ",", "shell": " "}[name])
	demand(sep != "" && !strings.ContainsAny(sep, "\"\r\n"), at)
	if v, ok := x.(*vec); ok {
		items = v.items
	}
	var cells []string
	for _, item := range items {
		s := w.string(item, at)
		if name == "shell" {
			demand(!strings.Contains(s, "\x00"), at)
			cells = append(cells, "'"+strings.ReplaceAll(s, "'", `'\''`)+"'")
			continue
		}
		if regexp.MustCompile(`^([=+@\t\r]|-[0-9.,]*[^0-9.,])`).MatchString(s) {
			s = "'" + s
		}
		if strings.ContainsAny(s, ",;\"\r\n") || strings.Contains(s, sep) {
			s = `"` + strings.ReplaceAll(s, `"`, `""`) + `"`
		}
		cells = append(cells, s)
	}
	return str{s: strings.Join(cells, sep)}
}

func forJSON(v any, at source.Span, depth int) any {
	switch v := v.(type) {
	case float64:
		return json.Number(numberString(v))
	case marked:
		return json.RawMessage(v.json)
	case str:
		return v.s
	case *vec:
		demand(depth < 1000, at)
		items := []any{}
		for _, item := range v.items {
			items = append(items, forJSON(item, at, depth+1))
		}
		return items
	case rec:
		demand(depth < 1000, at)
		var fields []string
		for _, name := range v.names {
			key, _ := json.Marshal(name)
			field, _ := json.Marshal(forJSON(v.get(name), at, depth+1))
			fields = append(fields, string(key)+":"+string(field))
		}
		return json.RawMessage("{" + strings.Join(fields, ",") + "}")
	}
	return nil
}
