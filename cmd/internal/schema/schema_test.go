package schema

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/cmd/internal/dataflags"
	"github.com/sscript-lang/sscript/cmd/internal/files"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/contract"
)

func save(t *testing.T, name, text string) {
	t.Helper()
	require.NoError(t, os.MkdirAll(filepath.Dir(name), 0o755))
	require.NoError(t, os.WriteFile(name, []byte(text), 0o644))
}

// read reads a schema in YAML, of which JSON is a part, in the current folder.
func read(t *testing.T, text string) *Schema {
	t.Helper()
	save(t, "s.yaml", text)
	r := readAny("s.yaml", dataflags.Options{})
	require.NoError(t, r.err, text)
	return r.Schema
}

// sketch writes a type in short. A record ends in ! if it refuses other fields, in * if it allows them, and in their type if it is a map.
func sketch(t *contract.Type, outer ...*contract.Type) string {
	if t == nil {
		return "any"
	}
	if slices.Contains(outer, t) {
		return "again"
	}
	outer = append(outer, t)
	parts := []string{"any"}
	if t.Kinds != builtin.Any {
		parts = []string{strings.Join(t.Kinds.Names(), "|")}
	}
	if t.Strings != nil {
		parts = append(parts, "("+strings.Join(t.Strings, " ")+")")
	}
	if t.First != nil || t.Items != nil {
		var items []string
		for _, item := range t.First {
			items = append(items, sketch(item, outer...))
		}
		parts = append(parts, "["+strings.Join(append(items, sketch(t.Items, outer...)+"..."), " ")+"]")
	}
	if t.Least > 0 {
		parts = append(parts, fmt.Sprint(">=", t.Least))
	}
	for _, r := range t.Records {
		var fields []string
		for _, f := range r.Fields {
			fields = append(fields, f.Name+map[bool]string{true: ":", false: "?"}[f.Required]+sketch(f.Type, outer...))
		}
		parts = append(parts, "{"+strings.Join(fields, " ")+"}"+[]string{"!", "", "*", "+" + sketch(r.Others, outer...)}[r.Unlisted])
	}
	if t.Doc != "" {
		parts = append(parts, "'"+t.Doc+"'")
	}
	return strings.Join(parts, "")
}

const draft7 = `$schema: "http://json-schema.org/draft-07/schema#", `

func TestType(t *testing.T) {
	t.Chdir(t.TempDir())
	save(t, "sub/a.json", `{"$defs": {"a": {"$ref": "../b.yml"}}}`)
	save(t, "b.yml", `type: string`)
	for _, c := range [][2]string{
		{`true`, `any`},
		{`false`, `any`},
		{`{type: [boolean, integer, "null"]}`, `number|trivial`},
		{`{type: object}`, `record{}`},
		{`{properties: {b: {type: string}, a: true, c: false}, required: [a, d]}`, `any{b?string a:any d:any}`},
		{`{type: object, additionalProperties: false}`, `record{}!`},
		{`{type: object, properties: {a: true}, additionalProperties: {}}`, `record{a?any}*`},
		{`{type: object, required: [a], additionalProperties: {type: string}}`, `record{a:string}+string`},
		{`{type: object, properties: {a: true}, additionalProperties: false, patternProperties: {"^x": true}}`, `record{a?any}+any`},
		{`{type: object, properties: {a: true}, additionalProperties: false, patternProperties: {"(?!x)": true}}`, `record{a?any}+any`},
		{`{type: object, required: [xa], additionalProperties: false, patternProperties: {"^x": {type: number}}}`, `record{xa:number}+number`},
		{`{type: object, additionalProperties: {type: string}, patternProperties: {"^x": {type: number}}}`, `record{}+number|string`},
		{`{type: object, patternProperties: {"^x": {type: number}}}`, `record{}+any`},
		{`{type: object, properties: {a: true}, if: true, then: {required: [b]}}`, `record{a?any}*`},
		{`{type: object, properties: {a: true}, dependencies: {a: {required: [b]}}}`, `record{a?any}*`},
		{`{type: object, properties: {a: true}, $dynamicRef: "#x", $defs: {x: {$dynamicAnchor: x}}}`, `record{a?any}*`},
		{`{type: object, allOf: [{properties: {a: true}}], unevaluatedProperties: false}`, `record{a?any}!`},
		{`{type: object, anyOf: [{required: [a]}, {required: [b]}], unevaluatedProperties: false}`, `record{a:any}{b:any}`},
		{`{type: object, properties: {a: true}, unevaluatedProperties: true}`, `record{a?any}*`},
		{`{type: array, items: {type: string}, minItems: 2}`, `vector[string...]>=2`},
		{`{type: array, prefixItems: [{type: string}]}`, `vector[string any...]`},
		{`{type: array, prefixItems: [{type: string}, {type: number}], items: false}`, `vector[string number number|string...]`},
		{`{type: array, items: [{type: string}], additionalItems: {type: number}}`, `vector[string number...]`},
		{`{type: array, items: {type: string}, additionalItems: {type: number}}`, `vector[string...]`},
		{`{` + draft7 + `type: array, prefixItems: [{type: string}]}`, `vector`},
		{`{anyOf: [{type: array, minItems: 2, items: {type: string}}, {type: array, minItems: 1, prefixItems: [{type: number}]}]}`, `vector[number|string any...]>=1`},
		{`{enum: [a, 1, null, b, true]}`, `number|string|trivial(a b)`},
		{`{enum: [a, b], const: b}`, `string(b)`},
		{`{enum: [a, 1], allOf: [{enum: [b, 1]}]}`, `number`},
		{`{type: object, const: {a: 1}}`, `record`},
		{`{oneOf: [{const: a, description: A}, {const: b, description: B}, {const: a}]}`, `string(a b)`},
		{`{anyOf: [{const: a}, {type: string}]}`, `string`},
		{`{allOf: [{type: object, properties: {a: {type: [string, number]}}, additionalProperties: false}, {properties: {a: {type: string}, b: true}, required: [a]}]}`, `record{a:string b?any}!`},
		{`{type: object, properties: {k: true}, oneOf: [{properties: {k: {const: a}}}, {required: [n]}, false]}`, `record{k?string(a)}{k?any n:any}`},
		{`{type: object, properties: {next: {$ref: "#"}}}`, `record{next?again}`},
		{`{$ref: "#/$defs/a~1b", description: Own, $defs: {a/b: {type: string, description: Other}}}`, `string'Own'`},
		{`{$ref: "#/$defs/a", type: string, $defs: {a: {type: [string, number]}}}`, `string`},
		{`{` + draft7 + `$ref: "#/definitions/a", type: string, definitions: {a: {type: number}}}`, `number`},
		{`{$ref: "#/parts/0", parts: [{type: string}]}`, `string`},
		{`{$ref: "#n", $defs: {a: {$anchor: n, type: string}}}`, `string`},
		{`{$id: "urn:a", $ref: "#/$defs/a", $defs: {a: {type: string}}}`, `string`},
		{`{$id: "https://schemas.invalid/s", $ref: t, $defs: {a: {$id: t, $ref: "#/$defs/b", $defs: {b: {type: string}}}}}`, `string`},
		{`{$id: "https://schemas.invalid/s", $ref: "sub/a.json#/$defs/a"}`, `string`},
		{`{type: object, properties: {a: {$ref: "https://schemas.invalid/a"}, b: {not: {type: string}}}}`, `record{a?any b?any}`},
	} {
		assert.Equal(t, c[1], sketch(read(t, c[0]).Type), c[0])
	}
}

func TestBroken(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, c := range [][2]string{
		{`{"type": "strng"}`, `1:2: error: there is no type "strng"; did you mean`},
		{`{"type": [null]}`, `1:2: error: the type "null" needs its quotes`},
		{`{"type": []}`, `1:2: error: type must be at least one type`},
		{`{"type": 1}`, `1:2: error: type must be the name of a type`},
		{`{"type": "array"}`, `1:1: error: the schema must be for an object`},
		{`[]`, `1:1: error: a schema must be an object`},
		{"{\"properties\": {\"a\": {\"enum\": [1]},\n \"b\": \"string\"}}", `2:2: error: a schema must be an object`},
		{`{"allOf": [{}, {"required": true}]}`, `1:17: error: required must be a list of names`},
		{`{"required": [1]}`, `1:2: error: required must be a list of names`},
		{`{"anyOf": []}`, `1:2: error: anyOf must be a list of at least one schema`},
		{`{"minItems": -1}`, `1:2: error: minItems must be a whole number from 0, but it is -1`},
		{`{"minItems": 1.5}`, `1:2: error: minItems must be a whole number from 0, but it is 1.5`},
		{`{"multipleOf": 0}`, `1:2: error: multipleOf must be a number above 0`},
		{`{"minimum": true}`, `1:2: error: minimum must be a number, but it is true`},
		{`{"pattern": "(a"}`, `1:2: error: "(a" is no regular expression`},
		{`{"$ref": "#/$defs/plac", "$defs": {"place": {}}}`, `1:2: error: $ref leads nowhere: there is no "plac"; did you mean`},
		{`{"$ref": "#a"}`, `1:2: error: $ref leads nowhere: there is no anchor "a"`},
		{`{"$ref": "gone.json"}`, `1:2: error: $ref leads nowhere: there is no file gone.json`},
		{`{"$ref": "%"}`, `1:2: error: $ref must be a URL`},
		{`{"anyOf": [{"$ref": "#"}]}`, `1:12: error: $ref leads in a circle`},
	} {
		for _, name := range []string{"s.json", "s.yaml"} {
			save(t, name, c[0])
			_, _, err := Read(name, dataflags.Options{})
			assert.ErrorContains(t, err, name+":"+c[1])
		}
	}
}

func TestNoFileOutsideTheFolderIsRead(t *testing.T) {
	t.Chdir(t.TempDir())
	save(t, "outer.json", `{"type": "string"}`)
	save(t, "in/s.json", "{}")
	refs := []string{"../outer.json"}
	if os.Symlink("../outer.json", "in/link.json") == nil {
		refs = append(refs, "link.json")
	}
	for _, ref := range refs {
		save(t, "in/s.json", `{"$ref": "`+ref+`"}`)
		var warnings []string
		s, files, err := Read("in/s.json", dataflags.Options{Warn: func(f *files.Error) { warnings = append(warnings, f.Error()) }})
		require.NoError(t, err)
		assert.Equal(t, "any", sketch(s.Type))
		assert.Equal(t, []string{"in/s.json"}, files)
		require.Len(t, warnings, 1)
		assert.Contains(t, warnings[0], `in/s.json:1:2: warning: "`+ref+`" is not within the schema's folder`)
	}
}

// choices returns a schema with 2^n ways to satisfy it.
func choices(n int) string {
	var all []string
	for i := range n {
		all = append(all, fmt.Sprintf(`{anyOf: [{required: [a%d], properties: {next: {$ref: "#/allOf/%[1]d"}}}, {required: [b%[1]d]}]}`, i))
	}
	return `{type: object, required: [id], allOf: [` + strings.Join(all, ", ") + `]}`
}

func TestWorkIsBounded(t *testing.T) {
	t.Chdir(t.TempDir())
	root := read(t, choices(60)).Type
	require.Equal(t, builtin.Record, root.Kinds)
	require.NotEmpty(t, root.Records)
	for _, r := range root.Records {
		require.Equal(t, contract.Allowed, r.Unlisted)
		require.Contains(t, r.Fields, contract.Field{Name: "id", Required: true})
	}
}
