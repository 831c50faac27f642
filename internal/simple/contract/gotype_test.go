package contract_test

import (
	"database/sql"
	"log/slog"
	"net"
	"reflect"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/sscript-lang/sscript/check"
	"github.com/sscript-lang/sscript/internal/lint"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/contract"
	"github.com/sscript-lang/sscript/interp"
	"github.com/sscript-lang/sscript/source"
)

type (
	point   struct{ X int }
	pair    struct{ A, B int }
	written struct{ N int }
	parsed  struct{ N int }
	loop    *loop
)

func (written) MarshalText() ([]byte, error) { return []byte("w"), nil }
func (*parsed) UnmarshalText([]byte) error   { return nil }

func nullable(s sql.NullString) *string {
	if !s.Valid {
		return nil
	}
	return &s.String
}

func items(p *pair) []int { return []int{p.A, p.B} }

func configured() (c source.CheckConfig) {
	c.Converters = []any{time.Duration.String, nullable, items}
	return c
}

func TestTakesAllThatARunAccepts(t *testing.T) {
	data := []any{
		1, 2.5, true, "1", []byte("a"), []int{1}, [1]int{}, map[string]int{}, map[int]int{1: 1}, map[slog.Level]int{}, point{}, &point{}, []point{{}},
		time.Time{}, time.Second, net.IPv6zero, slog.LevelInfo, written{}, &written{}, parsed{}, &pair{}, pair{}, (*int)(nil),
		sql.NullString{}, sql.NullString{Valid: true}, source.Markup("a"), interp.Value{},
	}
	kinds := map[string]builtin.Type{"number": builtin.Number, "string": builtin.String, "vector": builtin.Vector, "record": builtin.Record, "trivial": builtin.Trivial}
	reader, _ := lint.Reader(configured())
	for _, example := range data {
		param := reflect.TypeOf(example)
		fn := reflect.MakeFunc(reflect.FuncOf([]reflect.Type{param}, nil, false), func([]reflect.Value) []reflect.Value { return nil })
		p, err := interp.Compile("t", "{@f(x)}{x.type()}", interp.WithFunc("f", fn.Interface()),
			interp.WithConverter(time.Duration.String), interp.WithConverter(nullable), interp.WithConverter(items))
		if !assert.NoError(t, err) {
			continue
		}
		var accepted builtin.Type
		for _, x := range data {
			if kind, err := p.Render(t.Context(), map[string]any{"x": x}); err == nil {
				accepted |= kinds[kind]
			}
		}
		takes, _ := contract.Takes(reader, param)
		assert.NotZero(t, accepted, "%s", param)
		assert.Zero(t, accepted&^takes, "%s", param)
	}
}

func TestTakes(t *testing.T) {
	reader, _ := lint.Reader(configured())
	for _, c := range []struct {
		param any
		kinds builtin.Type
		item  reflect.Type
	}{
		{0, builtin.Number, nil},
		{time.Time{}, builtin.String, nil},
		{time.Second, builtin.Number | builtin.String, nil},
		{[]point{}, builtin.Vector, reflect.TypeFor[point]()},
		{&pair{}, builtin.Vector | builtin.Record | builtin.Trivial, nil},
	} {
		kinds, item := contract.Takes(reader, reflect.TypeOf(c.param))
		assert.Equal(t, c.kinds, kinds, "%T", c.param)
		assert.Equal(t, c.item, item, "%T", c.param)
	}
	kinds, _ := contract.Takes(reader, reflect.TypeFor[loop]())
	assert.NotZero(t, kinds&builtin.Trivial)
}

func TestOf(t *testing.T) {
	var types contract.GoTypes
	reader, _ := lint.Reader(configured())
	of := func(x any) *contract.Type { return types.Of(reader.LayoutOf(reflect.TypeOf(x))) }
	assert.Equal(t, &contract.Type{Kinds: builtin.String, IsMarkup: true}, of(source.Markup("")))
	assert.Equal(t, builtin.String, of(time.Second).Kinds)
	assert.Equal(t, builtin.String|builtin.Trivial, of(sql.NullString{}).Kinds)
	assert.Equal(t, []*contract.Record{{Unlisted: contract.Mapped, Others: of("")}}, of(map[slog.Level]string{}).Records)
	assert.Nil(t, of(interp.Value{}))
}

func TestACheckUsesConverters(t *testing.T) {
	type job struct{ Wait time.Duration }
	src := []byte("{Wait.upper()} {Wait.seconds()}")
	seconds := check.WithFunc("seconds", time.Duration.Seconds)
	for _, data := range []check.Option{check.WithType[job](), check.WithSample(job{})} {
		assert.NotEmpty(t, check.Source("t", src, data, seconds))
		assert.Empty(t, check.Source("t", src, data, seconds, check.WithConverter(time.Duration.String)))
	}
}
