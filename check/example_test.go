package check_test

import (
	"fmt"

	"github.com/sscript-lang/sscript/check"
)

func ExampleSource() {
	type User struct{ Name string }
	src := []byte("Dear {user.Nmae},")
	sample := map[string]any{"user": User{}}
	for _, finding := range check.Source("letter.sscript", src, check.WithSample(sample)) {
		fmt.Printf("%s [%s]\n", finding.Error(), finding.Rule)
		fmt.Println(finding.Fix.Title)
	}
	// Output:
	// letter.sscript:1:12: error: user has no field Nmae in the sample data; did you mean Name? [field]
	// Replace Nmae with Name
}

func ExampleInputs() {
	inputs, err := check.Inputs("total.sscript", []byte("{sum for item in items do item.price * rate end}"))
	if err != nil {
		fmt.Println(err)
	}
	for _, input := range inputs {
		fmt.Println(input.Name, input.Type)
	}
	// Output:
	// items vector
	// items[] record
	// items[].price number
	// rate number
}

func ExampleRules() {
	for _, rule := range check.Rules() {
		if rule.Optional {
			fmt.Println(rule.Name, rule.Example)
		}
	}
	// Output: extension {[1, 2]}
}
