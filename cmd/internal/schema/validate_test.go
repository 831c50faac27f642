package schema

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/sscript-lang/sscript/cmd/internal/dataflags"
	"github.com/sscript-lang/sscript/cmd/internal/files"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/simple/contract"
	"github.com/sscript-lang/sscript/internal/testkit/proptest"
)

// check returns what is wrong with a value of x under its schema, both in YAML.
func check(t *testing.T, schema, value string) string {
	t.Helper()
	s := read(t, `{properties: {x: `+schema+`}}`)
	save(t, "d.yaml", "x: "+value)
	data, err := dataflags.Options{}.Read("d.yaml")
	require.NoError(t, err)
	m, err := s.Check(data.(*host.Record), data.(*host.Record))
	switch {
	case err != nil:
		return "stop: " + err.(*files.Error).Message
	case m != nil:
		return m.Message
	}
	return ""
}

func TestMismatch(t *testing.T) {
	t.Chdir(t.TempDir())
	const remote = `{$ref: "https://schemas.invalid/a"}`
	const unread = `stop: x cannot be validated: https://schemas.invalid/a is not read, as only files in the ` +
		`schema's folder are; save a copy there, and name it in $ref`
	const draft4 = `$schema: "http://json-schema.org/draft-04/schema#", `
	const addresses = `{oneOf: [{format: ipv4}, {format: ipv6}, {format: hostname}]}`
	const numbers = `{$id: n, $ref: list, $defs: {own: {$dynamicAnchor: item, type: number},
		list: {$id: list, items: {$dynamicRef: "#item"}, $defs: {any: {$dynamicAnchor: item}}}}}`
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
		{`{multipleOf: 0.01}`, `19.99`, ``},
		{`{multipleOf: 0.01}`, `19.9950`, `x must be a multiple of 0.01, but it is 19.9950`},
		{`{maximum: 9007199254740992}`, `9007199254740993`, `x must be at most 9007199254740992, but it is 9007199254740993`},
		{`{minItems: 1}`, `[]`, `x must have at least 1 item, but it has 0`},
		{`{maxProperties: 0}`, `{a: 1}`, `x must have at most 0 fields, but it has 1`},
		{`{uniqueItems: true}`, `[{a: 1, b: 2}, "1", 1, {b: 2.0, a: 1}]`, `x[3] is the same as item 0, but the items must differ`},
		{`{contains: {const: 1}}`, `[2]`, `x must have an item of the kind under the schema's "contains"`},
		{`{contains: {const: 1}, minContains: 0}`, `[2]`, ``},
		{`{contains: {const: 1}, maxContains: 1}`, `[1, 2, 1.0]`, `x must have at most 1 item of the kind under the schema's "contains", but it has 2`},
		{`{not: {type: string}}`, `a`, `x does not meet the schema's "not"`},
		{`{propertyNames: {pattern: ^a}}`, `{b: 1}`, `x.b has a name that must match "^a"`},
		{`{anyOf: [{properties: {a: true}}, {properties: {b: false}}], unevaluatedProperties: false}`, `{a: 1, b: 1}`, `x.b is not allowed by the schema`},
		{`{contains: {const: 1}, unevaluatedItems: {type: string}}`, `[1, a, 2]`, `x[2] must be a string, but it is 2`},
		{numbers, `[1, a]`, `x[1] must be a number, but it is "a"`},
		{`{` + draft4 + `minimum: 1, exclusiveMinimum: true}`, `1`, `x must be above 1, but it is 1`},
		{`{` + draft4 + `maximum: 1, exclusiveMaximum: false}`, `1`, ``},
		{`{` + draft4 + `items: {$ref: "#n"}, definitions: {a: {id: "#n", type: string}}}`, `[1]`, `x[0] must be a string, but it is 1`},
		{`{$ref: "http://json-schema.org/draft-07/schema#"}`, `{type: string}`, ``},
		{`{$ref: "http://json-schema.org/draft-07/schema#"}`, `{pattern: 1}`, `x must be a JSON Schema, in which pattern must be a string, but it is 1`},

		// A format only tells alternatives apart.
		{`{format: ipv4}`, `a`, ``},
		{addresses, `10.0.0.1`, ``},
		{addresses, `"::1"`, ``},
		{addresses, `a b`, `x fits none of the 3 alternatives that the schema gives; it is "a b"`},
		{`{oneOf: [{format: one}, {format: other}]}`, `a`, ``},
		{`{oneOf: [{format: date}, {minLength: 1}]}`, `2027-01-02`, `x fits more than one alternative of the schema's oneOf`},
		{`{not: {format: date}}`, `a`, ``},

		// What cannot be applied stops the validation, but only if the data reaches it.
		{remote, `1`, unread},
		{`{not: ` + remote + `}`, `1`, unread},
		{`{if: ` + remote + `, then: true}`, `1`, unread},
		{`{oneOf: [{type: number}, ` + remote + `]}`, `1`, unread},
		{`{contains: ` + remote + `}`, `[1, 2]`, strings.Replace(unread, "x", "x[0]", 1)},
		{`{$id: "https://schemas.invalid/", properties: {a: {$ref: gone}}}`, `{b: 1}`, ``},
		{`{anyOf: [{type: number}, ` + remote + `]}`, `1`, ``},
		{`{properties: {a: ` + remote + `}}`, `{b: 1}`, ``},
		{`{pattern: "a*+"}`, `1`, ``},
		{`{pattern: "a*+"}`, `a`, `stop: x cannot be validated: the pattern "a*+" is no regular expression of JavaScript`},

		// No secret is shown.
		{`{writeOnly: true, minLength: 9}`, `hunter2`, `x must have a length of at least 9`},
		{`{items: {type: string}, anyOf: [true, {writeOnly: true}]}`, `[1234]`, `x[0] must be a string, but it is a number`},
		{`{additionalProperties: {items: {enum: [a]}}}`, `{apiKeys: [hunter2]}`, `x.apiKeys[0] must be "a"`},
		{`{properties: {a: {writeOnly: true}, b: {pattern: c}}}`, `{a: a, b: b}`, `x.b must match "c", but it is "b"`},
	} {
		assert.Equal(t, c[2], check(t, c[0], c[1]), c[0])
	}
}

func TestPatternsAreJavaScripts(t *testing.T) {
	for _, c := range [][3]string{ // the pattern, a text that it matches, and one that it does not
		{`^(?=.*\d).{3}$`, "ab1", "abc"},
		{`(?<!a)b`, "cb", "ab"},
		{`^(a|b)\1$`, "bb", "ab"},
		{`^\u00e9\u{1F600}$`, "é😀", "u00e9"},
		{`^\p{Letter}\-\_$`, "é-_", "1-_"},
		{`^\d$`, "1", "١"},
		{`^\w\b`, "aé", "éa"},
		{`^a$`, "a", "a\n"},
		{`^.$`, "😀", "\r"},
		{`^\s\S$`, "\u00a0a", " \ufeff"},
		{`^[\s-z]+$`, "\v-z", "a"},
		{`^[\w-.]+$`, "a-.", ","},
		{`^[^][[]$`, "\n[", "\n]"},
		{`^a{1001}$`, strings.Repeat("a", 1001), "a"},
	} {
		for _, text := range []string{c[0], "(?=)" + c[0]} { // The lookahead takes it to the other engine.
			for i, want := range []bool{true, false} {
				got, err := keyword{}.matcher(text)(c[1+i])
				require.NoError(t, err, text)
				assert.Equal(t, want, got, "%s on %q", text, c[1+i])
			}
		}
	}
}

func TestTimeIsBounded(t *testing.T) {
	t.Chdir(t.TempDir())
	const again = `{items: {$ref: "#/properties/x"}, type: array}`
	deep := strings.Repeat("[", 90) + "1" + strings.Repeat("]", 90)
	assert.Contains(t, check(t, `{anyOf: [`+again+`, `+again+`]}`, deep), "fits none of the 2")
	assert.Empty(t, check(t, `{oneOf: [`+again+`, {allOf: [`+again+`, false]}, {type: number}]}`, deep))

	doubling := `{$id: d, $ref: "#/$defs/40", $defs: {0: {required: [a]}`
	for i := range 40 {
		doubling += fmt.Sprintf(", %d: {allOf: [{$ref: '#/$defs/%d'}, {$ref: '#/$defs/%[2]d'}]}", i+1, i)
	}
	assert.Empty(t, check(t, doubling+"}}", "{a: 1}"))

	long := strings.Repeat("a", 60) + "b"
	assert.Contains(t, check(t, `{pattern: "^(a|aa)+$"}`, long), "x must match")
	if !testing.Short() {
		assert.Contains(t, check(t, `{not: {pattern: "^(?=(a|aa)+$)"}}`, long), "takes too long")
	}
}

func TestTableRow(t *testing.T) {
	t.Chdir(t.TempDir())
	row := &host.Record{
		Header: host.NewTableHeader([]string{"Unit Price", "Owes"}),
		Values: []any{&host.Spelled{Text: "1.204", Number: 1204, IsInt: true}, &host.Broken{Err: errors.New("is #N/A")}},
	}
	for text, want := range map[string]string{
		`{properties: {unit_price: {const: 1204}, owes: {description: Any}}, additionalProperties: false}`: "",
		`{if: true, then: {required: [unit_price, owes]}}`:                                                 "",
		`{properties: {owes: {not: {type: string}}}}`:                                                      "rows[0].owes is #N/A",
		`{if: {properties: {owes: {const: 0}}}}`:                                                           "rows[0].owes is #N/A",
	} {
		data := host.NewRecord([]string{"rows"}, []any{[]any{row}})
		for got, want := range map[*Mismatch]string{
			mismatchOf(t, read(t, `{properties: {rows: {items: `+text+`}}}`), data): want,
			mismatchOf(t, read(t, text), row):                                       strings.TrimPrefix(want, "rows[0]."),
		} {
			assert.Equal(t, want, got.Message, text)
		}
	}
}

func mismatchOf(t *testing.T, s *Schema, data *host.Record) *Mismatch {
	m, err := s.Check(data, data)
	require.NoError(t, err)
	return cmp.Or(m, &Mismatch{})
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
		fields := host.NewRecord(nil, nil)
		for _, name := range rapid.SampledFrom([][]string{{}, {"a"}, {"b"}, {"a", "b"}}).Draw(t, "names") {
			fields.Set(name, someValue(t, depth-1))
		}
		return fields
	}
	return rapid.SampledFrom([]any{nil, true, int64(1), "a", "b"}).Draw(t, "scalar")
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
	case *host.Record:
		return t.Records == nil || slices.ContainsFunc(t.Records, func(r *contract.Record) bool {
			for i, name := range value.Header.Names() {
				field := value.Values[i]
				isListed := slices.ContainsFunc(r.Fields, func(f contract.Field) bool { return f.Name == name })
				if !isListed && (r.Unlisted == contract.Refused || !covers(r.Others, field)) {
					return false
				}
			}
			return !slices.ContainsFunc(r.Fields, func(f contract.Field) bool {
				field, has := value.Get(f.Name)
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
		for range 30 {
			value := someValue(t, 2)
			m, err := s.check(value)
			require.NoError(t, err)
			require.True(t, m != nil || covers(s.Type, value), "%s lacks %s", sketch(s.Type), appendIdentity(nil, value))
		}
	})
}
