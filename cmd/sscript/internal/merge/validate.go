package merge

import (
	"errors"
	"slices"

	"github.com/sscript-lang/sscript/cmd/internal/datafile"
	"github.com/sscript-lang/sscript/cmd/internal/files"
	"github.com/sscript-lang/sscript/cmd/internal/schema"
	"github.com/sscript-lang/sscript/internal/host"
)

// Validate returns what is wrong with the data of a single run, and marks what the schema says is secret.
func (job *Job) Validate() error {
	variables, own := job.Variables.Record(), job.Variables.Merged()
	job.Variables.Files.MarkSecret(job.Validator.WriteOnly(variables, own)...)
	wrong, err := job.Validator.Check(variables, own)
	if wrong == nil {
		return err
	}
	return job.inFile(wrong)
}

// variablesOf returns the variables of a row, with those marked that the schema says are secret.
func (job *Job) variablesOf(row datafile.Row) *host.Record {
	variables := job.Variables.WithRow(row)
	if secrets := job.Validator.WriteOnly(variables, row.Fields); secrets != nil {
		variables.MarkSecret(secrets...)
	}
	for i := 1; i < len(row.Members) && job.Validator != nil; i++ {
		member := row.Members[i]
		variables.MarkSecret(job.Validator.WriteOnly(job.Variables.WithRow(member), member.Fields)...)
	}
	return variables
}

// A schemaError is about a part of the schema that cannot be applied. It stops the merge.
type schemaError struct{ error }

func (e schemaError) Unwrap() error { return e.error }

// validate returns what is wrong with the variables of a row.
func (job *Job) validate(variables *host.Record, row datafile.Row) error {
	if job.Validator == nil {
		return nil
	}
	wrong, err := job.Validator.Check(variables, row.Fields)
	if unusable, ok := errors.AsType[*files.Error](err); ok {
		return schemaError{job.withRow(unusable, row)}
	}
	if wrong == nil {
		return err
	}
	if row.Members == nil && job.Rows.IsGrouped() && slices.Index(wrong.Steps, "rows") == 0 {
		return nil // A group's rows are validated together, with its first.
	}
	fault := &files.Error{File: job.Rows.Name, Line: row.Line, Message: wrong.Message}
	if wrong.Lacks != "" && !slices.Contains(job.Rows.Columns, wrong.Lacks) {
		fault.Message += job.Rows.ListColumns()
		return requiredColumn{job.withRow(fault, row), wrong.Lacks}
	}
	if len(wrong.Steps) > 0 && job.Variables.Gives(wrong.Steps, row) {
		fault = job.inFile(wrong)
	}
	return job.withRow(fault, row)
}

func (job *Job) withRow(fault *files.Error, row datafile.Row) *files.Error {
	fault.Message = job.ofRow(errors.New(fault.Message), row).Error()
	return fault
}

func (job *Job) inFile(wrong *schema.Mismatch) *files.Error {
	fault := job.Variables.ErrorAt(wrong.Steps, wrong.Message)
	if wrong.NearSecret {
		fault.Excerpt = ""
	}
	return fault
}
