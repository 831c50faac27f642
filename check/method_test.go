package check_test

import (
	"database/sql"
	"fmt"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/sscript-lang/sscript/check"
	"github.com/sscript-lang/sscript/internal/testkit/proptest"
	"github.com/sscript-lang/sscript/interp"
)

type (
	Post struct {
		Slug   string
		Stage  Stage
		Tags   Tags
		Query  url.Values
		Posted time.Time
		Writer *Writer
		Kids   []Post
		Any    any
	}
	Writer struct{ Name string }
	Stage  string
	Tags   []string
)

func (p Post) Link() string             { return "/" + p.Slug }
func (p Post) Under(base string) string { return base + p.Slug }
func (p Post) Size() int                { return len(p.Kids) }
func (p Post) Editor() *Writer          { return p.Writer }
func (p Post) Replies() []Post          { return p.Kids }
func (w Writer) Initial() string        { return w.Name + "." }
func (w *Writer) IsGuest() bool         { return w == nil }
func (w *Writer) Page() string          { return "/" + w.Name }
func (s Stage) IsDraft() bool           { return s == "draft" }
func (s Stage) Next() Stage             { return s + "+" }
func (t Tags) Joined() string           { return strings.Join(t, ",") }

func TestMethods(t *testing.T) {
	expect(t, `{Link.upper()}{@Under("a").upper()}{Size + 1}{Stage.Next.Next().IsDraft}{Tags.Joined}{Query.Get("x").upper()}
{Posted.AddDate(0, 0, 1).Year + 1}{Any.Open(1).x}{Kids.map("Link").join(",")}{Kids.map("Stage").where("IsDraft")}
{if Editor? then Editor.Initial end}{for k in Replies do if k.Editor()? then k.Editor.Name end end}
{Writer.Initial.default("")}{if Writer.Page? then Writer.Page end}{Kids.where("Editor").map(k -> k.Editor.Name)}
{Link + 1}                 ### type
{Under}                    ### call "Under takes 1 argument, not 0"
{@Under(1)}                ### type "Under() needs a string"
{@Undr("a")}               ### call "did you mean Under?"
{Lnik}                     ### undefined "did you mean Link?"
{for k in Kids do k.Lnik end}   ### field "did you mean Link?"
{Slug.IsDraft}             ### type
{Stage.upper().IsDraft()}  ### call "has no method IsDraft"
{@data()["Link"]}          ### field
{Editor.Initial()}         ### maybe-missing
{if Writer.IsGuest? then Writer.Name end}   ### maybe-missing
{Stage.default("new").IsDraft}   ### call warning "several Go types"`, check.WithType[Post](), interp.WithGoAccess())
}

func TestMethodsOfASample(t *testing.T) {
	expect(t, `{Link}{Stage.IsDraft}{Posted.Format("2006")}{Writer.Initial}{for k in Kids do k.Link end}
{Size.upper()}   ### type`, check.WithSample(Post{Writer: &Writer{}}), interp.WithGoAccess())
	expect(t, `{e.Link("a").b}{@Title(1)}{e.Date.Year}`, interp.WithGoAccess())
}

func TestMethodsNeedTheOption(t *testing.T) {
	expect(t, `{Link?}               ### call "WithGoAccess"
{Stage.IsDraft?}      ### call "WithGoAccess"
{Writer.Initial?}     ### call "WithGoAccess"
{Query.Get?}          ### call warning "WithGoAccess"
{Kids.where("Link")?} ### call warning "WithGoAccess"`, check.WithType[Post]())
}

var postFuncs = interp.WithFuncs(map[string]any{
	"greet":  func(w Writer) string { return w.Name },
	"greets": func(w []Writer) int { return len(w) },
	"linked": func(l interface{ Link() string }) bool { return l != nil },
	"show":   fmt.Sprint,
	"each":   func(func()) int { return 0 },
})

func TestArgumentsOfGoTypes(t *testing.T) {
	expect(t, `{if Writer? then Writer.greet() end}{[Name: Slug].greet()}{@data().linked()}{@linked(null)}{Any.linked()}{Kids.show()}
{@data().greet()}       ### type "a Go check_test.Writer is needed here, not a Go check_test.Post"
{Kids.greets()}         ### type warning "not a Go check_test.Post"
{[Name: 1].greet()}     ### type warning "the field Name"
{[[Name: Writer.Name.default(null)]].greets()}   ### maybe-missing
{Slug.linked()}         ### type "but Slug is none"
{@each(1)}              ### call "cannot be called"`, check.WithType[Post](), postFuncs)
	expect(t, `{Stage.drafted()}`, check.WithType[Post](), interp.WithConverter(func(s Stage) int { return len(s) }),
		interp.WithFunc("drafted", func(s interface{ IsDraft() bool }) bool { return s.IsDraft() }))
}

// postLinks are the steps that a chain may take from each type, with the type that each leads to.
var postLinks = map[string][][2]string{
	"Post": {
		{".Link", "string"}, {`.Under("a")`, "string"}, {".Size()", "int"}, {".Editor", "Writer"}, {".Editor()", "Writer"},
		{".Writer", "Writer"}, {".Stage", "Stage"}, {".Tags", "Tags"}, {".Replies", "Posts"}, {".Kids", "Posts"},
		{".linked()", "int"}, {`.with("a", 1)`, "Post"}, {`.Query.Get("x")`, "string"}, {".Posted.UTC().Year", "int"},
	},
	"Posts": {
		{".first()", "Post"}, {`.find("Editor")`, "Post"}, {`.map("Editor").first()`, "Writer"}, {`.map("Link").join("")`, "string"},
		{`.where("Writer")`, "Posts"}, {`.sort("Size")`, "Posts"}, {`.map("Writer").find("IsGuest")`, "Writer"},
	},
	"Writer": {{".Initial", "string"}, {".IsGuest", "int"}, {".Page()", "string"}, {".Name", "string"}, {".greet()", "string"}},
	"Stage":  {{".Next", "Stage"}, {".IsDraft()", "int"}, {`.default("new")`, "Stage"}, {".trim()", "Stage"}, {".string()", "Stage"}},
	"Tags":   {{".Joined", "string"}, {".reverse()", "Tags"}, {".slice(0)", "Tags"}},
	"string": {{".upper()", "string"}, {".length()", "int"}},
	"int":    {{".abs()", "int"}},
}

// drawChain returns each start of a chain of methods, fields and functions. Now and then a step is of another type.
func drawChain(t *rapid.T) []string {
	types := []string{"Post", "Posts", "Writer", "Stage", "Tags", "string", "int"}
	starts, on := []string{"p"}, "Post"
	for len(starts) < 7 && (on != "string" && on != "int" || rapid.Bool().Draw(t, "goes on")) {
		if rapid.IntRange(0, 15).Draw(t, "slip") == 7 {
			on = rapid.SampledFrom(types).Draw(t, "type")
		}
		link := rapid.SampledFrom(postLinks[on]).Draw(t, "link")
		starts, on = append(starts, starts[len(starts)-1]+link[0]), link[1]
	}
	return starts
}

func TestProofCoversMethods(t *testing.T) {
	type page struct {
		P Post `json:"p"`
	}
	full := Post{Slug: "a", Stage: "draft", Tags: Tags{"t"}, Writer: &Writer{"Ann"}}
	mixed, nested := full, full
	mixed.Kids, nested.Kids = []Post{{}, full}, []Post{mixed}
	opts, tried, proved := []interp.Option{check.WithType[page](), interp.WithGoAccess(), postFuncs}, 0, 0
	proptest.CheckN(t, 400, func(t *rapid.T) {
		starts := drawChain(t)
		form := rapid.SampledFrom([]string{
			"{§}", "{§?}", `{§.default("")}`, "{if ¤? then § end}", "{if ¤.exists() then § end}", "{if §? then ¤.json() ++ § end}",
		}).Draw(t, "form")
		src := strings.NewReplacer("§", starts[len(starts)-1], "¤", rapid.SampledFrom(starts).Draw(t, "guard")).Replace(form)
		tried++
		if len(check.Source("t", []byte(src), opts...)) > 0 {
			return
		}
		proved++
		for _, p := range []Post{{}, full, mixed, nested} {
			_, err := interp.Render(src, page{p}, opts...)
			require.NoError(t, err, src)
		}
	})
	assert.Greater(t, proved, tried/4)
	assert.Less(t, proved, tried)
}

func TestMethodsOfStandardTypes(t *testing.T) {
	type page struct {
		Wait time.Duration
		Seen sql.NullTime
		Err  error
		URL  url.URL
		Tags Tags
	}
	expect(t, `{Wait.Minutes + 1}{Wait.Round(1).Seconds()}{if Seen? then Seen.Year + 1 end}{Seen.Time.Format("2006")}
{URL.Query.Get("a").upper()}{if Err? then Err.Error ++ Err.message() end}{Wait.text()}{URL.text()}
{Seen.Year}     ### maybe-missing
{Wait.Minuts()} ### call "did you mean Minutes?"
{Tags.text()}   ### type`, check.WithType[page](), interp.WithGoAccess(),
		interp.WithFuncs(map[string]any{"message": error.Error, "text": fmt.Stringer.String}))
}
