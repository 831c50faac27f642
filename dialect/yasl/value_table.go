package yasl

import (
	"maps"

	"github.com/sscript-lang/sscript/internal/budget"
)

// A table is the rows and columns of a morph.
//
// Copies of a morph share its table, and count themselves in refs. Only the holder of the
// one reference may change it; any other first takes a copy of its own, with [run.own]. A
// sequence, an argument and a call's variables give their references back when they
// are done with, so a table that was only passed or read is never copied. To keep a
// reference for too long costs a copy at worst; to give it back twice would be a fault.
type table struct {
	refs    int
	rows    []row
	odd     int // how many rows are not plain
	settled int // how many rows, from the first, are known to pass [row.isSettled]
	columns []column
	index   map[string]int // of the columns, once there are many
}

type column struct {
	name    string
	cells   []morph // the attributes of the first rows; the rest are blank
	settled int     // like a table's settled, but about row 1 of each attribute
}

// mostRows is the language's own limit on a morph and on a sequence.
const mostRows = 1_000_000

// What things are charged, in bytes.
const (
	tableSize  = 80
	rowSize    = 16
	columnSize = 48
	morphSize  = 32
	entrySize  = 64 // in a map with string keys
)

const (
	fewColumns  = 8  // are searched without an index
	spareTables = 32 // are kept for reuse
	// releaseDepth bounds the recursion of a release. Tables further down keep a reference too many.
	releaseDepth = 32
)

// withinRows returns n, unless that many rows or elements are too many.
func (r *run) withinRows(n int) int {
	if n > mostRows {
		r.Check(budget.Refuse(tooManyRows))
	}
	return n
}

// room returns s with room for n items of a size in all.
func room[T any](r *run, s []T, n, size int) []T {
	if n <= cap(s) {
		return s
	}
	n = max(n, 2*cap(s))
	r.Alloc(n, size)
	r.Step(2 + n*size/128)
	return append(make([]T, 0, n), s...)
}

// newTable returns an empty table with one reference. It reuses released
// ones, so that a loop's short-lived values do not add up against the memory limit.
func (r *run) newTable() *table {
	n := len(r.spare) - 1
	if n < 0 {
		r.Step(1)
		r.Alloc(1, tableSize)
		return &table{refs: 1}
	}
	t := r.spare[n]
	r.spare, t.refs = r.spare[:n], 1
	return t
}

// reserve makes room for n rows in all.
func (r *run) reserve(t *table, n int) {
	if n > cap(t.rows) || n > mostRows {
		t.rows = room(r, t.rows, r.withinRows(n), rowSize)
	}
}

// release gives a reference back; t may be nil.
func (r *run) release(t *table) {
	if t != nil {
		r.releaseAt(t, 0)
	}
}

func (r *run) releaseAt(t *table, depth int) {
	if t.refs--; t.refs > 0 || depth > releaseDepth {
		return
	}
	for i := range t.columns {
		r.releaseCells(t.columns[i].cells, depth+1)
	}
	if len(r.spare) < spareTables {
		t.rows, t.columns, t.odd, t.settled, t.index = t.rows[:0], t.columns[:0], 0, 0, nil
		r.spare = append(r.spare, t)
	}
}

func (r *run) releaseCells(cells []morph, depth int) {
	for i := range cells {
		if t := cells[i].table; t != nil {
			r.releaseAt(t, depth)
		}
	}
}

// clone returns a copy of t that shares the tables of its attributes.
func (r *run) clone(t *table) *table {
	c := r.newTable()
	r.Step(len(t.rows) / 8)
	r.reserve(c, len(t.rows))
	c.rows = append(c.rows, t.rows...)
	c.odd, c.settled = t.odd, t.settled
	r.copyColumns(c, t)
	for i := range t.columns {
		from, to := &t.columns[i], &c.columns[i]
		r.Step(len(from.cells) / 2)
		to.cells, to.settled = room(r, to.cells, len(from.cells), morphSize), from.settled
		for _, cell := range from.cells {
			to.cells = append(to.cells, cell.share())
		}
	}
	return c
}

// copyColumns gives an empty table the columns of t, all blank.
func (r *run) copyColumns(to, t *table) {
	r.Step(len(t.columns))
	to.columns = room(r, to.columns, len(t.columns), columnSize)
	for i := range t.columns {
		to.pushColumn(t.columns[i].name)
	}
	if t.index != nil {
		r.Alloc(len(t.index), entrySize)
		to.index = maps.Clone(t.index)
	}
}

// pushColumn appends a column, for which there is room. It reuses the cells of one that a spare table had there.
func (t *table) pushColumn(name string) {
	t.columns = t.columns[:len(t.columns)+1]
	c := &t.columns[len(t.columns)-1]
	c.name, c.cells, c.settled = name, c.cells[:0], 0
}

// find returns the index of a named column, or noColumn. The table may be nil.
func (r *run) find(t *table, name string) int {
	switch {
	case t == nil:
	case t.index != nil:
		r.Step(1 + len(name)/64)
		if i, ok := t.index[name]; ok {
			return i
		}
	default:
		r.Step(len(name) / 32)
		for i := range t.columns {
			if t.columns[i].name == name {
				return i
			}
		}
	}
	return noColumn
}

// column returns the index of a named column, which it appends if it is missing.
func (r *run) column(t *table, name string) int {
	if i := r.find(t, name); i != noColumn {
		return i
	}
	n := len(t.columns)
	t.columns = room(r, t.columns, n+1, columnSize)
	if n >= fewColumns {
		r.Step(4)
		r.Alloc(1, entrySize)
		if t.index == nil {
			r.Alloc(n, entrySize)
			t.index = make(map[string]int, n+1)
			for i := range t.columns {
				t.index[t.columns[i].name] = i
			}
		}
		t.index[name] = n
	}
	t.pushColumn(name)
	return n
}

// attribute returns the attribute of row i, from 0, without a reference of its own.
func (c *column) attribute(i int) morph {
	if i < len(c.cells) {
		return c.cells[i]
	}
	return morph{}
}

// cell returns the attribute of row i, from 0, to be changed.
func (r *run) cell(c *column, i int) *morph {
	if n := len(c.cells); i >= n {
		r.Step((i - n) / 8)
		c.cells = room(r, c.cells, i+1, morphSize)[:i+1]
		clear(c.cells[n:])
	}
	c.settled = min(c.settled, i)
	return &c.cells[i]
}

// put replaces row i, from 0.
func (t *table) put(i int, c row) {
	if !t.rows[i].isPlain() {
		t.odd--
	}
	if t.rows[i] = c; !c.isPlain() {
		t.odd++
		if !c.isSettled() {
			t.settled = min(t.settled, i)
		}
	}
}

// push appends a row that stores x.
func (r *run) push(t *table, x text) {
	if n := len(t.rows); n == cap(t.rows) || n == mostRows {
		r.reserve(t, max(2, n+1))
	}
	t.rows = append(t.rows, row(x))
}

// extend appends blank rows until t has at least n.
func (r *run) extend(t *table, n int) {
	had := len(t.rows)
	if n <= had {
		return
	}
	r.Step((r.withinRows(n) - had) / 8)
	r.reserve(t, n)
	t.rows = t.rows[:n]
	for i := had; i < n; i++ {
		t.rows[i] = blankRow()
	}
	t.odd += n - had
}

// resize drops or appends rows until t has n.
func (r *run) resize(t *table, n int) {
	if n >= len(t.rows) {
		r.extend(t, n)
		return
	}
	r.Step(len(t.columns)/4 + (len(t.rows)-n)/8)
	for _, c := range t.rows[n:] {
		if !c.isPlain() {
			t.odd--
		}
	}
	t.rows, t.settled = t.rows[:n], min(t.settled, n)
	for i := range t.columns {
		if c := &t.columns[i]; len(c.cells) > n {
			r.releaseCells(c.cells[n:], 0)
			c.cells, c.settled = c.cells[:n], min(c.settled, n)
		}
	}
}
