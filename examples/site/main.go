// Command site serves a small web site. Each file in templates/pages is a page,
// and all of them share a layout and a menu. In this folder, run
//
//	go run . -dev
//
// and a template that you save shows on the next request. Without -dev the
// templates are those that were built into the program.
package main

import (
	"bytes"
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
)

//go:embed templates
var embedded embed.FS

// A request is the data that every page gets, and so does all that it includes.
type request struct {
	Path   string `sscript:"path"`
	Search string `sscript:"search"`
	Menu   []link `sscript:"menu"`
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

type site struct {
	pages *interp.Set
	dev   bool
}

// newSite compiles every page, so that a broken one stops the program at its start.
func newSite(dev bool) (*site, error) {
	var files fs.FS = embedded
	var opts []interp.Option
	if dev {
		files, opts = os.DirFS("."), append(opts, interp.WithReload())
	}
	pages, err := interp.CompileSet(files, "templates/pages/**/*.sscript", opts...)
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

	// The page is sent only when it is whole, so that a failure can still change the status.
	var page bytes.Buffer
	data := request{Path: r.URL.Path, Search: r.FormValue("q"), Menu: menu}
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
