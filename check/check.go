// Package check finds the faults of a Simple-Script template before it runs.
//
// An error means that the run fails if its place is reached, whatever the inputs.
// A warning means something legal that is very likely not what was meant.
package check

import (
	"slices"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/grammar"
	"github.com/sscript-lang/sscript/internal/builtin"
	"github.com/sscript-lang/sscript/internal/lint"
	"github.com/sscript-lang/sscript/source"
)

// Source returns the findings in a template, sorted by place. The name is
// for messages, and its extension says how the template's output is escaped.
func Source(name string, src []byte, opts ...Option) []source.Diagnostic {
	config := configure(opts)
	tree, err := grammar.Parse(name, string(src), grammar.WithLimits(config.Limits))
	found := &lint.Findings{File: tree.File, Config: config}
	found.AddErrors(err)
	ast.Inspect(tree, func(n ast.Node) bool {
		if call, ok := n.(*ast.Call); ok && !slices.Contains(config.Functions, call.Name.Name) {
			if refusal := builtin.Refusal(call.Name.Name, len(call.Args), config.Functions); refusal != "" {
				found.Add(lint.Call, call.Name.At, "%s", refusal)
			}
		}
		return true
	})
	return found.List()
}
