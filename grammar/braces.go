package grammar

import (
	"errors"
	"fmt"
	"regexp"
	"sort"
	"strings"
	"sync"

	"github.com/sscript-lang/sscript/source"
)

// This file tells holes from the braces of CSS, JSON, JavaScript and C, which are meant as text.
// Each of those would give errors of its own and hide the real holes inside it. So a source in which
// one is broken is read a second time with all of them as text, and gets one error for the lot.
// A source without errors never gets here, so a wrong guess cannot change a result.

// firstTextBrace returns the opening brace of the first broken tag that is evidently meant as text.
func (r *reader) firstTextBrace() (brace source.Span, found bool) {
	if r.pair != braces || errors.Is(r.List.Err(), source.ErrLimit) {
		return source.Span{}, false
	}
	for _, d := range r.List {
		i := sort.Search(len(r.tags), func(i int) bool { return r.tags[i].Close.End > d.Span.Start })
		if i == len(r.tags) {
			continue
		}
		// An empty hole alone proves nothing, and has a good message of its own.
		if t := r.tags[i]; t.close > t.open+1 && isTextBrace(r.File.Text(), int(t.Open.Start)) {
			return t.Open, true
		}
	}
	return source.Span{}, false
}

// nextTag returns where the first tag from at on opens, or the end of the file.
func (r *reader) nextTag(at source.Pos) source.Pos {
	text := r.File.Text()
	for r.unclosedTags < mostUnclosedTags {
		i := strings.Index(text[at:], r.pair.Open)
		if i < 0 {
			break
		}
		at += source.Pos(i)
		if !r.skipsText || !isTextBrace(text, int(at)) {
			return at
		}
		r.textBraces++
		at++
	}
	return source.Pos(len(text))
}

func (r *reader) reportTextBraces(first source.Span) {
	others := ""
	switch n := r.textBraces - 1; {
	case n == 1:
		others = ", and so does 1 more in this file"
	case n > 1:
		others = fmt.Sprintf(", and so do %d more in this file", n)
	}
	r.Add(first, "this { starts a hole but looks like CSS, JSON or program code%s%s", others, r.textAdvice())
}

// braceSigns are the patterns that tell a brace of other code from one that opens a hole.
type braceSigns struct {
	member, format, ours, statement, list   *regexp.Regexp // match the text after the brace
	control, block, value, selector, atRule *regexp.Regexp // match the text before it
}

var signs = sync.OnceValue(func() braceSigns {
	return braceSigns{
		// A member is such as color: red.
		member:    regexp.MustCompile(`^((\s|/\*.*?\*/|//.*\n)*("[^"\n]*"|'[^'\n]*'|[-$\pL\d_]+)\s*:\s*[^\s=}]|\s+\{)`),
		format:    regexp.MustCompile(`^\w+:([<>^,][^}]*|[\d.]*[df])\}`), // Python's {price:.2f}
		ours:      regexp.MustCompile(`:=|@\w+\(|\+\+ |\s(then|do)(\s|-?$)|^\s*(end|else|elseif)\b`),
		statement: regexp.MustCompile(`;|^\s*(return|throw|var|let|const)\b|^\s+\w+\(`),
		list:      regexp.MustCompile(`^[^(\["]*,(\s|[^.(\["]*,)|^\s*"[^"]*",\s`), // 1, 2

		control: regexp.MustCompile(`(\b(if|for|while|switch|catch|function[\s\w]*)\s*\(.*\)|\b(import|export|const|let|var)` +
			`|=>|(?m:^)\s*@[a-z].*)\s*$`),
		block: regexp.MustCompile(`(\)|\b(else|try|catch|finally|do)` +
			`|\b(struct|class|enum|union|interface|namespace)\b[\w :,]*)\s*$`),
		value:    regexp.MustCompile(`([=(\[,:{]|\breturn)\s*$`),
		selector: regexp.MustCompile(`(^|\n)[ \t]*([.#][-\w.#:, ]+|[a-z][a-z\d]* )$`),
		atRule:   regexp.MustCompile(`@(media|supports|keyframes|layer|container)\b[^{};\n]*$`),
	}
})

// isTextBrace reports whether the { at text[at] is evidently not meant to open a hole.
func isTextBrace(text string, at int) bool {
	const reach = 200 // bytes on either side, which keeps the time linear
	before, after := text[max(0, at-reach):at], text[at+1:min(len(text), at+reach)]
	s := signs()
	if s.member.MatchString(after) {
		return !s.format.MatchString(after)
	}
	inside, nests := after, false
	if i := strings.IndexAny(after, "{}"); i >= 0 {
		inside, nests = after[:i], after[i] == '{'
	}
	padded := strings.TrimLeft(inside, " \t\r\n") != inside
	endsLine := strings.HasSuffix(before, " ") && strings.IndexAny(inside, "\r\n") == 0
	nestsBlock := nests && strings.IndexAny(after[len(inside)+1:], " \r\n") == 0 && !strings.Contains(inside, `"`)
	switch {
	case s.ours.MatchString(inside):
		return false
	case nests && s.atRule.MatchString(before), endsLine && (nestsBlock || strings.TrimSpace(inside) == ""):
		return true
	case strings.TrimSpace(inside) == "" && !nests:
		return s.block.MatchString(before) || s.value.MatchString(before) ||
			s.control.MatchString(before) || s.selector.MatchString(before)
	case padded && s.control.MatchString(before):
		return true
	case s.list.MatchString(inside):
		return s.value.MatchString(before) || s.block.MatchString(before) || s.control.MatchString(before)
	case s.statement.MatchString(inside), padded && (nests || strings.Contains(inside, "\n")):
		return s.block.MatchString(before) || s.control.MatchString(before)
	}
	return false
}
