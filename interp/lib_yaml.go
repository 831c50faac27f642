package interp

import (
	"strings"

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
	v = r.asJSON(v, depth)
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
			field := r.asJSON(r.fieldAt(v, name, depth), depth+1)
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
	r.Step(12 + min(len(s), escape.LongestYAMLNumber))
	r.Walk(len(s))
	if escape.YAMLNeedsQuotes(s) {
		r.writeQuoted(s, escape.YAMLQuotes)
	} else {
		r.write(s)
	}
}
