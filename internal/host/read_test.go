package host_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"math"
	"net/netip"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/source"
)

// A value is the value of a small language made up for these tests.
type value struct{ data any }

func read(x any) host.Value { return host.NewReader[value]().Read(x) }

// show writes all of v, with enough of each kind to tell them apart.
func show(v host.Value) string {
	var parts []string
	switch v.Kind {
	case host.Null:
		return "null"
	case host.Bool:
		return fmt.Sprint(v.Bool())
	case host.Int:
		return fmt.Sprint(v.Int())
	case host.BigInt:
		return "big " + v.Text()
	case host.Float:
		return fmt.Sprint("float ", v.Float())
	case host.String:
		return "'" + v.Text() + "'"
	case host.Native:
		return fmt.Sprint("native ", host.NativeOf[value](v).data)
	case host.List:
		for i := range v.Len() {
			parts = append(parts, show(v.Index(i)))
		}
		return "[" + strings.Join(parts, " ") + "]"
	case host.Fields:
		for _, name := range v.Names() {
			field, _ := v.Field(name)
			parts = append(parts, name+":"+show(field))
		}
		return "{" + strings.Join(parts, " ") + "}"
	}
	return v.Err().Error()
}

type (
	label  string
	object map[string]any
	point  struct{ X, Y int }
	chain  struct{ Next *chain }

	// A marshaler has its method on the pointer, and writes to its receiver.
	marshaler struct{ Mode string }
)

func (m *marshaler) MarshalText() ([]byte, error) {
	switch m.Mode {
	case "fail":
		return nil, errors.New("no text")
	case "panic":
		panic("oops")
	}
	m.Mode += "!"
	return []byte(m.Mode), nil
}

// reads checks x by itself and in each kind of container, since each is read by other code.
func reads[T any](t *testing.T, x T, want string) {
	t.Helper()
	agrees(t, read(x), host.NewReader[value]().LayoutOf(reflect.TypeFor[T]()), 0)
	assert.Equal(t, want, show(read(x)), "%T", x)
	assert.Equal(t, want, show(read(new(x))), "pointer to %T", x)
	assert.Equal(t, "{F:"+want+"}", show(read(struct{ F T }{x})), "only field %T", x)
	assert.Equal(t, "{A:true F:"+want+"}", show(read(&struct {
		A bool
		F T
	}{true, x})), "second field %T", x)
	assert.Equal(t, "["+want+" "+want+"]", show(read([2]T{x, x})), "array of %T", x)
	assert.Equal(t, "["+want+"]", show(read([]any{x})), "%T in an interface", x)
	assert.Equal(t, "{k:"+want+"}", show(read(map[string]T{"k": x})), "map of %T", x)
}

func TestReadScalars(t *testing.T) {
	reads(t, any(nil), "null")
	reads(t, true, "true")
	reads(t, false, "false")
	reads(t, "é", "'é'")
	reads(t, "", "''")
	reads(t, label("a"), "'a'")
	reads(t, []byte("ab"), "'ab'")
	reads(t, -7, "-7")
	reads(t, int8(-128), "-128")
	reads(t, int16(-300), "-300")
	reads(t, int32(-70000), "-70000")
	reads(t, int64(math.MinInt64), "-9223372036854775808")
	reads(t, uint8(255), "255")
	reads(t, uint16(65535), "65535")
	reads(t, uint32(math.MaxUint32), "4294967295")
	reads(t, uint(1), "1")
	reads(t, uintptr(2), "2")
	reads(t, uint64(math.MaxInt64), "9223372036854775807")
	reads(t, uint64(math.MaxInt64+1), "big 9223372036854775808")
	reads(t, 2.5, "float 2.5")
	reads(t, math.NaN(), "float NaN")
	reads(t, float32(0.1), "float 0.1")
	reads(t, json.Number("-12"), "-12")
	reads(t, json.Number("1.0"), "float 1")
	reads(t, json.Number("1e999"), "float +Inf")
	reads(t, json.Number("-99999999999999999999"), "big -99999999999999999999")
	reads(t, time.Date(2020, 1, 2, 3, 4, 5, 0, time.UTC), "'2020-01-02T03:04:05Z'")
	reads(t, netip.MustParseAddr("::1"), "'::1'")
	reads(t, marshaler{"a"}, "'a!'")
	reads(t, value{3}, "native 3")
	reads(t, source.Markup("<b>"), "'<b>'")
}

func TestReadContainers(t *testing.T) {
	reads(t, []int16{1, 2, 3}, "[1 2 3]")
	reads(t, []string(nil), "[]")
	reads(t, [0]int{}, "[]")
	reads(t, [1]*int{new(4)}, "[4]")
	reads(t, []point{{1, 2}, {3, 4}}, "[{X:1 Y:2} {X:3 Y:4}]")
	reads(t, map[string]any{"b": 1, "a": nil}, "{a:null b:1}")
	reads(t, map[string]any(nil), "{}")
	reads(t, object{"a": "x"}, "{a:'x'}")
	reads(t, map[label]int8{"b": 2, "a": 1}, "{a:1 b:2}")
	reads(t, map[int8]string{10: "a", 9: "b", -1: "c"}, "{-1:'c' 9:'b' 10:'a'}")
	reads(t, map[uint64]bool{math.MaxUint64: true}, "{18446744073709551615:true}")
	reads(t, map[netip.Addr]int{netip.IPv6Loopback(): 1, netip.IPv4Unspecified(): 2}, "{0.0.0.0:2 ::1:1}")
	reads(t, map[slog.Level]int{slog.LevelWarn: 1}, "{WARN:1}")
	reads(t, map[*marshaler]int{nil: 1}, "{:1}")
	reads(t, struct{}{}, "{}")
	reads(t, chain{&chain{}}, "{Next:{Next:null}}")
	reads(t, (*point)(nil), "null")
	reads(t, new(new(5)), "5")
	reads(t, fmt.Stringer(time.March), "3")
	reads(t, fmt.Stringer(nil), "null")
}

func TestReadInvalid(t *testing.T) {
	reads(t, func() {}, "is a Go func(), which cannot be read as data")
	reads(t, make(chan int), "is a Go chan int, which cannot be read as data")
	reads(t, 1i, "is a Go complex128, which cannot be read as data")
	reads(t, map[bool]int{}, "is a Go map[bool]int, which cannot be read as data")
	reads(t, json.Number("x"), `is the json.Number "x", which is no number`)
	reads(t, marshaler{"fail"}, "is a Go host_test.marshaler whose MarshalText failed: no text")
	reads(t, marshaler{"panic"}, "is a Go host_test.marshaler whose MarshalText panicked: oops")
	reads(t, map[*marshaler]int{{"panic"}: 1}, "is a Go map[*host_test.marshaler]int with a key whose MarshalText failed: it panicked: oops")
	reads(t, map[*time.Time]int{{}: 1, new(time.Time{}): 2}, "is a Go map[*time.Time]int in which two keys have the same text")
	var loop any
	loop = &loop
	reads(t, loop, "is a Go pointer that leads back to itself")
	assert.PanicsWithValue(t, "host: index out of range", func() { read([]int{1}).Index(1) })
}

func TestMarshalTextGetsOnlyPointersThatTheHostGave(t *testing.T) {
	items := []marshaler{{"a"}}
	assert.Equal(t, "['a!']", show(read(items)))
	assert.Equal(t, "a", items[0].Mode)
	assert.Equal(t, "'a!'", show(read(&items[0])))
	assert.Equal(t, "a!", items[0].Mode)
}

func TestExactAndMade(t *testing.T) {
	for n, want := range map[int64]bool{0: true, 1 << 53: true, -1 << 53: true, 1<<53 + 1: false, -1<<53 - 1: false} {
		assert.Equal(t, want, read(n).Exact(), n)
	}
	for _, x := range []any{[]byte("a"), marshaler{}, float32(1), json.Number("1.5")} {
		assert.True(t, read(x).Made(), "%T", x)
	}
	for _, x := range []any{"a", label("a"), 1.5} {
		assert.False(t, read(x).Made(), "%T", x)
	}
}

func TestTags(t *testing.T) {
	type tagged struct {
		Plain    int
		JSON     int `json:"j,omitempty"`
		Both     int `sscript:"ours" json:"theirs"`
		Unnamed  int `json:",omitempty"`
		Hidden   int `sscript:"-" json:"h"`
		NoJSON   int `json:"-"`
		OnlyOurs int `sscript:"o" json:"-"`
		private  int
	}
	reads(t, tagged{1, 2, 3, 4, 5, 6, 7, 8}, "{Plain:1 j:2 ours:3 Unnamed:4 o:7}")
}

func TestEmbedding(t *testing.T) {
	type (
		Point  = point
		other  struct{ X, Z int }
		tagged struct {
			A int `sscript:"X"`
		}
		byPointer struct {
			Name string
			*point
		}
		shallower struct {
			point
			X string
		}
		tie struct {
			point
			other
		}
		tagWins struct {
			point
			tagged
		}
		named struct {
			Point `json:"at"`
		}
		twoPointers struct {
			N int
			*byPointer
		}
	)
	type recursive struct {
		*recursive
		N int
	}
	p := point{1, 2}
	reads(t, byPointer{"a", &p}, "{Name:'a' X:1 Y:2}")
	reads(t, byPointer{"a", nil}, "{Name:'a' X:null Y:null}")
	reads(t, twoPointers{9, &byPointer{"a", &p}}, "{N:9 Name:'a' X:1 Y:2}")
	reads(t, shallower{p, "x"}, "{Y:2 X:'x'}")
	reads(t, tie{p, other{3, 4}}, "{Y:2 Z:4}")
	reads(t, tagWins{p, tagged{5}}, "{Y:2 X:5}")
	reads(t, named{p}, "{at:{X:1 Y:2}}")
	reads(t, struct {
		point  `json:"at"`
		*other `sscript:"o"`
		label  `json:"l"`
	}{p, &other{3, 4}, "x"}, "{at:{X:1 Y:2} o:{X:3 Z:4}}")
	reads(t, recursive{&recursive{N: 2}, 1}, "{N:1}")
}

// withXY returns the fields X = 1 and Y = 2 in each form that has fields.
func withXY() []any {
	return []any{
		point{1, 2}, &point{1, 2}, map[string]any{"X": 1, "Y": 2}, map[label]int{"X": 1, "Y": 2},
		host.NewRecord([]string{"X", "Y"}, []any{int64(1), int64(2)}),
	}
}

func TestFields(t *testing.T) {
	for _, data := range withXY() {
		v := read(data)
		assert.Equal(t, 2, v.NumFields(), "%T", data)
		assert.True(t, v.Has("Y"), "%T", data)
		assert.False(t, v.Has("y"), "%T", data)
		_, ok := v.Field("y")
		assert.False(t, ok, "%T", data)
		assert.Nil(t, v.Table(), "%T", data)
		assert.LessOrEqual(t, v.Cost(), host.PlainCost, "%T", data)
	}
	backwards := func(a, b string) int { return strings.Compare(b, a) }
	assert.Equal(t, []string{"b", "a"}, read(map[string]int{"a": 1, "b": 2}).NamesBy(backwards))
	assert.Equal(t, []string{"X", "Y"}, read(point{}).NamesBy(backwards))
	assert.Equal(t, host.PlainCost+20, read(map[string][320]byte{}).Cost())
}

func TestIntegerKeysHaveOneName(t *testing.T) {
	for _, m := range []any{map[int8]int{0: 1, 1: 1}, map[uint8]int{0: 1, 1: 1}} {
		assert.True(t, read(m).Has("1"))
		for _, name := range []string{"", "x", "01", "+1", "-0", "257", "1.0", "18446744073709551617"} {
			assert.False(t, read(m).Has(name), name)
		}
	}
}

func TestVariables(t *testing.T) {
	for _, data := range withXY() {
		r := host.NewReader[value]()
		for range 2 { // the second call finds the type in the reader's cache
			v, err := r.Variables(data)
			require.NoError(t, err)
			assert.Equal(t, "{X:1 Y:2}", show(v), "%T", data)
		}
		v, err := r.Variables(nil)
		require.NoError(t, err)
		assert.Equal(t, host.Null, v.Kind)
	}
	r := host.NewReader[value]()
	_, err := r.Variables([]int{1})
	assert.EqualError(t, err, "the data must be a map with string keys, a struct or a pointer to one, not a Go []int")
	_, err = r.Variables(time.Time{})
	assert.EqualError(t, err, "the data must have fields, but a Go time.Time is a string, as it has or embeds a MarshalText method")
}

func TestOriginal(t *testing.T) {
	p := &point{1, 2}
	got, _ := read(p).Original(reflect.TypeFor[*point]())
	assert.Same(t, p, got)
	got, _ = read(p).Original(reflect.TypeFor[point]())
	assert.Equal(t, *p, got)

	points := []point{*p}
	got, _ = read(points).Original(reflect.TypeFor[[]point]())
	require.Equal(t, points, got)
	assert.NotSame(t, &points[0], &got.([]point)[0])
	got, _ = read(points).Index(0).Original(reflect.TypeFor[*point]())
	require.Equal(t, p, got)
	assert.NotSame(t, &points[0], got)

	for _, x := range []any{[]int{1}, "a"} {
		_, ok := read(x).Is(reflect.TypeOf(x))
		assert.False(t, ok, "%T", x)
	}
	_, ok := read(p).Original(reflect.TypeFor[chain]())
	assert.False(t, ok)
}
