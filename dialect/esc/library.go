package esc

import (
	"math"
	"math/rand/v2"
	"sync"
	"time"

	"github.com/sscript-lang/sscript/internal/precise"
)

// A builtin is a function of the library. Its arguments have the types that it takes,
// and stay held until it returns.
type builtin struct {
	takes []types
	gives types
	run   func(r *run, args []value) value
}

// builtins is the library, for the compiler and the checker alike.
var builtins = sync.OnceValue(func() map[string]builtin {
	anything, array, aMap := []types{anyType}, []types{arrayType}, []types{mapType}
	isA := func(t types) builtin {
		return builtin{anything, numberType, func(_ *run, a []value) value { return truth(a[0].is(t)) }}
	}
	count := builtin{anything, numberType, func(_ *run, a []value) value { return number(float64(a[0].count())) }}
	table := map[string]builtin{
		"is_void": isA(voidType), "is_number": isA(numberType), "is_array": isA(arrayType), "is_map": isA(mapType),
		"count": count, "len": count,

		"int":        {anything, numberType | voidType, wholePart},
		"to_number":  {anything, numberType | voidType, toNumber},
		"to_string":  {anything, arrayType, toString},
		"keys":       {aMap, arrayType, mapKeys},
		"values":     {aMap, arrayType, mapValues},
		"exists":     {[]types{mapType, anyType}, numberType, exists},
		"reverse":    {array, arrayType, reverse},
		"sort":       {array, arrayType, sorted},
		"order":      {array, arrayType, sortedOrder},
		"mid":        {[]types{arrayType, numberType | voidType, numberType | voidType}, arrayType, mid},
		"ToUpper":    {array, arrayType, toUpper},
		"ToLower":    {array, arrayType, toLower},
		"replace":    {[]types{arrayType, arrayType, arrayType}, arrayType, replaceAll},
		"IsDate":     {anything, numberType, hasKeys(3)},
		"IsTime":     {anything, numberType, hasKeys(6)},
		"GetSysTime": {nil, mapType, systemTime},
		"rand":       {nil, numberType, draw},
		"pow":        {[]types{numberType, numberType}, numberType, power},
		"atan2":      {[]types{numberType, numberType}, numberType, angle},
		"print":      {anything, voidType, printLine},
		"say":        {array, voidType, sayLine},
	}
	for name, f := range map[string]func(float64) float64{
		"sin": precise.Sin, "cos": precise.Cos, "tan": precise.Tan, "asin": precise.Asin, "acos": precise.Acos, "atan": math.Atan,
		"sinh": precise.Sinh, "cosh": precise.Cosh, "tanh": math.Tanh, "asinh": math.Asinh, "acosh": math.Acosh, "atanh": math.Atanh,
		"exp": precise.Exp, "exp2": math.Exp2, "log": precise.Log, "log2": precise.Log2, "log10": precise.Log10, "sqrt": math.Sqrt, "cbrt": math.Cbrt,
	} {
		table[name] = builtin{[]types{numberType}, numberType, func(_ *run, a []value) value { return number(f(a[0].num)) }}
	}
	return table
})

// library is the builtins as lambdas.
var library = sync.OnceValue(func() map[string]value {
	lambdas := map[string]value{}
	for name, b := range builtins() {
		n := len(b.takes)
		fn := &function{params: n, required: n, slots: n, cost: 1, native: func(f *frame) value {
			for i, want := range b.takes {
				if v := f.locals[i]; !v.is(want) {
					f.r.Fail("%s%s", wrongArgument(name, i, want, describe(v)), argumentHint(name, v.typ()))
				}
			}
			return b.run(f.r, f.locals)
		}}
		lambdas[name] = fn.value()
	}
	return lambdas
})

func argumentHint(name string, got types) string {
	if name == "say" && got != voidType {
		return "; write print(x) or say(to_string(x))"
	}
	return ""
}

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
			if r.Step(1); !args[0].is(mapType) || r.find(args[0].obj, k) < 0 {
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
