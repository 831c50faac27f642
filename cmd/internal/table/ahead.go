package table

// readAhead is a grid whose rows are read on another core, a batch ahead of their use.
type readAhead struct{ grid }

// A batch has copies of rows that follow one another.
type batch struct {
	rows   []row
	cells  []string // of all the rows, and so are the values
	values []any
	size   int // about how many bytes they take
}

const batchSize = 512 << 10

func (b *batch) add(r row) {
	cells, values := len(b.cells), len(b.values)
	b.cells, b.values = append(b.cells, r.cells...), append(b.values, r.values...)
	r.cells, r.values = b.cells[cells:], b.values[values:]
	b.rows = append(b.rows, r)
	for _, cell := range r.cells {
		b.size += len(cell) + 32
	}
}

func (b *batch) reset() {
	clear(b.cells)
	clear(b.values)
	*b = batch{rows: b.rows[:0], cells: b.cells[:0], values: b.values[:0]}
}

func (g readAhead) rows(from int, yield func(*row) bool) error {
	var err error
	full, stop := make(chan *batch), make(chan struct{})
	go func() {
		defer close(full)
		b, other := new(batch), new(batch)
		send := func() bool {
			select {
			case full <- b: // So the other batch has been used up.
				b, other = other, b
				b.reset()
				return true
			case <-stop:
				return false
			}
		}
		err = g.grid.rows(from, func(r *row) bool {
			b.add(*r)
			return b.size < batchSize || send()
		})
		send()
	}()
	for b := range full {
		for i := range b.rows {
			if !yield(&b.rows[i]) {
				close(stop)
				for range full { // It closes once the reading has ended.
				}
				return nil
			}
		}
	}
	return err
}
