package preview

import (
	"fmt"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/cmd/internal/project"
	"github.com/sscript-lang/sscript/cmd/sscript/internal/render"
	"github.com/sscript-lang/sscript/dialect"
	"github.com/sscript-lang/sscript/source"
)

func TestExamplesOfEveryLanguage(t *testing.T) {
	t.Chdir("../../../../examples")
	for _, language := range dialect.All() {
		paths, _ := filepath.Glob("*/*" + language.Extension())
		require.NotEmpty(t, paths, language.Name())
		for _, path := range paths {
			t.Run(path, func(t *testing.T) {
				want, err := os.ReadFile(strings.TrimSuffix(path, language.Extension()) + ".out")
				require.NoError(t, err)
				var flags []string
				if sample := project.Sample(path); sample != "" {
					flags = []string{"--data", sample}
				}
				s := serve(t, path, render.Request{Config: dialect.Config{Seed: new(uint64(7))}}, flags...)
				got := s.look("").Result
				require.NotNil(t, got)
				assert.Equal(t, string(want), got.Text)
				assert.Equal(t, strings.Contains(path, ".html"), got.IsHTML)
				_, whole := s.get(got.URL)
				assert.Equal(t, string(want), whole)
				s.finds("")
			})
		}
	}
}

func TestFollowsItsFiles(t *testing.T) {
	inFolder(t, map[string]string{"a.sscript": "{x", "d.json": `{"x": }`})
	s := serve(t, "a.sscript", render.Request{}, "--data", "d.json")
	assert.Nil(t, s.fails("").Result)
	save(t, "a.sscript", "{x}")
	s.until(func(state) bool { return strings.Contains(s.look("").Problems[0].Excerpt, `{"x": }`) })
	require.NoError(t, os.WriteFile("d.json", []byte(`{"x": 1}`), 0o666))
	s.shows("1")

	save(t, "a.sscript", `{x}{@include("parts/deep/b.sscript")}`)
	assert.Equal(t, "1", s.fails("b.sscript").Result.Text, "the last good result")
	save(t, "parts/deep/b.sscript", "b")
	s.shows("1b")
	save(t, "new/deep/b.sscript", "c")
	require.NoError(t, os.Rename("parts", "old"))
	require.NoError(t, os.Rename("new", "parts"))
	s.shows("1c")

	require.NoError(t, os.Remove("a.sscript"))
	s.fails("there is no such file")
	save(t, "a.sscript", "again")
	s.shows("again")

	link(t, "old/deep/b.sscript", "l")
	require.NoError(t, os.Rename("l", "a.sscript"))
	s.shows("b")
	save(t, "old/deep/b.sscript", "through a link")
	s.shows("through a link")
}

func TestFindingsFollowSettingsSchemasAndSamples(t *testing.T) {
	inFolder(t, map[string]string{"mail/a.sscript": "{y := 1}{x * 2}"})
	s := serve(t, "mail/a.sscript", render.Request{})
	s.finds("unused")
	save(t, ".sscript.toml", "disable = 1")
	s.finds(".sscript.toml:1:1")
	save(t, ".sscript.toml", `disable = ["unused"]`)
	s.finds("")
	save(t, "mail/a.sample.json", `{"x": "text"}`)
	s.finds("type")
	assert.Contains(t, s.look("").Problems[1].Message, "--data "+filepath.Clean("mail/a.sample.json"))
	save(t, "mail/x.json", `{"type": "number"}`)
	save(t, "mail/a.schema.json", `{"type": "object", "required": ["x"], "properties": {"x": {"$ref": "x.json"}}}`)
	s.finds("")
	save(t, "mail/x.json", `{"type": "string"}`)
	s.finds("type")
}

func TestRows(t *testing.T) {
	inFolder(t, map[string]string{
		"a.sscript": "{index}:{[7, 8][n]}", "rows.csv": "name,n\na,0\nb,5\nc,1\nd,9\ne,0\nf,-1\ng,0\n",
		"s.json": `{"type": "object", "properties": {"n": {"minimum": 0}}}`,
	})
	s := serve(t, "a.sscript", render.Request{Each: "rows.csv", Schema: "s.json", Where: new(`index > 1 /\ index < 7 /\ index ~= 4`)})
	require.Equal(t, 2, s.look("").Row, s.look("").Problems)
	rows := s.until(func(now state) bool { return now.Rows.Done }).Rows
	assert.Equal(t, survey{Total: 7, Tried: 7, Taken: 4, Failed: 2, Done: true, failing: []int{2, 6}}, rows)
	for query, want := range map[string]int{
		"row=1": 2, "row=4": 5, "row=99999999999999999999": 6, "row=3&move=next": 5, "row=5&move=previous": 3, "row=2&move=previous": 2,
		"row=2&move=next-failing": 6, "row=3&move=next-failing": 6, "row=6&move=next-failing": 2,
		"row=2&move=previous-failing": 6, "row=5&move=previous-failing": 2,
	} {
		v := s.look(query)
		assert.Equal(t, []any{want, want == 2, want == 6}, []any{v.Row, v.First, v.Last}, query)
	}
	v := s.look("row=3")
	assert.Equal(t, "3:8", v.Result.Text)
	assert.Equal(t, []field{{"name", "c", true}, {"n", "1", false}}, v.Fields)
	assert.Equal(t, "rows.csv:7", s.look("row=6").Problems[0].Place)

	save(t, "rows.csv", "name,n\n")
	s.until(func(state) bool { return s.look("").Problems[0].Message == "rows.csv has no rows" })
}

// The race detector watches this.
func TestRowsAreReadConcurrently(t *testing.T) {
	t.Chdir("../../../../examples/mailmerge")
	for _, table := range []string{"customers.csv", "customers.xlsx"} {
		s := serve(t, "letter.txt.sscript", render.Request{Each: table})
		var tabs sync.WaitGroup
		for range 8 {
			tabs.Go(func() { assert.Contains(t, s.look("row=3").Result.Text, "Dear Zoë") })
		}
		tabs.Wait()
	}
}

func TestEachRowHasItsLocale(t *testing.T) {
	inFolder(t, map[string]string{"a.sscript": "{1.5.decimal(1)}", "rows.csv": "language\nen\nde\nxx\n"})
	s := serve(t, "a.sscript", render.Request{Each: "rows.csv", RowLocale: "{language}"})
	assert.Equal(t, "1.5", s.look("row=1").Result.Text)
	assert.Equal(t, "1,5", s.look("row=2").Result.Text)
	assert.True(t, s.look("row=3").Failed)
}

func TestASaveCancelsARunawayTemplate(t *testing.T) {
	inFolder(t, map[string]string{"a.sscript": "{while 1 do x := 1 end}", "rows.csv": "n\n1\n2\n"})
	s := serve(t, "a.sscript", render.Request{Each: "rows.csv", Config: dialect.Config{Limits: source.Limits{Steps: -1}}})
	s.until(func(now state) bool { return now.Rows.Total == 2 && now.Checked })
	answered := make(chan view)
	go func() { answered <- s.look("") }()
	save(t, "a.sscript", "{n}")
	assert.Equal(t, "1", (<-answered).Result.Text)
}

func TestAnOpenedResultFollowsSaves(t *testing.T) {
	inFolder(t, map[string]string{"a.sscript": "old {n}", "rows.csv": "n\n1\n2\n"})
	s := serve(t, "a.sscript", render.Request{Each: "rows.csv"})
	opened := s.look("row=2").Result.URL
	save(t, "a.sscript", "new {n}")
	s.shows("new 1")
	_, body := s.get(opened)
	assert.Equal(t, "new 2", body)
	save(t, "a.sscript", "{n")
	s.fails("never closed")
	_, body = s.get(opened)
	assert.Contains(t, body, "there is no result now")
}

func TestAnEmptiedFileKeepsTheLastGoodResult(t *testing.T) {
	inFolder(t, map[string]string{"a.sscript": "good"})
	s := serve(t, "a.sscript", render.Request{})
	s.shows("good")
	save(t, "a.sscript", "")
	s.shows("")
	save(t, "a.sscript", "{x")
	assert.Equal(t, "good", s.fails("never closed").Result.Text)
}

func TestNoScriptComesBeforeThatOfTheFrame(t *testing.T) {
	for page, want := range map[string]string{
		"\ufeff<?xml?>\n<!-- <a@b.c> -> d --><!DOCTYPE html><p>": "\ufeff<?xml?>\n<!-- <a@b.c> -> d --><!DOCTYPE html>",
		"<!-- a --><script></script><!-- b --><!DOCTYPE html>":   "",
		"<!--><script></script><!-- b --><!DOCTYPE html>":        "",
		"<!-- --!><script></script><!-- b --><!DOCTYPE html>":    "",
		"<?a><script></script><?b?><!DOCTYPE html>":              "",
	} {
		assert.Equal(t, want, doctype.FindString(page))
	}
}

func TestALongResultIsCut(t *testing.T) {
	inFolder(t, map[string]string{"a.sscript": "x{for i in 0,..200000 do}é{end}"})
	s := serve(t, "a.sscript", render.Request{})
	r := s.look("").Result
	assert.True(t, r.IsCut && r.Text == "x"+strings.Repeat("é", shownBytes/2-1))
	_, whole := s.get(r.URL)
	assert.Equal(t, 400001, len(whole))
}

func TestServesOnlyWhatItShould(t *testing.T) {
	inFolder(t, map[string]string{
		"out.css": "secret", "site/.hidden.css": "secret", "site/.git/a.css": "secret", "site/..data/a.css": "secret",
		"site/a.html.sscript": "<!-- c --><!DOCTYPE html><p>", "site/css/a b.css": "open", "site/a.svg": "open", "site/b.html": "open", "site/a.js": "open",
	})
	outside, _ := filepath.Abs("out.css")
	for path, target := range map[string]string{
		"up.css": "../out.css", "absolute.css": outside, "hides.css": ".hidden.css", "git": ".git", "dots.css": "..data/a.css", "parent": "..", "fine.css": "css/a b.css",
	} {
		link(t, target, "site/"+path)
	}
	s := serve(t, "site/a.html.sscript", render.Request{Root: "site"})
	key := "/" + s.key
	status := func(path string, changes ...func(*http.Request)) int {
		response, body := s.get(path, changes...)
		assert.NotContains(t, body, "secret", path)
		assert.Equal(t, "nosniff", response.Header.Get("X-Content-Type-Options"), path)
		assert.Empty(t, response.Header.Get("Access-Control-Allow-Origin"), path)
		if path != "/" {
			assert.Equal(t, userPolicy, response.Header.Get("Content-Security-Policy"), path)
		}
		return response.StatusCode
	}
	result := s.look("").Result.URL
	for _, path := range []string{"/", result, "/css/a%20b.css", "/fine.css", "/a.svg", key + "/css/a%20b.css", key + "/b.html", key + "/a.js"} {
		assert.Equal(t, http.StatusOK, status(path), path)
	}
	for _, path := range []string{
		"/.hidden.css", "/%2ehidden.css", "/.git/a.css", "/css/../.hidden.css", "/../out.css", "/%2e%2e/out.css", "/..%2fout.css", "/..%5cout.css", "/a%00.css",
		"/up.css", "/absolute.css", "/hides.css", "/git/a.css", "/dots.css", "/parent/out.css", "/css", "/css/", "/%2f" + outside[1:], own + "../http.go",
	} {
		assert.Equal(t, http.StatusNotFound, status(path), path)
		assert.Equal(t, http.StatusNotFound, status(key+path), path)
	}
	for _, path := range []string{key + "/", "/a.js", "/b.html", strings.TrimPrefix(result, key)} {
		assert.Equal(t, http.StatusNotFound, status(path), path)
	}
	for _, path := range []string{"/", result, own + "view", "/a.svg"} {
		assert.Equal(t, http.StatusForbidden, status(path, func(r *http.Request) { r.Host = "other.test:" + r.URL.Port() }))
		assert.Equal(t, http.StatusOK, status(path, func(r *http.Request) { r.Host = "localhost:" + r.URL.Port() }))
		assert.Equal(t, http.StatusMethodNotAllowed, status(path, func(r *http.Request) { r.Method = http.MethodPost }))
	}
	for _, site := range []string{"cross-site", "same-site"} {
		assert.Equal(t, http.StatusForbidden, status(own+"state", func(r *http.Request) { r.Header.Set("Sec-Fetch-Site", site) }))
	}
	_, framed := s.get(result + "&as=frame")
	assert.Regexp(t, `^<!-- c --><!DOCTYPE html><script [^<]*</script><p>$`, framed)
}

func TestProblemOfALine(t *testing.T) {
	for line, want := range map[string]string{
		"a.csv:1: warning: an error: x": "a.csv:1|warning|an error: x", "error: x": "|error|x", "cannot read a: no": "|error|cannot read a: no",
	} {
		p := problemOf(line)
		assert.Equal(t, want, fmt.Sprint(p.Place, "|", p.Severity, "|", p.Message))
	}
	assert.Equal(t, "EOF", problemsOf(io.EOF)[0].Message)
}
