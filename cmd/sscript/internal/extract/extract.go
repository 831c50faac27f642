// Package extract collects the messages of templates, and writes them as gettext's .pot file.
package extract

import (
	"cmp"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/cmd/internal/parallel"
	"github.com/sscript-lang/sscript/cmd/internal/project"
	"github.com/sscript-lang/sscript/cmd/internal/vet"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/load"
	"github.com/sscript-lang/sscript/internal/simple/message"
	"github.com/sscript-lang/sscript/internal/simple/resolve"
	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

// A use is one call of @t.
type use struct {
	*resolve.Message
	path string // of its file, from the current folder
	line int
}

func (u use) place() string { return fmt.Sprintf("%s:%d", u.path, u.line) }

// POT returns the .pot file for the targets and the templates that they use. It leaves out other languages' sources.
func POT(targets []*vet.Target) (string, error) {
	uses, err := findUses(targets)
	if err != nil {
		return "", err
	}
	entries, err := group(uses)
	if err != nil {
		return "", err
	}
	var pot strings.Builder
	pot.WriteString(header)
	for _, entry := range entries {
		writeEntry(&pot, entry)
	}
	return pot.String(), nil
}

// A parsed is a target with the names in its template and in those that it uses, which are nil for another language.
type parsed struct {
	*vet.Target
	names  *resolve.Names
	faults source.ErrorList
}

func parse(t *vet.Target) parsed {
	if t.Err != nil || t.Root == nil {
		return parsed{Target: t}
	}
	loader := load.New(t.Root, t.Config.Limits)
	loader.Document = t.Document()
	loader.Source(t.Name, t.Config.Path, t.Text)
	names := resolve.Files(loader.Files, resolve.Options{Hosts: append(notBuiltIn(loader.Files), t.Config.Functions...)})
	return parsed{t, names, slices.Concat(loader.Faults, names.Faults)}
}

// findUses returns each call once, by file and place, however many templates lead to it.
func findUses(targets []*vet.Target) ([]use, error) {
	byFile, here := map[string][]use{}, project.Place(".")
	var faults source.ErrorList
	said := map[string]bool{} // Many templates may use one broken file.
	for t := range parallel.Map(slices.Values(targets), parse) {
		if t.Err != nil {
			return nil, t.Err
		}
		if t.names == nil {
			continue
		}
		for _, d := range t.faults {
			if !said[d.Heading()] {
				said[d.Heading()], faults = true, append(faults, d)
			}
		}
		found := map[string][]use{}
		for _, m := range t.names.Messages {
			path := relative(here, t.Root.Abs(m.File.Path))
			found[path] = append(found[path], use{m, path, lineOf(m)})
		}
		maps.Copy(byFile, found)
	}
	var uses []use
	for _, path := range slices.Sorted(maps.Keys(byFile)) {
		uses = append(uses, byFile[path]...)
	}
	return uses, faults.Err()
}

// lineOf returns the number of a message's line, or in a Word document that of its paragraph.
func lineOf(m *resolve.Message) int {
	if document := m.File.Document(); document != nil {
		return document.ParagraphOf(m.Call.At).Number
	}
	return m.File.Position(m.Call.At.Start).Line
}

// notBuiltIn returns the names of the functions that the files call, but for the built-in ones.
// Any of them may belong to the Go program that runs the templates, so an unknown one is no fault here.
func notBuiltIn(files []*load.File) []string {
	called, lookup := map[string]bool{}, builtin.Lookup
	for _, f := range files {
		if f.Document() != nil {
			lookup = builtin.LookupInWord
		}
		ast.Inspect(f.Tree, func(n ast.Node) bool {
			switch n := n.(type) {
			case *ast.Call:
				called[n.Name.Name] = true
			case *ast.CallExpr:
				called[n.Name.Name] = true
			}
			return true
		})
	}
	isBuiltIn := func(name string) bool { return len(lookup(name)) > 0 }
	return slices.DeleteFunc(slices.Collect(maps.Keys(called)), isBuiltIn)
}

// relative returns the path from a folder to a file, so that it reads the same on every machine.
func relative(folder, file string) string {
	path, _ := filepath.Rel(folder, file) // There is none to another drive.
	return filepath.ToSlash(cmp.Or(path, file))
}

// group returns the uses of each message, in the order of their first.
func group(uses []use) (entries [][]use, _ error) {
	var faults source.ErrorList
	index := map[message.Key]int{}
	for _, u := range uses {
		i, known := index[u.Key()]
		if !known {
			i, entries = len(entries), append(entries, nil)
			index[u.Key()] = i
		}
		entries[i] = append(entries[i], u)
		if first := entries[i][0]; first.Plural != u.Plural {
			faults = append(faults, conflict(first, u))
		}
	}
	return entries, faults.Err()
}

func conflict(first, second use) *source.Diagnostic {
	has := "no plural"
	if first.Plural != "" {
		has = "the plural " + wording.Quote(first.Plural)
	}
	return &source.Diagnostic{
		File: second.File.File, Span: second.Call.Args[0].Span(),
		Message: fmt.Sprintf("%s has %s at %s, and a catalogue can hold it in only one way; "+
			"write the two alike, or give one a context", wording.Quote(first.Singular), has, first.place()),
	}
}
