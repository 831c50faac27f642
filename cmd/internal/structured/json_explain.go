package structured

import (
	"encoding/json"
	"errors"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/sscript-lang/sscript/cmd/internal/datafile"
	"github.com/sscript-lang/sscript/cmd/internal/files"
	"github.com/sscript-lang/sscript/internal/wording"
)

// explainJSON says what is wrong with invalid JSON, and what to write in its place.
func explainJSON(doc passage, data []byte) *files.Error {
	// A control character is appended, so that text which ends too early also gives an error with an
	// offset.
	syntax, _ := errors.AsType[*json.SyntaxError](json.Unmarshal(append(data, 0), new(json.RawMessage)))
	at, problem := int(syntax.Offset)-1, syntax.Error()
	has := func(words string) bool { return strings.Contains(problem, words) }
	before, rest := strings.TrimRight(doc.text[:at], " \t\n"), doc.text[at:]
	c, size := utf8.DecodeRuneInString(rest)
	here := func(message string) *files.Error { return doc.errorAt(at, at+size, "%s", message) }

	switch {
	case has("max depth"):
		return doc.tooDeep(at)
	case before == "" && rest == "":
		return files.Errorf(doc.name, 0, "the file is empty; JSON with no data is {} or []")
	case has("in string literal") && (rest == "" || c == '\n'):
		return here(`this string has no closing "; write a line end inside a string as \n`)
	case has("in string literal"):
		return here(`a string cannot hold a tab or other control character; write a tab as \t`)
	case has("escape"):
		return here(`this is not an escape that JSON has; write a backslash itself as \\`)
	case rest == "":
		return doc.errorAt(len(before), len(before),
			"the JSON ends too early: a value, a closing ] or a closing } is missing")
	case has("in literal"), has("beginning of") && unicode.IsLetter(c):
		notInWord := func(c rune) bool { return !datafile.InName(c) }
		start := len(strings.TrimRightFunc(doc.text[:at], datafile.InName))
		end := at + strings.IndexFunc(rest+" ", notInWord)
		if start == 0 {
			return doc.errorAt(start, end,
				"this is not JSON; if the data has another format, give --data-format with %s", datafile.FormatNames)
		}
		return doc.errorAt(start, end,
			"%s needs double quotes around it; the only bare words in JSON are true, false and null",
			wording.Quote(doc.text[start:end]))
	case has("numeric literal"):
		return here("this number needs a digit here; if it is text, put double quotes around it")
	case c == '/' || c == '#':
		return here("JSON has no comments; take this one out, or use YAML or TOML")
	case strings.ContainsRune("'“”„‘’", c):
		return here(`JSON needs straight double quotes (") around its strings and keys`)
	case (c == ']' || c == '}') && strings.HasSuffix(before, ","):
		return doc.errorAt(len(before)-1, len(before), "JSON allows no comma before %c; take it out", c)
	case unicode.IsDigit(c) && strings.HasSuffix(doc.text[:at], "0"):
		return doc.errorAt(at-1, at,
			"a number in JSON cannot start with 0; put double quotes around it to keep it as text")
	case strings.HasPrefix(rest, noBreakSpace):
		return doc.falseSpace(at)
	case !unicode.IsGraphic(c) || unicode.IsSpace(c):
		return doc.errorAt(at, at+size, "the invisible character %U cannot stand here; take it out", c)
	case has("after top-level value") && (c == '{' || c == '['):
		return here("a second value starts here; for a file with one value on each line, give --data-format jsonl")
	}
	return here(jsonAdvice.on(problem))
}

var jsonAdvice = advice{
	{"after top-level value", "the JSON value is complete, but more follows it"},
	{"after object key:value pair", "a comma or } is missing before this"},
	{"after array element", "a comma or ] is missing before this"},
	{"after object key", "a colon is missing after the key"},
	{"object key", "a key in double quotes is missing here"},
	{"", "a value is missing here"},
}
