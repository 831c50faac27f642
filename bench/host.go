package main

import (
	"bytes"
	"context"
	"database/sql"
	"encoding/json"
	"fmt"
	"html"
	"html/template"
	"strconv"
	"strings"
	"time"

	"github.com/sscript-lang/sscript/interp"
)

type (
	ticket struct {
		stamp
		Title    string
		Votes    int
		Score    float64
		Open     bool
		Tags     []string
		Owner    *member
		Reviewer *member // often nil
		Origin   any
		Labels   map[string]string
		State    state
		Note     sql.NullString
		Price    cents
	}
	stamp  struct{ Created time.Time }
	member struct {
		Name string
		Team *struct{ Name string }
	}
	state int
	cents struct{ n int }
)

func (s state) String() string              { return [...]string{"new", "open", "closed"}[s] }
func (t *ticket) Heading() string           { return t.Title }
func (t *ticket) Link(prefix string) string { return prefix + t.Title }

func tickets() []*ticket {
	all := make([]*ticket, 1000)
	for i := range all {
		m := &member{fmt.Sprint("Member ", i), &struct{ Name string }{"Platform"}}
		all[i] = &ticket{
			stamp{time.Unix(int64(i)*9e4, 0).UTC()}, fmt.Sprintf(" Ticket number %d ", i), i * 7, float64(i) / 4, i%3 == 0,
			[]string{"bug", "ui"}, m, []*member{m, nil}[i%2], m, map[string]string{"area": "billing", "os": "linux"},
			state(i % 3), sql.NullString{String: "a note", Valid: i%2 == 0}, cents{i},
		}
	}
	return all
}

func teamOf(m *member) string               { return m.Team.Name }
func summary(t ticket) string               { return t.Title }
func weekday(t time.Time) string            { return t.Weekday().String() }
func bold(s string) template.HTML           { return template.HTML("<b>" + html.EscapeString(s) + "</b>") }
func joined(parts ...string) string         { return strings.Join(parts, "/") }
func inCents(c cents) int                   { return c.n }
func scaled(x float64, n int, ok bool) bool { return ok && x > float64(n) }

func localized(ctx context.Context, s string) (string, error) { return s, ctx.Err() }

// overRows writes one cell for each row, in a template and in plain Go.
func overRows[R any](name string, rows []R, cell string, plain func(*bytes.Buffer, R), opts ...interp.Option) workload {
	p := must(interp.Compile("t.html", "{for r in rows do}<li>{"+cell+"}</li>\n{end}", opts...))
	data := map[string]any{"rows": rows}
	return workload{"host: " + name, []engine{
		writing("plain Go", false, func(out *bytes.Buffer) error {
			for _, r := range rows {
				out.WriteString("<li>")
				plain(out, r)
				out.WriteString("</li>\n")
			}
			return nil
		}),
		writing("sscript", true, func(out *bytes.Buffer) error { return p.Execute(ctx, out, data) }),
	}}
}

func hostWorkloads() (all []workload) {
	type out = *bytes.Buffer
	text := func(w out, s string) { w.WriteString(html.EscapeString(s)) }
	whole := func(w out, n int) { w.Write(strconv.AppendInt(w.AvailableBuffer(), int64(n), 10)) }
	name := func(w out, m *member, otherwise string) {
		if m != nil {
			otherwise = m.Name
		}
		text(w, otherwise)
	}
	rows := tickets()
	for _, c := range []struct {
		name, cell string
		f          any
		plain      func(out, *ticket)
	}{
		{"field", "r.Title", nil, func(w out, r *ticket) { text(w, r.Title) }},
		{"func of a string", "r.Title.f()", strings.TrimSpace, func(w out, r *ticket) { text(w, strings.TrimSpace(r.Title)) }},
		{"func of numbers", "r.Score.f(r.Votes, r.Open)", scaled, func(w out, r *ticket) { text(w, strconv.FormatBool(scaled(r.Score, r.Votes, r.Open))) }},
		{"func of a time", "r.Created.f()", weekday, func(w out, r *ticket) { text(w, weekday(r.Created)) }},
		{"func of a pointer", "r.Owner.f()", teamOf, func(w out, r *ticket) { text(w, teamOf(r.Owner)) }},
		{"func of a struct", "r.f()", summary, func(w out, r *ticket) { text(w, summary(*r)) }},
		{"func with a context", "r.Title.f()", localized, func(w out, r *ticket) { text(w, must(localized(ctx, r.Title))) }},
		{"func to HTML", "r.Title.f()", bold, func(w out, r *ticket) { w.WriteString(string(bold(r.Title))) }},
		{"func of strings", `@f("t", r.Title)`, joined, func(w out, r *ticket) { text(w, joined("t", r.Title)) }},
		{"func of anything", `@f("%s: %d", r.Title, r.Votes)`, fmt.Sprintf, func(w out, r *ticket) { text(w, fmt.Sprintf("%s: %d", r.Title, r.Votes)) }},
		{"func of a slice", `r.Tags.f(", ")`, strings.Join, func(w out, r *ticket) { text(w, strings.Join(r.Tags, ", ")) }},
		{"method", "r.Heading", nil, func(w out, r *ticket) { text(w, r.Heading()) }},
		{"method of a string", `r.Link("/t/")`, nil, func(w out, r *ticket) { text(w, r.Link("/t/")) }},
		{"default", `r.Reviewer.Name.default("nobody")`, nil, func(w out, r *ticket) { name(w, r.Reviewer, "nobody") }},
		{"presence", `if r.Reviewer.Name? then r.Reviewer.Name end`, nil, func(w out, r *ticket) { name(w, r.Reviewer, "") }},
		{"nested", "r.Owner.Team.Name", nil, func(w out, r *ticket) { text(w, r.Owner.Team.Name) }},
		{"interface", "r.Origin.Name", nil, func(w out, r *ticket) { text(w, r.Origin.(*member).Name) }},
		{"map", "r.Labels.area", nil, func(w out, r *ticket) { text(w, r.Labels["area"]) }},
		{"Stringer", "r.State", nil, func(w out, r *ticket) { text(w, r.State.String()) }},
		{"sql.Null", "r.Note", nil, func(w out, r *ticket) {
			if r.Note.Valid {
				text(w, r.Note.String)
			}
		}},
		{"converter", "r.Price", nil, func(w out, r *ticket) { whole(w, inCents(r.Price)) }},
	} {
		opts := []interp.Option{interp.WithGoAccess()}
		if c.f != nil {
			opts = append(opts, interp.WithFunc("f", c.f))
		} else if c.name == "converter" {
			opts = append(opts, interp.WithConverter(inCents))
		}
		all = append(all, overRows(c.name, rows, c.cell, c.plain, opts...))
	}
	for _, name := range []string{"JSON", "json.Number"} {
		var decoded []any
		decoder := json.NewDecoder(bytes.NewReader(must(json.Marshal(rows))))
		if name == "json.Number" {
			decoder.UseNumber()
		}
		check(decoder.Decode(&decoded))
		all = append(all, overRows(name, decoded, "r.Title} {r.Owner.Name} {r.Votes", func(w out, row any) {
			r := row.(map[string]any)
			text(w, r["Title"].(string))
			w.WriteByte(' ')
			text(w, r["Owner"].(map[string]any)["Name"].(string))
			w.WriteByte(' ')
			switch votes := r["Votes"].(type) {
			case float64:
				w.Write(strconv.AppendFloat(w.AvailableBuffer(), votes, 'f', -1, 64))
			case json.Number:
				text(w, string(votes))
			}
		}))
	}
	return all
}
