package escape

import (
	"cmp"
	"context"
	"path/filepath"
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/lexicon"
	"github.com/sscript-lang/sscript/internal/simple/load"
	"github.com/sscript-lang/sscript/internal/simple/node"
)

// Pick returns the mode of each file of a program. Named is the mode that is asked for, and outName
// the name of the file that the first template writes. Either may be empty.
func Pick(files []*load.File, named Mode, outName string) map[*load.File]Mode {
	p := picker{named: named, modes: map[*load.File]Mode{}}
	isUsed := map[*load.File]bool{}
	for _, f := range files {
		for _, use := range f.Uses {
			isUsed[use.File] = true
		}
	}
	for _, f := range files {
		if !isUsed[f] {
			p.pick(f, outName, "")
		}
	}
	for _, f := range files { // those that include each other
		p.pick(f, outName, "")
	}
	return p.modes
}

// FindAllPlaces is [FindPlaces] for each file of a program, in the mode that [Pick] gives it.
func FindAllPlaces(ctx context.Context, files []*load.File, named Mode) map[*load.File]*Places {
	places := map[*load.File]*Places{}
	for f, mode := range Pick(files, named, "") {
		places[f] = FindPlaces(ctx, f.Tree, mode)
	}
	return places
}

type picker struct {
	named Mode
	modes map[*load.File]Mode
}

// pick picks for f and for the files that it uses. Inherited is what f gets if its name says nothing, or is empty.
func (p picker) pick(f *load.File, outName string, inherited Mode) {
	if f == nil || f.Tree == nil || p.modes[f] != "" {
		return
	}
	name := f.Name()
	if f.Tree.Delims.Open == "" { // the name of an expression is only for messages
		name = ""
	}
	mode := ForName(name)
	switch {
	case f.Document() != nil:
		mode, p.named = Word, ""
	case mode.IsCode():
		inherited = mode
	case mode != None:
		inherited = ""
	case ForName(outName) != None:
		mode, inherited = ForName(outName), ForName(outName)
	case isPlainName(name) || isPlainName(outName):
		inherited = None
	default:
		mode = cmp.Or(inherited, ForText(name, firstText(f.Tree.Items)))
		if mode != None { // The parts of a page need not start as a page does.
			inherited = mode
		}
	}
	if mode.IsScanned() { // The scanner reads a file without a mode where that is written.
		inherited = None
	}
	if p.named != "" && (p.named != HTML || !mode.IsCode()) {
		mode = p.named
	}
	p.modes[f] = mode
	for _, use := range f.Uses {
		if use.File != nil && mode.Table() != nil && isTemplateName(use.File.Name()) {
			p.pick(use.File, "", mode) // as row.tmpl is a part of page.html.tmpl
		}
		p.pick(use.File, "", inherited)
	}
}

// isTemplateName reports whether name ends as other tools mark a template.
func isTemplateName(name string) bool {
	return slices.Contains([]string{".tmpl", ".tpl", ".in"}, strings.ToLower(filepath.Ext(name)))
}

// Extension returns the last extension of name in lower case, but for those that only say that it is a template.
func Extension(name string) string {
	name = strings.ToLower(name)
	for filepath.Ext(name) == ".sscript" || isTemplateName(name) {
		name = strings.TrimSuffix(name, filepath.Ext(name))
	}
	extension := filepath.Ext(name)
	if strings.HasPrefix(filepath.Base(name), ".env.") && forExtension(extension) == None { // such as .env.local
		return ".env"
	}
	return extension
}

// ForName returns the mode that a file's name picks.
func ForName(name string) Mode { return forExtension(Extension(name)) }

func forExtension(extension string) Mode {
	for _, f := range formats {
		if slices.Contains(f.extensions, extension) {
			return f.mode
		}
	}
	return None
}

// isPlainName reports whether a name says that its file is plain text, however that starts.
func isPlainName(name string) bool { return Extension(name) == ".txt" || Extension(name) == ".md" }

// htmlStarts are what a page starts with, by the WHATWG's MIME Sniffing standard. A blank or ">" must follow.
var htmlStarts = []string{
	"<!doctype html", "<html", "<head", "<script", "<iframe", "<h1", "<div", "<font", "<table", "<a", "<style",
	"<title", "<b", "<body", "<br", "<p", "<!--",
}

// ForText returns the mode that a file's name picks, or else the start of its text.
func ForText(name, text string) Mode {
	if ForName(name) != None || isPlainName(name) {
		return ForName(name)
	}
	text = withoutFirstBlanks(text)
	if strings.HasPrefix(text, "<?xml") {
		return XML
	}
	for _, start := range htmlStarts {
		n := len(start)
		if len(text) > n && equalASCII(text[:n], start) && (text[n] == ' ' || text[n] == '>') {
			return HTML
		}
	}
	return None
}

func withoutFirstBlanks(text string) string {
	return strings.TrimLeft(strings.TrimPrefix(text, "\ufeff"), " \t\r\n\f")
}

// firstText returns the first of the template's own text that is more than blanks, or "" if a value comes before it.
func firstText(items []ast.Item) string {
	for _, item := range items {
		switch item := item.(type) {
		case *ast.Text:
			if withoutFirstBlanks(item.Value) != "" {
				return item.Value
			}
		case *ast.Hole:
			if !writesNothing(item.X) {
				return firstText(firstItems(item.X))
			}
		}
	}
	return ""
}

// writesNothing reports whether x is that of a comment, an assignment, a definition or an import.
func writesNothing(x ast.Expr) bool {
	switch x := node.Tail(x).(type) {
	case nil, *ast.AssignExpr, *ast.DefExpr:
		return true
	case *ast.CallExpr:
		return x.Name.Name == lexicon.Import
	}
	return false
}

// firstItems returns those of the text block that x opens with, or nil if it has none.
func firstItems(x ast.Expr) []ast.Item {
	switch x := node.Tail(x).(type) {
	case *ast.TextBlock:
		return x.Items
	case *ast.IfExpr:
		return firstItems(x.Branches[0].Body)
	case *ast.ForExpr:
		return firstItems(x.Body)
	case *ast.WhileExpr:
		return firstItems(x.Body)
	case *ast.CallExpr:
		if x.Block != nil {
			return firstItems(x.Block.Body)
		}
	}
	return nil
}
