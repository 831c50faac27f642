package esc

import (
	"fmt"
	"math"
	"math/rand/v2"
	"sync"
	"time"

	"github.com/sscript-lang/sscript/internal/editor"
	"github.com/sscript-lang/sscript/internal/precise"
)

// A builtin is a function of the library. Its arguments have the types that it takes,
// and stay held until it returns.
type builtin struct {
	editor.Symbol
	takes []types
	gives types
	run   func(r *run, args []value) value
}

// builtinRows is the library, in the order of the manual.
var builtinRows = sync.OnceValue(func() []builtin {
	const (
		printDoc   = "writes any value as one line, with text as its codes"
		typeDoc    = "1 if x has that type, or else 0"
		countDoc   = "the number of elements or entries; 0 for void and 1 for the rest"
		numberDoc  = "the decimal number that the text starts with, or else void"
		stringDoc  = `text: fractions to 8 digits, text inside double quotes, [ 1, 2 ], { "a":1 }`
		mapDoc     = "the keys or the values of a map, as an array"
		sortDoc    = "the elements, or their indexes, in ascending and stable order"
		dateDoc    = "whether a map has year, month and day; for a time also hour, minute and second"
		circular   = "trigonometry in radians, as in C"
		hyperbolic = "the hyperbolic functions and their inverses, as in C"
		powers     = "powers, logarithms and roots, as in C"

		numberOrVoid = numberType | voidType
	)
	about := editor.Builtin
	anything, array, aMap := []types{anyType}, []types{arrayType}, []types{mapType}
	twoNumbers, threeArrays := []types{numberType, numberType}, []types{arrayType, arrayType, arrayType}
	mapAndKey, arrayAndPart := []types{mapType, anyType}, []types{arrayType, numberOrVoid, numberOrVoid}
	ofNumber := func(name, doc string, f func(float64) float64) builtin {
		body := func(_ *run, args []value) value { return number(f(args[0].num)) }
		return builtin{about(name+"(x)", doc), []types{numberType}, numberType, body}
	}
	return []builtin{
		{about("print(x)", printDoc), anything, voidType, printLine},
		{about("say(text)", "writes text as one line of UTF-8"), array, voidType, sayLine},
		{about("is_void(x)", typeDoc), anything, numberType, hasType(voidType)},
		{about("is_number(x)", typeDoc), anything, numberType, hasType(numberType)},
		{about("is_array(x)", typeDoc), anything, numberType, hasType(arrayType)},
		{about("is_map(x)", typeDoc), anything, numberType, hasType(mapType)},
		{about("count(x)", countDoc), anything, numberType, countOf},
		{about("len(x)", countDoc), anything, numberType, countOf},
		{about("int(x)", "the whole part of a number, or else void"), anything, numberOrVoid, wholePart},
		{about("to_number(text)", numberDoc), anything, numberOrVoid, toNumber},
		{about("to_string(x)", stringDoc), anything, arrayType, toString},
		{about("keys(m)", mapDoc), aMap, arrayType, mapKeys},
		{about("values(m)", mapDoc), aMap, arrayType, mapValues},
		{about("exists(m, k)", "1 if the map has that key, or else 0"), mapAndKey, numberType, exists},
		{about("reverse(a)", "the array backwards"), array, arrayType, reverse},
		{about("sort(a)", sortDoc), array, arrayType, sorted},
		{about("order(a)", sortDoc), array, arrayType, sortedOrder},
		{about("mid(a, p, n)", "n elements from p, as a[p, n] does"), arrayAndPart, arrayType, mid},
		{about("ToUpper(s)", "the text in that case"), array, arrayType, toUpper},
		{about("ToLower(s)", "the text in that case"), array, arrayType, toLower},
		{about("replace(s, old, new)", "the text with new in place of each old"), threeArrays, arrayType, replaceAll},
		{about("GetSysTime()", "a map of year, month, day, hour, minute and second"), nil, mapType, systemTime},
		{about("IsDate(x)", dateDoc), anything, numberType, hasKeys(3)},
		{about("IsTime(x)", dateDoc), anything, numberType, hasKeys(6)},
		{about("rand()", "a whole number from 0 to 32767, repeatable with --seed"), nil, numberType, draw},

		ofNumber("sin", circular, precise.Sin), ofNumber("cos", circular, precise.Cos),
		ofNumber("tan", circular, precise.Tan), ofNumber("asin", circular, precise.Asin),
		ofNumber("acos", circular, precise.Acos), ofNumber("atan", circular, math.Atan),
		{about("atan2(y, x)", circular), twoNumbers, numberType, angle},
		ofNumber("sinh", hyperbolic, precise.Sinh), ofNumber("cosh", hyperbolic, precise.Cosh),
		ofNumber("tanh", hyperbolic, math.Tanh), ofNumber("asinh", hyperbolic, math.Asinh),
		ofNumber("acosh", hyperbolic, math.Acosh), ofNumber("atanh", hyperbolic, math.Atanh),
		ofNumber("exp", powers, precise.Exp), ofNumber("exp2", powers, math.Exp2),
		ofNumber("log", powers, precise.Log), ofNumber("log2", powers, precise.Log2),
		ofNumber("log10", powers, precise.Log10),
		{about("pow(x, y)", powers), twoNumbers, numberType, power},
		ofNumber("sqrt", powers, math.Sqrt), ofNumber("cbrt", powers, math.Cbrt),
	}
})

// library is the builtins as lambdas.
var library = sync.OnceValue(func() map[string]value {
	lambdas := map[string]value{}
	for _, b := range builtinRows() {
		n := len(b.takes)
		fn := &function{params: n, required: n, slots: n, cost: 1, builtin: &b, native: b.call}
		lambdas[b.Name] = fn.value()
	}
	return lambdas
})

func (b *builtin) call(f *frame) value {
	for i, want := range b.takes {
		if v := f.locals[i]; !v.is(want) {
			f.r.Fail("%s", b.wrongArgument(i, v.typ(), describe(v)))
		}
	}
	return b.run(f.r, f.locals)
}

// wrongArgument is the message for an argument of the types got, which is described as a.
func (b *builtin) wrongArgument(i int, got types, a string) string {
	message := fmt.Sprintf("argument %d of %s must be %v, but is %s", i+1, b.Name, b.takes[i], a)
	if b.Name == "say" && got != voidType {
		message += "; write print(x) or say(to_string(x))"
	}
	return message
}

func hasType(t types) func(*run, []value) value {
	return func(_ *run, args []value) value { return truth(args[0].is(t)) }
}

func countOf(_ *run, args []value) value { return number(float64(args[0].count())) }

func power(r *run, args []value) value {
	r.Step(precise.PowSteps(args[0].num, args[1].num))
	return number(precise.Pow(args[0].num, args[1].num))
}

func angle(r *run, args []value) value {
	r.Step(1)
	return number(math.Atan2(args[0].num, args[1].num))
}

func wholePart(_ *run, args []value) value {
	if !args[0].isNumber() {
		return value{}
	}
	return number(math.Trunc(args[0].num))
}

var timeKeys = sync.OnceValue(func() (keys []value) {
	for _, name := range []string{"year", "month", "day", "hour", "minute", "second"} {
		keys = append(keys, constantText(name))
	}
	return keys
})

// hasKeys tests for the first n of the timeKeys.
func hasKeys(n int) func(*run, []value) value {
	return func(r *run, args []value) value {
		for _, k := range timeKeys()[:n] {
			r.Step(1)
			if !args[0].is(mapType) || r.find(args[0].obj, k) < 0 {
				return number(0)
			}
		}
		return number(1)
	}
}

func systemTime(r *run, _ []value) value {
	now, o := time.Now(), r.newMap()
	for i, n := range []int{now.Year(), int(now.Month()), now.Day(), now.Hour(), now.Minute(), now.Second()} {
		r.put(o, timeKeys()[i], number(float64(n)))
	}
	return o.value()
}

// seed starts the draws. PCG is a fixed algorithm, so a seed gives the same ones in every release.
func (r *run) seed(n uint64) { r.random = rand.NewPCG(n, mix(n, 1)) }

func draw(r *run, _ []value) value {
	if r.random == nil {
		r.seed(rand.Uint64())
	}
	return number(float64(r.random.Uint64() >> (64 - 15)))
}

func printLine(r *run, args []value) value {
	renderer{run: r, write: r.Write}.value(args[0], 0)
	r.Write("\n")
	return value{}
}

func sayLine(r *run, args []value) value {
	r.pieces(r.characters("say", args[0]), r.Write)
	r.Write("\n")
	return value{}
}
