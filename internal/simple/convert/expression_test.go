package convert_test

import (
	"database/sql"
	"fmt"
	"html/template"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/check"
	"github.com/sscript-lang/sscript/internal/simple/convert"
	"github.com/sscript-lang/sscript/internal/simple/convert/compare"
	"github.com/sscript-lang/sscript/interp"
	"github.com/sscript-lang/sscript/source"
)

type author struct {
	Name  string
	Boss  *author
	Greet func(string) string
}

func (a author) Title() string           { return "Dr " + a.Name }
func (a author) Join(x, y string) string { return x + a.Name + y }

func operands() map[string]any {
	return map[string]any{
		"s": "héllo <a> & 'b'", "empty": "", "zero": 0, "n": 3, "f": 2.675, "third": 1.0 / 3, "yes": true, "no": false,
		"count": 1, "end": 2, "_id": 3, "a_": 4, "null": nil, "long": int64(1<<60 + 1), "month": time.March,
		"list": []string{"a", "b", "c"}, "none": []int{}, "counts": map[string]int{"a": 1},
		"names": map[int]string{7: "x"}, "never": &time.Time{},
		"user": map[string]any{"name": "Ann", "if": 5, "true": 6}, "bold": template.HTML("<b>"),
		"author": author{Name: "Lee", Greet: func(s string) string { return "Hi " + s }},
		"twice":  func(n int) int { return 2 * n },
	}
}

// hidingFuncs has the names of built-in functions and of the language's own forms.
func hidingFuncs() map[string]any {
	funcs := map[string]any{"isNil": func(x any) bool { return x == nil }, "icon": func() template.HTML { return "<i>" }}
	for name := range strings.FieldsSeq("default contains string data upper t include import read def if count _ Tr") {
		funcs[name] = func(args ...any) string { return fmt.Sprint(name, args) }
	}
	funcs["typeOf"] = func(x any) string { return fmt.Sprintf("%T", x) }
	calls := 0
	funcs["pair"] = func() []int { calls++; return []int{calls, calls} }
	funcs["next"] = func() int { calls++; return calls }
	return funcs
}

// convertOne converts a template, and requires the same result as Go's, and no error from the checker.
func convertOne(t *testing.T, name, text string, data any) string {
	t.Helper()
	set := compare.Set{Sources: []convert.Source{{Path: name, Text: text}}, Funcs: hidingFuncs()}
	result := convert.Set(set.Sources, set.Options)
	require.Empty(t, result.Faults, text)
	file := result.Files[0]
	old, err := set.Old(file, data)
	require.NoError(t, err, text)
	set.Funcs = hidingFuncs()
	new, err := set.New(result.Files, file, data)
	if assert.NoError(t, err, "%s\n%s", text, file.Text) {
		assert.Empty(t, compare.Diff(file, old, new), "%s\n%s", text, file.Text)
	}
	for _, sample := range []check.Option{nil, check.WithSample(data)} {
		for _, d := range check.Source(file.Path, []byte(file.Text), sample,
			interp.WithFuncs(set.Funcs), interp.WithGoAccess()) {
			assert.NotEqual(t, source.Error, d.Severity, "%s\n%v", file.Text, d)
		}
	}
	return strings.TrimPrefix(file.Text, "{/* sscript go */}\n")
}

func TestExpressionsReadPlainly(t *testing.T) {
	for text, want := range map[string]string{
		`{{.user.name}} {{$.user.if}}`:                  `{user.name} {user.if}`,
		`{{.count}} {{._id}}`:                           `{@data().count} {@data()["_id"]}`,
		`{{if and .s (not .gone) (or .n .no)}}.{{end}}`: `{if s? /\ ~gone? /\ (n? \/ no?) then}.{end}`,
		`{{if not (eq .gone "a")}}.{{end}}`:             `{if gone ~= "a" then}.{end}`,
		`{{if ge (len .list) 2}}.{{end}}`:               `{if #list >_ 2 then}.{end}`,
		`{{or .empty "none"}}`:                          `{if empty? then empty else "none" end}`,
		`{{or (and .yes "a") "b"}}`:                     `{if yes? then "a" else "b" end}`,
		`{{printf "%s, %s%%" .s .user.name}}`:           `{s ++ ", " ++ user.name ++ "%"}`,
		`{{len .list | printf "%d"}}`:                   `{#list}`,
		`{{$a := eq .n 3}}{{if not $a}}.{{end}}`:        `{a := n = 3}{if ~a? then}.{end}`,
		`{{(index .list 1) | upper}}`:                   `{list[1].upper()}`,
		`a{{.gone | default "b"}}`:                      `a{@default("b", gone)}`,
		`{{"b" | .author.Join "a"}}`:                    `{author.Join("a", "b")}`,
	} {
		assert.Equal(t, want, convertOne(t, "t.txt", text, operands()))
	}
}

func TestExpressionsGiveWhatGoDoes(t *testing.T) {
	for _, pipeline := range []string{
		`.end`, `.a_`, `.user.true`, `(.user).name`, `.author.Title`, `or .gone.x (index . "third")`, `.long`, `.month`,
		`'a'`, `0x1F`, `1_000`, `-2.50`, `1e3`, `3.141592653589793`, "`a\\\n\"`", `"\r\u00a0}😀"`, `true`,
		`and .n .zero .s`, `or .zero .no`, `or .none .gone 0`, `and 1 "a"`, `or .n (index .list 9)`, `not .none`,
		`not true`, `not (not .n)`, `and .yes (eq 1 2)`, `or (eq 1 2) .n`, `and (eq 1 2) .n`, `.zero | or .empty`,
		`or next 5`, `and next next`, `or (and .yes next) 7`, `or (and next .zero) next`, `and (isNil 1) 2`,
		`eq .gone "a"`, `eq .null 0`, `eq .gone nil`, `eq .gone .null`, `ne .gone.x 1`, `eq .author.Boss nil`,
		`eq .n 1 2 3`, `eq .gone "a" "b"`, `eq .yes true`, `eq (eq 1 1) .yes`, `eq .month 3`, `eq .long 1`,
		`lt "a" .s`, `ge .s .s`, `le .f 2.5`, `gt .long 5`, `lt -1 .n`, `not (lt .n 3)`,
		`len .s`, `len .user`, `len .none`, `index .counts "b"`, `index .names 7`, `eq (index .names 8) ""`,
		`index . "user" "name"`, `not (index .user "x")`, `slice .s 1 3`, `len (slice .list 1)`,
		`index (slice .list 1 2 3) 0`,
		`print .n .f .s .n "a" .yes`, `print 1 2`, `print (eq 1 1) "a"`, `print`, `println .n .s`, `println`,
		`print .bold`,
		`printf "%03d %v" .n (eq 1 1)`, `printf "%d" .month`, `printf .user.name`, `printf "%s!" icon`,
		`printf "%v!" .third`,
		`urlquery .s`, `urlquery .n .n`, `html .s`, `html .bold`, `print (html .s)`, `(html .s)`,
		`js .s`, `js "a=\\\t\x7f\u2028"`,
		`not .never`,
		`call .author.Greet "a"`, `call .twice 2`, `isNil .gone`, `not (isNil .gone.x)`, `isNil .empty`,
		`t "a"`, `include .n`, `import "a" 1`, `read`, `def`, `def 1`, `data`, `data 1`, `count .n`, `_ "a"`, `Tr .n`,
		`contains .s "a"`, `string .n`, `upper (eq 1 2)`, `upper nil -1`,
	} {
		convertOne(t, "t.txt", "({{"+pipeline+"}})", operands())
		convertOne(t, "t.html", `<p title="{{`+pipeline+`}}">{{`+pipeline+"}}</p>", operands())
	}
	convertOne(t, "t.html", `<a href="?q={{urlquery .s}}">{{.gone}}{{.user.gone.x}}</a>`, operands())
	convertOne(t, "t.txt", `{{.Join "a" .Title}}`, author{Name: "Lee"})
	convertOne(t, "t.txt", `{{$a := not 0}}{{if $a}}{{$a}}{{end}}{{with $b := not 0}}{{.}}{{end}}`, nil)
	convertOne(t, "t.txt", `{{$value := 0}}{{and next $value}}{{or (upper .value) 1}}{{.value}}`,
		map[string]int{"value": 7})
	convertOne(t, "t.txt", `{{.true}} {{true}}`, map[string]any{"true": 5})
}

func TestGoValuesCompareAsInGo(t *testing.T) {
	type secret struct{ id int }
	type row struct {
		Note, Empty       sql.NullString
		Ann, Same, Twin   *author
		One, Also, Other  *int
		Nil, None         []string
		NoMap             map[string]int
		NoBytes           []byte
		Tiny, Zero, Close float64
		First, Second     secret
	}
	ann, one := &author{Name: "Ann"}, new(1)
	rows := slices.Repeat([]row{{
		Empty: sql.NullString{Valid: true}, Ann: ann, Same: ann, Twin: &author{Name: "Ann"}, One: one, Also: one,
		Other: new(1), None: []string{}, Tiny: 1e-9, Close: 1.0000001, Second: secret{1},
	}}, 2) // The second pass of a loop reads fields in place.
	for _, pipeline := range []string{
		`not .Note`, `not .Empty`, `not .Ann.Boss`, `eq .Note nil`, `eq .Note .Note`, `eq .Note .Empty`,
		`eq .Ann .Same`, `eq .Ann .Twin`, `eq .Ann .Twin .Same`, `ne .Ann nil`, `eq .Ann.Boss .Twin.Boss`,
		`eq .One .Also`, `eq .One .Other`, `eq .First .Second`, `eq .First .First`,
		`eq .Nil nil`, `eq .None nil`, `eq nil .NoMap`, `eq .NoBytes nil`,
		`not .Tiny`, `not .Zero`, `eq .Tiny 0.0`, `gt .Tiny .Zero`, `lt .Tiny 1e-7`, `le .Close 1.0`,
		`eq .Close 1.0 2.0`, `eq 1.0 1.0000001`,
		`typeOf 1.0`, `typeOf -1.0`, `typeOf 1e3`, `typeOf 1`, `typeOf $float`, `typeOf (or 0.0 2.0)`,
	} {
		convertOne(t, "t.txt", "{{$float := -2.0}}{{range .rows}}{{"+pipeline+"}};{{end}}", map[string]any{"rows": rows})
	}
}

type tagList []string

func (l tagList) First() string { return l[0] }

func TestWithKeepsTheGoValue(t *testing.T) {
	data := &struct {
		Note    sql.NullString
		Tags    tagList
		Counter counter
		Month   time.Month
		Day     time.Time
		Boss    *author
	}{Tags: tagList{"a"}, Month: time.March}
	convertOne(t, "t.txt", `{{with .Note}}{{.Valid}}{{end}} {{with .Tags}}{{.First}}{{end}}
		{{with .Counter}}{{.Reset}}{{.Next}}{{end}} {{.Counter.Next}} {{with .Month}}{{.String}}{{end}}
		{{with .Day}}{{.Year}}{{end}} {{with .Boss}}{{.Name}}{{else}}none{{end}}`, data)
}

// A counter gives another number each time, until it is reset.
type counter struct{ n int }

func (c *counter) Next() int     { c.n++; return c.n }
func (c *counter) Reset() string { c.n = 0; return "" }

func TestMethodsAreCalledAsOftenAsInGo(t *testing.T) {
	for _, text := range []string{
		`{{with .Next}}{{.}}{{.}}{{end}}`, `{{with $.Next}}{{.}}{{else with .Next}}{{.}}{{end}}`,
		`{{or .Next 5}}`, `{{and .Next .Next}}`, `{{or (and 1 .Next) 7}}`, `{{or (print .Next) 7}}`,
		`{{define "a"}}{{.}}{{.}}{{end}}<a href="/{{template "a" .Next}}">`,
		`{{$i := 0}}{{$v := 0}}{{range $i, $v = pair}}{{$v}}{{end}}`,
	} {
		convertOne(t, "t.html", "{{.Reset}}"+text+"{{.Next}}", &counter{})
	}
}

func TestExpressionsThatAreRefused(t *testing.T) {
	for text, message := range map[string]string{
		`{{2i}}`: "complex", `{{9007199254740993}}`: "more digits", `{{"\xff"}}`: "not UTF-8", `{{.a 1}}`: "no function",
		`{{len 1 2}}`:  "takes 1 argument",
		`{{call (f)}}`: "field", `{{not ($x := 1)}}`: "inside parentheses",
	} {
		result := convert.Set([]convert.Source{{Path: "t.txt", Text: text}}, convert.Options{})
		assert.ErrorContains(t, result.Faults.Err(), message, text)
	}
}

func TestOverriddenFunctionsAreCalled(t *testing.T) {
	sources := []convert.Source{{Path: "t.txt", Text: `{{len .a}} {{eq .a 1}}`}}
	result := convert.Set(sources, convert.Options{Overridden: []string{"len", "eq", "lt"}})
	assert.Contains(t, result.Files[0].Text, "{a.len()} {a.eq(1)}")
	assert.Equal(t, []string{"eq", "len"}, result.Functions)
}

func TestNestedChoicesStaySmall(t *testing.T) {
	text := "{{" + strings.Repeat("or (print (", 25) + ".n" + strings.Repeat(")) 1", 25) + "}}"
	assert.Less(t, len(convertOne(t, "t.txt", text, operands())), 10*len(text))
}
