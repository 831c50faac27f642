package yasl

import "fmt"

// A sequence is a view of one column of a table, to which it holds a reference. So reading
// t[] copies nothing, and it is a change to t while the sequence is in use that takes a copy.
type sequence struct {
	table  *table
	column int // an index, valueColumn or noColumn
}

const (
	valueColumn = -1 // $v
	noColumn    = -2 // one that the table lacks, whose every element is empty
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

// isPlain reports whether the elements are the rows of the table, just as they are.
func (s sequence) isPlain() bool { return s.column == valueColumn && s.table.odd == 0 }

// isWhole reports whether the table is the morph that the sequence is taken as.
func (s sequence) isWhole() bool { return s.isPlain() && len(s.table.columns) == 0 }

// columnOf returns a column of m, by its name; the empty name is $v.
func (r *run) columnOf(m morph, name string) sequence {
	s := sequenceOf(m.share().table)
	if m.table == nil {
		s.table = r.detach(&m)
	}
	if name != "" {
		s.column = r.find(s.table, name)
	}
	return s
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
	if s.isPlain() {
		r.Step(s.len() / 8)
		t.rows = append(t.rows, s.table.rows...)
	} else {
		r.Step(s.len() / 3)
		for i := range s.len() {
			t.rows = append(t.rows, row(s.at(i)))
		}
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
	if name == "" && m.rows() == 0 && len(m.columns()) == 0 && s.isWhole() {
		r.replace(m, morph{table: s.table, tag: m.tag})
		return
	}
	t := r.own(m)
	r.resize(t, s.len())
	k := valueColumn
	if name != "" {
		k = r.column(t, name)
	}
	for i := range s.len() {
		r.storeIn(t, k, i, s.at(i))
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
	k := valueColumn
	if name != "" {
		k = r.find(m.table, name)
	}
	if head != (sequence{m.table, k}) || k == noColumn {
		joined := r.newTable()
		r.pushAll(joined, head)
		r.pushAll(joined, tail)
		r.assignColumn(m, name, sequenceOf(joined))
		return
	}
	had := head.len()
	r.withinRows(had + tail.len())
	r.release(head.table)
	t := r.own(m)
	// Each old row is assigned its own text, which can change it; see [row.isSettled].
	settled := &t.settled
	if k != valueColumn {
		settled = &t.columns[k].settled
	}
	if own := (sequence{t, k}); !own.isPlain() {
		for i := *settled; i < had; i++ {
			r.storeIn(t, k, i, own.at(i))
		}
	}
	if k == valueColumn {
		r.pushAll(t, tail)
	} else {
		r.extend(t, had+tail.len())
		for i := range tail.len() {
			r.storeIn(t, k, had+i, tail.at(i))
		}
		r.release(tail.table)
	}
	*settled = len(t.rows)
}

// assignFields assigns s to the attributes of row i, and releases s.
func (r *run) assignFields(m *morph, i int, s sequence) {
	t := r.reach(m, i)
	if s.len() != len(t.columns) {
		r.Fail("this row has %s, but the sequence has %s", plural(len(t.columns), "attribute"), plural(s.len(), "element"))
	}
	for k := range t.columns {
		r.storeIn(t, k, i-1, s.at(k))
	}
	r.release(s.table)
}

func plural(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
