package assist

import (
	"context"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/sscript-lang/sscript/internal/budget"
	"github.com/sscript-lang/sscript/internal/editor"
	"github.com/sscript-lang/sscript/internal/simple/lexicon"
	"github.com/sscript-lang/sscript/internal/testkit/generate"
	"github.com/sscript-lang/sscript/internal/testkit/proptest"
	"github.com/sscript-lang/sscript/source"
)

var withSample = source.CheckConfig{Samples: []any{map[string]any{
	"user":  map[string]any{"name": "Ada", "age": 36, "first name": "Ada"},
	"items": []any{map[string]any{"title": "tea", "price": 3, "tags": []any{"hot"}}},
}}}

// marked returns the template without its ‸, and where that stood.
func marked(src string, config source.CheckConfig) (*Template, source.Pos) {
	return New(strings.Replace(src, "‸", "", 1), config), source.Pos(strings.Index(src, "‸"))
}

func offered(src string, config source.CheckConfig, class string) string {
	template, at := marked(src, config)
	found, _ := template.Complete(at)
	var names []string
	for _, c := range found {
		if c.Class == class {
			names = append(names, c.Name)
		}
	}
	return strings.Join(names, " ")
}

func TestCompleteFields(t *testing.T) {
	const user, item = "age name", "price tags title"
	for src, want := range map[string]string{
		"{user.‸":                         user,
		"{user.‸}":                        user,
		"\uFEFF{user.first_‸}":            user,
		"{user /* who */ .\n  n‸ame}":     user,
		"Dear {user.‸, it is \"{items}.":  user,
		"{a +}{if 1 then}{user.‸\n{end}":  user,
		"{a\nand more {user.‸":            user,
		"{\"}\" ++ user.‸":                user,
		"{x := user // } \n x.‸":          user,
		"{x := user; y := (1 + [x.‸":      user,
		"{a == b /\\ user.‸":              user,
		"{if 1 then user else user end.‸": user,
		"{(user).‸":                       user,
		"{user[\"‸":                       "age first name name",
		"{user[\"fi‸\"]}":                 "age first name name",

		"{for x in items do}{x.na‸":                                    item,
		"{for x in items do}\n- {x.‸\n{end}\n{user}":                   item,
		"{sum for x in items do x.‸":                                   item,
		"{for x in items do if x.‸}":                                   item,
		"{for x in items do}{if x.price then}a{elseif x.‸}b{end}{end}": item,
		"{for x in items do}{if x.price then}a{else x.‸":               item,
		"{items[#items - 1].‸":                                         item,
		"{1 + items.sort(\"price\").reverse()[0].‸":                    item,
		"{/* sscript delims << >> */}{<<for x in items do>>{<<x.‸}":    item,
		"{/* sscript delims {{ }} */}{{for x in items do}}{{x.‸":       item,
		"{/* sscript delims <% %> */}<%x := items[0]%><%x.‸ <%x%>":     item,
		"{/* sscript delims ${ } */}{user} ${items[0].‸":               item,

		"{for x in items do}" + strings.Repeat("some text {1}\n", mostFinished/10) + "{if (x.‸\n{end}": item,

		"{items.where(x -> x.‸":                                 item,
		"{@map(items, user->user.‸)}":                           item,
		"{items.map(user -> 1); user.‸":                         user,
		"{items.map(x -> [x.tags.map(t -> t), [a: x.‸":          item,
		"{items.map(x -> for i, y in [x] do y.‸":                item,
		"{items.map(x -> if x.price then}{x.‸}{end)}":           item,
		"{items.groupBy(x -> x.price)[0].items.find(x -> x.‸)}": item,
		"{/* sscript delims << >> */}<<items.sort(x->x.‸->>":    item,
		"{items.map(\"‸":                                        item,
		"{@where(items.slice(0, 2), \"p‸\")}":                   item,
		"{items[0].with(\"‸":                                    item,
		"{for i, x in items do}{x.‸":                            item,
		"{for x in items do}a{else}{user.‸}{end}":               user,
		"{if user.boss? then user.‸":                            user,
		"{none.default(user).‸":                                 user,
		"{@data().user.‸":                                       user,
		"{r := [b: 1, end: 2, \"c d\": 3]; r.‸":                 "b end",
		"{[b: 1].with(\"a\", 2).merge([c: 3]).without(\"b\").‸": "a c",
		"{for g in items.groupBy(\"price\") do g.‸":             "key items",
		"{cafe\u0301 := [नाम: 1]; caf\u00e9.ना‸":                "नाम",

		"{items.‸": "",
	} {
		assert.Equal(t, want, offered(src, withSample, editor.Field), "%.80s", src)
	}
	assert.Equal(t, "city name", offered("{user.name}{user.‸ {user.city}", source.CheckConfig{}, editor.Field), "without a sample, what is read elsewhere")
}

func TestCompleteFunctions(t *testing.T) {
	for src, want := range map[string][2]string{ // one that fits, and one that does not
		"{user.name.‸":                 {"upper", "sqrt"},
		"{user.age.‸}":                 {"fixed", "upper"},
		"{items.‸":                     {"join", "keys"},
		"{user.‸":                      {"keys", "string"},
		"{\"a,b\".split(\",\").‸":      {"join", "split"},
		"{for i, x in items do i.‸":    {"abs", "keys"},
		"{for k, x in user do k.‸":     {"upper", "abs"},
		"{items[0].tags.map(t -> t.‸":  {"upper", "data"},
		"{n := 2; n.‸":                 {"pow", "join"},
		"{n := 2}{n := \"two\"}{n.l‸}": {"lower", "ln"},
	} {
		names := strings.Fields(offered(src, withSample, editor.Function))
		assert.Contains(t, names, want[0], src)
		assert.NotContains(t, names, want[1], src)
	}
	assert.Subset(t, strings.Fields(offered("{x.‸", source.CheckConfig{Functions: []string{"money"}}, editor.Function)), []string{"abs", "upper", "keys", "money"})

	for src, want := range map[string]string{"{\"a\".‸": "upper()|", "{\"a\".u‸p()}": "upper|"} {
		template, at := marked(src, source.CheckConfig{})
		found, from := template.Complete(at)
		c := found[slices.IndexFunc(found, func(c Completion) bool { return c.Name == "upper" })]
		assert.Equal(t, want, c.Insert+"|"+strings.Join(c.After, "|"))
		assert.EqualValues(t, 5, from)
	}
}

func TestCompleteAFunctionThatTakesNoValue(t *testing.T) {
	template, at := marked("{@da‸", withSample)
	found, _ := template.Complete(at)
	c := found[slices.IndexFunc(found, func(c Completion) bool { return c.Name == "data" })]
	assert.Equal(t, Completion{Name: "data", Class: editor.Function, Detail: "@data(): record", Doc: c.Doc, Insert: "data()"}, c)
}

func TestCompleteVariables(t *testing.T) {
	for src, want := range map[string]string{
		"{‸":                                "items user",
		"{a := 1}{‸}{b := 2}":               "a items user",
		"{a := 1; b := a + ‸":               "a items user",
		"{größe := 1; grö‸":                 "größe items user",
		"{for x in items do ‸":              "items user x",
		"{for i, x in items do ‸":           "i items user x",
		"{items.map(x -> ‸":                 "items user x",
		"{items.map(user -> [1].map(y -> ‸": "items user y",
		"{items.map(x -> x) ++ ‸":           "items user",
		"{items.map(x -> x)}{‸":             "items user",
		"{[a: ‸":                            "items user",
		"{नाम := 1; ना‸":                    "items user नाम",
		"{for x in ‸":                       "items user",
		"{for x in items do}{0,..‸ {end}":   "items user x",
	} {
		assert.Equal(t, want, offered(src, withSample, editor.Variable), src)
	}
	assert.Equal(t, "city name", offered("{name} {na‸} {city}", source.CheckConfig{}, editor.Variable))
	assert.NotContains(t, offered("{‸", withSample, editor.Keyword), "end")
	assert.Contains(t, offered("{if 1 then}{e‸", withSample, editor.Keyword), "end")
	assert.Contains(t, offered("{if user.age th‸", withSample, editor.Keyword), "then")
	assert.Contains(t, offered("{if user.age? th‸", withSample, editor.Keyword), "then")
	assert.Contains(t, offered("{[on: t‸", withSample, editor.Keyword), "true")
	assert.Equal(t, "caf\u00e9", offered("{caf\u00e9}{‸", source.CheckConfig{Samples: []any{map[string]any{"cafe\u0301": 1}}}, editor.Variable))
}

func TestCompleteNothing(t *testing.T) {
	for _, src := range []string{
		"‸", "user.‸", "{user} user.‸", "{user}‸", "{\"user.‸", "{\"a} user.‸\"}", "{/* user.‸", "{// user.‸\n}",
		"{2.‸", "{1‸", "{0,.‸", "{.‸", "{for ‸", "{for i, ‸", "{user?.‸", "{items.join(\"‸", "{user.get(\"a\", \"‸", "{@map(\"‸", "{[\"‸", "{/* sscript delims << >> */}{user.‸",
	} {
		template, at := marked(src, withSample)
		found, _ := template.Complete(at)
		assert.Empty(t, found, src)
	}
}

func TestHighlights(t *testing.T) {
	for src, want := range map[string]string{
		`a {if x.end > 1 then y.f /*c*/ ("s") end -} b`: `D{ Kif Vx Pend O> N1 Kthen Vy Ff C/*c*/ S"s" Kend D-}`,
		`{@def f(a, b: c) do}{@sum(a, b: (a))}{end}`:    `D{ K@def Ff Aa Ab Vc Kdo D} D{ F@ Fsum Va Ab Va D} D{ Kend D}`,
		`{@include("a", end: read) do}`:                 `D{ K@ Kinclude S"a" Aend Vread Kdo D}`,
		`{v.map(x -> [end: x?, "b": @f(c: [:])])}`:      `D{ Vv Fmap Ax O-> Pend Vx O? S"b" F@ Ff Ac D}`,
		"{for i, e\u0301 in v do 1 else 2 end}":         "D{ Kfor Vi Ve\u0301 Kin Vv Kdo N1 Kelse N2 Kend D}",
		"{@":                                            "D{ O@",
		"{[null: true, a: x.null, b: false]}":           "D{ Pnull Ktrue Pa Vx Pnull Pb Kfalse D}",
		"{user.":                                        "D{ Vuser",
		"{user.na\nDear Sir,\n{end}":                    "D{ Vuser Pna D{ Kend D}",
		"{a := 1\nb := a.\nThank you.":                  "D{ Va O:= N1 Vb O:= Va",
		"{\"open} text {b}":                             `D{ S"open D} D{ Vb D}`,
		"{/* sscript delims << >> */}<<a. <<b>>":        "D{ C/* sscript delims << >> */ D} D<< Va D<< Vb D>>",
	} {
		var got []string
		for _, h := range New(src, withSample).Highlights() {
			got = append(got, string("VPFKNSCODA"[slices.Index(TokenTypes[:], h.Class)])+src[h.Span.Start:h.Span.End])
		}
		assert.Equal(t, want, strings.Join(got, " "), src)
	}
}

func TestDescribe(t *testing.T) {
	for src, want := range map[string]string{
		"{First N‸ame}":                      "First Name: unknown|",
		"{‸n := 1}":                          "n: number|",
		"{n := 1; n := \"a\"; n‸}":           "n: string|",
		"{us‸er.name}":                       "user: record {age, first name, name}|An input: it comes from the data.",
		"{for x in items do}{x.ta‸gs}{end}":  "tags: vector of string|",
		"{for ‸x in items[0].tags do x end}": "x: string|",
		"{a +}{user.name.le‸ngth()}":         "x.length(): number|Where x is a string: the number of characters.",
		"{items.le‸ngth()}":                  "x.length(): number|Where x is a vector: the number of items.",
		"{user.up‸per()}":                    "x.upper(): string|Where x is a string: x in upper case, in which ß is SS.",
		"{items[0].tags.map(‸user -> 1)}":    "user: string|",
		"{items.where(x -> x.ti‸tle)}":       "title: string|",
		"{items[0].tags.map(user -> ‸user)}": "user: string|",
		"{for ‸i, x in items do 1 end}":      "i: number|",
		"{[a: 1, \"b‸ c\": [d: 2]]}":         `"b c": record {d}|`,
		"{user.boss?‸}":                      "x?: number|0 if x is missing, null, false or 0, or an empty string, vector or record; else 1.",
		"{items.map(x -‸> 1)}":               "x -> e|A key or a test: e for each item x.",
		"{tr‸ue}":                            "true: number|A constant, unless the data has a variable of this name.",
		"{@da‸ta()}":                         "@data(): record|The run's data as a record, which reaches a variable named `count` or `First Name`.",
		"{@fa‸il(\"a\")}":                    "@fail(x)|Where x is a string: ends the run with an error whose message is x.",
		"{user.no‸thing()}":                  "",
		"us‸er {user}":                       "",
	} {
		template, at := marked(src, withSample)
		got := ""
		if d, _, ok := template.Describe(at); ok {
			got = strings.Join(d.Code, ";") + "|" + d.Doc
		}
		assert.Equal(t, want, got, src)
	}
}

func TestDefinitionsOfVariables(t *testing.T) {
	for src, want := range map[string][]source.Pos{
		"{a := 1; a := 2; ‸a}":                                      {9},
		"{a := 1; if c then a := 2 end; ‸a}":                        {1, 19},
		"{i := 0; while ‸i < 3 do i := i+1 end}":                    {1, 24},
		"{for x in v do}{‸x}{end}":                                  {5},
		"{v := [1]; ‸v[0] := 2}":                                    {1},
		"{‸a := 1}":                                                 {1},
		"{x := 1; [].map(x -> ‸x)}":                                 {16},
		"{x := 1; v.map(x -> x); ‸x}":                               {1},
		"{for i, x in v do ‸i end}":                                 {5},
		"{v.map(x -> for i, x in x do ‸x end)}":                     {19},
		"{e\u0301 := 1; ‸\u00e9}":                                   {1},
		"{r := if c then [a: 1] else [\"a\": 2] end; [a: 3]; r.‸a}": {17, 29},
		"{[[a: 1], [a: 2]].map(r -> r.‸a)}":                         {3, 11},
		"{‸a}{a := 1}":                                              nil,
		"{a := 1; r.‸a}":                                            nil,
	} {
		template, at := marked(src, source.CheckConfig{})
		var got []source.Pos
		for _, place := range template.Definitions(at) {
			got = append(got, place.Span.Start)
		}
		assert.Equal(t, want, got, src)
	}
}

func TestDefinitionsOfAFieldInALongTable(t *testing.T) {
	template, at := marked("{["+strings.Repeat("[a: 1, b: 2],", 100)+"].map(r -> r.‸a)}", source.CheckConfig{})
	assert.Len(t, template.Definitions(at), 100)
}

// alone is a project with no other template.
type alone struct{}

func (alone) Templates() ([]string, error) { return nil, nil }
func (alone) SameFile(a, b string) bool    { return a == b }

func TestRename(t *testing.T) {
	for _, c := range []struct{ src, name, want string }{
		{`n {‸n := 1; r.n; r.n(n); "n" /* n */}{for n in n do}n{n[0] := n}{end}`, "größe", `n {größe := 1; r.n; r.n(größe); "n" /* n */}{for größe in größe do}n{größe[0] := größe}{end}`},
		{"{‸name := 1}{First name}{name}", "n", "{n := 1}{First name}{n}"},
		{"{First ‸Name}", "n", "First Name is a name of the data, which no template can rename"},
		{"{‸a := r.b}", "b", "{b := r.b}"},
		{"{‸a := 1}", "a", "{a := 1}"},
		{"{‸client.name}", "user", "{user.name}"},
		{"{user := 1}{‸user}", "n", "{n := 1}{n}"},
		{"{x := 1; v.map(x -> ‸x + 1); x}", "user", "{x := 1; v.map(user -> user + 1); x}"},
		{"{‸x := 1; v.map(x -> x); v.map(z -> [x: x])}", "y", "{y := 1; v.map(x -> x); v.map(z -> [x: y])}"},
		{"{items.map(‸user -> user.a); user; n}", "n", "{items.map(n -> n.a); user; n}"},
		{"{‸a := 1; v.map(b -> b)}", "b", "{b := 1; v.map(b -> b)}"},
		{"{for ‸i, x in v do i end}", "n", "{for n, x in v do n end}"},
		{"{‸e\u0301 := 1; \u00e9}", "नाम", "{नाम := 1; नाम}"},
		{"{‸a := 1; \u00e9}", "e\u0301", "the name \u00e9 is already in use, on line 1"},
		{"{‸a := 1; v.map(b ->\na)}", "b", "the name b is already in use, on line 2"},
		{"{v.map(‸a ->\nb)}", "b", "the name b is already in use, on line 2"},
		{"{v.map(‸a -> w.map(b -> a))}", "b", "the name b is already in use, on line 1"},
		{"{v.map(w -> for a, ‸b in w do 1 end)}", "a", "the name a is already in use, on line 1"},
		{"{[‸a: 1]}", "b", "only a variable, a parameter or a template's function can be renamed"},
		{"{‸a := 1}", "count", "count is a reserved word and cannot be used as a variable; use a name such as n"},
		{"{‸a := 1}", "b_", `"b_" is not a name; a name is a letter, then letters, digits and _, and does not end in _`},
		{"{‸a := 1}\n{b}", "b", "the name b is already in use, on line 2"},
		{"{‸a := 1}", "user", "the name user is already in use, in the data"},
		{"{‸user.name}", "u", "user comes from the data; rename it in the schema or the sample first"},
		{"{user.‸name}", "u", "only a variable, a parameter or a template's function can be renamed"},
		{"{a.‸upper()}", "u", "upper is not a function that a template defines, so it cannot be renamed"},
		{"‸a {a}", "u", "only a variable, a parameter or a template's function can be renamed"},
		{"{‸a := 1}\n{a + and a word", "b", "fix the syntax error on line 2 first"},
	} {
		template, at := marked(c.src, withSample)
		edits, err := template.Rename(at, c.name, alone{})
		got := template.src
		for _, e := range slices.Backward(edits) {
			got = got[:e.Span.Start] + c.name + got[e.Span.End:]
		}
		if err != nil {
			got = err.Error()
		}
		assert.Equal(t, c.want, got, c.src)
	}
}

func TestAnyPlaceInAnySource(t *testing.T) {
	pieces := strings.Fields(`{ { { } } -} << >> user items x . . . ( ) [ ] [" " /* */ // := ; , 1 2. if then else elseif end for in do while 😀 _ \ + @ @def @f( f( x: : @include(" @import("a") ? -> [x: .map(x-> .map(" @data()`)
	pieces = append(pieces, " ", " ", "\n", "\r", "{for x in items do}", "{@def f(x, y: 1) do}", "{@f(1) do}", "{for i, x in user do}", "\u0301", "{end}")
	proptest.CheckN(t, 300, func(t *rapid.T) {
		src := rapid.SampledFrom([]string{"", "{", "\uFEFF{", "{/* sscript delims << >> */}<<"}).Draw(t, "start") +
			strings.Join(rapid.SliceOfN(rapid.SampledFrom(pieces), 4, 20).Draw(t, "pieces"), "")
		end := source.Pos(0)
		for _, h := range New(src, withSample).Highlights() {
			require.True(t, end <= h.Span.Start && h.Span.Start < h.Span.End && int(h.Span.End) <= len(src), "%q: %v", src, h)
			end = h.Span.End
		}
		template := New(src, withSample)
		for i := range src + " " {
			at := source.Pos(i)
			_, from := template.Complete(at)
			require.NotContains(t, src[from:at], "\n")
			if _, name, ok := template.Describe(at); ok {
				require.True(t, name.Start <= at && at <= name.End || strings.Contains(src[:name.Start], "@"))
			}
			signatures, active := template.Signatures(at)
			for i, s := range signatures {
				require.LessOrEqual(t, active[i], len(s.Params))
			}
			for _, place := range template.Definitions(at) {
				require.True(t, lexicon.IsWord(place.File.Slice(place.Span)), "%q: %v", src, place.Span)
			}
			places, _ := template.Rename(at, "other", alone{})
			for _, place := range places {
				require.Equal(t, src[places[0].Span.Start:places[0].Span.End], place.File.Slice(place.Span))
			}
		}
	})
}

// Answers come from a draft of the template, which must know the same functions as the whole text.
func TestTheDraftKnowsTheSameFunctions(t *testing.T) {
	proptest.CheckN(t, 20, func(t *rapid.T) {
		c := generate.Parts.WellTyped(rapid.Uint64().Draw(t, "seed"))
		whole := New(c.Source, source.CheckConfig{Samples: []any{c.Data}, Files: c.FS(), Path: c.Name})
		for range 3 {
			at := rapid.SampledFrom(append(whole.tokens(), token{})).Draw(t, "token").Span.End
			if here, inTag := whole.cursorAt(at); inTag {
				draft := whole.repaired(source.Span{Start: at, End: at}, "", here.before, "")
				require.Equal(t, whole.functionNames(whole.analysis()), whole.functionNames(draft), "%s‸%s", c.Source[:at], c.Source[at:])
			}
		}
	})
}

func TestAQuestionStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	template, at := marked("{x := user}{x‸}", source.CheckConfig{Context: ctx})
	_, err := budget.Stoppable(t.Context(), "", "", func() (bool, error) {
		_, _, ok := template.Describe(at)
		return ok, nil
	})
	require.ErrorIs(t, err, context.Canceled)
}
