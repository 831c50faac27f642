package structured

import (
	"fmt"
	"sort"
	"strings"

	"github.com/sscript-lang/sscript/cmd/internal/files"
)

// explainYAML words the parser's error, at the line that causes it.
func explainYAML(doc passage, err error) *files.Error {
	problem := err.Error()
	start := new(cursor).seek(doc.text, culprit(doc.text, problem), 1)
	text, _, _ := strings.Cut(doc.text[start:], "\n")
	end := start + len(text)
	at := end - len(strings.TrimLeft(text, " \t"))
	has := func(words string) bool { return strings.Contains(problem, words) }

	// After a no-break space in place of the space behind a key, the parser may fail only at the next line.
	above := strings.LastIndexByte(doc.text[:max(start-1, 0)], '\n') + 1
	falseSpace := strings.Index(doc.text[above:end], ":"+noBreakSpace)

	switch {
	case falseSpace >= 0:
		return doc.falseSpace(above + falseSpace + 1)
	case has("max depth"):
		return doc.tooDeep(at)
	case has("tab character"), strings.Contains(doc.text[start:at], "\t"):
		return doc.errorAt(start, at, "YAML is indented with spaces, but this line has a tab")
	case has("unknown anchor"):
		_, name, _ := strings.Cut(problem, "'")
		name, _, _ = strings.Cut(name, "'")
		return doc.errorAt(at, end, "*%s has no anchor &%[1]s above it; if it is text, put quotes around it", name)
	}
	return doc.errorAt(at, end, "%s", yamlAdvice.on(problem))
}

var yamlAdvice = advice{
	{"mapping values are not allowed",
		`this colon cannot start a value here; check the indentation, or put quotes around text that has ": " in it`},
	{"expected ':'", "this line needs a colon and a space after its key, or more indentation"},
	{"end of stream|document indicator", "a quote on this line is never closed"},
	{"',' or ']'|',' or '}'|node content",
		"a comma, a value or a closing bracket is missing from this line on; put quotes around text that starts with [ or {"},
	{"escape|hexdecimal", badEscape},
	{"control characters", "this line has a control character, which YAML does not allow"},
	{"cannot start any token|alphabetic or numeric|not allowed in this context|comment or line break",
		"put quotes around text that starts with a sign such as @, `, %, *, &, |, > or -"},
	{"", "this line does not fit the YAML above it; check its indentation, and put quotes around the whole of any text that starts with a quote or a bracket"},
}

// culprit returns the first line at which the text has the error that all of it has.
// The parser's message has no line, or one near the start of the enclosing block.
func culprit(text, problem string) (line int) {
	const largestSearched = 1 << 20
	if len(text) > largestSearched {
		_, _ = fmt.Sscanf(problem, "yaml: line %d", &line)
		return line
	}
	errorUpTo := func(end int) string {
		// The parser leaves out the line number if the error is on the first line.
		if _, err := parseYAML("\n" + text[:end]); err != nil {
			return err.Error()
		}
		return ""
	}
	var ends []int
	end := 0
	for line := range strings.Lines(text) {
		end += len(line)
		ends = append(ends, end)
	}
	want := errorUpTo(len(text))
	return 1 + sort.Search(len(ends), func(i int) bool { return errorUpTo(ends[i]) == want })
}
