package converttest_test

import (
	"fmt"
	"html/template"
	"io/fs"
	"os"
	"reflect"
	"strings"
	"testing"
	"testing/fstest"
	texttemplate "text/template"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/converttest"
	"github.com/sscript-lang/sscript/internal/simple/convert"
)

type Order struct {
	Number   int
	Path     string
	Placed   time.Time
	Status   Status
	Customer *Customer
	Lines    []Line
	Notes    map[string]string
}

type Status int

func (s Status) String() string { return []string{"open", "paid"}[s] }

type Customer struct{ Name string }

func (c *Customer) FirstName() string { return strings.Fields(c.Name)[0] }

type Line struct {
	Name         string
	Count, Cents int
	Gift         bool
}

func (l Line) Total() int { return l.Count * l.Cents }

func TestConvertedShop(t *testing.T) {
	funcs := template.FuncMap{
		"add":   func(a, b int) int { return a + b },
		"money": func(cents int) string { return fmt.Sprintf("%d.%02d EUR", cents/100, cents%100) },
		"title": func(s string) string { return "«" + s + "»" },
	}
	order := Order{
		Number: 42, Path: "/orders/42?tab=a b", Placed: time.Date(2027, time.March, 5, 9, 0, 0, 0, time.UTC), Status: 1,
		Customer: &Customer{"Ann <Lee> & Co"},
		Lines:    []Line{{"green tea", 2, 450, false}, {"Bo's cup", 1, 1200, true}},
		Notes:    map[string]string{"wrap": "", "door": "ring twice"},
	}
	templates := os.DirFS("testdata/shop")
	converted := convertAll(t, templates)

	old := template.Must(template.New("").Funcs(funcs).ParseFS(templates, "layout.html", "line.html", "order.html"))
	converttest.Same(t, old.Lookup("order.html"), converted, "order.html.sscript", funcs, order, Order{})

	old = template.Must(template.ParseFS(templates, "layout.html", "about.html"))
	converttest.Same(t, old.Lookup("about.html"), converted, "about.html.sscript", funcs, &order, Order{Path: "/a&b"})

	receipt := texttemplate.Must(texttemplate.New("receipt.txt").Funcs(funcs).ParseFS(templates, "receipt.txt"))
	converttest.Same(t, receipt, converted, "receipt.txt.sscript", funcs, order, Order{})
}

func convertAll(t *testing.T, templates fs.FS) fs.FS {
	names, err := fs.Glob(templates, "*")
	require.NoError(t, err)
	var sources []convert.Source
	for _, name := range names {
		text, err := fs.ReadFile(templates, name)
		require.NoError(t, err)
		sources = append(sources, convert.Source{Path: name, Text: string(text)})
	}
	result := convert.Set(sources, convert.Options{})
	require.Empty(t, result.Faults)
	converted := fstest.MapFS{}
	for _, file := range result.Files {
		converted[file.Path] = &fstest.MapFile{Data: []byte(file.Text)}
	}
	return converted
}

// A recorder keeps what a test would have failed with.
type recorder struct{ strings.Builder }

func (r *recorder) Helper()                           {}
func (r *recorder) Errorf(format string, args ...any) { fmt.Fprintf(r, format, args...) }

func TestSameFails(t *testing.T) {
	for _, c := range []struct{ old, new, want string }{
		{"{{.Name}}\n", "{Name}!\n", "value 1: the results differ:\n--- old\n+++ new\n@@ -1 +1 @@\n-Ann\n+Ann!\n"},
		{"{{.Name}}", "{Name", "new does not compile"},
		{"{{.Name}}", "{Age}", "new fails"},
		{"{{.Age}}", "", "the old template for new fails"},
	} {
		var failures recorder
		old := texttemplate.Must(texttemplate.New("old").Parse(c.old))
		converttest.Same(&failures, old, fstest.MapFS{"new": {Data: []byte(c.new)}}, "new", nil, Customer{"Ann"})
		assert.Contains(t, failures.String(), c.want)
	}

	var failures recorder
	converttest.Same(&failures, template.New("old").Lookup("other"), fstest.MapFS{}, "new", nil)
	assert.Contains(t, failures.String(), "is nil")
}

func TestPointersAndStructsAreTrue(t *testing.T) {
	type data struct {
		Count, None *int
		On          *bool
		Name        *string
		List        *[]int
		Boxed       any
		Empty       struct{}
		When        time.Time
		Zero        int
	}
	var text strings.Builder
	for field := range reflect.TypeFor[data]().Fields() {
		text.WriteString("{{if ." + field.Name + "}}y{{else}}n{{end}}")
	}
	result := convert.Set([]convert.Source{{Path: "t.txt", Text: text.String()}}, convert.Options{})
	require.Empty(t, result.Faults)
	files := fstest.MapFS{"t.txt.sscript": {Data: []byte(result.Files[0].Text)}}
	old := texttemplate.Must(texttemplate.New("t.txt").Parse(text.String()))
	zeros := data{Count: new(0), On: new(false), Name: new(""), List: new([]int), Boxed: new(0)}
	converttest.Same(t, old, files, "t.txt.sscript", nil, zeros, &zeros, data{})
}

type state string

func (s state) String() string { return strings.ToUpper(string(s)) }

func TestValuesAreWrittenAndComparedAsInGo(t *testing.T) {
	when := time.Date(2027, time.March, 5, 10, 0, 0, 0, time.UTC)
	data := map[string]any{"when": when, "at": &when, "state": state("open"), "bold": template.HTML("<b>"), "third": 1.0 / 3}
	for _, text := range []string{
		`{{.when}} {{.at}} {{.third}}`,
		`{{printf "%s!" .when}} {{printf "%40v" .when}} {{print .when}} {{urlquery .when}}`,
		`{{.state}} {{eq .state "open"}} {{eq .state "OPEN"}} {{lt .state "a"}}`,
		`{{.bold}} {{printf "%s-%s" .bold .state}}`,
		`<a title="{{.when}}"></a><script>f({{.when}})</script>`,
	} {
		result := convert.Set([]convert.Source{{Path: "t.txt", Text: text}, {Path: "t.html", Text: text}}, convert.Options{})
		require.Empty(t, result.Faults)
		files := fstest.MapFS{}
		for _, f := range result.Files {
			files[f.Path] = &fstest.MapFile{Data: []byte(f.Text)}
		}
		converttest.Same(t, texttemplate.Must(texttemplate.New(text).Parse(text)), files, "t.txt.sscript", nil, data)
		converttest.Same(t, template.Must(template.New(text).Parse(text)), files, "t.html.sscript", nil, data)
	}
}
