package adam_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/sscript-lang/sscript/dialect/adam"
)

func Example() {
	p, err := adam.Compile("size.adam", "{diagonal: hypot(width, height), wide: width > height}", adam.WithFunc("hypot", math.Hypot))
	if err != nil {
		log.Fatal(err)
	}
	v, err := p.Eval(context.Background(), map[string]any{"width": 4, "height": 3})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(v) // v.Interface() is a map[string]any
	// Output: {diagonal: 5, wide: true}
}

func ExampleFormat() {
	out, err := adam.Format("size.adam", []byte("w>9?@wide:@narrow"))
	fmt.Print(string(out), err)
	// Output:
	// w > 9 ? @wide : @narrow
	// <nil>
}

func ExampleCheck() {
	for _, d := range adam.Check("size.adam", []byte("rond(width)"), adam.CheckConfig{}) {
		fmt.Println(d.Error())
	}
	// Output: size.adam:1:1: error: there is no function rond; did you mean round?
}
