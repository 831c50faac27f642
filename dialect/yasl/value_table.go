package yasl

import "github.com/sscript-lang/sscript/internal/budget"

// A table is the rows and columns of a morph.
//
// Tables are copied on write. Copies of a morph share its table, and count themselves in refs;
// [run.own] copies a shared table before a change. Sequences, arguments and a call's variables
// release their references after use, so a table that was only passed or read is never copied.
// A reference that is never released costs a copy at worst, but one that is released twice is a bug.
type table struct {
	refs     int
	rows     []row
	nonPlain int // how many rows are not plain
	settled  int // how many rows, from the first, are known to pass [row.isSettled]
	columns  []column
	index    map[string]int // the columns by name, filled by [run.find] once there are many
}

type column struct {
	name    string
	cells   []morph // the attributes of the first rows; the rest are blank
	settled int     // how many attributes, from the first, are known to have a settled row 1
}

// mostRows is the language's own limit on a morph and on a sequence.
const mostRows = 1_000_000

// These sizes, in bytes, are charged to the memory limit.
const (
	tableSize  = 80
	rowSize    = 16
	columnSize = 48
	morphSize  = 32
	entrySize  = 64 // in a map with string keys
)

const (
	fewColumns  = 8  // the most columns that are searched without an index
	spareTables = 32 // the most released tables that are kept for reuse
	// releaseDepth bounds the recursion of a release. Tables nested deeper are never released.
	releaseDepth = 32
)

// withinRows returns n, or fails if that many rows or elements are over the limit.
func (r *run) withinRows(n int) int {
	if n > mostRows {
		r.Check(budget.Refuse(tooManyRows))
	}
	return n
}

// room returns s with a capacity of at least n, and charges for items of the given size if it grows.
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
func (r *run) reserve(t *table, n int) { t.rows = room(r, t.rows, r.withinRows(n), rowSize) }

// release gives a reference back; t may be nil.
func (r *run) release(t *table) {
	if t != nil {
		r.releaseAt(t, 0)
	}
}

func (r *run) releaseAt(t *table, depth int) {
	t.refs--
	if t.refs > 0 || depth > releaseDepth {
		return
	}
	for i := range t.columns {
		r.releaseCells(t.columns[i].cells, depth+1)
	}
	if len(r.spare) < spareTables {
		t.rows, t.columns, t.nonPlain, t.settled, t.index = t.rows[:0], t.columns[:0], 0, 0, nil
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
	c.nonPlain, c.settled = t.nonPlain, t.settled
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
}

// pushColumn appends a blank column, for which there must be room. In a reused table it keeps the old cells' memory.
func (t *table) pushColumn(name string) {
	t.columns = t.columns[:len(t.columns)+1]
	c := &t.columns[len(t.columns)-1]
	c.name, c.cells, c.settled = name, c.cells[:0], 0
}

// find returns the index of a named column, or noColumn. The table may be nil.
func (r *run) find(t *table, name string) int {
	if t == nil {
		return noColumn
	}
	r.Step(len(name) / 32)
	if len(t.columns) <= fewColumns {
		for i := range t.columns {
			if t.columns[i].name == name {
				return i
			}
		}
		return noColumn
	}
	if t.index == nil {
		t.index = map[string]int{}
	}
	r.Step(1)
	for i := len(t.index); i < len(t.columns); i++ {
		r.Step(2)
		r.Alloc(1, entrySize)
		t.index[t.columns[i].name] = i
	}
	if i, ok := t.index[name]; ok {
		return i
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

// cell returns the attribute of row i, from 0, ready to be changed.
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
		t.nonPlain--
	}
	t.rows[i] = c
	if !c.isPlain() {
		t.nonPlain++
		if !c.isSettled() {
			t.settled = min(t.settled, i)
		}
	}
}

// push appends a row that stores x.
func (r *run) push(t *table, x text) {
	r.reserve(t, len(t.rows)+1)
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
	t.nonPlain += n - had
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
			t.nonPlain--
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
