package datafile

import (
	"sort"
	"strconv"
	"strings"
)

// explainYAML words the parser's error, at the line that causes it.
func explainYAML(doc document, err error) *Fault {
	line, problem := yamlProblem(err)
	start := doc.offset(culprit(doc.text, line), 1)
	text, _, _ := strings.Cut(doc.text[start:], "\n")
	end := start + len(text)
	at := end - len(strings.TrimLeft(text, " \t"))
	here := func(format string, args ...any) *Fault { return doc.fault(at, end, format, args...) }
	has := func(words string) bool { return strings.Contains(problem, words) }

	// The line that such a space spoils may show only at the next.
	above := strings.LastIndexByte(doc.text[:max(start-1, 0)], '\n') + 1
	falseSpace := strings.Index(doc.text[above:end], ":"+noBreakSpace)

	switch {
	case falseSpace >= 0:
		return doc.falseSpace(above + falseSpace + 1)
	case has("max depth"):
		return doc.tooDeep(at)
	case has("tab character"), strings.Contains(doc.text[start:at], "\t"):
		return doc.fault(start, at, "YAML is indented with spaces, but this line has a tab")
	case has("unknown anchor"):
		_, name, _ := strings.Cut(problem, "'")
		name, _, _ = strings.Cut(name, "'")
		return here("*%s has no anchor &%[1]s above it; if it is text, put quotes around it", name)
	case has("mapping values are not allowed"):
		return here(`this colon cannot start a value here; check the indentation, or put quotes around text that has ": " in it`)
	case has("expected ':'"):
		return here("this line needs a colon and a space after its key, or more indentation")
	case has("end of stream"), has("document indicator"):
		return here("a quote on this line is never closed")
	case has("',' or ']'"), has("',' or '}'"), has("node content"):
		return here("a comma, a value or a closing bracket is missing from this line on; put quotes around text that starts with [ or {")
	case has("escape"), has("hexdecimal"):
		return here(badEscape)
	case has("control characters"):
		return here("this line has a control character, which YAML does not allow")
	case has("cannot start any token"), has("alphabetic or numeric"), has("not allowed in this context"), has("comment or line break"):
		return here("put quotes around text that starts with a sign such as @, `, %%, *, &, |, > or -")
	}
	return here("this line does not fit the YAML above it; check its indentation, and put quotes around the whole of any text that starts with a quote or a bracket")
}

func yamlProblem(err error) (line int, problem string) {
	problem = strings.TrimPrefix(err.Error(), "yaml: ")
	if rest, ok := strings.CutPrefix(problem, "line "); ok {
		digits, _ := cutDigits(rest)
		line, _ = strconv.Atoi(digits)
	}
	return line, problem
}

// culprit returns the first line at which the text has the error that all of it has.
// The parser itself gives no line, or about that of the enclosing block.
func culprit(text string, reported int) int {
	const largestSearched = 1 << 20
	if len(text) > largestSearched {
		return reported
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
