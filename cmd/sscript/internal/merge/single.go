package merge

import (
	"context"
	"io"

	"github.com/sscript-lang/sscript/cmd/internal/datafile"
)

// A Single runs the rows of a job one at a time, in any order, and makes no files. It is safe for concurrent use.
type Single struct{ m *merger }

// Single compiles the job's Where, and returns the means to run its rows.
func (job Job) Single() (Single, error) {
	m, err := job.merger(nil)
	return Single{m}, err
}

// LeavesOut reports whether Where is false for a row. If the test fails, so does the row's run.
func (s Single) LeavesOut(ctx context.Context, row datafile.Row) bool {
	if s.m.filter == nil {
		return false
	}
	takes, err := s.m.filter.takes(ctx, s.m.Variables.WithRow(row), uint64(row.Index))
	return !takes && err == nil
}

// Run writes to w what the merge would write for a row.
func (s Single) Run(ctx context.Context, w io.Writer, row datafile.Row) (leftOut bool, _ error) {
	o := s.m.runRow(ctx, row, w)
	return o.leftOut, o.err
}
