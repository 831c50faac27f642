package generate

import (
	"database/sql"
	"encoding/json"
	"errors"
	"html/template"
	"io/fs"
	"maps"
	"net/mail"
	"reflect"
	"slices"
	"time"

	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/contract"
)

// This file makes closed types of data, and data of those types.

var (
	numberType = &contract.Type{Kinds: builtin.Number}
	stringType = &contract.Type{Kinds: builtin.String}
	fieldNames = []string{"name", "price", "city", "owner", "lines", "note", "state", "extra", "ship", "tags"}
)

// goValues has the values of some Go types that are read in a way of their own, the emptiest first.
var goValues = [][]any{
	{time.Duration(0), 90 * time.Nanosecond}, {time.Sunday, time.Friday}, {json.Number(""), json.Number("2.50")},
	{time.Time{}, time.Date(2027, 3, 5, 0, 0, 0, 0, time.UTC)}, {template.HTML(""), template.HTML("<b>")},
	{sql.NullString{}, sql.NullString{String: "Ann", Valid: true}},
	{sql.Null[time.Month]{}, sql.Null[time.Month]{V: time.May, Valid: true}},
	{(*fs.PathError)(nil), &fs.PathError{Op: "open", Err: errors.ErrUnsupported}},
	{mail.Address{}, mail.Address{Name: "Ann"}}, {map[float64]int(nil), map[float64]int{2.5: 1}},
	{slices.Values([]int{}), slices.Values([]int{1, 2})},
	{maps.All(map[string]int{}), maps.All(map[string]int{"a": 1})},
	{job{}, job{Name: "Ann", Run: func() {}}},
}

// A job has a field that is no data.
type job struct {
	Name string `json:"name,omitempty"`
	Run  func()
}

// goType returns one of the types of goValues, as the checker reads it. Its Doc names it.
func (g *generator) goType() *contract.Type {
	rtype := reflect.TypeOf(pick(g, goValues...)[0])
	reader := host.NewReader[struct{}]()
	reader.ListsOnlyData = true
	t := new(contract.GoTypes).Of(reader.LayoutOf(rtype))
	t.Doc = rtype.String()
	return t
}

func vectorType(items *contract.Type, least int) *contract.Type {
	return &contract.Type{Kinds: builtin.Vector, Items: items, Least: least}
}

func recordType(fields ...contract.Field) *contract.Type {
	return &contract.Type{Kinds: builtin.Record, Records: []*contract.Record{{Fields: fields}}}
}

func required(name string, t *contract.Type) contract.Field {
	return contract.Field{Name: name, Type: t, Required: true}
}

// withKinds returns t with other kinds, and all else the same.
func withKinds(t *contract.Type, kinds builtin.Type) *contract.Type {
	other := *t
	other.Kinds = kinds
	return &other
}

// dataType returns a type that has the number n, the string title, the recursive record tree, and some fields at random.
func (g *generator) dataType() *contract.Type {
	tree := recordType()
	tree.Records[0].Fields = []contract.Field{
		required("label", stringType), required("kids", vectorType(tree, 0)), {Name: "size", Type: numberType},
		{Name: "next", Type: withKinds(tree, builtin.Record|builtin.Trivial), Required: g.oneIn(2)},
	}
	return recordType(append(g.fields(4, 2),
		required("rows", vectorType(recordType(g.fields(3, 1)...), 0)),
		required("tree", tree), required("title", stringType), required("n", numberType))...)
}

func (g *generator) fields(n, depth int) (fields []contract.Field) {
	for _, i := range g.Perm(len(fieldNames))[:n] {
		fields = append(fields, contract.Field{Name: fieldNames[i], Type: g.valueType(depth), Required: !g.oneIn(3)})
	}
	return fields
}

func (g *generator) valueType(depth int) *contract.Type {
	t := pick(g, numberType, numberType, stringType, stringType,
		&contract.Type{Kinds: builtin.String, Strings: []string{"open", "paid"}}, &contract.Type{Kinds: builtin.Number | builtin.String})
	if g.oneIn(4) {
		t = g.goType()
	}
	if depth > 0 && !g.oneIn(3) {
		t = g.compoundType(depth - 1)
	}
	if g.oneIn(4) {
		t = withKinds(t, t.Kinds|builtin.Trivial)
	}
	return t
}

func (g *generator) compoundType(depth int) *contract.Type {
	switch g.IntN(9) {
	case 0, 1, 2:
		return vectorType(g.valueType(depth), g.IntN(4)/3)
	case 3:
		return &contract.Type{Kinds: builtin.Record, Records: []*contract.Record{{Unlisted: contract.Mapped, Others: g.valueType(depth)}}}
	case 4:
		t := g.compoundType(depth)
		return withKinds(t, t.Kinds|builtin.String)
	case 5: // two sorts of record, which share one field
		fields := g.fields(3, depth)
		return &contract.Type{Kinds: builtin.Record, Records: []*contract.Record{{Fields: fields[:2]}, {Fields: fields[1:]}}}
	}
	return recordType(g.fields(2+g.IntN(2), depth)...)
}

// eachKind returns the single kinds in a set of them.
func eachKind(kinds builtin.Type) []builtin.Type {
	return slices.DeleteFunc([]builtin.Type{builtin.Number, builtin.String, builtin.Vector, builtin.Record, builtin.Trivial},
		func(k builtin.Type) bool { return kinds&k == 0 })
}

// valueOf returns a value of a type. Whatever may be absent, null or empty is so with the chance gaps, in percent.
func (g *generator) valueOf(t *contract.Type, gaps, depth int) any {
	const deepest = 5 // ends a recursive type
	gap := func() bool { return depth > deepest || g.IntN(100) < gaps }
	if t.Kinds == builtin.Trivial || t.Kinds&builtin.Trivial != 0 && t.Behind == nil && gap() {
		return nil
	}
	for _, values := range goValues {
		if reflect.TypeOf(values[0]).String() != t.Doc {
			continue
		}
		if gap() {
			return values[0]
		}
		return values[1]
	}
	switch pick(g, eachKind(t.Kinds&^builtin.Trivial)...) {
	case builtin.Number:
		return pick[any](g, 0, 1, 2, 7, -3, 2.5, true)
	case builtin.String:
		if t.Strings != nil {
			return pick(g, t.Strings...)
		}
		return pick(g, words...)
	case builtin.Vector:
		items := make([]any, t.Least)
		if !gap() {
			items = make([]any, t.Least+1+g.IntN(2))
		}
		for i := range items {
			items[i] = g.valueOf(t.Items, gaps, depth+1)
		}
		return items
	}
	r, fields := pick(g, t.Records...), map[string]any{}
	for _, f := range r.Fields {
		if f.Required || !gap() {
			fields[f.Name] = g.valueOf(f.Type, gaps, depth+1)
		}
	}
	for _, key := range mapKeys {
		if r.Unlisted == contract.Mapped && !gap() {
			fields[key] = g.valueOf(r.Others, gaps, depth+1)
		}
	}
	return fields
}

var mapKeys = []string{"a", "Ann"}

// DataOf returns n data of a type that has no unknown part. The first is the emptiest, and the second the fullest.
func DataOf(t *contract.Type, seed uint64, n int) []map[string]any {
	g := newGenerator(seed)
	all := make([]map[string]any, n)
	for i := range all {
		all[i] = g.valueOf(t, []int{100, 0, 15, 30, 50, 15, 30}[i%7], 0).(map[string]any)
	}
	return all
}

// Type returns a contract for the data of the templates that a [Language] writes.
func (Language) Type() *contract.Type {
	numbers := vectorType(numberType, 1)
	product := recordType(required("name", stringType), required("price", numberType), required("sizes", numbers),
		required("maker", recordType(required("full name", stringType))), contract.Field{Name: "note", Type: stringType})
	// A type of all five kinds would be unknown, so each mixed value lacks one.
	mixed := &contract.Type{Kinds: builtin.Any &^ builtin.Trivial, Items: numberType, Least: 1, Records: product.Records}
	return recordType(
		required("n", numberType), required("title", stringType), required("scores", numbers), required("tags", vectorType(stringType, 1)),
		required("table", vectorType(numbers, 1)), required("best", product), required("stock", vectorType(product, 1)),
		required("extra", mixed), required("bag", vectorType(withKinds(mixed, builtin.Any&^builtin.String), 1)), required("count", numberType), required("Größe", numberType),
		contract.Field{Name: "nick", Type: withKinds(stringType, builtin.String|builtin.Trivial)})
}

// TangledType returns a contract for the data of [Tangled].
func TangledType() *contract.Type {
	item := &contract.Type{Kinds: builtin.Number | builtin.String | builtin.Vector, Items: numberType, Least: 1}
	return recordType(required("p", numberType), required("q", numberType), required("w", vectorType(item, 1)))
}
