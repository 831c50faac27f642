package schema

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"strings"

	"github.com/sscript-lang/sscript/cmd/internal/datafile"
)

// A bound is a keyword whose value is a number: a limit on a number, a length or a count.
type bound struct {
	boundKind
	name    string
	limit   *big.Rat
	written any
}

type boundKind struct {
	of     string // the type that it limits, or "contains" for the number of items that fit that keyword
	signs  string // how a value may compare with the limit
	demand string
}

var boundKinds = map[string]boundKind{
	"minimum":          {"number", ">=", "be at least %s"},
	"maximum":          {"number", "<=", "be at most %s"},
	"exclusiveMinimum": {"number", ">", "be above %s"},
	"exclusiveMaximum": {"number", "<", "be below %s"},
	"multipleOf":       {"number", "", "be a multiple of %s"},
	"minLength":        {"string", ">=", "have a length of at least %s"},
	"maxLength":        {"string", "<=", "have a length of at most %s"},
	"minItems":         {"array", ">=", "have at least %s items"},
	"maxItems":         {"array", "<=", "have at most %s items"},
	"minProperties":    {"object", ">=", "have at least %s fields"},
	"maxProperties":    {"object", "<=", "have at most %s fields"},
	"minContains":      {"contains", ">=", `have at least %s items of the kind under the schema's "contains"`},
	"maxContains":      {"contains", "<=", `have at most %s items of the kind under the schema's "contains"`},
}

func (k keyword) readBound() (isKnown bool) {
	name, limit := k.name, exact(k.value)
	// Draft 4 makes a limit exclusive by a flag beside it.
	if flag := "exclusiveM" + strings.TrimPrefix(name, "m"); k.sibling(flag) == true {
		name = flag
	}
	kind, isKnown := boundKinds[name]
	switch {
	case !isKnown, strings.HasPrefix(k.name, "exclusive") && typeName(k.value) == "boolean":
	case kind.of != "number" && (limit == nil || !limit.IsInt() || limit.Sign() < 0):
		k.mustBe("a whole number from 0")
	case name == "multipleOf" && (limit == nil || limit.Sign() <= 0):
		k.mustBe("a number above 0")
	case limit == nil:
		k.mustBe("a number")
	default:
		k.n.bounds = append(k.n.bounds, bound{kind, name, limit, k.value})
	}
	return isKnown
}

func (b bound) holds(number any) bool {
	if b.name == "multipleOf" {
		return new(big.Rat).Quo(exact(number), b.limit).IsInt()
	}
	// Rounding keeps the order of numbers, so only those that round alike need their exact values.
	x, isRounded := datafile.Number(number)
	limit, isLimitRounded := datafile.Number(b.written)
	order := cmp.Compare(x, limit)
	if order == 0 || !isRounded || !isLimitRounded {
		order = exact(number).Cmp(b.limit)
	}
	return strings.IndexByte(b.signs, "<=>"[order+1]) >= 0
}

// beyond returns the fault of a value whose measure, which is a number, breaks a bound on the type of.
func (n *node) beyond(of string, value, measure any) *fault {
	for _, b := range n.bounds {
		if b.of != of || b.holds(measure) {
			continue
		}
		demand := "must " + fmt.Sprintf(b.demand, show(b.written))
		if of == "number" || of == "string" {
			return &fault{text: demand, detail: ", but it is " + show(value)}
		}
		demand = strings.NewReplacer(" 1 items", " 1 item", " 1 fields", " 1 field").Replace(demand)
		return faultf("%s, but it has %d", demand, measure)
	}
	return nil
}

func (n *node) leastItems() int {
	for _, b := range n.bounds {
		if least, _ := b.limit.Float64(); b.name == "minItems" {
			return int(min(least, math.MaxInt32))
		}
	}
	return 0
}
