package secret

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/sscript-lang/sscript/internal/wording"
)

// This file finds the values in a message. It relies on all messages being worded alike:
// a string stands in double quotes, and advice follows a semicolon.

// A part is some bytes of a text.
type part struct{ start, end int }

// A shown is a value that a message shows.
type shown struct {
	part
	text   string  // in lower case, without its quotes and the blanks at its ends
	number float64 // NaN if it is none

	isQuoted, isNumber bool
	isCut              bool // only its start is shown
	isSubject          bool // it is certainly a value of the run, and no example
	isAdvice           bool // it is in the advice, or is an example or a name of the source

	isSecret, isSuspect, isOrdinary bool // what the data says of it
}

// mostShown bounds the work on a host function's long message.
const mostShown = 64

// valuesIn returns the strings and numbers of a message, and the names of fields that it misses or offers.
// A count or a position, as in "item 2" or "3 items", is no value.
func valuesIn(message string) (values []*shown) {
	isAdvice := false
	for at := 0; at < len(message) && len(values) < mostShown; {
		before, rest := message[:at], message[at:]
		v := &shown{number: math.NaN(), isAdvice: isAdvice || endsWith(before, "such as ", "nor is ")}
		v.isSubject = !v.isAdvice && (at == 0 || endsWith(before,
			"the string ", "the text ", "the number ", "the int ", "the float ", "the boolean ", "the index ",
			"the path ", " is ", "no field ", "no key ", "starts with ", "it has "))
		length := len(rest) - len(strings.TrimLeftFunc(rest, inWord))
		switch quoted, err := strconv.QuotedPrefix(rest); {
		case rest[0] == '"' && err == nil:
			v.text, _ = strconv.Unquote(quoted)
			v.isQuoted, length = true, len(quoted)
		case numberAt(rest) != "":
			v.text = numberAt(rest)
			v.isNumber, length = true, len(v.text)
			if x, err := strconv.ParseFloat(v.text, 64); err == nil {
				v.number = x
			}
		case endsWith(before, "no field ", "the boolean ", "; it has ", "did you mean "),
			isAdvice && endsWith(before, ", ") && strings.Contains(before, "; it has "):
			v.text = rest[:length]
		}
		isAdvice = isAdvice || strings.HasPrefix(rest, "; ")
		v.part = part{at, at + max(length, 1)}
		at = v.end
		if v.text != "" && !(v.isNumber && isCount(before, message[at:])) {
			v.text, v.isCut = strings.CutSuffix(v.text, "…")
			v.text = strings.ToLower(strings.TrimSpace(v.text))
			values = append(values, v)
		}
	}
	return values
}

// numberAt returns the number or the date that text starts with, if any.
func numberAt(text string) string {
	if digits := strings.TrimPrefix(text, "-"); digits == "" || digits[0] < '0' || digits[0] > '9' {
		return ""
	}
	end := len(text) - len(strings.TrimLeft(text, "0123456789.,:+-eET…"))
	return strings.TrimRight(text[:end], ".,:+-eET")
}

func isCount(before, after string) bool {
	counted := []string{" item", " argument", " element", " row", " target", " bits"}
	return endsWith(before, "item ", "argument ", "element ", "line ", "length ", "from ", " to ", "divide by ") ||
		slices.ContainsFunc(counted, func(noun string) bool { return strings.HasPrefix(after, noun) })
}

func endsWith(text string, ends ...string) bool {
	return slices.ContainsFunc(ends, func(end string) bool { return strings.HasSuffix(text, end) })
}

// replace puts a mark in place of the parts of text, which may overlap.
func replace(text string, parts []part, mark string) string {
	slices.SortFunc(parts, func(a, b part) int { return a.start - b.start })
	var out strings.Builder
	at := 0
	for _, p := range parts {
		if p.start >= at {
			out.WriteString(text[at:p.start] + mark)
		}
		at = max(at, p.end)
	}
	return out.String() + text[at:]
}

// HideCells returns a message about a table without its cells, if it names a column that looks secret.
func HideCells(message string) string {
	isSecretColumn := func(v *shown) bool {
		return v.isColumn(message) && wording.LooksSecret(message[v.start:v.end])
	}
	if !strings.Contains(message, `column "`) || !slices.ContainsFunc(valuesIn(message), isSecretColumn) {
		return message
	}
	return replace(message, cellsIn(message), wording.Hidden)
}

func (v *shown) isColumn(message string) bool {
	return v.isQuoted && endsWith(message[:v.start], "column ", "--text ", "--number ")
}

// cellsIn returns where a message about a column has its cells: in quotes, or as the value of --missing.
func cellsIn(message string) (cells []part) {
	for _, v := range valuesIn(message) {
		if v.isQuoted && !v.isColumn(message) {
			cells = append(cells, v.part)
		}
	}
	at := 0
	for piece := range strings.SplitAfterSeq(message, "--missing") {
		if at > 0 && len(piece) > 1 {
			cells = append(cells, part{at + 1, at + 1 + strings.IndexAny(piece[1:]+" ", " ,;)")})
		}
		at += len(piece)
	}
	return cells
}
