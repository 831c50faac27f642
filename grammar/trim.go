package grammar

import (
	"slices"
	"sort"
	"strings"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/node"
	"github.com/sscript-lang/sscript/source"
)

// This file works out which blanks and line ends vanish with the tags beside them.

// tagAround returns the tag that a place is in, or else the last one before it.
func (l *lowerer) tagAround(at source.Pos) ast.Tag {
	i := sort.Search(len(l.tags), func(i int) bool { return l.tags[i].Open.Start > at })
	return l.tags[max(i-1, 0)]
}

// lineOf returns t with the blanks and the line end after it, if nothing else follows it on its line.
// If nothing stands before it either, it is alone, and the span has the blanks before it too.
func (l *lowerer) lineOf(t ast.Tag) (line source.Span, alone bool) {
	line = t.Open.To(t.Close)
	text, start := l.File.Text(), l.File.Start()
	rest := strings.TrimLeft(text[line.End:], " \t")
	switch {
	case strings.HasPrefix(rest, l.newline):
		rest = rest[1:]
	case strings.HasPrefix(rest, "\r\n"):
		rest = rest[2:]
	case rest != "":
		return line, false
	}
	line.End = source.Pos(len(text) - len(rest))
	before := strings.TrimRight(text[start:line.Start], " \t")
	alone = before == "" || strings.HasSuffix(before, l.newline)
	if alone {
		line.Start = start + source.Pos(len(before))
	}
	return line, alone
}

// vanishing returns the span of a tag with the blanks and the line end that vanish with it.
func (l *lowerer) vanishing(t ast.Tag) source.Span {
	if t.Quiet {
		if line, alone := l.lineOf(t); alone || t.Trim {
			return line
		}
	}
	return t.Open.To(t.Close)
}

// claim returns the span of a hole with the blanks and line ends that vanish with it.
// A call alone on its line keeps those in the hole, as they are written only if the call writes something.
func (l *lowerer) claim(h *ast.Hole) source.Span {
	first, last := l.tagAround(h.At.Start), l.tagAround(h.At.End-1)
	whole := ast.Tag{Open: first.Open, Close: last.Close, Trim: last.Trim, Quiet: true}
	switch {
	case h.X != nil && onlyDeclares(h.X):
		return l.vanishing(whole)
	case !node.Is[*ast.CallExpr](h.X):
		return l.vanishing(first).To(l.vanishing(last))
	case whole.Trim:
		return l.vanishing(whole)
	}
	line, alone := l.lineOf(whole)
	if !alone || l.isFromGo && first == last { // In Go a call without a block is a hole like any other.
		return h.At
	}
	h.Line = &ast.Line{
		Indent: l.File.Slice(source.Span{Start: line.Start, End: h.At.Start}),
		End:    l.File.Slice(source.Span{Start: h.At.End, End: line.End}),
	}
	return line
}

// onlyDeclares reports whether x has nothing but definitions and imports.
func onlyDeclares(x ast.Expr) bool {
	return !slices.ContainsFunc(node.Statements(x), func(x ast.Expr) bool { return !node.IsDeclaration(x) })
}

// newline returns the character that ends a line of text: LF, or CR in a file whose text has no LF.
func (r *reader) newline() string {
	for _, t := range r.Tokens {
		if t.Kind == kindText && strings.Contains(r.File.Slice(t.Span), "\n") {
			return "\n"
		}
	}
	return "\r"
}
