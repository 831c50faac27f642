package typed_test

import (
	"context"
	"log"
	"os"
	"strings"
	"testing/fstest"

	"github.com/sscript-lang/sscript/interp"
	"github.com/sscript-lang/sscript/typed"
)

func ExampleCompileSet() {
	type Order struct{ Name string }
	files := fstest.MapFS{ // or an embed.FS, or os.DirFS
		"layout.html":      {Data: []byte("<h1>{title}</h1>{content}")},
		"pages/order.html": {Data: []byte(`{@include("../layout.html", title: "Order") do}For {Name.shout()}{end}`)},
	}
	funcs := map[string]any{"shout": strings.ToUpper} // or a template.FuncMap
	ctx, w := context.Background(), os.Stdout

	options := []interp.Option{interp.WithGoAccess(), interp.WithFuncs(funcs)}
	pages, err := typed.CompileSet[Order](files, "pages/*.html", options...)
	if err != nil {
		log.Fatal(err) // a syntax error, a misspelt field or a wrong type, in any branch
	}
	err = pages.Execute(ctx, w, "pages/order.html", Order{Name: "Ann"})
	if err != nil {
		log.Fatal(err)
	}
	// Output: <h1>Order</h1>For ANN
}
