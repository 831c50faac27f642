package ast_test

import (
	"fmt"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/grammar"
)

func ExampleInspect() {
	tree, _ := grammar.Parse("t", "{for p in people do}{p.name.upper()}: {p.due.fixed(2)}{end}")
	ast.Inspect(tree, func(n ast.Node) bool {
		if call, ok := n.(*ast.Call); ok {
			fmt.Println(call.Name.Name, "at column", tree.File.Position(call.Name.At.Start).Column)
		}
		return true
	})
	// Output:
	// upper at column 29
	// fixed at column 46
}
