// Package escape knows the escape modes: which a file's name picks, and how a value is written at each place.
//
// A mode finds the place of a hole in one of two ways. In HTML, XML and LaTeX a walker reads the template
// before the run (walk.go), so that a run only looks bytes up in a [Table]. In the other formats the place depends on
// what has been written, such as the indentation, so a scanner follows the output during the run (filter.go).
package escape

import (
	"fmt"
	"regexp"
	"slices"
	"sync"

	"github.com/sscript-lang/sscript/internal/wording"
)

// A Mode is a way to escape the values that holes write.
type Mode string

// The modes, by the names that users give.
const (
	None  Mode = "none"
	HTML  Mode = "html"
	XML   Mode = "xml"
	LaTeX Mode = "latex"
	YAML  Mode = "yaml"
	JSON  Mode = "json"
	TOML  Mode = "toml"
	CSV   Mode = "csv"
	SQL   Mode = "sql"
	Shell Mode = "shell"
	Mail  Mode = "mail"
	Lines Mode = "lines"
)

// These are html in a .js and in a .css file, and are named for the element that such a file is read in.
// A user cannot ask for them.
const (
	Script Mode = "script"
	Style  Mode = "style"
)

// Word is the mode of a Word document, and of nothing else.
const Word Mode = "word"

// A format is what there is to know about a mode. It has a table or a scanner.
type format struct {
	mode       Mode
	extensions []string
	table      *Table
	newScanner func(extension string) scanner
}

var formats = []format{
	{None, nil, nil, newPlainScanner},
	{HTML, []string{".html", ".htm", ".svg", ".gohtml", ".xhtml"}, &xmlTable, nil},
	{Script, []string{".js"}, &xmlTable, nil},
	{Style, []string{".css"}, &xmlTable, nil},
	{XML, []string{".xml", ".rss", ".atom", ".plist", ".xsl"}, &xmlTable, nil},
	{LaTeX, []string{".tex"}, &latexTable, nil},
	{YAML, []string{".yaml", ".yml"}, nil, newYAMLScanner},
	{JSON, []string{".json", ".jsonl"}, nil, newJSONScanner},
	{TOML, []string{".toml"}, nil, newTOMLScanner},
	{CSV, []string{".csv", ".tsv"}, nil, newCSVScanner},
	{SQL, []string{".sql"}, nil, newSQLScanner},
	{Shell, []string{".sh", ".bash", ".env"}, nil, newShellScanner},
	{Mail, []string{".eml"}, nil, newMailScanner},
	{Lines, []string{".conf", ".cfg", ".ini", ".properties", ".service", ".ics"}, nil, newLinesScanner},
	{Word, nil, nil, newWordScanner},
}

// Number returns a small number that stands for m. It is 0 for None, and -1 if there is no such mode.
func (m Mode) Number() int {
	return slices.IndexFunc(formats, func(f format) bool { return f.mode == m })
}

// Numbered returns the mode that has a [Mode.Number].
func Numbered(n int) Mode { return formats[n].mode }

// Names lists the modes for a message: "none, html, … or lines".
func Names() string {
	var names []string
	for _, f := range formats {
		if f.mode.canBeNamed() {
			names = append(names, string(f.mode))
		}
	}
	return wording.Or(names)
}

// Check returns an error unless m is one of the modes.
func (m Mode) Check() error {
	if m.Number() < 0 || !m.canBeNamed() {
		return fmt.Errorf("there is no escape mode %q; choose %s", m, Names())
	}
	return nil
}

func (m Mode) canBeNamed() bool { return !m.IsCode() && m != Word }

// HasTags reports whether m is HTML, a part of HTML, or XML.
func (m Mode) HasTags() bool { return m == HTML || m == XML || m.IsCode() }

// HasRecords reports whether a hole in this mode may write a record.
func (m Mode) HasRecords() bool { return m == YAML || m == JSON || m == TOML }

// Table returns the mode's replacements, or nil if it has none.
func (m Mode) Table() *Table { return formats[max(0, m.Number())].table }

// IsScanned reports whether the output in this mode goes through a [Filter].
func (m Mode) IsScanned() bool { return m != None && m.Table() == nil }

// lazyPattern compiles a regular expression on its first use, so that a program's start pays for no format.
func lazyPattern(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}
