package model

import (
	"fmt"
	"math"
	"regexp"
	"strings"

	"github.com/sscript-lang/sscript/source"
)

// printf knows no index and no *.
func (w *walker) printf(format string, args []any, at source.Span) string {
	var values []any
	if len(args) > 0 {
		values = args[0].(*vec).items
	}
	text := regexp.MustCompile(`%[-+# 0]*\d*(\.\d*)?[a-zA-Z%]?`).ReplaceAllStringFunc(format, func(verb string) string {
		if len(verb) > 1 && strings.HasSuffix(verb, "%") {
			return "%"
		}
		demand(len(values) > 0, at)
		operand := w.goOperand(values[0], verb[len(verb)-1:], at)
		values = values[1:]
		return fmt.Sprintf(verb, operand)
	})
	demand(len(values) == 0, at)
	return text
}

// goOperand returns the Go value that a verb is given for v.
func (w *walker) goOperand(v any, letter string, at source.Span) any {
	takes := func(letters string) bool { return strings.Contains(letters, letter) }
	if m, ok := v.(marked); ok && (m.json == "true" || m.json == "false") && takes("vt") {
		return m.x != 0
	}
	switch x := bare(v).(type) {
	case float64:
		if x == math.Trunc(x) && math.Abs(x) < math.MaxInt64 && takes("vdbcoOqxXU") {
			return int64(x)
		}
		if takes("veEfFgGxX") {
			return x
		}
	case *vec, rec:
		panic(at)
	}
	demand(takes("vsqxX"), at)
	return w.string(v, at)
}
