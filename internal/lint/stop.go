package lint

import (
	"github.com/sscript-lang/sscript/internal/budget"
	"github.com/sscript-lang/sscript/source"
)

// Stoppable returns the findings of check. If the context of the config stops it, the one
// finding is the error that says so, and the result cannot be taken for that of a clean source.
func Stoppable(c source.CheckConfig, name string, check func() []source.Diagnostic) []source.Diagnostic {
	findings, err := budget.Stoppable(c.Context, "checking", name, func() ([]source.Diagnostic, error) { return check(), nil })
	if err != nil {
		return []source.Diagnostic{*source.Diagnostics(err)[0]}
	}
	return findings
}
