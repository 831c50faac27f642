package structured

import (
	"strings"

	"github.com/sscript-lang/sscript/cmd/internal/datafile"
	"github.com/sscript-lang/sscript/cmd/internal/files"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

// This file reads .env files. joho/godotenv would drop the $ABC of a password, lose the order
// of the names, and quote the rest of the file in its errors. No message here shows a line.

const blanks = " \t"

func readEnv(doc *Document) (any, error) {
	record := host.NewRecord(nil, nil)
	var spans []source.Span
	for rest := doc.text; ; {
		rest = strings.TrimLeft(rest, blanks+noBreakSpace+"\n\uFEFF")
		if rest == "" {
			doc.keys.note(record.Values, spans)
			return record, nil
		}
		if rest[0] == '#' {
			_, rest, _ = strings.Cut(rest, "\n")
			continue
		}
		at := len(doc.text) - len(rest)
		name, value, after, problem := cutSetting(rest)
		switch i := record.Header.Find(name); {
		case problem != "":
			return nil, files.Errorf(doc.name, doc.lineAt(at), "%s", problem)
		case i < 0:
			record.Set(name, value)
			spans = append(spans, span(at, at))
		case record.Values[i] != value:
			return nil, files.Errorf(doc.name, doc.lineAt(at),
				"the name %s is given twice; the first is on line %d, so take one out, or put # before it",
				wording.Quote(name), doc.lineAt(int(spans[i].Start)))
		}
		rest = after
	}
}

// cutSetting splits text after its first NAME=VALUE, or says what is wrong with that.
func cutSetting(text string) (name, value, rest, problem string) {
	line, rest, _ := strings.Cut(text, "\n")
	before, value, ok := strings.Cut(line, "=")
	words := strings.Fields(before)
	if len(words) == 2 && words[0] == "export" {
		words = words[1:]
	}
	isOdd := func(c rune) bool { return !datafile.InName(c) && c != '.' && c != '-' }
	if !ok || len(words) != 1 || strings.ContainsFunc(words[0], isOdd) {
		return "", "", "", "this line is not NAME=VALUE; start a comment with #, " +
			"and put quotes around a value of several lines"
	}
	start := strings.TrimLeft(value, blanks+noBreakSpace)
	if !strings.HasPrefix(start, `"`) && !strings.HasPrefix(start, "'") {
		value, _, _ = strings.Cut(value, " #")
		value, _, _ = strings.Cut(value, "\t#")
		return words[0], datafile.TrimBlanks(value), rest, ""
	}
	value, rest, ok = cutQuoted(text[len(line)-len(start):])
	after, rest, _ := strings.Cut(rest, "\n")
	after = datafile.TrimBlanks(after)
	if !ok || after != "" && after[0] != '#' {
		problem = "the quote that starts this value must close at its end; " +
			`put double quotes around the whole value, and write one inside it as \"`
	}
	return words[0], value, rest, problem
}

// cutQuoted splits text after the quoted string with which it starts. Only double quotes have escapes.
func cutQuoted(text string) (value, rest string, isClosed bool) {
	if text[0] == '\'' {
		return strings.Cut(text[1:], "'")
	}
	const escapes, meanings = "nrt\"\\$`", "\n\r\t\"\\$`"
	var kept []byte
	for i := 1; i < len(text); i++ {
		c := text[i]
		if c == '"' {
			return string(kept), text[i+1:], true
		}
		if c == '\\' && i+1 < len(text) {
			if k := strings.IndexByte(escapes, text[i+1]); k >= 0 {
				c, i = meanings[k], i+1
			}
		}
		kept = append(kept, c)
	}
	return "", "", false
}
