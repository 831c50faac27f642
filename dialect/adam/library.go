package adam

import (
	"maps"
	"math"
	"slices"
	"sync"

	"github.com/sscript-lang/sscript/dialect/internal/formula"
	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/internal/wording"
)

// A function is a built-in one. Named arguments reach it as one dictionary.
type function struct {
	named        bool
	least, most  int           // positional arguments; most is -1 if there is no bound
	takes, gives formula.Types // takes is of the first argument
	chooses      bool          // as for min: every argument must have that type, unless there is only one
	body         func(r *run, args []Value) Value
}

var functions = sync.OnceValue(func() map[string]*function {
	return map[string]*function{
		"typeof":       {least: 1, most: -1, takes: formula.Any, gives: typeName, body: typeOf},
		"min":          {least: 1, most: -1, takes: typeNumber, gives: typeNumber, chooses: true, body: least},
		"max":          {least: 1, most: -1, takes: typeNumber, gives: typeNumber, chooses: true, body: greatest},
		"round":        {least: 1, most: -1, takes: typeNumber, gives: typeNumber, body: round},
		"scale":        {named: true, takes: typeDictionary, gives: typeNumber, body: scale},
		"localize":     {least: 1, most: 1, takes: typeString, gives: typeString, body: localize},
		"xml_escape":   {least: 1, most: 1, takes: typeString, gives: typeString, body: xmlEscape},
		"xml_unescape": {least: 1, most: 1, takes: typeString, gives: typeString, body: xmlUnescape},
	}
})

// arguments returns what n passes to its function.
func (n *call) arguments() []expr {
	if n.Named != nil {
		return []expr{n.Named}
	}
	return n.Args
}

func functionNames(hostNames []string) []string {
	return append(slices.Sorted(maps.Keys(functions())), hostNames...)
}

// resolve returns the built-in function that n calls and what its first
// arguments must be, or else why the call fails, whatever its arguments are.
func resolve(n *call, hostNames []string) (_ *function, needs []*formula.Need, refusal string) {
	f, args := functions()[n.Function], n.arguments()
	switch {
	case f == nil:
		return nil, nil, "there is no function " + wording.Shorten(n.Function) + wording.Hint(n.Function, functionNames(hostNames))
	case f.named && n.Named == nil:
		return nil, nil, "scale takes named arguments, as in scale(m: 2, x: 3, b: 1)"
	case !f.named && n.Named != nil:
		return nil, nil, n.Function + " takes its arguments without names"
	case !f.named:
		if refusal = engine.WrongCount(n.Function, len(args), f.least, f.most); refusal != "" {
			return nil, nil, refusal
		}
	}
	if !f.chooses {
		args = args[:1]
	} else if len(args) == 1 {
		args = nil
	}
	return f, formula.Map(args, func(arg expr) *formula.Need {
		return &formula.Need{Who: n.Function, Types: f.takes, At: arg.Span()}
	}), ""
}

func typeOf(_ *run, args []Value) Value   { return Name(args[0].Type()) }
func round(_ *run, args []Value) Value    { return number(math.Round(args[0].num)) }
func localize(_ *run, args []Value) Value { return args[0] }

func least(_ *run, args []Value) Value    { return choose(args, 1) }
func greatest(_ *run, args []Value) Value { return choose(args, -1) }

// choose returns the least argument if sign is 1, and the greatest if it is -1. Of equal ones it takes
// the first.
func choose(args []Value, sign float64) Value {
	best := args[0]
	for _, v := range args[1:] {
		if sign*v.num < sign*best.num {
			best = v
		}
	}
	return best
}

func scale(_ *run, args []Value) Value {
	arg := func(name string, absent float64) float64 {
		if v, _ := args[0].ref.Parts().Find(name); v.kind == typeNumber {
			return v.num
		}
		return absent
	}
	// The conversion rounds the product, which some processors would otherwise not.
	return number(float64(arg("m", 1)*arg("x", 0)) + arg("b", 0))
}
