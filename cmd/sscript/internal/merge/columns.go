package merge

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/cmd/internal/datafile"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/simple/fault"
	"github.com/sscript-lang/sscript/source"
)

// This file reports a column that the table lacks. That is found by running, and not beforehand,
// since a template may read a column only for rows that this table does not have.

// isRow reports whether the source of a record, or "" for the variables, is one that has a row's fields.
func isRow(owner string) bool { return owner == "" || owner == "row" || owner == "@data()" }

// missingColumn returns the fault in err, if that is the read of a name which no row has. Its Err is a [host.Missing].
func (job *Job) missingColumn(err error, row datafile.Row) *source.Diagnostic {
	for _, d := range source.Diagnostics(err) {
		missing, ok := errors.AsType[*host.Missing](d.Err)
		isOfRow := ok && (isRow(missing.Owner) || missing.Table == row.Fields.Header)
		if isOfRow && !slices.Contains(job.Rows.Columns, missing.Name) {
			return d
		}
	}
	return nil
}

// listColumns ends the message about a missing column with those that there are.
func (job *Job) listColumns(d *source.Diagnostic) {
	message, advice, hasAdvice := strings.Cut(d.Message, "; ")
	d.Message = message + job.Rows.ListColumns()
	if hasAdvice && "; "+advice != fault.ListAdvice("it has", job.Rows.Columns) {
		d.Message += "; " + advice
	}
}

// A requiredColumn is the fault of a row whose schema requires a name that no row has.
type requiredColumn struct {
	error
	name string
}

func (e requiredColumn) Unwrap() error { return e.error }

// mostUnshown is how many of the rows that fail without a message of their own are named at the end.
const mostUnshown = 10

// isRepeated reports whether a row has failed for a missing column that has been reported.
// To the first report it adds the columns.
func (m *merger) isRepeated(err error, row datafile.Row) bool {
	var name string
	if required, ok := errors.AsType[requiredColumn](err); ok {
		name = required.name
	} else if d := m.missingColumn(err, row); d != nil {
		missing, _ := errors.AsType[*host.Missing](d.Err)
		name = missing.Name
		if !m.lacking[name] {
			m.listColumns(d)
		}
	} else {
		return false
	}
	if !m.lacking[name] {
		m.lacking[name] = true
		return false
	}
	if len(m.unshown) <= mostUnshown {
		m.unshown = append(m.unshown, row.Line)
	}
	return true
}

// unshownRows returns the end of the merge's last message, which names the rows that had no message of their own.
func (m *merger) unshownRows() string {
	if len(m.unshown) == 0 {
		return ""
	}
	lines := make([]string, len(m.unshown))
	for i, line := range m.unshown {
		lines[i] = fmt.Sprint(line)
	}
	if len(lines) > mostUnshown {
		lines[mostUnshown] = "…"
	}
	return fmt.Sprintf("; the same is missing at %s:%s", m.Rows.Name, strings.Join(lines, ", "))
}
