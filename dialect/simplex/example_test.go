package simplex_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/sscript-lang/sscript/dialect/simplex"
)

func Example() {
	rule, err := simplex.Compile("rule", "total >= 50 || tags.contains('member')")
	if err != nil {
		log.Fatal(err)
	}
	v, err := rule.Eval(context.Background(), map[string]any{"total": 31.5, "tags": []string{"member"}})
	fmt.Println(v.Interface() == true, err)
	// Output: true <nil>
}

func ExampleCompileTemplate() {
	money := func(cents int) string { return fmt.Sprintf("%.2f", float64(cents)/100) }
	p, err := simplex.CompileTemplate("note", "You paid ${money(Cents)}.", simplex.WithFunc("money", money))
	if err != nil {
		log.Fatal(err)
	}
	err = p.Execute(context.Background(), os.Stdout, struct{ Cents int }{1850})
	if err != nil {
		log.Fatal(err)
	}
	// Output: You paid 18.50.
}

func ExampleCheck() {
	config := simplex.CheckConfig{Samples: []any{map[string]any{"total": 1}}}
	for _, d := range simplex.Check("rule", []byte("totl >= 50"), config) {
		fmt.Println(d.Error())
	}
	// Output: rule:1:1: error: totl is not set; did you mean total?
}
