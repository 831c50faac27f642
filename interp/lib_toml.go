package interp

import (
	"slices"
	"strconv"
	"strings"

	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/escape"
)

// This file writes TOML 1.0.

// A tomlWriter writes one file.
type tomlWriter struct {
	*run
	start int // the position of the file in the output
}

func (r *run) toml(x value, _ []value) value {
	w := tomlWriter{r, r.hold()}
	x = w.encoded(x, 0)
	if !x.is(kindRecord) {
		r.Fail("toml() needs a record, but the MarshalJSON of %s gives %s", r.nameOf(r.site.subject), x.describe())
	}
	w.table(x, nil, 0)
	return text(r.capture(w.start)).in(escape.TOML)
}

// encoded is asJSON, but leaves a nil slice or map empty, as TOML has no null.
func (w tomlWriter) encoded(v value, depth int) value {
	encoded := w.asJSON(v, depth)
	if encoded.is(kindTrivial) && !v.origin().MarshalsJSON() {
		return v
	}
	return encoded
}

// fieldAt and itemAt give the parts of a value as they are to be written.
func (w tomlWriter) fieldAt(v value, name string, depth int) value {
	return w.encoded(w.run.fieldAt(v, name, depth), depth+1)
}

func (w tomlWriter) itemAt(v value, i, depth int) value {
	return w.encoded(w.run.itemAt(v, i, depth), depth+1)
}

// pairs writes each field of a record on a line. With no headers among them, they fit into any table.
func (w tomlWriter) pairs(x value) {
	x = w.encoded(x, 0)
	for _, name := range w.names(x) {
		w.separate("\n")
		w.pair(name, w.fieldAt(x, name, 0), 0)
	}
}

// table writes the fields of the record that the keys lead to.
// Those that get a header go last, as every line after a header belongs to it.
func (w tomlWriter) table(x value, keys []string, depth int) {
	w.Descend(depth)
	var names []string
	var tables vector
	for _, name := range w.names(x) {
		field := w.fieldAt(x, name, depth)
		if field.is(kindRecord) || w.isArrayOfTables(field, depth+1) {
			w.push(&tables, field)
			names = append(names, name)
			continue
		}
		w.separate("\n")
		w.pair(name, field, depth)
	}
	for i, table := range tables.items {
		inner := append(slices.Clip(keys), names[i])
		w.onPath(table, depth, step{names[i], -1})
		if table.is(kindRecord) {
			w.header("[", inner, "]")
			w.table(table, inner, depth+1)
			continue
		}
		for j := range table.length() {
			w.header("[[", inner, "]]")
			w.table(w.itemAt(table, j, depth+1), inner, depth+2)
		}
	}
}

func (w tomlWriter) isArrayOfTables(v value, depth int) bool {
	if !v.is(kindVector) {
		return false
	}
	for i := range v.length() {
		w.Step(1)
		if !w.itemAt(v, i, depth).is(kindRecord) {
			return false
		}
	}
	return v.length() > 0
}

// separate writes line ends, except at the start of the file.
func (w tomlWriter) separate(lineEnds string) {
	if w.position() > w.start {
		w.write(lineEnds)
	}
}

func (w tomlWriter) header(before string, keys []string, after string) {
	w.separate("\n\n")
	for _, key := range keys {
		w.write(before)
		w.key(key)
		before = "."
	}
	w.write(after)
}

func (w tomlWriter) key(name string) {
	w.Step(1)
	w.Walk(len(name))
	if escape.IsBareKey(name) {
		w.write(name)
	} else {
		w.quoted(name)
	}
}

func (w tomlWriter) quoted(s string) { w.writeQuoted(s, escape.YAMLQuotes) }

// pair writes a field of a record that lies inside depth values.
func (w tomlWriter) pair(name string, field value, depth int) {
	w.key(name)
	w.write(" = ")
	w.inner(field, step{name, -1}, depth)
}

// inner writes a field or an item of a value that lies inside depth others.
func (w tomlWriter) inner(v value, last step, depth int) {
	if v.is(kindTrivial) {
		w.Fail("%s%s is null or empty, and TOML has no way to write that; leave a field out with without(name) "+
			"and such items with compact(), or give it a value with default(y)",
			w.nameOf(w.site.subject), showSteps(append(slices.Clone(w.path[:depth]), last)))
	}
	w.inline(v, depth+1)
}

// inline writes on one line a value that is not null, and lies inside depth others.
func (w tomlWriter) inline(v value, depth int) {
	w.Step(1)
	switch v.typ() {
	case builtin.Number:
		start := w.hold()
		w.writeJSONNumber(v)
		written := w.capture(start)
		w.write(written)
		if strings.Trim(written, "-0123456789") == "" && !fitsInt64(written) {
			w.write(".0") // a reader must refuse a larger integer, but takes it as a float
		}
	case builtin.String:
		if v.is(allDigits) && fitsInt64(v.string()) {
			w.write(v.string())
		} else {
			w.quoted(v.string()) // which is also the only way to keep the digits of a larger integer
		}
	case builtin.Vector:
		w.Descend(depth)
		w.write("[")
		for i := range v.length() {
			w.comma(i)
			w.inner(w.itemAt(v, i, depth), step{index: i}, depth)
		}
		w.write("]")
	case builtin.Record:
		w.Descend(depth)
		w.write("{")
		for i, name := range w.names(v) {
			w.comma(i)
			w.pair(name, w.fieldAt(v, name, depth), depth)
		}
		w.write("}")
	}
}

func (w tomlWriter) comma(i int) {
	if i > 0 {
		w.write(", ")
	}
}

func fitsInt64(digits string) bool {
	_, err := strconv.ParseInt(digits, 10, 64)
	return err == nil
}
