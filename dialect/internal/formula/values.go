package formula

import (
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/sscript-lang/sscript/internal/host"
)

// Values is what the shared code must know of a language's values, of type V. They never change.
type Values[V any] interface {
	Typing() *Typing
	TypeOf(V) Types
	// Describe words a value for a message, as in "the number 3".
	Describe(V) string

	// FromHost is as [host.Builder]'s Scalar.
	FromHost(host.Value) (V, error)
	// ToHost returns a value that has no parts as Go data.
	ToHost(V) any
	// TextSize returns about how long the text of a value without parts is, beyond a few bytes.
	TextSize(V) int

	FromParts(*Parts[V]) V
	// PartsOf returns nil for anything but a list or a dict.
	PartsOf(V) *Parts[V]
	// Position returns the item that an index picks out of length, or -1.
	Position(index V, length int) int
	KeyOf(key V) string

	// Truth judges an operand of && or ||, and fails the run if it is neither true nor false.
	Truth(r *Run[V], v V, need *Need) bool
	Boolean(bool) V
	// Literal returns a number or string literal as an int64, float64 or string, and nil for any other node.
	Literal(Expr) any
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

// Write writes "[a, b]" or "{k: a, l: b}", where item writes a and b.
func (p *Parts[V]) Write(write func(string), item func(V, func(string))) {
	brackets := "[]"
	if p.IsDict {
		brackets = "{}"
	}
	write(brackets[:1])
	for i, v := range p.Items {
		if i > 0 {
			write(", ")
		}
		if p.IsDict {
			write(p.Keys[i])
			write(": ")
		}
		item(v, write)
	}
	write(brackets[1:])
}

// Equal compares two lists or two dicts, item by item.
func (p *Parts[V]) Equal(r *Run[V], other *Parts[V], equal func(r *Run[V], a, b V) bool) bool {
	if len(p.Items) != len(other.Items) {
		return false
	}
	for i, v := range p.Items {
		r.Step(1)
		if p.IsDict && !r.SameText(p.Keys[i], other.Keys[i]) || !equal(r, v, other.Items[i]) {
			return false
		}
	}
	return true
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
func seal[V any](values Values[V], p *Parts[V]) V {
	const most = math.MaxInt / 2 // so that a sum of two cannot overflow
	for i, v := range p.Items {
		size := itemSize
		if p.IsDict {
			size += len(p.Keys[i])
		}
		if inner := values.PartsOf(v); inner != nil {
			p.size, p.depth = min(p.size+inner.size, most), max(p.depth, inner.depth+1)
		} else {
			size += values.TextSize(v)
		}
		p.size = min(p.size+size, most)
	}
	return values.FromParts(p)
}

// Interface returns v as plain Go data, with []any for a list and map[string]any for a dict.
func Interface[V any](values Values[V], v V) any {
	return unwrap(values, v, func(item V) any { return Interface(values, item) })
}

// plain is the [host.Plain] of a language.
func plain[V any](values Values[V], v V, want reflect.Type) any {
	if want.Kind() == reflect.Interface {
		return Interface(values, v)
	}
	return unwrap(values, v, func(item V) V { return item })
}

func unwrap[V, Item any](values Values[V], v V, item func(V) Item) any {
	p := values.PartsOf(v)
	switch {
	case p == nil:
		return values.ToHost(v)
	case !p.IsDict:
		return Map(p.Items, item)
	}
	entries := make(map[string]Item, len(p.Keys))
	for i, key := range p.Keys {
		entries[key] = item(p.Items[i])
	}
	return entries
}

// Text returns all that write writes of v.
func Text[V any](v V, write func(V, func(string))) string {
	var text strings.Builder
	write(v, func(s string) { text.WriteString(s) })
	return text.String()
}

// Float returns a Float of the host, or the float that is nearest to a BigInt.
func Float(view host.Value) float64 {
	if view.Kind == host.Float {
		return view.Float()
	}
	x, _ := strconv.ParseFloat(view.Text(), 64) // an infinity if it is too large
	return x
}

// Decimal returns the shortest decimal that reads back as x, without an exponent; or inf, -inf or nan.
func Decimal(x float64, nan string) string {
	switch {
	case math.IsNaN(x):
		return nan
	case math.IsInf(x, 1):
		return "inf"
	case math.IsInf(x, -1):
		return "-inf"
	}
	return strconv.FormatFloat(x, 'f', -1, 64)
}

// DecimalSize returns about how many zeros the [Decimal] of x is padded with.
func DecimalSize(x float64) int {
	_, exponent := math.Frexp(x)
	return max(exponent, -exponent) / 3
}

// Remainder is math.Mod, which takes longer the further apart its operands are.
func Remainder[V any](r *Run[V], x, y float64) float64 {
	r.Step(1 + DecimalSize(x) + DecimalSize(y))
	return math.Mod(x, y)
}
