package interp_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/big"
	"net/netip"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/interp"
)

type label string

type brokenText struct{}

func (brokenText) MarshalText() ([]byte, error) { panic("no") }

func TestScalars(t *testing.T) {
	n := 7
	pointer := &n
	var loop any
	loop = &loop
	expect(t, map[string]any{
		"ints":    []any{int8(-1), int16(2), int32(3), int64(4), uint(5), uint8(6), uint16(7), uint32(8), uintptr(9), time.Duration(10), &pointer},
		"floats":  []any{float32(0.1), 2.5, json.Number("1e2"), json.Number("12")},
		"edge":    []int64{1 << 53, -1 << 53},
		"large":   []any{int64(1<<53 + 1), int64(math.MinInt64), uint64(math.MaxUint64), json.Number("-123456789012345678901")},
		"strings": []any{label("a"), []byte("b"), time.Date(2024, 2, 29, 0, 0, 0, 0, time.UTC), netip.IPv6Loopback(), big.NewInt(5), *big.NewInt(6)},
		"nothing": []any{nil, (*int)(nil), (*time.Time)(nil), error(nil)},
		"other":   []any{true, false, [2]int{1, 2}, []int(nil), map[label]int{"b": 1, "a": 2}, map[string]string(nil), struct{ P *int }{&n}, [1]*int{&n}},
		"nan":     math.NaN(), "inf": float32(math.Inf(1)), "chan": make(chan int), "complex": 1i, "keys": map[bool]int{}, "loop": loop,
		"broken": brokenText{}, "number": json.Number("x"),
	}, map[string]string{
		"{ints.json()}": "[-1,2,3,4,5,6,7,8,9,10,7]", "{floats.json()}": "[0.1,2.5,1e2,12]", "{edge.json()}": "[9007199254740992,-9007199254740992]",
		"{large.json()}":   `[9007199254740993,-9223372036854775808,18446744073709551615,-123456789012345678901]`,
		"{strings.json()}": `["a","Yg==","2024-02-29T00:00:00Z","::1",5,6]`, `{strings.join(" ")}`: "a b 2024-02-29T00:00:00Z ::1 5 6", "{nothing.json()}": "[null,null,null,null]",
		"{other.json()}": `[true,false,[1,2],null,{"a":2,"b":1},null,{"P":7},[7]]`,
		"{nan}":          fails, "{inf}": fails, "{chan}": fails, "{complex}": fails, "{keys}": fails, "{loop}": fails, "{number}": fails,
	})
	_, err := interp.Render("{b}", map[string]any{"b": brokenText{}})
	require.ErrorContains(t, err, "b is a Go interp_test.brokenText whose MarshalText panicked")
}

type (
	base  struct{ ID, Name, Twice int }
	Extra struct{ Note, Twice string }
	user  struct {
		base
		*Extra
		Name     string
		Both     int `sscript:"first" json:"second"`
		JSON     int `json:"json_name,omitempty"`
		Options  int `json:",omitempty"`
		Hidden   int `json:"-"`
		Shown    int `sscript:"shown" json:"-"`
		Secret   int `sscript:"-" json:"secret"`
		private  int
		Stringer fmt.Stringer
	}
)

func (user) Method() string { panic("methods are never called") }

func TestStructFields(t *testing.T) {
	u := user{base: base{ID: 1}, Name: "Ada", private: 1, Stringer: time.Second}
	with := u
	with.Extra = &Extra{Note: "n"}
	expect(t, map[string]any{"u": u, "all": []any{u, &with, map[string]any{"Note": "m"}, Extra{Note: "e"}}}, map[string]string{
		"{u.json()}":           `{"ID":1,"Name":"Ada","second":0,"Stringer":1000000000}`,
		`{u.keys().join(" ")}`: "ID Note Name first json_name Options shown Stringer", "{u.Both}{u.JSON}": "00", "{u.Hidden}": fails, "{u.Secret}": fails,
		"{for x in all do x.Note end}": "nme", "{u.private}": fails, "{u.Method}": fails, "{u.Twice}": fails,
	})
	for _, data := range []any{u, &u, &map[string]any{"Name": "Ada"}, map[label]string{"Name": "Ada"}} {
		expect(t, data, map[string]string{"{Name}": "Ada", "{Other}": fails})
	}
	expect(t, (*user)(nil), map[string]string{"a": "a", "{Name}": ""})
	for _, data := range []any{1, "s", []int{1}, func() {}, interp.Value{}} {
		expect(t, data, map[string]string{"a": fails})
	}
}

type chained struct {
	Name string
	Next *chained
	Call func()
}

func TestOnlyWhatIsReadIsConverted(t *testing.T) {
	ring := &chained{Name: "a"}
	ring.Next = ring
	self := []any{1, nil}
	self[1] = self
	m := map[string]any{}
	m["m"] = m
	expect(t, map[string]any{"ring": ring, "self": self, "m": m, "huge": make([]struct{}, math.MaxInt32), "mixed": []any{func() {}, 2}}, map[string]string{
		"{ring.Next.Next.Name}{ring.has(\"Call\")}": "a1", "{self[1][1][0]}": "1", "{#huge}": "2147483647", "{mixed[1] := 3; mixed[1]}": "3",
		"{ring.json()}": fails, "{self}": fails, "{m = m}": fails, "{mixed[1] := 3; mixed[0]}": fails,
	}, interp.WithLimits(interp.Limits{Memory: 1 << 20}))
}

func TestDataIsNeverChanged(t *testing.T) {
	rows := [][]int{append(make([]int, 0, 4), 1), {2}}
	p, err := interp.Compile("t", "{a := m; r := m[0]; r[1] := 7; a[1][0] := a[1][0] + 1; for x in m do x[0] := x[0] * 10 end; m[2] := 5; a.json()}")
	require.NoError(t, err)
	var runs sync.WaitGroup
	for range 8 {
		runs.Go(func() {
			for range 50 {
				if got, err := p.Render(t.Context(), map[string]any{"m": rows}); got != "[[10,7],[30],5]" {
					t.Errorf("got %q, %v", got, err)
				}
			}
		})
	}
	runs.Wait()
	require.Equal(t, [][]int{{1}, {2}}, rows)
	require.Equal(t, []int{1, 0}, rows[0][:2])
}

type failingText struct{ err error }

func (f failingText) MarshalText() ([]byte, error) { return nil, f.err }

func TestMarshalErrorIsWrapped(t *testing.T) {
	cause := errors.New("cause")
	_, err := interp.Render("{v[0].t}", map[string]any{"v": []any{map[string]any{"t": failingText{cause}}}})
	require.ErrorIs(t, err, cause)
	require.ErrorContains(t, err, "v[0].t is a Go")
}

type cachedText struct{ N, calls int }

func (c *cachedText) MarshalText() ([]byte, error) {
	c.calls++
	return fmt.Append(nil, c.N), nil
}

// A constant in an interface lies in read-only memory, where a write would kill the process.
func TestMarshalingWritesOnlyThroughTheHostsPointers(t *testing.T) {
	given := &cachedText{N: 3}
	expect(t, map[string]any{"a": cachedText{N: 1}, "b": struct{ C [2]cachedText }{[2]cachedText{{N: 2}}}, "p": given}, map[string]string{"{a}{b.C}{p}": "1203"})
	require.Equal(t, 1, given.calls)
}
