package interp_test

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	htmltemplate "html/template"
	"net/url"
	"reflect"
	"slices"
	"strings"
	"testing"
	"text/template"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/interp"
)

type (
	article struct {
		byline
		Slug    string
		Stage   stage
		Rank    rank
		Labels  labels
		Query   url.Values
		Posted  time.Time
		Next    *article
		Shape   fmt.Stringer
		Visits  tally
		Heading string `json:"Title"`
		Token   string `json:"-"`
		Never   string `sscript:"-"`
		calls   int
	}
	byline struct{ Author string }
	stage  string
	rank   uint8
	labels []string
	tally  int
)

var errNoPrice = errors.New("no price")

func (b byline) Signed() string { return "by " + b.Author }
func (s stage) IsDraft() bool   { return s == "draft" }
func (r rank) Above(n int) bool { return int(r) > n }
func (l labels) Joined() string { return strings.Join(l, "+") }
func (t *tally) Bump() int      { *t++; return int(*t) }

func (a article) Link() string                                 { return "/" + a.Slug }
func (a article) Under(base string) string                     { return base + a.Link() }
func (a article) Title() string                                { return "method" }
func (a article) Self() article                                { return a }
func (a article) Total() float64                               { return 2 }
func (a article) Price() (int, error)                          { return 0, errNoPrice }
func (a article) Break() string                                { panic("broken") }
func (a article) Pair() (int, int)                             { return 1, 2 }
func (a article) Add(_ context.Context, n ...int) (int, error) { return len(n), nil }
func (a article) Words() []string                              { return []string{"a", "b"} }
func (a *article) Count() int                                  { a.calls++; return a.calls }
func (a *article) IsNil() bool                                 { return a == nil }

func newArticle() *article {
	return &article{
		byline: byline{"Ann"}, Slug: "tea", Stage: "draft", Rank: 3, Labels: labels{"a", "b"}, Shape: time.March,
		Query: url.Values{"x": {"1"}, "Encode": {"2"}}, Posted: time.Date(2024, 2, 29, 0, 0, 0, 0, time.UTC),
		Heading: "field", Token: "t", Never: "n",
	}
}

// gives runs each template twice on fresh data, since the second run takes the fast paths.
// A result that starts with "!" is a part of the error.
func gives(t *testing.T, data func() any, cases map[string]string, opts ...interp.Option) {
	t.Helper()
	for src, want := range cases {
		p, err := interp.Compile("t", src, opts...)
		for range 2 {
			got := ""
			if p != nil {
				got, err = p.Render(t.Context(), data())
			}
			if part, isError := strings.CutPrefix(want, "!"); isError {
				assert.ErrorContains(t, err, part, src)
			} else if assert.NoError(t, err, src) {
				assert.Equal(t, want, got, src)
			}
		}
	}
}

func articles() any {
	return map[string]any{
		"a": newArticle(), "copy": *newArticle(), "all": []article{*newArticle(), {Slug: "jam"}}, "none": (*article)(nil),
		"stages": []stage{"draft", "live"}, "n": 1,
	}
}

func TestMethods(t *testing.T) {
	gives(t, articles, map[string]string{
		`{a.Link} {a.Link()} {copy.Link} {a.Under("x")} {a.Signed} {a.Self.Self().Link}`:      "/tea /tea /tea x/tea by Ann /tea",
		`{a.Stage.IsDraft} {a.Rank.Above(2)} {a.Labels.Joined} {a.Shape.String}`:              "true true a+b March",
		`{a.Query.Get("x")} {a.Query.Encode} {a.Query["Encode"]}`:                             "1 Encode=2&x=1 2",
		`{a.Posted.Year} {a.Posted.AddDate(0, 0, 1).Format("Jan 2")} {a.Posted.Month.String}`: "2024 Mar 1 February",
		`{s := a.Stage; [k: s].k.IsDraft} {all.map("Stage")[0].IsDraft}`:                      "true true",
		`{l := a.Labels; v := [0]; v[0] := l; v[0].Joined}`:                                   "a+b",
		`{all.map("Link")} {all.sort("Link")[0].Slug} {stages.where("IsDraft")}`:              "/tea/jam jam draft",
		`{a.Add()} {a.Add(1, 2)} {a.Link?} {a.Link.default("x")}`:                             "0 2 1 /tea",

		// A method of a pointer gets the original, wherever Go could take its address.
		`{a.Count}{a.Count} {all[0].Count}{for x in all do x.Count end} {a.Visits.Bump}{a.Visits.Bump}{a.Visits}`: "12 121 122",
		`{copy.Count}{copy.Count} {copy.Visits.Bump}{copy.Visits}`:                                                "11 10",

		`{none.IsNil} {a.Next.IsNil()} {none.Link?}{none.Count?}{none.Under("x")?} {a.Next.Link.default("-")}`: "true true 000 -",
		`{none.Link}`: "!none is", `{none.Count}`: "!none is", `{none.Under("x")}`: "!none is null",

		`{a.Break?}`: "!Break() failed: it panicked: broken", `{a.Price}`: "!Price() failed: no price",
		`{a.Pair}`: "!Pair cannot be called", `{a.Under}`: "!Under takes 1 argument, not 0", `{a.Under(1)}`: "!Under() needs a string",
		`{a.Lnik}`: "!did you mean Link?", `{a.Lnik()?}`: "!a has no method Lnik", `{n.Link()}`: "!n has no method",
		`{a.Stage.upper().IsDraft}`: "!record", `{a.Under(base: "x")}`: "!in order",

		// A method is no field, and listing a record calls none.
		`{a.Title} {a["Title"]} {a.has("Link")}`:                  "method field 0",
		`{a.json().length() + #a.keys() > 0}{a.Count}`:            "11",
		`{a.Token} {a.json().contains("Token")} {a.has("Never")}`: "t 0 0",
	}, interp.WithGoAccess())

	_, err := interp.Render("{a.Price}", articles(), interp.WithGoAccess())
	require.ErrorIs(t, err, errNoPrice)
}

func TestMethodsOfTheData(t *testing.T) {
	gives(t, func() any { return newArticle() }, map[string]string{
		`{Link} {@Link()} {@Under("x")} {Link.upper()} {Link?} {Title} {@data().Link}`: "/tea /tea x/tea /TEA 1 method /tea",
		`{Count}{Count}{Count + 0}`: "123", `{Link := 1; Link}{Link}`: "11", `{Words[0] := "c"; Words}`: "cb",
		`{@def f() do Link end}{@f()}`: "/tea", `{@Lnik()}`: "!the data has no method Lnik",
	}, interp.WithGoAccess())
}

func TestOrderOfMethodsAndFunctions(t *testing.T) {
	gives(t, articles, map[string]string{
		`{@def Under(x, y) do "def" end}{a.Under("x")}`: "def",
		`{a.Under("x")} {n.Under()} {@Under(a)}`:        "x/tea host host",
		`{n.Under(1)}`:                                  "!Under takes no arguments, not 1",
	}, interp.WithGoAccess(), interp.WithFunc("Under", func(any) string { return "host" }))
}

func TestMethodsNeedTheOption(t *testing.T) {
	const option = "!WithGoAccess"
	gives(t, articles, map[string]string{
		`{a.Count}`: option, `{a.Count?}`: option, `{a.Link.default("")}`: option, `{a.Under("x")}`: option, `{none.Link?}`: option,
		`{a.Stage.IsDraft?}`: option, `{a.Posted.Year}`: option, `{a.Query.Get?}`: option, `{all.where("Link")}`: option,
		`{a.Title} {a.Query.Encode} {a.Token?}{a.Other?}`: "field 2 00",
	})
	gives(t, func() any { return newArticle() }, map[string]string{`{Link}`: option, `{Link?}`: option, `{@Link()}`: option})
}

func TestParametersOfInterfaceTypes(t *testing.T) {
	type other struct{ Author string }
	data := func() any {
		return map[string]any{
			"a": newArticle(), "by": byline{"Bo"}, "other": other{"Cy"}, "none": (*article)(nil), "m": map[string]int{"k": 1},
			"kinds": []any{int64(1), 2.0, float32(0.1), uint8(4), 1 << 60, uint64(1 << 63), []byte("b"), [1]int{}, new(1), []int{1}, nil},
			"rows":  []struct{ ID int64 }{{1}, {2}},
		}
	}
	gives(t, data, map[string]string{
		`{@printf("%d %v %v %v %q", 2 + 3, 1 / 4, 1 > 0, true, "s")}`:         `5 0.25 true true "s"`,
		`{@printf("%#v", [1, [k: 0.1 * 30]])}`:                                `[]interface {}{1, map[string]interface {}{"k":3}}`,
		`{for x in kinds do @printf("%T ", x) end}`:                           "int64 float64 float32 uint8 int uint64 []uint8 [1]int *int []int <nil> ",
		`{@printf("%T %T %T %T %T", a, by, none, m, a.Posted)}`:               "*interp_test.article interp_test.byline *interp_test.article map[string]int time.Time",
		`{@printf("%#v %#v %#v", a.Stage, a.Labels, [a.Rank])}`:               `"draft" interp_test.labels{"a", "b"} []interface {}{0x3}`,
		`{@printf("%T %T %.1f", rows.map("ID")[1], rows[0].ID + 1, a.Total)}`: "int64 int 2.0",

		`{a.signed()} {by.signed()}`: "by Ann by Bo", `{other.signed()}`: "!needs a value of the data that is a Go interface",
		`{"x".signed()}`: "!needs a value of the data",
		`{by.author()} {[Author: "Di"].author()}`: "Bo Di", `{other.author()}`: "!a Go interp_test.byline is needed here, not a Go interp_test.other",
		`{[other].authors()}`: "!not a Go interp_test.other",
	}, interp.WithGoAccess(), interp.WithFuncs(template.FuncMap{
		"printf":  fmt.Sprintf,
		"signed":  func(s interface{ Signed() string }) string { return s.Signed() },
		"author":  func(b byline) string { return b.Author },
		"authors": func(all []*byline) int { return len(all) },
	}))
}

func TestFuncMap(t *testing.T) {
	gives(t, articles, map[string]string{
		`{a.Stage.kind()} {@kind(null)} {@same(2) + 1} {@same(null).type()}`: "string invalid 3 trivial",
		`{"a".end()}{@count("b")}{@if("c")}`:                                 "ABC",
		`{@each(1)}`:                                                         "!each cannot be called from a template",
	}, interp.WithFuncs(htmltemplate.FuncMap{
		"kind": func(v reflect.Value) string { return v.Kind().String() },
		"same": func(v reflect.Value) reflect.Value { return v },
		"end":  strings.ToUpper, "count": strings.ToUpper, "if": strings.ToUpper, "_private": strings.ToUpper,
		"each": func(func()) int { return 0 },
	}))
}

func TestMethodsOfStandardTypes(t *testing.T) {
	type hider struct {
		byline   `sscript:"-"`
		Password string `json:"-"`
	}
	day := time.Date(2024, 2, 29, 0, 0, 0, 0, time.UTC)
	data := func() any {
		return map[string]any{
			"wait": 90 * time.Second, "day": day, "seen": sql.NullTime{Time: day, Valid: true}, "note": sql.NullString{},
			"err": &url.Error{Op: "Get", Err: errNoPrice}, "u": &url.URL{Host: "a:1"}, "h": hider{Password: "hunter22"},
			"html": htmltemplate.HTML("<b>"), "seq": slices.Values([]int{1}), "ids": []int64{1},
		}
	}
	gives(t, data, map[string]string{
		`{wait.Minutes} {wait.Round(60000000000)} {day.Add(wait).Minute} {day.Month} {day.Before(day)}`: "1.5 2m0s 1 February false",
		`{seen.Year} {seen.Time.Year} {seen.Year()} {note.Value?}{note.Valid}`:                          "2024 2024 2024 0false",
		`{err.Timeout} {err.Op} {u.Port} {u.Query.Get("x")?}`:                                           "false Get 1 0",
		`{@printf("%T %T %T %T %T %T", wait, seen, note, err, html, ids[0])}`:                           "time.Duration sql.NullTime sql.NullString *url.Error template.HTML int64",
		`{err.message()} {wait.text()} {u.text()} {seq.total()}`:                                        `Get "": no price 1m30s //a:1 1`,
		`{h.Signed?}`: "0",
	}, interp.WithGoAccess(), interp.WithFuncs(template.FuncMap{
		"printf": fmt.Sprintf, "message": error.Error, "text": fmt.Stringer.String, "total": func(n []int) int { return len(n) },
	}))

	for _, src := range []string{"{x := h.Password; x + 1}", "{x := Password; x + 1}"} {
		for _, data := range []any{data(), hider{Password: "hunter22"}} {
			_, err := interp.Render(src, data, interp.WithGoAccess())
			require.Error(t, err)
			assert.NotContains(t, err.Error(), "hunter22")
		}
	}
}

func TestAParameterOfTemplateHTMLGetsMarkup(t *testing.T) {
	data := func() any { return map[string]any{"h": htmltemplate.HTML("<i>&lt;</i>"), "s": "<i>"} }
	gives(t, data, map[string]string{`{h.bold()}{s.bold()}`: "<b><i>&lt;</i></b><b>&lt;i&gt;</b>"},
		interp.WithEscape(interp.EscapeHTML),
		interp.WithFunc("bold", func(h htmltemplate.HTML) htmltemplate.HTML { return "<b>" + h + "</b>" }))
}
