package yasl

import (
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/sscript-lang/sscript/internal/wording"
)

// A Value is a text, a sequence or a morph as the host sees it: the result of
// [Session.Eval], or an argument of a host function. It never changes.
type Value struct {
	text          string
	number, truth string           // each is empty if the value cannot be taken as one
	items         []Value          // the elements or rows; nil for a morph of exactly one row
	fields        map[string]Value // the attributes of a single row; nil if there are no named columns
	isItem        bool             // It is a row of a list, so a slice parameter does not wrap it in another.
	isSequence    bool
	isPart        bool // Only the text fitted the limits; see [Value.Whole].
}

const valueSize = 96

// Type returns "sequence", "text" for one row without attributes, or else "morph".
func (v Value) Type() string {
	switch {
	case v.isSequence:
		return "sequence"
	case v.items == nil && v.fields == nil:
		return "text"
	}
	return "morph"
}

// Whole reports false if [Session.Eval] could not copy a morph within the limits. Then v is only its text.
func (v Value) Whole() bool { return !v.isPart }

// Bool returns v as a condition takes it.
func (v Value) Bool() (bool, error) {
	if v.truth == "" {
		return false, fmt.Errorf("true or false is needed, but this is %s", v.describe())
	}
	return v.truth == "true", nil
}

// Rows returns the rows of a morph, however many it has, or the elements of a sequence. A text is one row.
func (v Value) Rows() []Value {
	if v.items == nil {
		return []Value{v}
	}
	return slices.Clone(v.items)
}

// String returns v as print writes it.
func (v Value) String() string { return v.text }

// Interface returns v as plain Go data. A sequence, or a morph of several rows, is a []any. A row
// with attributes is a map[string]any, which has the key "$v" too if the row has a text. A text is a
// bool if it is boolean, an int64 or a float64 if it is numeric and fits one, and otherwise a string.
func (v Value) Interface() any { return v.tree(scalar) }

// data is [Value.Interface] with every text as it is spelled.
func (v Value) data() any { return v.tree(func(s string) any { return s }) }

// tree returns v as maps and slices, with each text converted by leaf.
func (v Value) tree(leaf func(string) any) any {
	switch {
	case v.fields != nil:
		record := make(map[string]any, len(v.fields)+1)
		if v.text != "" {
			record["$v"] = leaf(v.text)
		}
		for name, field := range v.fields {
			record[name] = field.tree(leaf)
		}
		return record
	case len(v.items) > 0 || v.items != nil && v.text == "":
		list := make([]any, len(v.items))
		for i, item := range v.items {
			list[i] = item.tree(leaf)
		}
		return list
	}
	return leaf(v.text)
}

func scalar(s string) any {
	switch t := newText(s); {
	case t.isBoolean():
		return t.n != 0
	case !t.isNumeric():
	case t.form.scale == 0:
		if n, err := strconv.ParseInt(s, 10, 64); err == nil {
			return n
		}
	default:
		if x, err := strconv.ParseFloat(s, 64); err == nil {
			return x
		}
	}
	return s
}

// plain converts v for a host function's parameter of the type want. Package host reports a result that does not fit.
func (v Value) plain(want reflect.Type) any {
	switch kind := want.Kind(); {
	case kind == reflect.Interface:
		return v.Interface()
	case kind == reflect.Bool:
		return scalar(v.truth)
	case kind == reflect.Float32 || kind == reflect.Float64:
		if x, err := strconv.ParseFloat(v.number, 64); err == nil {
			return x
		}
	case kind >= reflect.Int && kind <= reflect.Uintptr:
		return scalar(v.number)
	case v.fields != nil && (kind == reflect.Map || kind == reflect.Struct):
		return v.fields
	case kind != reflect.Slice && kind != reflect.Array || want.Elem().Kind() == reflect.Uint8:
	case v.items != nil:
		return v.items
	case !v.isItem:
		v.isItem = true
		return []Value{v}
	}
	return v.text
}

func (v Value) describe() string {
	if len(v.items) > 1 {
		return "a table of " + wording.Count(len(v.items), "row") + " that starts with " + wording.Quote(v.text)
	}
	return wording.Quote(v.text)
}

// export copies all of m for the host. Depth is the number of morphs that m is nested in.
func (r *run) export(m morph, depth int) Value {
	r.Descend(depth)
	if m.rows() == 1 {
		return r.exportRow(m, 1, depth)
	}
	v := r.exportAspects(m.row(1))
	v.text, v.items = r.spell(m.text()), []Value{}
	r.Alloc(m.rows(), valueSize)
	for i := range m.rows() {
		item := r.exportRow(m, i+1, depth)
		item.isItem = true
		v.items = append(v.items, item)
	}
	return v
}

func (r *run) exportRow(m morph, i, depth int) Value {
	v := r.exportAspects(m.row(i))
	if columns := m.columns(); len(columns) > 0 {
		r.Step(8)
		r.Alloc(max(len(columns), 8), entrySize+valueSize)
		v.fields = make(map[string]Value, len(columns))
		for k := range columns {
			v.fields[columns[k].name] = r.export(r.attribute(&columns[k], i), depth+1)
		}
	}
	return v
}

func (r *run) exportAspects(c row) Value {
	v := Value{text: r.spell(c.text())}
	r.Step(4 + len(v.text)/16)
	if number := c.number(); number == c.text() {
		v.number = v.text
	} else if number.isSet() {
		v.number = r.spell(number)
	}
	if truth := c.truth(); truth.isSet() {
		v.truth = strconv.FormatBool(truth.n != 0)
	}
	return v
}

// exportSequence returns the rows of m as a sequence, whose text is its elements as print writes them.
func (r *run) exportSequence(m morph) Value {
	r.Alloc(m.rows(), valueSize)
	items, texts := make([]Value, m.rows()), make([]string, m.rows())
	for i := range items {
		items[i] = r.exportAspects(m.row(i + 1))
		texts[i] = items[i].text
		r.Check(r.Budget.Write(len(texts[i]) + 1))
	}
	return Value{text: strings.Join(texts, " "), items: items, isSequence: true}
}
