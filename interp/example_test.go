package interp_test

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"log"
	"net/url"
	"os"
	"testing/fstest"
	"time"

	"github.com/sscript-lang/sscript/interp"
	"github.com/sscript-lang/sscript/source"
)

func ExampleRender() {
	text, err := interp.Render("{a} plus {b} is {a + b}", map[string]any{"a": 1, "b": 2})
	fmt.Println(text, err)
	// Output: 1 plus 2 is 3 <nil>
}

func ExampleCompile() {
	type Item struct {
		Name  string  `json:"name"`
		Price float64 `json:"price"`
	}
	page, err := interp.Compile("list.html", `{for i in items do}<li>{i.name}: {i.price.fixed(2)}{end}`)
	if err != nil {
		log.Fatal(err)
	}
	data := map[string]any{"items": []Item{{"Salt & pepper", 2.5}, {"Tea", 4}}}
	if err := page.Execute(context.Background(), os.Stdout, data); err != nil {
		log.Fatal(err)
	}
	// Output: <li>Salt &amp; pepper: 2.50<li>Tea: 4.00
}

func ExampleCompileExpr() {
	rule, err := interp.CompileExpr(`Age >_ 18 /\ Country = "NO"`)
	if err != nil {
		log.Fatal(err)
	}
	v, err := rule.Eval(context.Background(), struct {
		Age     int
		Country string
	}{30, "NO"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(v.Bool())
	// Output: true <nil>
}

func ExampleWithFunc() {
	plural := interp.WithFunc("plural", func(n int, one, many string) string {
		if n == 1 {
			return "1 " + one
		}
		return fmt.Sprint(n, " ", many)
	})
	text, err := interp.Render(`{n.plural("mouse", "mice")}`, map[string]any{"n": 3}, plural)
	fmt.Println(text, err)
	// Output: 3 mice <nil>
}

func ExampleWithLimits() {
	_, err := interp.Render("{while 1 do 0 end}", nil, interp.WithLimits(interp.Limits{Steps: 1000}))
	if errors.Is(err, interp.ErrLimit) {
		for _, fault := range source.Diagnostics(err) {
			fmt.Print(fault.Error(), "\n", fault.Excerpt())
		}
	}
	// Output:
	// template:1:2: run-time error: the run went past the step limit of 1,000; if this is no endless loop, raise it with --max-steps or Limits.Steps
	//   1 | {while 1 do 0 end}
	//     |  ^^^^^
}

func ExampleSession() {
	s := interp.NewSession(nil)
	for _, line := range []string{"x := 6", "x * 7"} {
		v, _ := s.Eval(context.Background(), "line", line)
		fmt.Printf("%s %q\n", v.Type(), v)
	}
	// Output:
	// trivial ""
	// number "42"
}

func ExampleCompileSet() {
	files := fstest.MapFS{ // or an embed.FS, or os.DirFS
		"layout.html":     {Data: []byte("<h1>{title}</h1>{content}")},
		"pages/home.html": {Data: []byte(`{@include("../layout.html", title: "Home") do}Hello, {name}{end}`)},
	}
	pages, err := interp.CompileSet(files, "pages/*.html")
	if err != nil {
		log.Fatal(err)
	}
	err = pages.Execute(context.Background(), os.Stdout, "pages/home.html", map[string]any{"name": "Ann"})
	if err != nil {
		log.Fatal(err)
	}
	// Output: <h1>Home</h1>Hello, Ann
}

func ExampleWithConverter() {
	type Cents int
	euros := interp.WithConverter(func(c Cents) float64 { return float64(c) / 100 })
	text, err := interp.Render(`{price.money("EUR")}`, map[string]any{"price": Cents(1250)}, euros)
	fmt.Println(text, err)
	// Output: €12.50 <nil>
}

func ExampleRender_standardTypes() {
	data := map[string]any{"month": time.March, "wait": 90 * time.Second, "note": sql.NullString{}}
	text, err := interp.Render(`{month}: {wait}, {note.default("no note")}`, data)
	fmt.Println(text, err)
	// Output: March: 1m30s, no note <nil>
}

func ExampleWithGoAccess() {
	link, _ := url.Parse("https://example.com/shop?page=2")
	data := map[string]any{"link": link, "day": time.Date(2027, time.March, 5, 0, 0, 0, 0, time.UTC)}
	text, err := interp.Render(`{link.Hostname}, page {link.Query.Get("page")}, {day.Format("Jan 2")}`, data, interp.WithGoAccess())
	fmt.Println(text, err)
	// Output: example.com, page 2, Mar 5 <nil>
}

func ExampleMarkup() {
	bold := interp.WithFunc("bold", func(m interp.Markup) interp.Markup { return "<b>" + m + "</b>" })
	data := map[string]any{"icon": interp.Markup(`<img src="tea.png">`), "name": "Tea & cake"}
	text, err := interp.Render(`{icon}{name.bold()}`, data, bold, interp.WithEscape(interp.EscapeHTML))
	fmt.Println(text, err)
	// Output: <img src="tea.png"><b>Tea &amp; cake</b> <nil>
}
