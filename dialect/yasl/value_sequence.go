package yasl

import "github.com/sscript-lang/sscript/internal/wording"

// A sequence is a view of one column of a table, to which it holds a reference. So reading
// t[] copies nothing. The table is copied only if t changes while the sequence is in use.
type sequence struct {
	table  *table
	column int // an index, valueColumn or noColumn
}

const (
	valueColumn = -1 // $v
	noColumn    = -2 // a column that the table lacks, whose elements are all empty
)

func sequenceOf(t *table) sequence { return sequence{t, valueColumn} }

func (s sequence) len() int { return len(s.table.rows) }

// at returns element i, from 0.
func (s sequence) at(i int) text {
	switch s.column {
	case valueColumn:
		return s.table.rows[i].text()
	case noColumn:
		return emptyText()
	}
	return s.table.columns[s.column].attribute(i).text()
}

// isPlain reports whether the elements are the rows of the table, with no further aspects.
func (s sequence) isPlain() bool { return s.column == valueColumn && s.table.nonPlain == 0 }

// isWhole reports whether the table holds nothing but the elements, so that a morph can share it.
func (s sequence) isWhole() bool { return s.isPlain() && len(s.table.columns) == 0 }

// view returns a column of t without taking a reference. The empty name is $v.
func (r *run) view(t *table, name string) sequence {
	if name == "" {
		return sequenceOf(t)
	}
	return sequence{t, r.find(t, name)}
}

// columnOf returns a column of m as a sequence.
func (r *run) columnOf(m morph, name string) sequence {
	if m.table == nil {
		return r.view(r.own(&m), name)
	}
	return r.view(m.share().table, name)
}

// fieldsOf returns the attributes of row i as a sequence.
func (r *run) fieldsOf(m morph, i int) sequence {
	t, columns := r.newTable(), m.columns()
	r.Step(len(columns))
	for k := range columns {
		r.push(t, r.attribute(&columns[k], i).text())
	}
	return sequenceOf(t)
}

// pushAll appends a row for each element of s, and releases s.
func (r *run) pushAll(t *table, s sequence) {
	r.reserve(t, len(t.rows)+s.len())
	r.Step(s.len() / 6)
	for i := range s.len() {
		t.rows = append(t.rows, row(s.at(i)))
	}
	r.release(s.table)
}

// asMorph takes s as a morph, and releases it.
func (r *run) asMorph(s sequence) morph {
	if s.isWhole() {
		return morph{table: s.table}
	}
	t := r.newTable()
	r.pushAll(t, s)
	return morph{table: t}
}

// assignColumn assigns s to a column of m, and releases s.
func (r *run) assignColumn(m *morph, name string, s sequence) {
	if name == "" && m.rows() == 0 && len(m.columns()) == 0 && s.isWhole() { // An empty morph can share the table.
		r.replace(m, morph{table: s.table, tag: m.tag})
		return
	}
	t, k := r.own(m), valueColumn
	if name != "" {
		k = r.column(t, name)
	}
	r.storeFrom(t, k, 0, s)
}

// storeFrom stores s in column k from row start on, counted from 0, and ends the table there. It releases s.
func (r *run) storeFrom(t *table, k, start int, s sequence) {
	r.resize(t, start+s.len())
	for i := range s.len() {
		r.storeIn(t, k, start+i, s.at(i))
	}
	r.release(s.table)
}

// storeIn assigns x to column k of row i, from 0.
func (r *run) storeIn(t *table, k, i int, x text) {
	r.Step(1)
	if k == valueColumn {
		t.put(i, r.stored(t.rows[i], x))
	} else {
		r.store(r.cell(&t.columns[k], i), 1, x)
	}
}

// assignJoined assigns [head, tail] to a column of m, and releases both. If head is still
// that very column, as in t[] := [t[], x], this takes time only for the tail.
func (r *run) assignJoined(m *morph, name string, head, tail sequence) {
	if head != r.view(m.table, name) || head.column == noColumn {
		joined := r.newTable()
		r.pushAll(joined, head)
		r.pushAll(joined, tail)
		r.assignColumn(m, name, sequenceOf(joined))
		return
	}
	had, k := head.len(), head.column
	r.withinRows(had + tail.len())
	r.release(head.table)
	t := r.own(m)
	// Each old row is assigned its own text. That changes only a row that is not yet settled.
	settled := &t.settled
	if k != valueColumn {
		settled = &t.columns[k].settled
	}
	if own := (sequence{t, k}); !own.isPlain() {
		for i := *settled; i < had; i++ {
			r.storeIn(t, k, i, own.at(i))
		}
	}
	r.storeFrom(t, k, had, tail)
	*settled = len(t.rows)
}

// assignFields assigns s to the attributes of row i, and releases s.
func (r *run) assignFields(m *morph, i int, s sequence) {
	t := r.reach(m, i)
	if s.len() != len(t.columns) {
		r.Fail("this row has %s, but the sequence has %s",
			wording.Count(len(t.columns), "attribute"), wording.Count(s.len(), "element"))
	}
	for k := range t.columns {
		r.storeIn(t, k, i-1, s.at(k))
	}
	r.release(s.table)
}
