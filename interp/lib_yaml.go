package interp

import (
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/escape"
)

// This file writes YAML that readers of 1.1 and of 1.2 take alike. A string of several lines goes in quotes
// on one line: in a literal block its last line ends would depend on what the template writes after it.

func (r *run) yaml(x value, _ []value) value {
	start := r.hold()
	r.writeYAML(x, 0)
	return text(r.capture(start)).in(escape.YAML)
}

// writeYAML writes v from the present column on. Its later lines are indented by its depth.
func (r *run) writeYAML(v value, depth int) {
	switch {
	case v.is(kindString) && !isBigInteger(v, depth):
		r.writeYAMLString(v.string())
	case v.is(isSpelled) && strings.ContainsAny(v.spelling(), "eE"): // YAML 1.1 takes 1e5 for a string.
		r.writeJSONNumber(number(v.num).with(allDigits))
	case !isYAMLBlock(v):
		r.writeJSON(v, jsonStyle{}, depth)
	case v.is(kindVector):
		r.Descend(depth)
		for i := range v.length() {
			r.Step(2)
			if i > 0 {
				r.writeNewLine(2 * depth)
			}
			r.write("- ")
			r.writeYAML(r.itemAt(v, i, depth), depth+1)
		}
	default:
		r.Descend(depth)
		for i, name := range r.names(v) {
			if i > 0 {
				r.writeNewLine(2 * depth)
			}
			r.writeYAMLKey(name, depth)
			field := r.fieldAt(v, name, depth)
			if isYAMLBlock(field) {
				r.writeNewLine(2 * (depth + 1))
			} else {
				r.write(" ")
			}
			r.writeYAML(field, depth+1)
		}
	}
}

func isYAMLBlock(v value) bool {
	return v.typ() == builtin.Vector && v.length() > 0 || v.typ() == builtin.Record && !v.fields().IsEmpty()
}

func (r *run) writeYAMLKey(name string, depth int) {
	const longestSimple = 1000 // readers look only 1,024 characters ahead for the colon
	start := r.hold()
	r.writeYAMLString(name)
	if key := r.borrow(start); len(key) <= longestSimple {
		r.write(key)
	} else {
		r.write("? ")
		r.write(key)
		r.writeNewLine(2 * depth)
	}
	r.write(":")
}

func (r *run) writeYAMLString(s string) {
	r.Step(4)
	if r.readsAsOtherType(s) || r.hasYAMLSyntax(s) {
		r.writeQuoted(s, escape.YAMLQuotes)
	} else {
		r.write(s)
	}
}

// escapedInYAML reports whether c is a character that YAML forbids, or that a reader may take for a line end.
func escapedInYAML(c rune) bool {
	return '\x7f' <= c && c <= '\u009f' || c == '\ufeff' || c == '\ufffe' || c == '\uffff' || c == '\u2028' || c == '\u2029'
}

// hasYAMLSyntax reports whether s, which is not empty, would not be read as one plain scalar with the same text.
func (r *run) hasYAMLSyntax(s string) bool {
	if strings.IndexByte(" ?:,[]{}#&*!|>'\"%@`", s[0]) >= 0 || strings.IndexByte(" :", s[len(s)-1]) >= 0 {
		return true
	}
	if strings.HasPrefix(s, "\u00a0") { // Before a key, a no-break space looks like indentation.
		return true
	}
	if strings.HasPrefix(s, "- ") || strings.HasPrefix(s, "---") || strings.HasPrefix(s, "...") {
		return true
	}
	var last rune
	for piece := range r.pieces(s) {
		r.Walk(len(piece))
		for _, c := range piece {
			endsScalar := last == ':' && c == ' ' || last == ' ' && c == '#'
			if endsScalar || unicode.IsControl(c) || escapedInYAML(c) || c == utf8.RuneError {
				return true
			}
			last = c
		}
	}
	return false
}

var yamlWords = []string{"", "~", "null", "true", "false", "y", "n", "yes", "no", "on", "off", "=", "<<"}

// yamlNumeric matches a date or a number in any reader's notation, once underscores are taken out:
// 0x1F, 0510, 1:30, 1,000, 1e3.
var yamlNumeric = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i)^[-+]?(0[box][-+]?[\da-f,]*|[\d.,:]*(e[-+]?\d+)?|\.inf|\.nan|\d{4}-\d\d?-\d\d?([t ].*)?)$`)
})

// readsAsOtherType reports whether some reader may take s for null, a boolean, a number, a date or a special key.
func (r *run) readsAsOtherType(s string) bool {
	const longestJudged = 200 // it does no harm to quote a longer one
	if s == "" || strings.IndexByte("0123456789+-.", s[0]) < 0 {
		return len(s) <= len("false") && slices.Contains(yamlWords, strings.ToLower(s))
	}
	if len(s) > longestJudged {
		return true
	}
	r.Step(8 + len(s))
	return yamlNumeric().MatchString(strings.ReplaceAll(s, "_", ""))
}
