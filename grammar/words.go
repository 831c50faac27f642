package grammar

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/lexicon"
	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/source"
)

// This file finds the holes that may be a name with blanks, as the header of a column is: {First Name}, {Address 2}.

// wordsOf returns the words of a tag, which is given with its delimiters. It is nil unless the tag has nothing else,
// and has a letter and a blank. A line end parts two statements, but what the formatter drops
// does not count: a last ";", or a line end after sum.
func wordsOf(file *source.File, tag []syntax.Token) []syntax.Token {
	words := tag[1 : len(tag)-1]
	if len(words) > 0 && is(words[len(words)-1], ";") {
		words = words[:len(words)-1]
	}
	hasLetter, hasBlank := false, false
	for i, t := range words {
		switch {
		case t.Kind == kindName, t.Kind == kindKeyword && lexicon.IsWord(t.Text):
			hasLetter = true
		case t.Kind != kindNumber || strings.HasPrefix(t.Text, "."):
			return nil
		}
		if i == 0 {
			continue
		}
		gap := file.Slice(source.Span{Start: words[i-1].Span.End, End: t.Span.Start})
		if strings.ContainsAny(gap, "\r\n") && !lexicon.IsAggregate(words[i-1].Text) {
			return nil
		}
		hasBlank = hasBlank || gap != ""
	}
	if !hasLetter || !hasBlank {
		return nil
	}
	return words
}

// structures reports whether t is a reserved word of a construct, such as if, in or end.
func structures(t syntax.Token) bool { return t.Kind == kindKeyword && !lexicon.IsAggregate(t.Text) }

// freeReserved makes names of the reserved words in a header that is no expression, such as {Order count}
// or {Date in}. Without a capital at its start, {x in v} or {x end} stays the mistake that it likely is.
func freeReserved(words []syntax.Token) {
	if words == nil {
		return
	}
	isHeader := is(words[len(words)-1], "sum", "count", "average")
	if slices.ContainsFunc(words, structures) {
		initial, _ := utf8.DecodeRuneInString(words[0].Text)
		opens := slices.ContainsFunc(words, func(t syntax.Token) bool { return lexicon.IsOpener(t.Text) })
		isCode := opens && slices.ContainsFunc(words, func(t syntax.Token) bool { return is(t, "then", "do") })
		first := strings.ToLower(words[0].Text)
		isHeader = unicode.IsUpper(initial) && !isCode && (!lexicon.IsReserved(first) || lexicon.IsAggregate(first))
	}
	for i := range words {
		if isHeader && words[i].Kind == kindKeyword {
			words[i].Kind = kindName
		}
	}
}

// nameHole gives a hole its name, if it has words.
func nameHole(h *ast.Hole, words []syntax.Token) {
	if words == nil || slices.ContainsFunc(words, structures) {
		return
	}
	var name strings.Builder
	isExpression := true
	for i, t := range words {
		if i > 0 && words[i-1].Span.End < t.Span.Start {
			name.WriteByte(' ')
		}
		name.WriteString(t.Text)
		isExpression = isExpression && (t.Kind != kindName || !lexicon.IsReserved(t.Text))
	}
	h.Name = &ast.Ident{At: words[0].Span.To(words[len(words)-1].Span), Name: lexicon.Normal(name.String())}
	if !isExpression {
		h.X = h.Name
	}
}
