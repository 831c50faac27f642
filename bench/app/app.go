// Package app is the part of a feed reader that its page of unread entries needs: the data, the functions,
// and the page for each engine. It also has the table for the two engines that compile to Go.
package app

//go:generate go run github.com/a-h/templ/cmd/templ@v0.3.1118 generate
//go:generate go run github.com/valyala/quicktemplate/qtc@v1.8.0 -skipLineComments

import (
	"embed"
	"fmt"
	"html/template"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"
)

// Files has a folder of templates for each engine that reads them at run time, and sscript's catalogue.
//
//go:embed sscript jet go locales
var Files embed.FS

// A Row is one of the table.
type Row struct {
	Name    string
	Count   int
	InStock bool
}

// A Page is all that the templates are given.
type Page struct {
	Site, Path, Token string
	User              *User
	Menu              []Link
	Entries           []*Entry
	Unread, NextPage  int
}

type Link struct{ URL, Label string }

type User struct {
	Name, First, Last, Language, Theme string
	ShowsReadingTime                   bool
}

func (u *User) DisplayName() string { return u.First + " " + u.Last }

type Feed struct{ Slug, Title string }

type Entry struct {
	ID                          int64
	Title, Summary, URL, Status string
	Feed                        *Feed
	Published                   time.Time
	Minutes                     int
	Tags                        []string
	Starred                     bool
}

func (e *Entry) IsUnread() bool { return e.Status == "unread" }
func (e *Entry) Link() string   { return "/entries/" + strconv.FormatInt(e.ID, 10) }

// Unread returns a page of 50 entries.
func Unread() *Page {
	feeds := []*Feed{{"kitchen-notes", "Kitchen Notes"}, {"rail_news", "Rail & Road"}, {"cafe", "Le Café d'en face"}}
	titles := []string{"Why bread needs time", `"Night trains" are back`, "Q&A: is 3 < 4 in every base?", "Über uns"}
	tags := []string{"food", "travel", "c++", "science", "books"}
	p := &Page{
		Site: "Reader", Path: "/unread", Token: "c2VjcmV0LXRva2Vu", Unread: 214, NextPage: 2,
		User: &User{"ada", "Ada", "Lovelace", "de", "dark", true},
		Menu: []Link{{"/unread", "Ungelesen"}, {"/starred", "Gemerkt"}, {"/feeds", "Quellen"}, {"/help", "Q&A"}},
	}
	for i := range 50 {
		feed := feeds[i%len(feeds)]
		p.Entries = append(p.Entries, &Entry{
			ID: int64(81000 + 7*i), Title: fmt.Sprintf("%s, part %d", titles[i%len(titles)], i+1), Feed: feed,
			Summary:   strings.Repeat("It's a long story, and it starts here. ", 1+i%4),
			URL:       fmt.Sprintf("https://www.example.org/%s/%d?from=feed&lang=de", feed.Slug, i),
			Status:    []string{"unread", "unread", "read"}[i%3],
			Published: time.Date(2026, time.March, 1, 9, 30, 0, 0, time.UTC).Add(time.Duration(i) * 31 * time.Hour),
			Minutes:   i % 9, Tags: tags[i%3:][:i%4], Starred: i%5 == 0,
		})
	}
	return p
}

// Funcs returns the application's functions. sscript has its own way to translate, and needs neither t nor plural.
func Funcs() map[string]any {
	return map[string]any{
		"asset": asset, "icon": icon, "truncate": truncate, "domain": domain, "t": t, "plural": plural,
	}
}

func asset(name string) string { return "/static/" + name + "?v=5f2c" }

func icon(name string) template.HTML {
	return template.HTML(`<svg class="icon"><use href="/static/icons.svg#` + name + `"></use></svg>`)
}

func truncate(s string, most int) string {
	if len(s) <= most {
		return s
	}
	for !utf8.RuneStart(s[most]) {
		most--
	}
	return s[:most] + "…"
}

func domain(url string) string {
	_, rest, _ := strings.Cut(url, "://")
	host, _, _ := strings.Cut(rest, "/")
	return strings.TrimPrefix(host, "www.")
}

// german has the singular and the plural of each message, as locales/de.po does.
var german = map[string][2]string{
	"Menu": {"Menü"}, "Signed in as %s": {"Angemeldet als %s"}, "Unread": {"Ungelesen"}, "Next": {"Weiter"},
	"Keep this entry": {"Diesen Eintrag behalten"}, "Star": {"Merken"}, "Unstar": {"Nicht mehr merken"},
	"Read on %s": {"Auf %s lesen"}, "There is nothing to read.": {"Es gibt nichts zu lesen."},
	"%d unread entries":  {"%d ungelesener Eintrag", "%d ungelesene Einträge"},
	"%d minutes to read": {"%d Minute Lesezeit", "%d Minuten Lesezeit"},
}

func t(message string, args ...any) string {
	if len(args) == 0 {
		return german[message][0]
	}
	return fmt.Sprintf(german[message][0], args...)
}

func plural(message string, n int) string {
	if n == 1 {
		return fmt.Sprintf(german[message][0], n)
	}
	return fmt.Sprintf(german[message][1], n)
}
