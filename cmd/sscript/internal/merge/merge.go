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
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/source"
)

// A Job is one mail merge.
type Job struct {
	Program dialect.Program
	Config  dialect.Config // its limits, seed, locale and moment hold for Where and Out too
	Streams bool           // standard output gets what a row wrote before it failed

	Variables *dataflags.Variables
	Rows      *datafile.Rows
	Where     *string           // the expression that picks rows; nil for all
	Validator *schema.Validator // for each row; may be nil

	Out    string       // the template of each row's path, or what cli.ToStdout takes
	Inputs files.Inputs // no row may overwrite them
}

type merger struct {
	Job
	command *cli.Command
	filter  *filter // nil without Where
	namer   *namer  // nil for standard output
	ledger  *ledger

	size       int      // of the next batch
	spare      []*batch // written, and free to be filled again
	failed     int
	leftOut    int // by the filter
	unportable unportable
	done       atomic.Int64 // rows, the failed ones too
}

func (job Job) merger(c *cli.Command) (m *merger, err error) {
	m = &merger{Job: job, command: c, size: 1}
	if job.Where != nil {
		m.filter, err = newFilter(*job.Where, job.Config)
	}
	return m, err
}

// Run does the job, and reports each failing row to c. It returns an error only if it had to stop.
func (job Job) Run(ctx context.Context, c *cli.Command) error {
	m, err := job.merger(c)
	if err != nil {
		return err
	}
	total := job.Rows.Count
	defer c.Progress(func() string {
		done := int(m.done.Load())
		return fmt.Sprintf("%d of %d rows (%d%%)", done, total, 100*int64(done)/int64(max(total, 1)))
	})()

	if cli.ToStdout(job.Out) {
		err = c.Await(ctx, func() error { return m.all(ctx) })
	} else if m.namer, err = newNamer(job.Out, job.Config); err == nil {
		m.ledger = newLedger()
		err = m.all(ctx)
		c.Warn(m.unportable.warning())
	}
	switch {
	case err != nil && m.done.Load() > 0:
		return cli.Note(err, fmt.Sprintf("stopped after %d of %d rows", m.done.Load(), total))
	case err != nil:
		return err
	case total == 0:
		c.Warn(job.Rows.Name + ": warning: there are no rows, so nothing was written")
	case m.leftOut == total:
		c.Warn(job.Rows.Name + ": warning: --where is true for no row, so nothing was written")
	case m.failed > 0:
		c.Show(fmt.Errorf("%d of %d rows failed", m.failed, total))
	}
	return nil
}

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
			if *unread = err; err != nil {
				break
			}
			if b.rows = append(b.rows, row); len(b.rows) < m.size {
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

// finish writes the results of b, and runs those of its rows that had no room.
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
	case m.namer == nil:
		if _, err := m.command.Stdout.Write(text); err != nil {
			return err
		}
	case o.err == nil:
		if o.err = m.save(ctx, o.path, row.Line, text); o.err != nil && m.namer.constant {
			return m.ofRow(o.err, row)
		}
	}
	if o.err == nil || failsEveryRow(o.err) {
		return o.err
	}
	m.failed++
	if invalid, ok := errors.AsType[*files.Error](o.err); ok { // it has its row, and counts as a run that failed
		m.command.Fail(cli.Fault)
		m.command.Show(invalid)
	} else {
		m.command.Report(m.ofRow(o.err, row))
	}
	return nil
}

// validate returns what is wrong with the variables of a row.
func (m *merger) validate(variables *host.Record, row datafile.Row) error {
	if m.Validator == nil {
		return nil
	}
	wrong := m.Validator.Check(variables, row.Fields)
	if wrong == nil {
		return nil
	}
	fault := &files.Error{File: m.Rows.Name, Line: row.Line, Message: wrong.Message}
	if len(wrong.Steps) > 0 && m.Variables.Gives(wrong.Steps, row) {
		fault = m.Variables.ErrorAt(wrong.Steps, wrong.Message)
	}
	fault.Message = m.ofRow(errors.New(fault.Message), row).Error()
	return fault
}

func (m *merger) ofRow(err error, row datafile.Row) error {
	return cli.Note(err, fmt.Sprintf("row %d, at %s:%d", row.Index, m.Rows.Name, row.Line))
}

func (m *merger) save(ctx context.Context, path string, line int, text []byte) error {
	// The folders come first, as new/../data.csv leads nowhere until new exists.
	if err := makeFolder(path); err != nil {
		return err
	}
	if _, isInput := m.Inputs.Find(path); isInput {
		return m.namer.refuse(path, "is a file that this command reads; write to another folder")
	}
	if fault := m.ledger.clash(path); fault != "" {
		return m.namer.refuse(path, fault)
	}
	err := m.command.Deliver(ctx, path, false, func(w io.Writer) error {
		_, err := w.Write(text)
		return err
	})
	if err == nil {
		m.ledger.add(path, line)
		m.unportable.note(path)
	}
	return err
}

// failsEveryRow reports whether err is the disk's or the source's, whatever the row.
func failsEveryRow(err error) bool {
	return files.DiskRefuses(err) ||
		slices.ContainsFunc(source.Diagnostics(err), func(d *source.Diagnostic) bool { return d.Severity == source.Error })
}
