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
	quote           func(string) string // what the user of text/template calls on each string; nil for nothing
	list            string              // how that user writes the list
}

func jsonOf[T any](v T) string { return string(must(json.Marshal(v))) }

func between(quote, escaped string) func(string) string {
	return func(s string) string { return quote + strings.ReplaceAll(s, quote, escaped) + quote }
}

var modes = []mode{
	{name: "JSON", file: "t.jsonl", quote: jsonOf[string],
		row: `{ "id": #Count#, "name": <Name>, "city": <City>, "note": <Note> }` + "\n"},
	{name: "JSON with lists", file: "t.jsonl", quote: jsonOf[string],
		row: `{ "name": <Name>, "tags": ~Tags~ }` + "\n", list: "{{json .Tags}}"},
	{name: "YAML with lists", file: "t.yaml", quote: strconv.Quote,
		row: "- name: <Name>\n  tags: ~Tags~\n", list: "{{- range .Tags}}\n    - {{quote .}}{{end}}"},
	{name: "YAML with CRLF", file: "t.yaml", quote: strconv.Quote,
		row: "- id: #Count#\r\n  name: <Name>\r\n  city: <City>\r\n  note: <Note>\r\n"},
	{name: "TOML", file: "t.toml", quote: strconv.Quote,
		row: "[[customer]]\nid = #Count#\nname = <Name>\ncity = <City>\nnote = <Note>\n"},
	{name: "CSV", file: "t.csv", quote: between(`"`, `""`),
		head: "id,name,city,note\n", row: "#Count#,<Name>,<City>,<Note>\n"},
	{name: "SQL", file: "t.sql", quote: between("'", "''"),
		head: "BEGIN;\n", row: "INSERT INTO customers VALUES (#Count#, <Name>, <City>, <Note>);\n", tail: "COMMIT;\n"},
	{name: "shell", file: "t.sh", quote: between("'", `'\''`),
		head: "set -e\n", row: "add-customer --id #Count# --name <Name> --city <City> <Note>\n"},
	{name: "mail", file: "t.eml",
		head: "From: shop@example.com\nTo: ada@example.com\nSubject: New customers\n\n",
		row:  "#Count#. <Name> of <City>: <Note>\n"},
	{name: "lines", file: "t.ini", quote: strings.NewReplacer("\n", " ").Replace,
		row: "[customer#Count#]\nname = <Name>\ncity = <City>\nnote = <Note>\n"},
	{name: "XML", file: "t.xml", quote: template.HTMLEscapeString, head: "<all>\n", tail: "</all>\n",
		row: `<customer id="#Count#" city="<City>"><name><Name></name><note><Note></note></customer>` + "\n"},
	{name: "LaTeX", file: "t.tex", quote: latexQuoting.Replace,
		row: `#Count# & <Name> & <City> & <Note> \\` + "\n"},
}

var latexQuoting = strings.NewReplacer(
	`\`, `\textbackslash{}`, "&", `\&`, "%", `\%`, "$", `\$`, "#", `\#`, "_", `\_`, "{", `\{`, "}", `\}`)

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
		city := []string{"Oslo", "São Paulo"}[i%2]
		customers[i] = customer{i, fmt.Sprintf("Customer %d", i), city, note, []string{"new", "by post"}}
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
	src := "{/* sscript delims {{ }} */}\n" + m.head + "{{for c in all do}}\n" +
		with("{{c.%s}}", "{{c.Count}}", "{{c.Tags}}") + "{{end}}\n" + m.tail
	ours := must(interp.Compile(m.file, src))
	src = m.head + "{{range .all}}" + with(call, "{{.Count}}", m.list) + "{{end}}" + m.tail
	theirs := must(template.New("t").Funcs(template.FuncMap{"quote": m.quote, "json": jsonOf[[]string]}).Parse(src))
	return workload{fmt.Sprintf("mode %s, %d rows", m.name, n), []engine{
		writing("sscript", true, func(out *bytes.Buffer) error { return ours.Execute(ctx, out, data) }),
		writing("text/template", false, func(out *bytes.Buffer) error { return theirs.Execute(out, data) }),
	}}.normalised(withoutQuotes)
}
