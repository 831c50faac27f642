package adam

import (
	"math"
	"slices"
	"sync"

	"github.com/sscript-lang/sscript/dialect/internal/formula"
	"github.com/sscript-lang/sscript/internal/editor"
	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/internal/wording"
)

// A function is a built-in one. Named arguments reach it as one dictionary.
type function struct {
	editor.Symbol
	arguments    passing
	takes, gives formula.Types
	body         func(r *run, args []value) value
}

// A passing says which arguments a function takes.
type passing int

const (
	justOne   passing = iota
	usesFirst         // one or more, of which all but the first are ignored
	usesAll           // one or more, as for min; if there is only one it may have any type
	named
)

var functions = sync.OnceValue(func() []function {
	const (
		extremeDoc = "the least or greatest number"
		roundDoc   = "the nearest whole number, halves away from zero"
		scaleDoc   = "m * x + b; an argument that is absent or no number counts as 1 for m, and otherwise as 0"
		localDoc   = "s, as there is no table of translations"
		xmlDoc     = "s with entities put in or taken out: " +
			"those of HTML 4, &apos;, &tab;, &lf;, &cr; and codes such as &#xE9;"
	)
	about := editor.Builtin
	return []function{
		{about("typeof(v)", "the type as a name, such as @number"), usesFirst, formula.Any, typeName, typeOf},
		{about("min(a, …)", extremeDoc), usesAll, typeNumber, typeNumber, least},
		{about("max(a, …)", extremeDoc), usesAll, typeNumber, typeNumber, greatest},
		{about("round(n)", roundDoc), usesFirst, typeNumber, typeNumber, round},
		{about("scale(m: 2, x: 3, b: 1)", scaleDoc), named, typeDictionary, typeNumber, scale},
		{about("localize(s)", localDoc), justOne, typeString, typeString, localize},
		{about("xml_escape(s)", xmlDoc), justOne, typeString, typeString, xmlEscape},
		{about("xml_unescape(s)", xmlDoc), justOne, typeString, typeString, xmlUnescape},
	}
})

// functionNamed returns a built-in function, or nil.
func functionNamed(name string) *function {
	if i := slices.IndexFunc(functions(), func(f function) bool { return f.Name == name }); i >= 0 {
		return &functions()[i]
	}
	return nil
}

// arguments returns what n passes to its function.
func (n *call) arguments() []expr {
	if n.Named != nil {
		return []expr{n.Named}
	}
	return n.Args
}

func functionNames(hostNames []string) []string {
	names := formula.Map(functions(), func(f function) string { return f.Name })
	slices.Sort(names)
	return append(names, hostNames...)
}

// resolve returns the built-in function that n calls and what its first
// arguments must be, or else why the call fails, whatever its arguments are.
func resolve(n *call, hostNames []string) (_ *function, needs []*formula.Need, refusal string) {
	f, args := functionNamed(n.Function), n.arguments()
	switch {
	case f == nil:
		refusal = "there is no function " + wording.Shorten(n.Function)
		refusal += wording.Hint(n.Function, functionNames(hostNames))
	case f.arguments == named && n.Named == nil:
		refusal = "scale takes named arguments, as in scale(m: 2, x: 3, b: 1)"
	case f.arguments != named && n.Named != nil:
		refusal = n.Function + " takes its arguments without names"
	case f.arguments == justOne:
		refusal = engine.WrongCount(n.Function, len(args), 1, 1)
	default:
		refusal = engine.WrongCount(n.Function, len(args), 1, -1)
	}
	switch {
	case refusal != "":
		return nil, nil, refusal
	case f.arguments != usesAll:
		args = args[:1]
	case len(args) == 1:
		args = nil
	}
	return f, formula.Map(args, func(arg expr) *formula.Need {
		return &formula.Need{Who: n.Function, Types: f.takes, At: arg.Span()}
	}), ""
}

func typeOf(_ *run, args []value) value   { return formula.NameValue(language.Nouns(args[0].Type())) }
func round(_ *run, args []value) value    { return formula.Float(math.Round(args[0].Float())) }
func localize(_ *run, args []value) value { return args[0] }

func least(_ *run, args []value) value    { return choose(args, 1) }
func greatest(_ *run, args []value) value { return choose(args, -1) }

// choose returns the least argument if sign is 1, and the greatest if it is -1. Of equal ones it takes
// the first.
func choose(args []value, sign float64) value {
	best := args[0]
	for _, v := range args[1:] {
		if sign*v.Float() < sign*best.Float() {
			best = v
		}
	}
	return best
}

func scale(_ *run, args []value) value {
	arg := func(name string, absent float64) float64 {
		if v, _ := args[0].Parts().Find(name); v.Type() == typeNumber {
			return v.Float()
		}
		return absent
	}
	// The conversion rounds the product, which some processors would otherwise not.
	return formula.Float(float64(arg("m", 1)*arg("x", 0)) + arg("b", 0))
}
