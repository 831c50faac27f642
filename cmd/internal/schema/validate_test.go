package schema

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/sscript-lang/sscript/cmd/internal/dataflags"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/simple/contract"
	"github.com/sscript-lang/sscript/internal/testkit/proptest"
)

func TestMismatch(t *testing.T) {
	t.Chdir(t.TempDir())
	const remote = `{$ref: "https://schemas.invalid/a"}`
	const shapes = `{oneOf: [{properties: {kind: {const: dot}}}, {properties: {kind: {const: box}}, required: [side]}]}`
	for _, c := range [][3]string{ // the schema of x, its value, and the message
		{`{type: integer}`, `2.0`, ``},
		{`{type: integer}`, `123456789012345678901234567890`, ``},
		{`{type: [integer, "null"]}`, `2.5`, `x must be an integer or null, but it is 2.5`},
		{`{items: {properties: {a b: {type: string}}}}`, `[{}, {a b: []}, {a b: 1}]`, `x[1]["a b"] must be a string, but it is an array`},
		{`{items: [true], additionalItems: false}`, `[1, 2]`, `x[1] is not allowed by the schema`},
		{`{enum: [a, 1, null]}`, `b`, `x must be "a", 1 or null, but it is "b"`},
		{`{enum: [1, 2, 3, 4, 5, 6, 7, 8, 9]}`, `0`, `x must be one of the 9 values that the schema lists, but it is 0`},
		{`{enum: []}`, `0`, `x is not allowed by the schema`},
		{`{const: null}`, `0`, `x must be null, but it is 0`},
		{`{allOf: [{required: [a]}]}`, `{}`, `x.a is missing, but the schema requires it`},
		{`{dependencies: {a: [b]}}`, `{a: 1}`, `x.b is missing, but the schema requires it`},
		{`{dependentSchemas: {a: {required: [b]}}}`, `{a: 1}`, `x.b is missing, but the schema requires it`},
		{`{properties: {name: true}, required: [name], additionalProperties: false}`, `{nmae: 1}`, `x.nmae is not allowed by the schema; did you mean name?`},
		{`{patternProperties: {^n: {type: number}}, additionalProperties: false}`, `{n1: a}`, `x.n1 must be a number, but it is "a"`},
		{`{anyOf: [{type: "null"}, {type: object, required: [a]}]}`, `{}`, `x.a is missing, but the schema requires it`},
		{shapes, `{kind: box}`, `x.side is missing, but the schema requires it`},
		{shapes, `{kind: egg}`, `x fits none of the 2 alternatives that the schema gives; it is an object`},
		{shapes, `{side: 1}`, `x fits more than one alternative of the schema's oneOf`},
		{`{if: {type: string}, then: {minLength: 2}, else: {maximum: 1}}`, `a`, `x must have a length of at least 2, but it is "a"`},
		{`{if: {type: string}, then: {minLength: 2}, else: {maximum: 1}}`, `2`, `x must be at most 1, but it is 2`},
		{`{pattern: ^a}`, `b`, `x must match "^a", but it is "b"`},
		{`{multipleOf: 0.5}`, `0.7`, `x must be a multiple of 0.5, but it is 0.7`},
		{`{minItems: 1}`, `[]`, `x does not meet the schema's "minItems": 1`},
		{`{contains: {const: 1}}`, `[]`, `x does not meet the schema's "contains"`},
		{`{not: {type: string}}`, `a`, `x does not meet the schema's "not"`},
		{`{unevaluatedProperties: false}`, `{a: 1}`, `x does not meet the schema's "unevaluatedProperties"`},

		// What is not understood refuses nothing.
		{`{multipleOf: 0.01}`, `19.99`, ``},
		{`{pattern: "^(?!a)"}`, `b`, ``},
		{`{patternProperties: {"^(?!a)": true}, additionalProperties: false}`, `{b: 1}`, ``},
		{`{not: {items: ` + remote + `}}`, `[1]`, ``},
		{`{if: ` + remote + `, then: false}`, `1`, ``},
		{`{oneOf: [` + remote + `, {type: number}]}`, `1`, ``},
		{`{contains: ` + remote + `, maxContains: 1}`, `[1, 2]`, ``},
		{`{allOf: [` + remote + `], unevaluatedProperties: false}`, `{a: 1}`, ``},
	} {
		v, err := read(t, `{properties: {x: `+c[0]+`}}`).Validator()
		require.NoError(t, err, c[0])
		save(t, "d.yaml", "x: "+c[1])
		data, err := dataflags.Options{}.Read("d.yaml")
		require.NoError(t, err)
		got := ""
		if m := v.Check(data.(*host.Record), data.(*host.Record)); m != nil {
			got = m.Message
		}
		assert.Equal(t, c[2], got, c[0])
	}
}

func TestDoublingSchemaIsNotValidated(t *testing.T) {
	t.Chdir(t.TempDir())
	text := "$ref: '#/$defs/40'\n$defs:\n  0: {required: [a]}\n"
	for i := range 40 {
		text += fmt.Sprintf("  %d: {allOf: [{$ref: '#/$defs/%d'}, {$ref: '#/$defs/%[2]d'}]}\n", i+1, i)
	}
	s := read(t, text)
	assert.Equal(t, "any{a:any}", sketch(s.Type))
	_, err := s.Validator()
	assert.ErrorContains(t, err, "too many to validate")
}

func TestDescribing(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, text := range []string{
		`{type: object, required: [b], properties: {b: {type: [number, "null"]}, a: {type: array, minItems: 1, prefixItems: [{type: string}], items: {type: number}}}}`,
		`{type: object, additionalProperties: {$ref: "#/$defs/a"}, $defs: {a: {type: object, properties: {next: {$ref: "#/$defs/a"}}}}}`,
		`{type: object, anyOf: [{required: [a]}, {required: [b], additionalProperties: true}]}`,
	} {
		want := read(t, text).Type
		written, err := json.Marshal(Describing(want))
		require.NoError(t, err)
		assert.Equal(t, sketch(want), sketch(read(t, string(written)).Type), string(written))
	}
}

func someValue(t *rapid.T, depth int) any {
	switch kind := rapid.IntRange(0, 2*min(depth, 1)).Draw(t, "kind"); kind {
	case 1:
		return []any{someValue(t, depth-1), someValue(t, depth-1)}[:rapid.IntRange(0, 2).Draw(t, "length")]
	case 2:
		fields := map[string]any{}
		for _, name := range rapid.SampledFrom([][]string{{}, {"a"}, {"b"}, {"a", "b"}}).Draw(t, "names") {
			fields[name] = someValue(t, depth-1)
		}
		return fields
	}
	return rapid.SampledFrom([]any{nil, true, 1.5, "a", "b"}).Draw(t, "scalar")
}

func someSchema(t *rapid.T, depth int) string {
	forms := []string{`type: object`, `type: [array, string]`, `type: [number, "null"]`, `enum: [a, null, {a: a}]`, `const: b`, `required: [a]`, `minItems: 1`,
		`additionalProperties: false`, `unevaluatedProperties: false`, `items: false`, `items: {$ref: "#"}`}
	if depth > 0 {
		forms = append(forms, `properties: {a: @}`, `properties: {a: @, b: @}`, `additionalProperties: @`, `patternProperties: {b: @}`, `items: @`,
			`prefixItems: [@]`, `allOf: [@, @]`, `anyOf: [@, @]`, `oneOf: [@, @]`, `not: @`, `if: @, then: @`)
	}
	keyword := func(form string) string { return form[:strings.Index(form, ":")] }
	text := "{" + strings.Join(rapid.SliceOfNDistinct(rapid.SampledFrom(rapid.Permutation(forms).Draw(t, "forms")), 1, 3, keyword).Draw(t, "keywords"), ", ") + "}"
	for strings.Contains(text, "@") {
		text = strings.Replace(text, "@", someSchema(t, depth-1), 1)
	}
	return text
}

func covers(t *contract.Type, value any) bool {
	if t == nil {
		return true
	}
	if t.Kinds&kindsOfTypes[typeName(value)] == 0 {
		return false
	}
	switch value := value.(type) {
	case string:
		return t.Strings == nil || slices.Contains(t.Strings, value)
	case []any:
		for i, item := range value {
			if !covers(append(slices.Clip(t.First), t.Items)[min(i, len(t.First))], item) {
				return false
			}
		}
		return len(value) >= t.Least
	case map[string]any:
		return t.Records == nil || slices.ContainsFunc(t.Records, func(r *contract.Record) bool {
			for name, field := range value {
				isListed := slices.ContainsFunc(r.Fields, func(f contract.Field) bool { return f.Name == name })
				if !isListed && (r.Unlisted == contract.Refused || !covers(r.Others, field)) {
					return false
				}
			}
			return !slices.ContainsFunc(r.Fields, func(f contract.Field) bool {
				field, has := value[f.Name]
				return has && !covers(f.Type, field) || !has && f.Required
			})
		})
	}
	return true
}

func TestTypeCoversEveryValidValue(outer *testing.T) {
	outer.Chdir(outer.TempDir())
	proptest.CheckN(outer, 150, func(t *rapid.T) {
		s := read(outer, someSchema(t, 2))
		v, err := s.Validator()
		require.NoError(t, err)
		for range 30 {
			if value := someValue(t, 2); v.whole.Validate(value) == nil {
				require.True(t, covers(s.Type, value), "%s lacks %v", sketch(s.Type), value)
			} else {
				require.NotContains(t, v.explain(v.nodes[0], value, nil).Message, "does not fit the schema")
			}
		}
	})
}
