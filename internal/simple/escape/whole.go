package escape

import (
	"slices"
	"sort"
	"strings"

	"github.com/sscript-lang/sscript/ast"
)

// WholeValues returns the holes that a program will read as a value of their own, if the template's name says that it
// makes YAML, JSON, TOML, SQL or a script. There 2,5 must be written as 2.5, and a comparison as true or false.
func WholeValues(t *ast.Template) map[*ast.Hole]bool {
	format := Extension(t.File.Name())
	s := valueScanner{isYAML: IsYAML(format), isTOML: format == ".toml", startsValue: true}
	if !s.isYAML && !s.isTOML && !slices.Contains([]string{".json", ".jsonl", ".sql", ".js"}, format) {
		return nil
	}
	whole := map[*ast.Hole]bool{}
	ast.Inspect(t, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.Text:
			s.read(n.Value)
		case *ast.Hole:
			after := t.File.Text()[n.At.End:]
			endsBlock := strings.HasPrefix(after, t.Delims.Open+"end") || strings.HasPrefix(after, t.Delims.Open+"else")
			isAlone := !s.isYAML || s.startsValue && (endsBlock || s.endsValue(after))
			whole[n] = isAlone && s.quote == 0 && !s.inText
			s.startsValue = s.startsValue && startsQuietly(t, n)
		}
		return true
	})
	return whole
}

// startsQuietly reports whether the first tag of a hole writes nothing, as one that opens a text block does.
func startsQuietly(t *ast.Template, h *ast.Hole) bool {
	i := sort.Search(len(t.Tags), func(i int) bool { return t.Tags[i].Open.Start >= h.At.Start })
	return t.Tags[i].Quiet
}

// IsYAML reports whether a file's name says that it is YAML.
func IsYAML(name string) bool { return Extension(name) == ".yaml" || Extension(name) == ".yml" }

// A valueScanner follows the text of a template far enough to tell a value from a part of a string.
type valueScanner struct {
	isYAML, isTOML bool
	quote, last    byte // the open quote, and the byte before
	inText         bool // it is in a string of several lines: TOML's """, or the lines under YAML's | or >
	startsValue    bool // a value of YAML may start here
	brackets       int  // how many of YAML's are open
	indent         int  // of the line
	textIndent     int  // of the line that has the | or >
}

func (s *valueScanner) read(text string) {
	for line := range strings.Lines(text) {
		rest := strings.TrimLeft(line, " ")
		if s.last == '\n' && rest != "\n" && rest != "\r\n" {
			s.indent = len(line) - len(rest)
			s.inText = s.inText && (!s.isYAML || s.indent > s.textIndent)
		}
		if s.isTOML && (strings.Count(line, `"""`)+strings.Count(line, "'''"))%2 == 1 {
			s.inText = !s.inText
		}
		for _, c := range []byte(line) {
			s.readByte(c)
		}
		end := strings.TrimRight(line, " \r\n+-")
		startsText := s.last == '\n' && (strings.HasSuffix(end, " |") || strings.HasSuffix(end, " >"))
		if s.isYAML && startsText && !s.inText {
			s.inText, s.textIndent = true, s.indent
		}
	}
}

func (s *valueScanner) readByte(c byte) {
	switch {
	case c == '\n':
		s.quote, s.startsValue = 0, true
	case s.quote != 0:
		if c == s.quote && s.last != '\\' {
			s.quote = 0
		}
	case (c == '"' || c == '\'' || c == '`') && (s.startsValue || !s.isYAML):
		s.quote, s.startsValue = c, false
	case c == '[' && s.startsValue:
		s.brackets++
	case c == ']':
		s.brackets = max(0, s.brackets-1)
	case c == ' ':
		s.startsValue = s.startsValue || s.last == ':'
	default:
		s.startsValue = c == ',' && s.brackets > 0 || c == '-' && s.startsValue
	}
	s.last = c
}

// endsValue reports whether a value of YAML ends at the start of text.
func (s *valueScanner) endsValue(text string) bool {
	rest := strings.TrimLeft(text, " \t")
	return rest == "" || strings.IndexAny(rest, "\r\n}") == 0 || rest != text && rest[0] == '#' ||
		s.brackets > 0 && (rest[0] == ',' || rest[0] == ']')
}
