package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"strconv"
	"strings"
	"text/template"

	"github.com/sscript-lang/sscript/interp"
)

// A mode is a document in one format. Its row has <Name> for a string, #Count# for a number and ~Tags~ for a list.
type mode struct {
	name, file      string
	head, row, tail string
	quote           func(string) string // what the user of text/template calls on each string
}

func jsonOf[T any](v T) string { return string(must(json.Marshal(v))) }

func between(quote, escaped string) func(string) string {
	return func(s string) string { return quote + strings.ReplaceAll(s, quote, escaped) + quote }
}

var modes = []mode{
	{"JSON", "t.jsonl", "", `{ "id": #Count#, "name": <Name>, "city": <City>, "note": <Note> }` + "\n", "", jsonOf[string]},
	{"JSON with lists", "t.jsonl", "", `{ "name": <Name>, "tags": ~Tags~ }` + "\n", "", jsonOf[string]},
	{"YAML with lists", "t.yaml", "", "- name: <Name>\n  tags: ~Tags~\n", "", strconv.Quote},
	{"YAML with CRLF", "t.yaml", "", "- id: #Count#\r\n  name: <Name>\r\n  city: <City>\r\n  note: <Note>\r\n", "", strconv.Quote},
	{"TOML", "t.toml", "", "[[customer]]\nid = #Count#\nname = <Name>\ncity = <City>\nnote = <Note>\n", "", strconv.Quote},
	{"CSV", "t.csv", "id,name,city,note\n", "#Count#,<Name>,<City>,<Note>\n", "", between(`"`, `""`)},
	{"SQL", "t.sql", "BEGIN;\n", "INSERT INTO customers VALUES (#Count#, <Name>, <City>, <Note>);\n", "COMMIT;\n", between("'", "''")},
	{"shell", "t.sh", "set -e\n", "add-customer --id #Count# --name <Name> --city <City> <Note>\n", "", between("'", `'\''`)},
	{"mail", "t.eml", "From: shop@example.com\nTo: ada@example.com\nSubject: New customers\n\n", "#Count#. <Name> of <City>: <Note>\n", "", nil},
	{"lines", "t.ini", "", "[customer#Count#]\nname = <Name>\ncity = <City>\nnote = <Note>\n", "", strings.NewReplacer("\n", " ").Replace},
	{"XML", "t.xml", "<all>\n", `<customer id="#Count#" city="<City>"><name><Name></name><note><Note></note></customer>` + "\n", "</all>\n", template.HTMLEscapeString},
	{"LaTeX", "t.tex", "", `#Count# & <Name> & <City> & <Note> \\` + "\n", "", strings.NewReplacer(
		`\`, `\textbackslash{}`, "&", `\&`, "%", `\%`, "$", `\$`, "#", `\#`, "_", `\_`, "{", `\{`, "}", `\}`).Replace},
}

type customer struct {
	Count            int
	Name, City, Note string
	Tags             []string
}

// escapeModes writes 3 and 1,000 customers in each format.
func escapeModes() (all []workload) {
	for _, m := range modes {
		all = append(all, m.workload(3), m.workload(1000))
	}
	return all
}

func (m mode) workload(n int) workload {
	customers := make([]customer, n)
	for i := range customers {
		note := []string{"pays by card", "gets 5% off, as agreed", "asked for Smith's catalogue"}[i%3]
		customers[i] = customer{i, fmt.Sprintf("Customer %d", i), []string{"Oslo", "São Paulo"}[i%2], note, []string{"new", "by post"}}
	}
	data := map[string]any{"all": customers}
	with := func(text, number, list string) string {
		fields := []string{"#Count#", number, "~Tags~", list}
		for _, name := range []string{"Name", "City", "Note"} {
			fields = append(fields, "<"+name+">", fmt.Sprintf(text, name))
		}
		return strings.NewReplacer(fields...).Replace(m.row)
	}
	call := "{{quote .%s}}"
	if m.quote == nil {
		call = "{{.%s}}"
	}
	list := "{{json .Tags}}"
	if m.file == "t.yaml" {
		list = "{{range .Tags}}\n    - {{quote .}}{{end}}"
	}
	src := "{/* sscript delims {{ }} */}\n" + m.head + "{{for c in all do}}\n" +
		with("{{c.%s}}", "{{c.Count}}", "{{c.Tags}}") + "{{end}}\n" + m.tail
	ours := must(interp.Compile(m.file, src))
	src = m.head + "{{range .all}}" + with(call, "{{.Count}}", list) + "{{end}}" + m.tail
	theirs := must(template.New("t").Funcs(template.FuncMap{"quote": m.quote, "json": jsonOf[[]string]}).Parse(src))
	return workload{fmt.Sprintf("mode %s, %d rows", m.name, n), []engine{
		writing("sscript", true, func(out *bytes.Buffer) error { return ours.Execute(ctx, out, data) }),
		writing("text/template", false, func(out *bytes.Buffer) error { return theirs.Execute(out, data) }),
	}}.normalised(func(s string) string { return strings.ReplaceAll(withoutQuotes(s), " \n", "\n") })
}
