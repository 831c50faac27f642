// Package lint is what the checkers of all languages share: rules as named values,
// the choice among them, sample data, vet:ignore comments and the list of findings.
//
// Every checker keeps one promise. An error means that the run fails if the place
// is reached, whatever the inputs. Where a type is unknown, a checker says nothing.
package lint

import (
	"strings"

	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/source"
)

// A Rule is one kind of fault that a checker looks for.
type Rule struct {
	Name     string          // as findings, flags and vet:ignore comments spell it
	Severity source.Severity // a finding that is not certain is a warning all the same
	Optional bool            // it is off unless enabled
	Doc      string          // what it finds, in whole sentences; the first is a summary

	Example       string // a source in which it finds something
	ExampleFile   string // the name that the example needs; may be empty
	ExampleSample string // the sample data that the example needs, as JSON; may be empty
}

// Summary returns the first sentence of the description.
func (r Rule) Summary() string {
	if first, _, more := strings.Cut(r.Doc, ". "); more {
		return first + "."
	}
	return r.Doc
}

// WithExample returns r with an example in one language, and the JSON
// sample data, if any, that the example needs.
func WithExample(r Rule, example, sample string) Rule {
	r.Example, r.ExampleSample = example, sample
	return r
}

// The rules that every language has, where its own meaning keeps the promise.
var (
	Syntax = Rule{Name: syntax.RuleSyntax,
		Doc: "Source that cannot be read. It cannot be silenced."}
	ReservedWord = Rule{Name: syntax.RuleReserved,
		Doc: "A reserved word used as a variable."}
	Type = Rule{Name: "type",
		Doc: "An operand, condition, index or argument that can only be of a wrong type."}
	Undefined = Rule{Name: "undefined",
		Doc: "A name that is neither an input nor assigned before it is read."}
	Call = Rule{Name: "call",
		Doc: "An unknown function, or a wrong number of arguments."}
	DivZero = Rule{Name: "div-zero",
		Doc: "A division by a constant 0."}
	Index = Rule{Name: "index",
		Doc: "A constant index that cannot be in range."}
	Unused = Rule{Name: "unused", Severity: source.Warning,
		Doc: "A variable that is assigned and never read."}
)
