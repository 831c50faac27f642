package merge

import (
	"context"
	"fmt"

	"github.com/sscript-lang/sscript/cmd/internal/cli"
	"github.com/sscript-lang/sscript/cmd/internal/datafile"
)

// Group makes a job that has rows run once for each value of a column. Call [Job.Choose] and [Job.Localize] first.
func (job *Job) Group(ctx context.Context, column string) error {
	job.undecided = map[int]error{}
	return job.Rows.GroupBy(column, func(row datafile.Row) (bool, error) {
		takes, err := job.takes(ctx, row)
		if err != nil { // The row stays in and fails its group, whose letter would else lack it.
			job.undecided[row.Index] = job.ofRow(err, row)
		}
		return takes || err != nil, context.Cause(ctx)
	})
}

// checkGroup returns the first fault that --where or the schema has found in the rows of a group.
func (job *Job) checkGroup(group datafile.Row) error {
	for i, row := range group.Members {
		if err := job.undecided[row.Index]; err != nil {
			return err
		}
		// A schema may describe a row, or a run with its rows. So each row is validated as if it came first.
		if i == 0 || job.Validator == nil {
			continue
		}
		alone := datafile.Row{Fields: row.Fields, Index: group.Index, Members: group.Members[i : i+1]}
		if err := job.validate(job.variablesOf(alone), row); err != nil {
			return err
		}
	}
	return nil
}

// ofRow adds to err the row that it is about, and the row's place in its file.
func (job *Job) ofRow(err error, row datafile.Row) error {
	name := fmt.Sprint("row ", row.Index)
	if row.Members != nil {
		name = fmt.Sprint("the group that starts with row ", row.Members[0].Index)
	}
	return cli.Note(err, fmt.Sprintf("%s, at %s:%d", name, job.Rows.Name, row.Line))
}
