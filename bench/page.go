package main

import (
	"bytes"
	"fmt"
	"html"
	htmltemplate "html/template"
	"strconv"
	"testing/fstest"

	"github.com/CloudyKit/jet/v6"

	"github.com/sscript-lang/sscript/interp"
)

type link struct{ URL, Label string }

type product struct {
	Name, URL string
	Price     int
	InStock   bool
}

type shop struct {
	Title    string
	Links    []link
	Products []product
}

func aShop() *shop {
	s := &shop{Title: "Nuts & bolts", Links: []link{{"/", "Home"}, {"/products", "Products"}, {"/help", "Q&A"}, {"https://example.com/blog", "Blog"}}}
	for i := range 20 {
		s.Products = append(s.Products, product{fmt.Sprintf("Nut & bolt, %d mm", i+1), fmt.Sprintf("/products/%d", 1000+i), 95 + i*7, i%3 != 0})
	}
	return s
}

// The page is a layout around the content, an included menu, and a function that is called for each product.
var (
	sscriptPage = map[string]string{
		"layout.html": "<!DOCTYPE html>\n<html>\n<head><title>{Title}</title></head>\n<body>\n{@include(\"menu.html\")}\n<main>\n{content}\n</main>\n</body>\n</html>\n",
		"menu.html":   "<nav>\n{for l in Links do}\n  <a href=\"{l.URL}\">{l.Label}</a>\n{end}\n</nav>\n",
		"parts.html":  "{@def card(p) do}\n<li><a href=\"{p.URL}\">{p.Name}</a> <b>{p.Price}</b> {if p.InStock then}in stock{else}sold out{end}</li>\n{end}\n",
		"page.html":   "{@import(\"parts.html\")}\n{@include(\"layout.html\") do}\n<h1>{Title}</h1>\n<ul>\n{for p in Products do}\n  {@card(p)}\n{end}\n</ul>\n{end}\n",
	}
	jetPage = map[string]string{
		"layout.html": "<!DOCTYPE html>\n<html>\n<head><title>{{.Title}}</title></head>\n<body>\n{{include \"menu.html\"}}\n<main>\n{{yield body()}}\n</main>\n</body>\n</html>\n",
		"menu.html":   "<nav>\n{{range .Links}}  <a href=\"{{.URL}}\">{{.Label}}</a>\n{{end}}</nav>",
		"parts.html":  "{{block card()}}<li><a href=\"{{.URL}}\">{{.Name}}</a> <b>{{.Price}}</b> {{if .InStock}}in stock{{else}}sold out{{end}}</li>{{end}}",
		"page.html":   "{{extends \"layout.html\"}}{{import \"parts.html\"}}{{block body()}}<h1>{{.Title}}</h1>\n<ul>\n{{range .Products}}  {{yield card() .}}\n{{end}}</ul>{{end}}",
	}
)

const goPage = "<!DOCTYPE html>\n<html>\n<head><title>{{.Title}}</title></head>\n<body>\n{{template \"menu\" .}}\n<main>\n{{template \"content\" .}}\n</main>\n</body>\n</html>\n" +
	"{{define \"menu\"}}<nav>\n{{range .Links}}  <a href=\"{{.URL}}\">{{.Label}}</a>\n{{end}}</nav>{{end}}" +
	"{{define \"card\"}}<li><a href=\"{{.URL}}\">{{.Name}}</a> <b>{{.Price}}</b> {{if .InStock}}in stock{{else}}sold out{{end}}</li>{{end}}" +
	"{{define \"content\"}}<h1>{{.Title}}</h1>\n<ul>\n{{range .Products}}  {{template \"card\" .}}\n{{end}}</ul>{{end}}"

func page() workload {
	data, files, loader := aShop(), fstest.MapFS{}, jet.NewInMemLoader()
	for name, src := range sscriptPage {
		files[name] = &fstest.MapFile{Data: []byte(src)}
	}
	for name, src := range jetPage {
		loader.Set(name, src)
	}
	ours := must(interp.CompileFS(files, "page.html"))
	inJet := must(jet.NewSet(loader).GetTemplate("page.html"))
	inGo := must(htmltemplate.New("page").Parse(goPage))
	return workload{"page in parts", []engine{
		writing("sscript", true, func(out *bytes.Buffer) error { return ours.Execute(ctx, out, data) }),
		writing("jet", false, func(out *bytes.Buffer) error { return inJet.Execute(out, nil, data) }),
		writing("html/template", false, func(out *bytes.Buffer) error { return inGo.Execute(out, data) }),
		writing("plain Go", false, func(out *bytes.Buffer) error { plainPage(out, data); return nil }),
	}}
}

func plainPage(out *bytes.Buffer, s *shop) {
	out.WriteString("<!DOCTYPE html>\n<html>\n<head><title>")
	out.WriteString(html.EscapeString(s.Title))
	out.WriteString("</title></head>\n<body>\n<nav>\n")
	for _, l := range s.Links {
		out.WriteString("  <a href=\"")
		out.WriteString(html.EscapeString(l.URL))
		out.WriteString("\">")
		out.WriteString(html.EscapeString(l.Label))
		out.WriteString("</a>\n")
	}
	out.WriteString("</nav>\n<main>\n<h1>")
	out.WriteString(html.EscapeString(s.Title))
	out.WriteString("</h1>\n<ul>\n")
	for i := range s.Products {
		plainCard(out, &s.Products[i])
	}
	out.WriteString("</ul>\n</main>\n</body>\n</html>\n")
}

func plainCard(out *bytes.Buffer, p *product) {
	out.WriteString("  <li><a href=\"")
	out.WriteString(html.EscapeString(p.URL))
	out.WriteString("\">")
	out.WriteString(html.EscapeString(p.Name))
	out.WriteString("</a> <b>")
	out.Write(strconv.AppendInt(out.AvailableBuffer(), int64(p.Price), 10))
	if p.InStock {
		out.WriteString("</b> in stock</li>\n")
	} else {
		out.WriteString("</b> sold out</li>\n")
	}
}
