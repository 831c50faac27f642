package yasl

import (
	"github.com/sscript-lang/sscript/internal/lint"
	"github.com/sscript-lang/sscript/source"
)

// undefined is only a warning here, as reading a variable that was never assigned is legal.
var undefined = source.Rule{Name: lint.Undefined.Name, Severity: source.Warning,
	Doc: "A variable that nothing assigns, where it is unlikely to be meant as a bare word. " +
		"It is taken as a number, a condition or a table, or it is close to another name, " +
		"or only the top level has it."}

// rules returns the rules of [Check], each with an example.
func rules() []source.Rule {
	return []source.Rule{
		lint.WithExample(lint.Syntax, "print 1+2", ""),
		lint.WithExample(lint.ReservedWord, "end := 9", ""),
		lint.WithExample(lint.Type, "w := \"seven\"\nprint w + 1", ""),
		lint.WithExample(undefined, "total := 1\nprint total + totl", ""),
		lint.WithExample(lint.Call, "print <sqrt 4 9>", ""),
		lint.WithExample(lint.DivZero, "print 1 / (2 - 2)", ""),
		lint.WithExample(lint.Index, "t[0] := 1\nprint t[]", ""),
		lint.WithExample(lint.Unused, "x := 1", ""),
	}
}

// Check returns the findings in a UTF-8 program, syntax errors included, sorted by place.
// An error among them means that the run fails if the place is reached, whatever the inputs.
func Check(name string, src []byte, config CheckConfig) []source.Diagnostic {
	return lint.Stoppable(config, name, func() []source.Diagnostic {
		a, _ := survey(name, src, config)
		for _, c := range a.bodies {
			c.check()
			c.checkNames()
		}
		return a.List()
	})
}
