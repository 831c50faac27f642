package esc_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/sscript-lang/sscript/dialect/esc"
)

func ExampleCompile() {
	p, err := esc.Compile("hello.esc", `say("Hello, " + trim(name));`, esc.WithFunc("trim", strings.TrimSpace))
	if err != nil {
		log.Fatal(err)
	}
	if err := p.Execute(context.Background(), os.Stdout, map[string]any{"name": " Ann "}); err != nil {
		log.Fatal(err)
	}
	// Output: Hello, Ann
}

func ExampleSession() {
	ctx := context.Background()
	p, err := esc.Compile("price.esc", `#:price(net) { :sold += net; return net * (1 + :tax); }`)
	if err != nil {
		log.Fatal(err)
	}
	s := esc.NewSession(map[string]any{"sold": 0})
	if err := s.Set("tax", 0.25); err != nil {
		log.Fatal(err)
	}
	if _, err := s.Run(ctx, os.Stdout, p); err != nil {
		log.Fatal(err)
	}
	price, err := s.Call(ctx, os.Stdout, "price", 80)
	fmt.Println(price, err)
	fmt.Println(s.Global("sold"))
	// Output:
	// 100 <nil>
	// 80 <nil>
}

func ExampleValue_Text() {
	v, _ := esc.NewSession(nil).Eval(context.Background(), nil, "entry", `{"name": ToUpper("ann")}`)
	fmt.Println(v.Field("name"))
	fmt.Println(v.Field("name").Text())
	// Output:
	// [65, 78, 78]
	// ANN true
}

func ExampleFormat() {
	out, _ := esc.Format("loop.esc", []byte(`for(i in a){print(a[i]);}`))
	fmt.Print(string(out))
	// Output:
	// for (i in a) {
	// 	print(a[i]);
	// }
}

func ExampleCheck() {
	for _, finding := range esc.Check("list.esc", []byte(`a = [1, 2]; print(a[2]);`), esc.CheckConfig{}) {
		fmt.Println(&finding)
	}
	// Output: list.esc:1:20: error: index 2 is outside an array of 2 elements
}
