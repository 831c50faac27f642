package format_test

import (
	"fmt"

	"github.com/sscript-lang/sscript/format"
)

func ExampleSource() {
	out, err := format.Source("sum.sscript", []byte("{ a:=1 b:=a+2 -}\n{a} plus {  b  } is {a+b}"))
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(string(out))
	// Output:
	// {a := 1; b := a + 2 -}
	// {a} plus {b} is {a + b}
}
