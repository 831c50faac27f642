package structured

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/sscript-lang/sscript/cmd/internal/files"
	"github.com/sscript-lang/sscript/internal/host/secret"
	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

// A passage is some whole lines of a file: one line of JSON Lines, and all of any other file.
type passage struct {
	name, text string
	firstLine  int
}

func (p passage) lineAt(offset int) int { return p.firstLine + strings.Count(p.text[:offset], "\n") }

// errorAt returns an error about the bytes from start up to end. It shows no secret that is on their line.
func (p passage) errorAt(start, end int, format string, args ...any) *files.Error {
	line, lineStart := secret.LineAt(p.text, start), strings.LastIndexByte(p.text[:start], '\n')+1
	for i, arg := range args {
		if piece, ok := arg.(string); ok && line.Hides(piece, start-lineStart, end-lineStart) {
			args[i] = wording.Hidden
		}
	}
	e := files.Errorf(p.name, p.lineAt(start), format, args...)
	e.Column = utf8.RuneCountInString(p.text[lineStart:start]) + 1

	// The rest of the file may not be in memory, so the line is shown as a file of its own, and renumbered.
	at := span(line.Place(start-lineStart, false), line.Place(end-lineStart, true))
	alone := source.Diagnostic{File: source.NewFile(p.name, line.Text), Span: at}
	shown, carets, _ := strings.Cut(alone.Excerpt(), "\n")
	number := strconv.Itoa(e.Line)
	e.Excerpt = strings.Replace(shown, "1", number, 1) + "\n" + strings.Repeat(" ", len(number)-1) + carets
	return e
}

// noBreakSpace comes with text copied from a web page, and cannot be told from a space by eye.
const noBreakSpace = "\u00a0"

func (p passage) falseSpace(at int) *files.Error {
	return p.errorAt(at, at,
		"this is a no-break space, as text copied from a web page has; type an ordinary space in its place")
}

const deepest = 200

func (p passage) tooDeep(at int) *files.Error {
	return p.errorAt(at, at, "the data is nested more than %d levels deep", deepest)
}

func (p passage) givenTwice(at source.Span, key string, firstLine int) *files.Error {
	return p.errorAt(int(at.Start), int(at.End),
		"the key %s is given twice; the first is on line %d", wording.Quote(key), firstLine)
}

// advice is a parser's messages in a user's words. The first row that fits counts, and the last has no words.
type advice []struct {
	words   string // of which the parser's message has one; "|" stands between them
	message string
}

func (rows advice) on(problem string) string {
	for _, row := range rows {
		for words := range strings.SplitSeq(row.words, "|") {
			if strings.Contains(problem, words) {
				return row.message
			}
		}
	}
	return problem
}

// badEscape is the advice for YAML and TOML, where a Windows path is the usual cause.
const badEscape = `in double quotes, a backslash starts an escape; write it as \\, or use single quotes`
