// Command site serves a small web site. Each file in templates/pages is a page,
// and all of them share a layout and a menu. The search on the first page asks
// for a fragment of that page, through htmx. In this folder, run
//
//	go run . -dev
//
// and a template that you save shows on the next request. Without -dev the
// templates are those that were built into the program.
package main

import (
	"bytes"
	"database/sql"
	"embed"
	"flag"
	"io/fs"
	"log"
	"net/http"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/sscript-lang/sscript/interp"
	"github.com/sscript-lang/sscript/typed"
)

//go:embed templates
var embedded embed.FS

// A request is the data that every page gets, and so does all that it includes.
type request struct {
	Path   string `sscript:"path"`
	Search string `sscript:"search"`
	Menu   []link `sscript:"menu"`
	Teas   []tea  `sscript:"teas"` // those that fit the search
}

// A tea is a row as a database gives it.
type tea struct {
	Name   string
	Kind   string
	Origin sql.NullString // null for a blend
}

// Link is a method, which the templates call as tea.Link.
func (t tea) Link() string { return "/teas/" + t.Kind }

var teas = []tea{
	{Name: "Sencha", Kind: "green", Origin: sql.NullString{String: "Japan", Valid: true}},
	{Name: "Mint & green", Kind: "green"},
}

func search(text string) []tea {
	return slices.DeleteFunc(slices.Clone(teas), func(t tea) bool {
		return !strings.Contains(strings.ToLower(t.Name), strings.ToLower(text))
	})
}

type link struct {
	Title    string `sscript:"title"`
	URL      string `sscript:"url"`
	Children []link `sscript:"children"`
}

var menu = []link{
	{Title: "Home", URL: "/"},
	{Title: "Teas", URL: "/teas/", Children: []link{
		{Title: "Green & white", URL: "/teas/green"},
	}},
}

const pattern = "templates/pages/**/*.sscript"

// The options serve the program and its test alike. Our own templates may call methods.
var options = []interp.Option{interp.WithGoAccess()}

type site struct {
	pages *typed.Set[request]
	dev   bool
}

// newSite compiles and checks every page, so that a broken one stops the program at its start.
func newSite(dev bool) (*site, error) {
	var files fs.FS = embedded
	opts := slices.Clone(options)
	if dev {
		files, opts = os.DirFS("."), append(opts, interp.WithReload())
	}
	pages, err := typed.CompileSet[request](files, pattern, opts...)
	if err != nil {
		return nil, err
	}
	return &site{pages, dev}, nil
}

func (s *site) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	name := "templates/pages" + r.URL.Path
	if strings.HasSuffix(name, "/") {
		name += "index"
	}
	name += ".html.sscript"
	if !slices.Contains(s.pages.Names(), name) {
		http.NotFound(w, r)
		return
	}
	w.Header().Set("Vary", "HX-Target")
	if r.URL.Path == "/" && r.Header.Get("HX-Target") == "results" {
		name += "#results"
	}

	// The page is sent only when it is whole, so that a failure can still change the status.
	var page bytes.Buffer
	text := r.FormValue("q")
	data := request{Path: r.URL.Path, Search: text, Menu: menu, Teas: search(text)}
	if err := s.pages.Execute(r.Context(), &page, name, data); err != nil {
		log.Print(err)
		message := "This page is out of order."
		if s.dev {
			message = err.Error()
		}
		http.Error(w, message, http.StatusInternalServerError)
		return
	}
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	_, _ = page.WriteTo(w) // this fails only if the visitor has left
}

func main() {
	address := flag.String("listen", "localhost:8080", "the host and port to serve")
	dev := flag.Bool("dev", false, "reload the templates from the current folder, and show their errors")
	flag.Parse()

	handler, err := newSite(*dev)
	if err != nil {
		log.Fatal(err)
	}
	log.Printf("serving http://%s", *address)
	server := http.Server{Addr: *address, Handler: handler, ReadHeaderTimeout: 10 * time.Second}
	log.Fatal(server.ListenAndServe())
}
