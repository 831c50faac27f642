package formula

import (
	"math"
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/internal/host"
)

// A Value is a value of either language. It never changes. It fits the
// four words that travel in registers, which makes a run several times faster.
type Value struct {
	Kind Types
	Bits uint64 // an int, a float, or 1 for true

	ptr    host.Pointer
	length int // of the text at ptr, or else holdsParts or holdsHost
}

const (
	holdsParts = -1 // ptr is a *Parts[Value]
	holdsHost  = -2 // ptr is an *any
)

// NewInt returns an int.
func NewInt(n int64) Value { return Value{Kind: TypeInt, Bits: uint64(n)} }

// NewFloat returns a float, which is also Adam's number.
func NewFloat(x float64) Value { return Value{Kind: TypeFloat, Bits: math.Float64bits(x)} }

// NewBoolean returns a boolean.
func NewBoolean(b bool) Value {
	if b {
		return Value{Kind: TypeBoolean, Bits: 1}
	}
	return Value{Kind: TypeBoolean}
}

// NewText returns a string or a name.
func NewText(kind Types, s string) Value {
	return Value{Kind: kind, ptr: host.StringData(s), length: len(s)}
}

// NewHost returns a function or an object of the host.
func NewHost(kind Types, x any) Value {
	return Value{Kind: kind, ptr: host.Pointer(&x), length: holdsHost}
}

// Int returns the value of an int.
func (v Value) Int() int64 { return int64(v.Bits) }

// Float returns an int or a float as a float.
func (v Value) Float() float64 {
	if v.Kind == TypeInt {
		return float64(v.Int())
	}
	return math.Float64frombits(v.Bits)
}

// Text returns the text of a string or a name, and otherwise "".
func (v Value) Text() string { return host.StringAt(v.ptr, max(v.length, 0)) }

// Host returns what [NewHost] was given, and otherwise nil.
func (v Value) Host() any {
	if v.length != holdsHost {
		return nil
	}
	return *(*any)(v.ptr)
}

// Parts returns the inside of a list or a dict, and otherwise nil.
func (v Value) Parts() *Parts[Value] {
	if v.Kind&(TypeList|TypeDict) == 0 {
		return nil
	}
	return (*Parts[Value])(v.ptr)
}

// Position returns the item that the index v picks out of length, or -1. Only an int may count from the end.
func (v Value) Position(length int) int {
	i, x := v.Int(), math.Trunc(v.Float())
	switch {
	case v.Kind == TypeInt && -int64(length) <= i && i < 0:
		return length + int(i)
	case v.Kind == TypeInt && 0 <= i && i < int64(length):
		return int(i)
	case v.Kind == TypeFloat && 0 <= x && x < float64(length):
		return int(x)
	}
	return -1
}

// textSize returns about how long the text of a value without parts is, beyond a few bytes.
func (v Value) textSize() int {
	if v.Kind == TypeFloat {
		return decimalSize(v.Float())
	}
	return len(v.Text())
}

// decimalSize returns about how many zeros x is padded with when it is written without an exponent.
func decimalSize(x float64) int {
	_, exponent := math.Frexp(x)
	return max(exponent, -exponent) / 3
}

// Remainder is math.Mod, which takes longer the further apart its operands are.
func (r *Run) Remainder(x, y float64) float64 {
	r.Step(1 + decimalSize(x) + decimalSize(y))
	return math.Mod(x, y)
}

// Equal compares two values. Those of different types differ, and a function or an object equals nothing.
func (r *Run) Equal(a, b Value) bool {
	switch {
	case a.Kind != b.Kind || a.Kind&(TypeFunction|TypeObject) != 0:
		return false
	case a.Kind == TypeFloat:
		return a.Float() == b.Float()
	case a.Parts() == nil:
		return a.Bits == b.Bits && r.sameText(a.Text(), b.Text())
	}
	p, q := a.Parts(), b.Parts()
	if len(p.Items) != len(q.Items) {
		return false
	}
	for i, item := range p.Items {
		r.Step(1)
		if p.IsDict && !r.sameText(p.Keys[i], q.Keys[i]) || !r.Equal(item, q.Items[i]) {
			return false
		}
	}
	return true
}

// Truth returns v as a condition, if the language takes it for one.
func (t *Typing) Truth(v Value) (truth, ok bool) {
	switch {
	case v.Kind&t.Condition == 0:
		return false, false
	case v.Kind == TypeFloat:
		return v.Float() != 0, true
	case v.Kind == TypeString:
		return v.Text() == "true", v.Text() == "true" || v.Text() == "false"
	case v.Parts() != nil:
		return len(v.Parts().Items) > 0, true
	}
	return v.Bits != 0, true
}

// Truth returns v as a condition, or fails the run.
func (r *Run) Truth(v Value, need *Need) bool {
	truth, ok := r.typing.Truth(v)
	if !ok && v.Kind&r.typing.Condition == TypeString {
		r.FailAt(need.At, `%s takes only the strings "true" and "false", but %s is %s; to test for text, write s != ''`,
			need.Who, Called(r.Unit.File, need.At), r.typing.Describe(v))
	} else if !ok {
		r.Unmet(v, *need)
	}
	return truth
}

// Parts are the inside of a list or a dict.
type Parts[V any] struct {
	IsDict bool
	Keys   []string // of a dict, in byte order
	Items  []V

	// Parts may be shared, so these are kept rather than found by a walk.
	size, depth int
}

// itemSize is what one item is charged, in bytes.
const itemSize = 48

// Find returns the item of a dict that has the given key.
func (p *Parts[V]) Find(key string) (v V, ok bool) {
	if i, ok := slices.BinarySearch(p.Keys, key); ok {
		return p.Items[i], true
	}
	return v, false
}

// Duplicates says which of two entries with the same key is kept.
type Duplicates bool

// The choices.
const (
	FirstWins Duplicates = false
	LastWins  Duplicates = true
)

// dictParts puts entries in the order of their keys. It changes neither slice.
func dictParts[V any](keys []string, items []V, keep Duplicates) *Parts[V] {
	order := make([]int, len(keys))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(i, j int) int {
		if c := strings.Compare(keys[i], keys[j]); c != 0 {
			return c
		}
		if keep == LastWins {
			return j - i
		}
		return i - j
	})
	order = slices.CompactFunc(order, func(i, j int) bool { return keys[i] == keys[j] })
	return &Parts[V]{
		IsDict: true,
		Keys:   Map(order, func(i int) string { return keys[i] }),
		Items:  Map(order, func(i int) V { return items[i] }),
	}
}

// seal works out the size and depth of new parts, and returns the list or dict that holds them.
func seal(p *Parts[Value]) Value {
	const most = math.MaxInt / 2 // so that a sum of two cannot overflow
	for i, v := range p.Items {
		size := itemSize
		if p.IsDict {
			size += len(p.Keys[i])
		}
		if inner := v.Parts(); inner != nil {
			p.size, p.depth = min(p.size+inner.size, most), max(p.depth, inner.depth+1)
		} else {
			size += v.textSize()
		}
		p.size = min(p.size+size, most)
	}
	kind := TypeList
	if p.IsDict {
		kind = TypeDict
	}
	return Value{Kind: kind, ptr: host.Pointer(p), length: holdsParts}
}
