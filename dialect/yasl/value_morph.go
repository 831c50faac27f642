package yasl

// A morph is a variable, an attribute or a copy of one. The zero morph is blank. One with
// at most one row and no named column needs no table, so a plain variable costs no allocation.
//
// A morph that an expression gives holds a reference to its table, which its receiver
// must keep or release. The methods that read one take no reference.
type morph struct {
	only  row    // the one row, if there is no table
	table *table // may be nil
	tag   *tag   // nil for no label and no function
}

// A tag is a morph's label and function. It never changes.
type tag struct {
	label    text
	function *function // nil if invoking the morph does nothing
}

const tagSize = 24

func morphOf(t text) morph { return morph{only: row(t)} }

// share returns a copy of m with a reference of its own.
func (m morph) share() morph {
	if m.table != nil {
		m.table.refs++
	}
	return m
}

func (m morph) rows() int {
	switch {
	case m.table != nil:
		return len(m.table.rows)
	case m.only.form != nil:
		return 1
	}
	return 0
}

func (m morph) columns() []column {
	if m.table == nil {
		return nil
	}
	return m.table.columns
}

func (m morph) function() *function {
	if m.tag == nil {
		return nil
	}
	return m.tag.function
}

func (m morph) label() text {
	if m.tag == nil {
		return emptyText()
	}
	return m.tag.label
}

// headingForm spells the text of row 0.
var headingForm = form{class: classWord, s: "$v"}

// row returns row i, or no row if m has fewer.
func (m morph) row(i int) row {
	switch {
	case i == 0:
		return row{0, &headingForm}
	case m.table != nil && i <= len(m.table.rows):
		return m.table.rows[i-1]
	case i == 1:
		return m.only
	}
	return row{}
}

// text returns m taken as text.
func (m morph) text() text {
	if first := m.row(1); first.form != nil {
		return first.text()
	}
	return m.label()
}

// attribute reads a column of row i.
func (r *run) attribute(c *column, i int) morph {
	if i == 0 {
		return morphOf(r.newText(c.name))
	}
	return c.attribute(i - 1)
}

// rowOf returns a new morph with the columns of m and a copy of row i.
func (r *run) rowOf(m morph, i int) morph {
	only := m.row(i).orBlank()
	if len(m.columns()) == 0 {
		return morph{only: only}
	}
	t := r.newTable()
	r.extend(t, 1)
	t.put(0, only)
	r.copyColumns(t, m.table)
	for k := range t.columns {
		*r.cell(&t.columns[k], 0) = r.attribute(&m.table.columns[k], i).share()
	}
	return morph{table: t}
}

// own returns the table of m, ready to be changed. It copies a shared table, and makes one if m has none.
func (r *run) own(m *morph) *table {
	switch old := m.table; {
	case old == nil:
		t := r.newTable()
		if m.only.form != nil {
			r.extend(t, 1)
			t.put(0, m.only)
		}
		m.only, m.table = row{}, t
	case old.refs > 1:
		m.table = r.clone(old)
		old.refs--
	}
	return m.table
}

// reach returns the table of m, ready to be changed, with at least i rows.
func (r *run) reach(m *morph, i int) *table {
	if i == 0 {
		r.Fail(rowZero)
	}
	t := r.own(m)
	r.extend(t, i)
	return t
}

// putRow replaces the aspects of row i.
func (r *run) putRow(m *morph, i int, c row) {
	if i == 1 && m.table == nil {
		m.only = c
		return
	}
	r.reach(m, i).put(i-1, c)
}

// store stores t in row i of m.
func (r *run) store(m *morph, i int, t text) {
	if i == 1 && m.only.form == t.form { // Most stores put another integer or boolean in a plain variable.
		m.only.n = t.n
		return
	}
	r.putRow(m, i, r.stored(m.row(i), t))
}

// replace overwrites m with value, whose reference it takes over.
func (r *run) replace(m *morph, value morph) {
	old := m.table
	*m = value
	r.release(old)
}

// retag returns a tag with the label of m and the function f.
func (r *run) retag(m morph, f *function) *tag {
	if m.function() == f {
		return m.tag
	}
	r.Step(1)
	r.Alloc(1, tagSize)
	return &tag{m.label(), f}
}

// setRow replaces row i of m by a copy of row 1 of value, and gives m the columns that it lacks.
func (r *run) setRow(m *morph, i int, value morph) {
	t := r.reach(m, i)
	t.put(i-1, value.row(1).orBlank())
	r.Step(len(t.columns) + len(value.columns()))
	for k := range t.columns {
		if c := &t.columns[k]; i <= len(c.cells) {
			r.replace(r.cell(c, i-1), morph{})
		}
	}
	for _, from := range value.columns() {
		k := r.column(t, from.name)
		if attribute := from.attribute(0); attribute != (morph{}) {
			*r.cell(&t.columns[k], i-1) = attribute.share()
		}
	}
}
