package dialect

import (
	"github.com/sscript-lang/sscript/check"
	"github.com/sscript-lang/sscript/source"
)

// A Checker finds a language's faults before a run. An error among its findings
// means that the run fails if the place is reached, whatever the inputs.
type Checker interface {
	// Check returns the findings in UTF-8 source, syntax errors included, sorted by place.
	Check(name, src string, config CheckConfig) []source.Diagnostic
	// Rules returns the rules, each with an example in this language.
	Rules() []Rule
	// Inputs returns the variables that the source expects from its caller, in the
	// order of their first use. A syntax error is a source.ErrorList.
	Inputs(name, src string, config CheckConfig) ([]Input, error)
}

type (
	// CheckConfig is what a check knows beside the source: Samples (the variables of
	// typical runs), the rules to Enable and Disable, the host's Functions, and Limits.
	CheckConfig = source.CheckConfig
	// A Rule is one kind of fault, with its Name, Severity, Doc and Example.
	Rule = source.Rule
	// An Input is the Name and needed Type of a variable that a source expects, or of a part of one.
	Input = source.Input
)

func (simpleScript) Check(name, src string, config CheckConfig) []source.Diagnostic {
	return check.Source(name, []byte(src), checkOptions(config)...)
}

func (simpleScript) Rules() []Rule { return check.Rules() }

func (simpleScript) Inputs(name, src string, config CheckConfig) ([]Input, error) {
	return check.Inputs(name, []byte(src), checkOptions(config)...)
}

func checkOptions(c CheckConfig) []check.Option {
	return []check.Option{
		check.WithSample(c.Samples...), check.WithFunctions(c.Functions...), check.WithLimits(c.Limits),
		check.Enable(c.Enable...), check.Disable(c.Disable...),
	}
}
