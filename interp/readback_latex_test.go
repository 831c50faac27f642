package interp_test

import (
	"regexp"
	"strings"
	"testing"
)

var (
	latexToken   = regexp.MustCompile(`(?s)\\\\[\[*]?|\\[a-zA-Z]+|\\.|.`)
	latexSymbols = map[string]string{
		`\textbackslash`: `\`, `\textasciicircum`: "^", `\textasciitilde`: "~", `\textless`: "<", `\textgreater`: ">", `\textbar`: "|",
		`\#`: "#", `\$`: "$", `\%`: "%", `\&`: "&", `\_`: "_", `\{`: "{", `\}`: "}",
	}
)

// readLaTeX lists the texts that LaTeX would print, and between them all that it would act on or misprint.
// Braces print nothing, but each part says how deep in them it starts.
func readLaTeX(document string) []string {
	parts, depth := []string{""}, 0
	for _, token := range latexToken.FindAllString(document, -1) {
		switch symbol, ok := latexSymbols[token]; {
		case ok:
			parts[len(parts)-1] += symbol
		case token == "{":
			depth++
		case token == "}" && depth > 0:
			depth--
		case strings.ContainsAny(token, `\#$%&_^~<>|}`):
			parts = append(parts, strings.Repeat("{", depth)+token, "")
		default:
			parts[len(parts)-1] += token
		}
	}
	return append(parts, strings.Repeat("{", depth))
}

func TestLaTeXReadsBack(t *testing.T) {
	printable := only(matching(`[^\P{Cc}\t\n\r]`).not())
	for _, template := range []string{
		`{s}`, `a & {s} \\{s} \\{a}{b} \\{[a, b]}`, `\textbf{"{".raw()}{s}} b`, `{"\\\\".raw() ++ s}`, `{[s, s].join("\\\\".raw())}`,
		"{/* sscript delims << >> */}\\emph{<<s>>}a",
	} {
		readBack(t, printable.documents(t, "t.tex", template), readLaTeX, unchanged)
	}
}
