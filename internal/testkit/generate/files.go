package generate

import (
	"fmt"
	"path"
	"slices"
	"strconv"
	"strings"
)

// A file is one of a template in parts.
type file struct {
	path             string
	head, body, tail string // the head and the tail hold definitions and imports
	imports          []*file
}

var extensions = []string{".sscript", ".sscript", ".html.sscript", ".html.sscript", ".xml.sscript", ".tex.sscript"}

// newFile starts a file, most often under the escape mode of the first.
func (g *generator) newFile(name string) *file {
	extension := pick(g, extensions...)
	if len(g.files) > 0 {
		if first := g.files[0].path; !g.oneIn(3) {
			extension = first[strings.Index(first, "."):]
		}
		name = fmt.Sprint(pick(g, "", "parts/"), name, len(g.files))
	}
	f := &file{path: name + extension}
	g.files = append(g.files, f)
	return f
}

// library returns a file for a function that others import.
func (g *generator) library() *file {
	i := slices.IndexFunc(g.files, func(f *file) bool { return strings.HasPrefix(path.Base(f.path), "library") })
	if i >= 0 && !g.oneIn(3) {
		return g.files[i]
	}
	return g.newFile("library")
}

// pathTo writes the path from the present file to another.
func (g *generator) pathTo(f *file) string {
	switch from := path.Dir(g.file.path); from {
	case path.Dir(f.path):
		return strconv.Quote(path.Base(f.path))
	case ".":
		return strconv.Quote(f.path)
	}
	return strconv.Quote("../" + f.path)
}

// use makes the functions of f known in the present file.
func (g *generator) use(f *file) {
	if f != g.file && !slices.Contains(g.file.imports, f) {
		g.file.imports = append(g.file.imports, f)
		g.declare("@import(" + g.pathTo(f) + ")")
	}
}

// declare adds a definition or an import to the present file, before or after its text.
func (g *generator) declare(declaration string) {
	hole := pick(g, "", "", "  ") + "{" + declaration + "}" + pick(g, "\n", "\n", "")
	if g.oneIn(3) {
		g.file.tail += hole
	} else {
		g.file.head += hole
	}
}

// notes is the file that templates read.
var notes = &file{path: "notes.txt", body: "R&D <{1}>\n\n  50% off\n"}

func (g *generator) read() string {
	if !slices.Contains(g.files, notes) {
		g.files = append(g.files, notes)
	}
	return "@read(" + g.pathTo(notes) + ")"
}

// sources returns the text of every file. Some have CRLF, and some after the first have other delimiters.
func (g *generator) sources() map[string]string {
	sources := map[string]string{}
	for i, f := range g.files {
		src := f.head + f.body + f.tail
		if i > 0 && g.oneIn(5) && !strings.Contains(src, "@t(") { // the braces in a message are no delimiters
			src = "{/* sscript delims <% %> */}\n" + strings.NewReplacer("{", "<%", "}", "%>").Replace(src)
		}
		if g.oneIn(5) {
			src = strings.ReplaceAll(src, "\n", "\r\n")
		}
		sources[f.path] = src
	}
	return sources
}
