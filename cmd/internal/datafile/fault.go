package datafile

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/sscript-lang/sscript/source"
)

// A Fault is what is wrong with a data file or with a flag about data. It is
// no [source.Diagnostic], so that a command can tell it from a template's fault.
type Fault struct {
	File         string // "" for a flag
	Line, Column int    // from 1; 0 where unknown
	Warning      bool   // reading went on
	Message      string // without place or label

	excerpt string
}

// Error returns one line: "file:line:column: label: message", with as much of the place as is known.
func (f *Fault) Error() string {
	place := f.File
	for _, n := range []int{f.Line, f.Column} {
		if n > 0 {
			place += ":" + strconv.Itoa(n)
		}
	}
	if place != "" {
		place += ": "
	}
	severity := source.Error
	if f.Warning {
		severity = source.Warning
	}
	return place + severity.String() + ": " + f.Message
}

// Excerpt returns the line at fault with carets under it, as [source.Diagnostic.Excerpt] does, or "".
func (f *Fault) Excerpt() string { return f.excerpt }

func flagFault(format string, args ...any) *Fault { return lineFault("", 0, format, args...) }

func lineFault(file string, line int, format string, args ...any) *Fault {
	return &Fault{File: file, Line: line, Message: fmt.Sprintf(format, args...)}
}

// A document is some whole lines of a file, which end in LF.
type document struct {
	name, text string
	firstLine  int
}

func (d document) lineAt(offset int) int { return d.firstLine + strings.Count(d.text[:offset], "\n") }

// fault returns a fault about the bytes from start up to end.
func (d document) fault(start, end int, format string, args ...any) *Fault {
	f := lineFault(d.name, d.lineAt(start), format, args...)
	lineStart := strings.LastIndexByte(d.text[:start], '\n') + 1
	f.Column = utf8.RuneCountInString(d.text[lineStart:start]) + 1

	// A streamed file is not at hand, so the line is shown as a file of its own and renumbered.
	line, _, _ := strings.Cut(d.text[lineStart:], "\n")
	span := source.Span{Start: source.Pos(start - lineStart), End: source.Pos(end - lineStart)}
	shown, carets, _ := strings.Cut((&source.Diagnostic{File: source.NewFile(d.name, line), Span: span}).Excerpt(), "\n")
	number := strconv.Itoa(f.Line)
	f.excerpt = strings.Replace(shown, "1", number, 1) + "\n" + strings.Repeat(" ", len(number)-1) + carets
	return f
}

// offset returns where a line and column are, or the nearest place that the text has.
func (d document) offset(line, column int) int {
	at := 0
	for ; line > d.firstLine; line-- {
		n := strings.IndexByte(d.text[at:], '\n') + 1
		if n == 0 || at+n == len(d.text) {
			break
		}
		at += n
	}
	for i, c := range d.text[at:] {
		if column--; column <= 0 || c == '\n' {
			return at + i
		}
	}
	return len(d.text)
}

// badEscape is the advice for YAML and TOML, where a Windows path is the usual cause.
const badEscape = `in double quotes, a backslash starts an escape; write it as \\, or use single quotes`

// noBreakSpace comes with text copied from a web page, and cannot be told from a space by eye.
const noBreakSpace = "\u00a0"

func (d document) falseSpace(at int) *Fault {
	return d.fault(at, at, "this is a no-break space, as text copied from a web page has; type an ordinary space in its place")
}

const deepest = 200

func (d document) tooDeep(at int) *Fault {
	return d.fault(at, at, "the data is nested more than %d levels deep", deepest)
}

func (d document) givenTwice(start, end int, key string, firstLine int) *Fault {
	return d.fault(start, end, "the key %s is given twice; the first is on line %d", quote(key), firstLine)
}

// quote shows a user's text in a message: short, and without control characters.
func quote(s string) string {
	const most = 40
	if utf8.RuneCountInString(s) > most {
		s = fmt.Sprintf("%.*s…", most, s)
	}
	return strconv.Quote(s)
}
