package main

import (
	"bytes"
	htmltemplate "html/template"
	"io/fs"
	"net/url"
	"path"
	"regexp"
	"strings"
	"testing/fstest"

	"github.com/CloudyKit/jet/v6"
	"github.com/CloudyKit/jet/v6/loaders/embedfs"

	"github.com/sscript-lang/sscript/bench/app"
	"github.com/sscript-lang/sscript/internal/simple/convert"
	"github.com/sscript-lang/sscript/interp"
	"github.com/sscript-lang/sscript/locale"
)

// application is a page as applications write it; see the folder app.
func application() workload {
	data, funcs := app.Unread(), app.Funcs()
	ours, converted, inGo := must(compileApplication()), convertedApplication(), must(parseApplication())
	jetSet := jet.NewSet(embedfs.NewLoader("jet", app.Files)).AddGlobal("pathEscape", url.PathEscape)
	for name, f := range funcs {
		jetSet.AddGlobal(name, f)
	}
	inJet := must(jetSet.GetTemplate("page.html"))
	return asHTML(workload{"application's page", []engine{
		writing("sscript", true, func(out *bytes.Buffer) error { return ours.Execute(ctx, out, data, german) }),
		writing("converted", true, func(out *bytes.Buffer) error { return converted.Execute(ctx, out, data) }),
		quickEngine(app.WriteQuickPage, data),
		writing("templ", false, func(out *bytes.Buffer) error { return app.TemplPage(data).Render(ctx, out) }),
		writing("jet", false, func(out *bytes.Buffer) error { return inJet.Execute(out, nil, data) }),
		writing("html/template", false, func(out *bytes.Buffer) error { return inGo.Execute(out, data) }),
	}})
}

// compilingApplication includes a first run without entries, since html/template finds its places only then.
func compilingApplication() workload {
	data := app.Unread()
	data.Entries = nil
	return asHTML(workload{"compile the application's page", []engine{
		writing("html/template", false, func(out *bytes.Buffer) error {
			return must(parseApplication()).Execute(out, data)
		}),
		writing("sscript", true, func(out *bytes.Buffer) error {
			return must(compileApplication()).Execute(ctx, out, data, german)
		}),
	}})
}

// The translations are made once, as an application does for all its templates.
var translations, german = locale.Translations(app.Files), interp.Locale("de")

func compileApplication() (*interp.Program, error) {
	funcs := app.Funcs()
	delete(funcs, "t")
	delete(funcs, "plural")
	return interp.CompileFS(app.Files, "sscript/page.html",
		interp.WithFuncs(funcs), interp.WithGoAccess(), translations)
}

func parseApplication() (*htmltemplate.Template, error) {
	return htmltemplate.New("page.html").Funcs(app.Funcs()).ParseFS(app.Files, "go/*")
}

// convertedApplication is what sscript convert makes of the page for html/template.
func convertedApplication() *interp.Program {
	var sources []convert.Source
	for _, name := range must(fs.Glob(app.Files, "go/*")) {
		sources = append(sources, convert.Source{Path: path.Base(name), Text: string(must(app.Files.ReadFile(name)))})
	}
	result, files := convert.Set(sources, convert.Options{From: convert.HTML}), fstest.MapFS{}
	check(result.Faults.Err())
	for _, f := range result.Files {
		files[f.Path] = &fstest.MapFile{Data: []byte(f.Text)}
	}
	return must(interp.CompileFS(files, "page.html.sscript", interp.WithFuncs(app.Funcs()), interp.WithGoAccess()))
}

// asHTML lets results agree although they differ in the blanks beside tags, and in how escapes are spelled.
func asHTML(w workload) workload {
	blanks := regexp.MustCompile(`\s*([<>])\s*`)
	spellings := strings.NewReplacer("&quot;", "&#34;", "&#43;", "+", "%2b", "%2B", "<!doctype", "<!DOCTYPE")
	return w.normalised(func(s string) string { return spellings.Replace(blanks.ReplaceAllString(s, "$1")) })
}
