package interp_test

import (
	"encoding/json"
	"testing"

	"github.com/pelletier/go-toml/v2"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/sscript-lang/sscript/internal/testkit/proptest"
	"github.com/sscript-lang/sscript/interp"
)

func TestLayoutOfTOML(t *testing.T) {
	data := spelledData()
	data["id"], data["huge"] = json.Number("9223372036854775807"), json.Number("9223372036854775808")
	cases := map[string]string{
		`{[:].toml()}`: "",
		`{[db: [port: 1, tls: [:]], on: true, "a b": 1 < 0].toml()}`: "on = true\n\"a b\" = false\n\n[db]\nport = 1\n\n[db.tls]",
		`{["a.b": [[c: [d: 1], e: 2], [:]]].toml()}`:                 "[[\"a.b\"]]\ne = 2\n\n[\"a.b\".c]\nd = 1\n\n[[\"a.b\"]]",
		`{[v: [[a: 1, "": [:]], [], "x\n"], w: []].toml()}`:          "v = [{a = 1, \"\" = {}}, [], \"x\\n\"]\nw = []",
		`{[v: [tag, price, big, swiss, share]].toml()}`:              "v = [1.20, 1204.5, 12e3, 1000, 0.15]",
		`{[v: [id, huge, -(10).pow(19)]].toml()}`:                    `v = [9223372036854775807, "9223372036854775808", -10000000000000000000.0]`,
	}
	expect(t, data, cases)
	for _, written := range cases {
		assert.NoError(t, toml.Unmarshal([]byte(written), new(map[string]any)), written)
	}
	expect(t, nil, map[string]string{
		`{[1].toml()}`: fails, `{v := []; v[0] := v; [a: v].toml()}`: fails, `{v := []; v[0] := [a: v]; v[0].toml()}`: fails,
	})
	_, err := interp.Render(`{c := [a: [[b: 1], [b: [2, null]]], z: [y: 1]]; c.toml()}`, nil)
	assert.ErrorContains(t, err, "c.a[1].b[1] is null or empty, and TOML has no way to write that; leave a field out")
}

func TestTOMLReadsBack(t *testing.T) {
	text := rapid.OneOf(rapid.String(), rapid.SampledFrom(misread), rapid.Just("\x7f\x00\\"))
	var anything func(depth int) *rapid.Generator[any]
	table := func(depth int) *rapid.Generator[any] { return rapid.MapOfN(text, anything(depth), 0, 4).AsAny() }
	anything = func(depth int) *rapid.Generator[any] {
		fraction := rapid.Float64Range(-1e6, 1e6).Filter(func(x float64) bool { return x != float64(int64(x)) })
		all := []*rapid.Generator[any]{text.AsAny(), rapid.Bool().AsAny(), rapid.Int64().AsAny(), fraction.AsAny()}
		if depth > 0 {
			all = append(all, table(depth-1),
				rapid.SliceOfN(anything(depth-1), 0, 3).AsAny(), rapid.SliceOfN(table(depth-1), 1, 3).AsAny())
		}
		return rapid.OneOf(all...)
	}
	file := table(3)
	proptest.CheckN(t, 500, func(t *rapid.T) {
		want, got := file.Draw(t, "data"), map[string]any{}
		written, err := interp.Render("{@data().toml()}", want)
		require.NoError(t, err)
		require.NoError(t, toml.Unmarshal([]byte(written), &got), written)
		require.Equal(t, want, got, written)
	})
}
