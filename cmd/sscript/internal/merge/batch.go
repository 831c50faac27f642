package merge

import (
	"bytes"
	"cmp"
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

// An outcome is what became of one row.
type outcome struct {
	end     int    // where its result ends in the batch's text
	path    string // empty unless each row has a file
	err     error
	leftOut bool // by --where
}

// run runs the rows of b until they have written mostBytes, and at least one.
func (m *merger) run(ctx context.Context, b *batch) {
	began := time.Now()
	for _, row := range b.rows {
		start := b.text.Len()
		o := m.runRow(ctx, &b.text, row, m.namer)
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

// runRow writes the result for one row to w. With a namer, it makes the row's path, and the result is a whole file.
func (job *Job) runRow(ctx context.Context, w io.Writer, row datafile.Row, namer *namer) (o outcome) {
	data := job.variablesOf(row)
	in, takes, err := job.admit(ctx, data, row)
	if err != nil || !takes {
		return outcome{err: err, leftOut: err == nil}
	}
	o.err = job.checkGroup(row)
	if o.err == nil {
		o.err = job.validate(data, row)
	}
	if o.err == nil && namer != nil {
		o.path, o.err = namer.path(ctx, in)
	}
	run := func(w io.Writer) error { return in.execute(ctx, job.Program, w) }
	if o.err == nil && namer != nil {
		o.err = job.writeFile(w, run)
	} else if o.err == nil {
		o.err = run(w)
	}
	return o
}

// admit finds a row's locale, and asks the filter in that locale. A row that is left out need not have one.
func (job *Job) admit(ctx context.Context, data any, row datafile.Row) (in rowInput, takes bool, _ error) {
	in = rowInput{data: data, stream: uint64(row.Index)}
	tag, noLocale := job.localeOf(ctx, in)
	in.locale = tag
	if row.Members != nil { // The filter has chosen them.
		return in, true, noLocale
	}
	takes, err := job.filter.takes(ctx, in)
	if err == nil && !takes {
		return in, false, nil
	}
	return in, takes, cmp.Or(noLocale, err)
}

// takes asks only the filter about a row.
func (job *Job) takes(ctx context.Context, row datafile.Row) (bool, error) {
	if job.filter == nil || row.Members != nil {
		return true, nil
	}
	in := rowInput{data: job.variablesOf(row), stream: uint64(row.Index)}
	in.locale, _ = job.localeOf(ctx, in) // The run reports that, if it needs this row's locale.
	return job.filter.takes(ctx, in)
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
