package grammar_test

import (
	"fmt"

	"github.com/sscript-lang/sscript/grammar"
	"github.com/sscript-lang/sscript/source"
)

func ExampleParse() {
	_, err := grammar.Parse("note.sscript", "{a +} and {b <= 2}")
	for _, fault := range source.Diagnostics(err) {
		fmt.Println(fault)
	}
	// Output:
	// note.sscript:1:4: error: + needs a value after it
	// note.sscript:1:14: error: <= is not an operator; for "less or equal" write _<
}
