package host_test

import (
	"maps"
	"reflect"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/source"
)

// agrees checks that v and all within it is as the layout says. The tests of reading call it for every form.
func agrees(t *testing.T, v host.Value, l host.Layout, depth int) {
	t.Helper()
	isNumber := func(k host.Kind) bool { return k == host.Int || k == host.BigInt || k == host.Float }
	switch {
	case l.Kind() == host.Native, v.Kind == host.Invalid, isNumber(v.Kind) && isNumber(l.Kind()), depth > 5:
		return
	case v.Kind == host.Null:
		assert.True(t, l.MayBeNull, "%s", l.Type())
		return
	}
	require.Equal(t, l.Kind(), v.Kind, "%s", l.Type())
	if own, ok := v.Layout(); ok && v.Kind == host.Fields {
		assert.Equal(t, l.Type(), own.Type())
	} else if ok {
		assert.Equal(t, l.Elem().Type(), own.Type())
	}
	switch v.Kind {
	case host.String:
		assert.Equal(t, l.IsMarkup(), v.IsMarkup(), "%s", l.Type())
	case host.List:
		for i := range v.Len() {
			item := l.Elem()
			item.MayBeNull = item.MayBeNull || l.Type().Elem().Kind() == reflect.Pointer // it only counts as set
			agrees(t, v.Index(i), item, depth+1)
		}
	case host.Fields:
		fields := maps.Collect(l.Fields())
		assert.True(t, l.IsMap() || len(fields) == v.NumFields(), "%s", l.Type())
		for _, name := range v.Names() {
			if l.IsMap() {
				fields[name] = l.Elem()
			}
			field, _ := v.Field(name)
			agrees(t, field, fields[name], depth+1)
		}
	}
}

func TestLayoutIsThatOfTheConvertersResult(t *testing.T) {
	for want, fn := range map[host.Kind][]any{
		host.String:  {func(point) string { return "" }, func(point) source.Markup { return "" }, func(point) time.Time { return time.Time{} }},
		host.Int:     {func(point) *int { return nil }, func(point) uint8 { return 1 }},
		host.Float:   {func(point) float32 { return 1 }},
		host.Bool:    {func(point) bool { return true }},
		host.List:    {func(p point) []point { return []point{p} }, func(point) [1]string { return [1]string{} }},
		host.Fields:  {func(p point) point { return p }, func(p point) *point { return &p }, func(point) map[int]int { return map[int]int{1: 1} }},
		host.Native:  {func(p point) any { return p }},
		host.Invalid: {func(point) func() { return nil }},
	} {
		for _, fn := range fn {
			c, err := host.NewConverter(fn)
			require.NoError(t, err)
			r := host.NewReader[value](c)
			assert.Equal(t, want, r.LayoutOf(reflect.TypeFor[point]()).Kind(), "%T", fn)
			for _, x := range []any{point{}, &point{}, []*point{nil, {}}, map[int]point{1: {}}, struct{ P point }{}} {
				agrees(t, r.Read(x), r.LayoutOf(reflect.TypeOf(x)), 0)
			}
		}
	}
}
