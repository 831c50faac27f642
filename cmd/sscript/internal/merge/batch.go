package merge

import (
	"bytes"
	"context"
	"io"
	"time"

	"github.com/sscript-lang/sscript/cmd/internal/datafile"
)

// Handing a row to another core costs more than most rows do, so rows travel in
// batches. These bounds keep batches small where rows are long or slow.
const (
	mostRows  = 512
	mostBytes = 1 << 20
	mostTime  = 20 * time.Millisecond
)

// A batch is rows that follow one another, and the outcomes of those that have run.
type batch struct {
	rows     []datafile.Row
	outcomes []outcome
	text     bytes.Buffer // what they wrote
	took     time.Duration
}

type outcome struct {
	end     int    // of its part of the text
	path    string // empty without --out
	err     error
	leftOut bool // by --where
}

// run runs the rows of b until they have written mostBytes, and at least one.
func (m *merger) run(ctx context.Context, b *batch) {
	began := time.Now()
	for _, row := range b.rows {
		start := b.text.Len()
		o := m.runRow(ctx, row, &b.text)
		if o.err != nil && !m.Streams {
			b.text.Truncate(start)
		}
		o.end = b.text.Len()
		b.outcomes = append(b.outcomes, o)
		if o.end >= mostBytes || o.err != nil && ctx.Err() != nil {
			break
		}
	}
	b.took = time.Since(began)
}

func (m *merger) runRow(ctx context.Context, row datafile.Row, text io.Writer) (o outcome) {
	data, stream := m.Variables.WithRow(row), uint64(row.Index)
	if takes, err := m.filter.takes(ctx, data, stream); err != nil || !takes {
		return outcome{err: err, leftOut: err == nil}
	}
	if o.err = m.validate(data, row); o.err == nil && m.namer != nil {
		o.path, o.err = m.namer.path(ctx, data, stream)
	}
	if o.err == nil {
		o.err = m.Program.Execute(ctx, text, data, stream)
	}
	return o
}

// nextSize returns how many rows a batch should have if they are like those of b.
func (b *batch) nextSize() int {
	n := len(b.outcomes)
	byBytes := n * (mostBytes / 4) / max(b.text.Len(), 1)
	byTime := int(min(time.Duration(n)*mostTime/max(b.took, 1), mostRows))
	return max(1, min(4*n, byBytes, byTime))
}

// restart makes b a batch of the given rows, none of which has run.
func (b *batch) restart(rows []datafile.Row) {
	b.rows, b.outcomes = rows, b.outcomes[:0]
	b.text.Reset()
}
