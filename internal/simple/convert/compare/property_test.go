package compare

import (
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"
	"text/template"

	"github.com/stretchr/testify/assert"
	"pgregory.net/rapid"

	"github.com/sscript-lang/sscript/format"
	"github.com/sscript-lang/sscript/internal/simple/convert"
	"github.com/sscript-lang/sscript/internal/testkit/proptest"
)

// The converted templates give what Go's engines give. For more cases, other ones, and the counts:
//
//	go test ./internal/simple/convert/compare -run Generated -v -rapid.checks=10000 -rapid.seed=2 -rapid.shrinktime=5s
func TestGeneratedTemplates(t *testing.T) {
	counts := map[string]int{}
	proptest.CheckN(t, 200, func(t *rapid.T) { counts[tryGenerated(t)]++ })
	t.Log(counts)
	assert.Greater(t, counts["same"], counts["refused by Go"]+counts["debugging form"], "too few cases prove anything")
}

// tryGenerated draws a set and its data, fails if the two versions differ, and says what became of the case.
func tryGenerated(t *rapid.T) string {
	g := &generator{t: t}
	g.html, g.structs = pick(g, false, true), pick(g, false, true)
	set := Set{Sources: g.set(), Options: convert.Options{From: convert.Text}, Funcs: funcs()}
	if g.html {
		set.Options.From = convert.HTML
	}
	var oldData, newData any
	if drawn := drawItem(t, 2); g.structs {
		oldData, newData = drawn, drawn
	} else {
		oldData = asMap(t, drawn)
		newData = pick(g, oldData, asFile(oldData))
	}

	// Which sources Go needs is not left to the converter, so that a wrong choice shows.
	page := convert.File{Source: set.Sources[len(set.Sources)-1], Engine: set.Options.From}
	for _, src := range set.Sources[:len(set.Sources)-1] {
		if !strings.HasPrefix(src.Path, "other.") {
			page.Uses = append(page.Uses, src.Path)
		}
	}
	old, err := set.Old(page, oldData)
	if err != nil {
		return "refused by Go"
	}
	if hasDebuggingForm(set, page, oldData, old) {
		return "debugging form"
	}

	result := convert.Set(set.Sources, set.Options)
	fail := func(problem any) {
		t.Fatalf("%v\n%s\ndata: %+v\nGo gives: %q", problem, showSet(set.Sources, result.Files), oldData, old)
	}
	i := slices.IndexFunc(result.Files, func(f convert.File) bool { return f.Source == page.Source })
	if i < 0 {
		fail(fmt.Sprint("not converted: ", result.Faults))
	}
	for _, file := range result.Files {
		if formatted, err := format.Source(file.Path, []byte(file.Text)); err != nil || string(formatted) != file.Text {
			fail(fmt.Sprint("not in canonical form: ", file.Path, " ", err))
		}
	}
	new, err := set.New(result.Files, result.Files[i], newData)
	if err != nil {
		fail(err)
	}
	if Diff(page, old, new) != "" {
		fail(fmt.Sprintf("we give:  %q", new))
	}
	return "same"
}

// hasDebuggingForm reports whether Go wrote one of the manual's exceptions, even if len or the like hid it.
func hasDebuggingForm(set Set, page convert.File, data any, result string) bool {
	hasForm := regexp.MustCompile(`(?i)<no value>|(<|%3C|&lt;|u003c)nil|ZgotmplZ|%!`).MatchString
	watch := func(print func(...any) string) func(...any) (string, error) {
		return func(args ...any) (string, error) {
			if slices.Contains(args, nil) || hasForm(print(args...)) {
				return "", errors.New("a debugging form")
			}
			return print(args...), nil
		}
	}
	set.Funcs = maps.Clone(set.Funcs)
	maps.Copy(set.Funcs, map[string]any{
		"print": watch(fmt.Sprint), "println": watch(fmt.Sprintln), "urlquery": watch(template.URLQueryEscaper),
		"html": watch(template.HTMLEscaper), "js": watch(template.JSEscaper),
		"printf": watch(func(args ...any) string { return fmt.Sprintf(args[0].(string), args[1:]...) }),
	})
	_, err := set.Old(page, data)
	return err != nil || hasForm(result)
}

func showSet(sources []convert.Source, files []convert.File) string {
	var shown strings.Builder
	for _, src := range sources {
		fmt.Fprintf(&shown, "%s: %q\n", src.Path, src.Text)
	}
	for _, file := range files {
		fmt.Fprintf(&shown, "%s: %q\n", file.Path, file.Text)
	}
	return shown.String()
}
