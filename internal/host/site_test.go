package host_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/sscript-lang/sscript/internal/host"
)

func TestSiteReadsEveryTypeItMeets(t *testing.T) {
	r := host.NewReader[value]()
	site, missing := &host.FieldCache{Name: "Y"}, &host.FieldCache{Name: "Z"}
	for range 2 {
		for _, data := range append(withXY(), struct{ Y, X int8 }{2, 1}) {
			got, ok := site.Read(r.Read(data))
			assert.True(t, ok, "%T", data)
			assert.Equal(t, "2", show(got), "%T", data)
			_, ok = missing.Read(r.Read(data))
			assert.False(t, ok, "%T", data)
		}
	}
	got, _ := site.Read(r.Read(map[string]any{"Y": "text"}))
	assert.Equal(t, "'text'", show(got))
}

// peek returns what a site that has read the field F of data then finds in place.
func peek(data any) any {
	v, site := read(data), &host.FieldCache{Name: "F"}
	site.Read(v)
	spot := site.Peek(v)
	if text, ok := spot.Text(); ok {
		return text
	}
	if b, ok := spot.Bool(); ok {
		return b
	}
	switch x, ok := spot.Number(); {
	case !ok:
		return nil
	case spot.IsInt():
		return int64(x)
	default:
		return x
	}
}

type second[T any] struct {
	First byte
	F     T
}

func TestPeek(t *testing.T) {
	assert.Equal(t, "a", peek(second[string]{F: "a"}))
	assert.Equal(t, true, peek(second[bool]{F: true}))
	assert.Equal(t, false, peek(second[bool]{1, false}))
	assert.Equal(t, 2.5, peek(second[float64]{F: 2.5}))
	assert.Equal(t, int64(-1<<53), peek(second[int64]{F: -1 << 53}))
	assert.Equal(t, "a", peek(struct{ second[string] }{second[string]{F: "a"}}))

	for _, needsRead := range []any{
		second[int64]{F: 1<<53 + 1}, second[float64]{F: math.Inf(1)}, second[float64]{F: math.NaN()},
		second[int8]{F: 1}, second[any]{F: "a"}, map[string]any{"F": "a"},
		struct{ *second[string] }{&second[string]{F: "a"}},
	} {
		assert.Nil(t, peek(needsRead), "%#v", needsRead)
	}
}

func TestPeekKnowsOnlyTheFirstStructType(t *testing.T) {
	r, site := host.NewReader[value](), &host.FieldCache{Name: "F"}
	first, other := r.Read(second[string]{F: "a"}), r.Read(struct{ F string }{"b"})
	assert.Zero(t, site.Peek(first))
	site.Read(first)
	site.Read(other)
	assert.Zero(t, site.Peek(other))
	text, _ := site.Peek(r.Read(second[string]{F: "c"})).Text()
	assert.Equal(t, "c", text)
}
