// Package merge is mail merge: it runs a program once for each row of a table.
//
// Rows are run on all cores. One goroutine reads them and writes their results, in
// order, so at most one file is ever unfinished.
package merge

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"
	"sync/atomic"

	"github.com/sscript-lang/sscript/cmd/internal/cli"
	"github.com/sscript-lang/sscript/cmd/internal/datafile"
	"github.com/sscript-lang/sscript/cmd/internal/dataflags"
	"github.com/sscript-lang/sscript/cmd/internal/files"
	"github.com/sscript-lang/sscript/cmd/internal/parallel"
	"github.com/sscript-lang/sscript/cmd/internal/schema"
	"github.com/sscript-lang/sscript/dialect"
	"github.com/sscript-lang/sscript/internal/simple/word"
	"github.com/sscript-lang/sscript/source"
)

// A Job is a program with its data. If it has rows, it is a mail merge.
type Job struct {
	Program dialect.Program
	Config  dialect.Config // its limits, seed, locale, translations and moment hold for the flags too
	Word    *word.Document // nil for a text template
	Streams bool           // standard output gets what a row wrote before it failed

	Variables *dataflags.Variables
	Rows      *datafile.Rows // nil for a single run
	Validator *schema.Schema // for the data, or for each row; may be nil

	Out    string       // the template of each row's path, or what cli.ToStdout takes
	Inputs files.Inputs // no row may overwrite them
	// Overwrite lets a row replace other contents in the current folder and in those of the Inputs.
	Overwrite bool

	filter *filter       // nil for all rows; see [Job.Choose]
	locale *flagTemplate // nil if all rows have that of the Config; see [Job.Localize]

	undecided map[int]error // by index, the rows of groups for which the filter has failed
}

// RunRow writes to w the result for one row, or for the only run if the job has no rows. It makes no files, and is
// safe for concurrent use. For a Word template the result is a filling; see [Job.WriteDocument].
func (job *Job) RunRow(ctx context.Context, w io.Writer, row datafile.Row) (leftOut bool, _ error) {
	if job.Rows == nil {
		return false, job.Program.Execute(ctx, w, job.Variables.Record(), 0)
	}
	o := job.runRow(ctx, w, row, nil)
	if missing := job.missingColumn(o.err, row); missing != nil {
		job.listColumns(missing)
	}
	return o.leftOut, o.err
}

// LeavesOut reports whether the filter is false for a row. A row for which it fails stays in, so that its run fails.
func (job *Job) LeavesOut(ctx context.Context, row datafile.Row) bool {
	takes, err := job.takes(ctx, row)
	return !takes && err == nil
}

// IsEmpty reports whether the table has no rows, whatever the filter takes.
func (job *Job) IsEmpty() bool {
	return job.Rows.Count == 0 && (job.filter == nil || !job.Rows.IsGrouped())
}

// A merger is the state of one mail merge.
type merger struct {
	*Job
	command *cli.Command
	namer   *namer                                                   // nil unless each row has a file
	put     func(row datafile.Row, path string, result []byte) error // delivers a row; nil for text on standard output
	ledger  *ledger
	lacking map[string]bool // the missing columns that have been reported
	unshown []int           // the lines of the first rows that failed for one of those too

	size    int      // how many rows the next batch gets
	spare   []*batch // written, and free to be filled again, which saves about a third of the time
	failed  int
	leftOut int          // by the filter
	done    atomic.Int64 // rows, the failed ones too
}

// Run does the job, and reports each failing row to c. It returns an error only if it had to stop.
func (job *Job) Run(ctx context.Context, c *cli.Command) (err error) {
	if job.Rows == nil {
		return job.deliver(ctx, c, func(w io.Writer) error {
			return job.writeFile(w, func(w io.Writer) error {
				_, err := job.RunRow(ctx, w, datafile.Row{})
				return err
			})
		})
	}
	defer job.Rows.Close()
	m := &merger{Job: job, command: c, ledger: newLedger(), lacking: map[string]bool{}, size: 1}
	total, unit := job.Rows.Count, "rows"
	if job.Rows.IsGrouped() {
		unit = "groups"
	}
	defer c.Progress(func() string {
		done := int(m.done.Load())
		if done == total && isPDF(job.Out) {
			return "converting to PDF"
		}
		return fmt.Sprintf("%d of %d %s (%d%%)", done, total, unit, 100*int64(done)/int64(max(total, 1)))
	})()

	err = m.deliverAll(ctx)
	lost := ""
	if errors.Is(err, errIncomplete) {
		err, lost = nil, ", so nothing was written"
	}
	switch {
	case err != nil && m.done.Load() > 0 && int(m.done.Load()) < total:
		return cli.Note(err, fmt.Sprintf("stopped after %d of %d %s", m.done.Load(), total, unit))
	case err != nil:
		return err
	case job.IsEmpty():
		c.Warn(job.Rows.Name + ": warning: there are no rows, so nothing was written")
	case m.leftOut == total:
		c.Warn(job.Rows.Name + ": warning: --where is true for no row, so nothing was written")
	case m.failed > 0:
		c.Show(fmt.Errorf("%d of %d %s failed%s%s", m.failed, total, unit, lost, m.unshownRows()))
	}
	return nil
}

// all runs the rows, and writes their results in order.
func (m *merger) all(ctx context.Context) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	var unread error
	for b := range parallel.Map(m.batches(&unread), func(b *batch) *batch { m.run(ctx, b); return b }) {
		if err := m.finish(ctx, b); err != nil {
			cancel() // the end of the loop waits for the rows that are running
			return err
		}
	}
	if unread != nil {
		return unread
	}
	return m.command.Flush()
}

// batches yields the rows. If one cannot be read, it sets unread and ends.
func (m *merger) batches(unread *error) iter.Seq[*batch] {
	return func(yield func(*batch) bool) {
		b := new(batch)
		for row, err := range m.Rows.All() {
			if err != nil {
				*unread = err
				break
			}
			b.rows = append(b.rows, row)
			if len(b.rows) < m.size {
				continue
			}
			if !yield(b) {
				return
			}
			if last := len(m.spare) - 1; last >= 0 {
				b, m.spare = m.spare[last], m.spare[:last]
			} else {
				b = new(batch)
			}
		}
		if len(b.rows) > 0 {
			yield(b)
		}
	}
}

// finish writes the results of b, and runs and writes any rows that [merger.run] has left because the text was full.
func (m *merger) finish(ctx context.Context, b *batch) error {
	room := b.rows[:0]
	for {
		m.size = b.nextSize()
		start := 0
		for i, o := range b.outcomes {
			if err := m.write(ctx, b.rows[i], o, b.text.Bytes()[start:o.end]); err != nil {
				return err
			}
			m.done.Add(1)
			start = o.end
		}
		if len(b.outcomes) == len(b.rows) {
			break
		}
		b.restart(b.rows[len(b.outcomes):])
		m.run(ctx, b)
	}
	if b.text.Cap() <= 2*mostBytes {
		b.restart(room)
		m.spare = append(m.spare, b)
	}
	return nil
}

// write delivers one row, or reports why not. An error stops the merge.
func (m *merger) write(ctx context.Context, row datafile.Row, o outcome, text []byte) error {
	switch {
	case ctx.Err() != nil:
		return context.Cause(ctx)
	case o.leftOut:
		m.leftOut++
	case m.put == nil:
		if _, err := m.command.Stdout.Write(text); err != nil {
			return err
		}
	case o.err == nil:
		o.err = m.put(row, o.path, text)
		if o.err != nil && m.namer == nil && len(source.Diagnostics(o.err)) == 0 {
			return o.err // The one file cannot be written.
		}
	}
	return m.report(o.err, row)
}

// report counts and shows the failure of a row, if err is not nil. It returns an error that stops the merge.
func (m *merger) report(err error, row datafile.Row) error {
	if err != nil && m.namer != nil {
		err = m.namer.withoutSecrets(err, m.variablesOf(row))
	}
	if err == nil || failsEveryRow(err) {
		return err
	}
	m.failed++
	if m.isRepeated(err, row) {
		return nil
	}
	if invalid, ok := errors.AsType[*files.Error](err); ok { // it has its row, and counts as a run that failed
		m.command.Fail(cli.Fault)
		m.command.Show(invalid)
	} else {
		m.command.Report(m.ofRow(err, row))
	}
	return nil
}

// failsEveryRow reports whether err is the disk's, the schema's or the source's, whatever the row.
func failsEveryRow(err error) bool {
	isCompileError := func(d *source.Diagnostic) bool { return d.Severity == source.Error }
	_, isSchemas := errors.AsType[schemaError](err)
	return isSchemas || files.DiskRefuses(err) || slices.ContainsFunc(source.Diagnostics(err), isCompileError)
}
