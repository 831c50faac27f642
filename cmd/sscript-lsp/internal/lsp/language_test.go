package lsp

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/sscript-lang/sscript/internal/testkit/wordtest"
)

const goRules = "{/* sscript go */}"

func TestTheRulesOfGo(t *testing.T) {
	s := newWorkspace(t, "{}", tree{".sscript.toml": `functions = ["default"]`})
	assert.Subset(t, labels(s.complete("a.sscript", goRules+`{"a".‸`)), []string{"urlquery", "html", "js", "call"})
	assert.Subset(t, labels(s.complete("a.sscript", goRules+`{@‸`)), []string{"print", "printf"})
	assert.NotContains(t, labels(s.complete("a.sscript", `{@‸`)), "print")
	for src, want := range map[string]string{
		`{x.url‸query()}`:    "x.urlquery(): string",
		`{x.def‸ault(1)}`:    "Where x is",
		`{@def‸ault(1, x)}`:  "A function of the program",
		`{day.For‸mat("2")}`: "Format(…)\n\nA method of the Go program's data.",
		`{@Li‸nk(1)}`:        "Link(…)\n\nA method",
		`{x.default(nu‸ll)}`: "A constant.",
	} {
		assert.Contains(t, ask[hover](s.client, "hover", s.edit("a.sscript", goRules+src)).Contents.Value, want)
	}
	s.edit("a.sscript", goRules+`{day.Format("2")}{x.urlquery()}{1 / 0}`)
	s.await("a.sscript 0 div-zero")
}

func TestAMethodIsListedAsAFunction(t *testing.T) {
	s := newWorkspace(t, "{}", tree{".sscript.toml": `functions = ["Format"]`})
	s.edit("a.sscript", `{day.Format("2")}{day.Formt("2")}`)
	s.await("a.sscript Formt call")
}

func TestArgumentsOfBuiltInFunctions(t *testing.T) {
	s := newWorkspace(t, "{}", tree{})
	assert.Equal(t, []string{"other:", "zero:", "two:", "many:"},
		labels(s.complete("a.sscript", `{n.plural(one: "a", few: "b", ‸)}`)))
	assert.NotContains(t, labels(s.complete("a.sscript", `{@printf("%d", ‸)}`)), "values:")
}

func TestTheNamePicksTheEscapeMode(t *testing.T) {
	c := newClient(t, "{}")
	for name, want := range map[string][]string{"a.json": nil, "a.toml": nil, "a.yaml.tmpl": nil, "a.txt": {"type"}} {
		assert.Equal(t, want, rules(c.open("untitled:"+name+".sscript", "sscript", "{[a: 1]}")), name)
	}
	for name, want := range map[string][]string{"a.gohtml": {"unescaped"}, "a.html.tpl": {"unescaped"}, "a.sh": nil} {
		assert.Equal(t, want, rules(c.open("untitled:"+name+".sscript", "sscript", "a <p {x}>")), name)
	}
}

func TestTheFilesOfAComputedPathAreFollowed(t *testing.T) {
	waitsForALook(t)
	s := newWorkspace(t, "{}", tree{"b/a.txt": "a"})
	s.edit("a.sscript", `{@include("b/" ++ kind ++ ".txt")}{1 / 0}`)
	s.await("a.sscript 0 div-zero")
	s.save("b/new.txt", "{a == b}")
	s.await("a.sscript 0 div-zero", `a.sscript @include("b/" ++ kind ++ ".txt") syntax`)
}

func TestWhatIsNotTheTemplatesIsNotRenamed(t *testing.T) {
	s := newWorkspace(t, "{}", tree{
		"letter.docx": string(wordtest.Build(wordtest.P(`{@import(“lib.sscript”)}{@twice(1)}`))), "broken.docx": "no zip",
	})
	rename := func(src string) error {
		p := s.edit("lib.sscript", src)
		p["newName"] = "other"
		return s.try("rename", p, nil)
	}
	for src, want := range map[string]string{
		`{if tr‸ue then 1 end}`:           "true is part of the language",
		`{@t("Dear {who},", wh‸o: name)}`: "who belongs to the message",
		`{x.money("USD", pla‸ces: 0)}`:    "places is an argument of a built-in function",
		`{@def twi‸ce(n) do n * 2 end}`:   "letter.docx (Word) has this name too",
	} {
		assert.ErrorContains(t, rename(src), want, src)
	}
	assert.NoError(t, rename(`{@def twice(n‸) do n * 2 end}`))
	assert.NoError(t, rename(`{tr‸ue := 1}{true}`))
}
