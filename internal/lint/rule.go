// Package lint is what the checkers of all languages share: rules as named values,
// the choice among them, sample data, the tree of inputs, spelling hints, vet:ignore comments
// and the list of findings.
//
// Every checker keeps one promise. An error means that the run fails if the place
// is reached, whatever the inputs. Where a type is unknown, a checker says nothing.
package lint

import (
	"slices"

	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/source"
)

// On reports whether findings of r are wanted.
func On(c source.CheckConfig, r source.Rule) bool {
	if r.Name == Syntax.Name {
		return true
	}
	return !slices.Contains(c.Disable, r.Name) && (!r.Optional || slices.Contains(c.Enable, r.Name))
}

// WithExample returns r with an example in one language, and the JSON
// sample data, if any, that the example needs.
func WithExample(r source.Rule, example, sample string) source.Rule {
	r.Example, r.ExampleSample = example, sample
	return r
}

// The rules that every language has, where its own meaning keeps the promise.
var (
	Syntax = source.Rule{Name: syntax.RuleSyntax,
		Doc: "Source that cannot be read. It cannot be silenced."}
	ReservedWord = source.Rule{Name: syntax.RuleReserved,
		Doc: "A reserved word used as a variable."}
	Type = source.Rule{Name: "type",
		Doc: "An operand, condition, index or argument that can only be of a wrong type."}
	Undefined = source.Rule{Name: "undefined",
		Doc: "A name that is neither an input nor assigned before it is read."}
	Call = source.Rule{Name: "call",
		Doc: "An unknown function, or a wrong number of arguments."}
	DivZero = source.Rule{Name: "div-zero",
		Doc: "A division by a constant 0."}
	Index = source.Rule{Name: "index",
		Doc: "A constant index that cannot be in range."}
	Unused = source.Rule{Name: "unused", Severity: source.Warning,
		Doc: "A variable that is assigned and never read."}
)
