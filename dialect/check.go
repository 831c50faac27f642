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
	// CheckConfig is what a check knows beside the source. See [source.CheckConfig] for its fields.
	CheckConfig = source.CheckConfig
	// A Rule is one kind of fault that a check looks for. See [source.Rule] for its fields.
	Rule = source.Rule
	// An Input is a variable that a source expects, or a part of one. See [source.Input] for its fields.
	Input = source.Input
)

func (simpleScript) Check(name, src string, config CheckConfig) []source.Diagnostic {
	return check.Source(name, []byte(src), withConfig(config))
}

func (simpleScript) Rules() []Rule { return check.Rules() }

func (simpleScript) Inputs(name, src string, config CheckConfig) ([]Input, error) {
	return check.Inputs(name, []byte(src), withConfig(config))
}

func withConfig(config CheckConfig) check.Option { return func(c *CheckConfig) { *c = config } }
