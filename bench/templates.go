package main

import (
	"bytes"
	"context"
	"fmt"
	"html"
	htmltemplate "html/template"
	"io"
	"strconv"
	"strings"
	"text/template"

	"github.com/CloudyKit/jet/v6"
	"github.com/flosch/pongo2/v6"

	"github.com/sscript-lang/sscript/bench/app"
	"github.com/sscript-lang/sscript/interp"
)

var ctx = context.Background()

func sscriptEngine(name, src string, data any) engine {
	p := must(interp.Compile(name, src))
	return writing("sscript", true, func(out *bytes.Buffer) error { return p.Execute(ctx, out, data) })
}

// jetEngine gives jet its data as variables that are made once, which is its fastest way.
func jetEngine(src string, data map[string]any, opts ...jet.Option) engine {
	loader := jet.NewInMemLoader()
	loader.Set("t", src)
	t, vars := must(jet.NewSet(loader, opts...).GetTemplate("t")), jet.VarMap{}
	for name, v := range data {
		vars.Set(name, v)
	}
	return writing("jet", false, func(out *bytes.Buffer) error { return t.Execute(out, vars, nil) })
}

func textEngine(src string, data any) engine {
	t := must(template.New("t").Parse(src))
	return writing("text/template", false, func(out *bytes.Buffer) error { return t.Execute(out, data) })
}

func quickEngine[T any](write func(io.Writer, T), data T) engine {
	return writing("quicktemplate", false, func(out *bytes.Buffer) error {
		write(out, data)
		return nil
	})
}

func pongoEngine(src string, data map[string]any) engine {
	t := must(pongo2.FromString(src))
	return writing("pongo2", false, func(out *bytes.Buffer) error { return t.ExecuteWriterUnbuffered(data, out) })
}

func letter() workload {
	const text = "Dear <title> <name>,\n\nyour order <order> of <items> items left our store in <city> today.\n\nKind regards,\n<sender>\n"
	with := func(opening, closing string) string {
		return strings.NewReplacer("<", opening, ">", closing).Replace(text)
	}
	data := map[string]any{"title": "Ms", "name": "Ada Lovelace", "order": "A-1815", "items": 3, "city": "London", "sender": "The shop"}
	return workload{"letter", []engine{
		sscriptEngine("t", with("{", "}"), data),
		jetEngine(with("{{", "}}"), data, jet.WithSafeWriter(nil)),
		textEngine(with("{{.", "}}"), data),
		pongoEngine("{% autoescape off %}"+with("{{", "}}")+"{% endautoescape %}", data),
	}}
}

type row = app.Row

func rows() []row {
	all := make([]row, 1000)
	for i := range all {
		all[i] = row{Name: fmt.Sprintf("Nuts & bolts <%d mm>", i), Count: i * 7, InStock: i%3 != 0}
	}
	return all
}

const (
	sscriptTable = "<table>\n{for r in rows do}<tr><td>{r.Name}</td><td>{r.Count}</td><td>{if r.InStock then}yes{else}no{end}</td></tr>\n{end}</table>\n"
	jetTable     = "<table>\n{{range rows}}<tr><td>{{.Name}}</td><td>{{.Count}}</td><td>{{if .InStock}}yes{{else}}no{{end}}</td></tr>\n{{end}}</table>\n"
	goTable      = "<table>\n{{range .rows}}<tr><td>{{.Name}}</td><td>{{.Count}}</td><td>{{if .InStock}}yes{{else}}no{{end}}</td></tr>\n{{end}}</table>\n"
	pongoTable   = "<table>\n{% for r in rows %}<tr><td>{{r.Name}}</td><td>{{r.Count}}</td><td>{% if r.InStock %}yes{% else %}no{% endif %}</td></tr>\n{% endfor %}</table>\n"
)

func plainTable(rows []row, escape func(string) string) engine {
	return writing("plain Go", false, func(out *bytes.Buffer) error {
		out.WriteString("<table>\n")
		for _, r := range rows {
			out.WriteString("<tr><td>")
			out.WriteString(escape(r.Name))
			out.WriteString("</td><td>")
			out.Write(strconv.AppendInt(out.AvailableBuffer(), int64(r.Count), 10))
			if r.InStock {
				out.WriteString("</td><td>yes</td></tr>\n")
			} else {
				out.WriteString("</td><td>no</td></tr>\n")
			}
		}
		out.WriteString("</table>\n")
		return nil
	})
}

func table() workload {
	all := rows()
	data := map[string]any{"rows": all}
	return workload{"table", []engine{
		sscriptEngine("t.txt", sscriptTable, data),
		jetEngine(jetTable, data, jet.WithSafeWriter(nil)),
		textEngine(goTable, data),
		quickEngine(app.WriteQuickTable, all),
		plainTable(all, func(s string) string { return s }),
	}}
}

func escapedTable() workload {
	all := rows()
	data := map[string]any{"rows": all}
	t := must(htmltemplate.New("t").Parse(goTable))
	return asHTML(workload{"table, escaped", []engine{
		sscriptEngine("t.html", sscriptTable, data),
		jetEngine(jetTable, data),
		pongoEngine(pongoTable, data),
		writing("html/template", false, func(out *bytes.Buffer) error { return t.Execute(out, data) }),
		writing("templ", false, func(out *bytes.Buffer) error { return app.TemplTable(all).Render(ctx, out) }),
		quickEngine(app.WriteQuickEscapedTable, all),
		plainTable(all, html.EscapeString),
	}})
}

// compilePage compiles 10 KB with a hole every 40 bytes: variables, fields and calls in turn.
func compilePage() workload {
	var ours, theirs strings.Builder
	for i := range 250 {
		hole := [][2]string{{"{title}", "{{.title}}"}, {"{user.name}", "{{.user.name}}"}, {"{total}", "{{.total}}"}, {"{city.upper()}", "{{upper .city}}"}}[i%4]
		text := "<p>Some text that stands in between.</p>\n"[len(hole[0])+1:]
		ours.WriteString(text + hole[0])
		theirs.WriteString(text + hole[1])
	}
	data := map[string]any{"title": "T", "user": map[string]any{"name": "Ada"}, "total": 3, "city": "Oslo"}
	funcs := template.FuncMap{"upper": strings.ToUpper}
	return workload{"compile", []engine{
		giving("text/template", false,
			func() (*template.Template, error) { return template.New("t").Funcs(funcs).Parse(theirs.String()) },
			func(t *template.Template) string {
				var out strings.Builder
				check(t.Execute(&out, data))
				return out.String()
			}),
		giving("sscript", true,
			func() (*interp.Program, error) { return interp.Compile("t.txt", ours.String()) },
			func(p *interp.Program) string { return must(p.Render(ctx, data)) }),
	}}
}
