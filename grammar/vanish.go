package grammar

import (
	"strings"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/source"
)

// text makes the node for the text at span, without the blanks and line ends that the tags on either side remove.
func (l *lowerer) text(span source.Span) *ast.Text {
	for len(l.tags) > 1 && l.tags[1].Open.Start < span.Start {
		l.tags = l.tags[1:]
	}
	kept := span
	for _, t := range l.tags[:min(2, len(l.tags))] {
		switch gone := vanishing(l.File, t, l.newline); {
		case t.Close.End == span.Start:
			kept.Start = gone.End
		case t.Open.Start == span.End:
			kept.End = gone.Start
		}
	}
	return &ast.Text{At: span, Value: l.File.Slice(kept)}
}

// vanishing returns the span of a tag with the white space that it removes: its whole line if it
// is quiet and stands alone there, or the rest of its line if it ends in -}.
func vanishing(f *source.File, t ast.Tag, newline string) source.Span {
	gone := t.Open.To(t.Close)
	if !t.Quiet {
		return gone
	}
	text := f.Text()
	rest := strings.TrimLeft(text[gone.End:], " \t")
	switch {
	case strings.HasPrefix(rest, newline):
		rest = rest[1:]
	case strings.HasPrefix(rest, "\r\n"):
		rest = rest[2:]
	case rest != "":
		return gone
	}
	lineEnd := source.Pos(len(text) - len(rest))
	before := strings.TrimRight(text[f.Start():gone.Start], " \t")
	switch {
	case before == "" || strings.HasSuffix(before, newline):
		return source.Span{Start: f.Start() + source.Pos(len(before)), End: lineEnd}
	case t.Trim:
		gone.End = lineEnd
	}
	return gone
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
