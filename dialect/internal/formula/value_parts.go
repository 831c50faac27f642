package formula

import (
	"math"
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/internal/host"
)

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

// dictParts puts entries in the order of their keys, and keeps one of those with equal keys.
// It changes neither slice.
func dictParts[V any](keys []string, items []V, lastWins bool) *Parts[V] {
	order := make([]int, len(keys))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(i, j int) int {
		if c := strings.Compare(keys[i], keys[j]); c != 0 {
			return c
		}
		if lastWins {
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
	if p.IsDict {
		return Value{kind: TypeDict, ptr: host.Pointer(p)}
	}
	return Value{kind: TypeList, ptr: host.Pointer(p)}
}
