package yasl

import (
	"slices"

	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/source"
)

// A reader parses a file one top-level statement at a time, so that it reports every broken one.
type reader struct {
	*syntax.Reader
	rest    []line // those after the current statement
	defined map[string]source.Span
}

// parse returns the tree of the statements that have no error.
func parse(r *syntax.Reader) *Tree { return parseLines(r, scan(r)) }

func parseLines(file *syntax.Reader, lines []line) *Tree {
	r := reader{Reader: file, defined: map[string]source.Span{}}
	tree := &Tree{Comments: r.Comments}
	for r.rest = lines; len(r.rest) > 0 && !r.Full(); {
		n := extent(r.rest)
		statement := r.rest[:n]
		r.rest = r.rest[n:]
		s := r.statement(statement, lines[0].indent())
		if s != nil {
			tree.Body = extend(tree.Body, s)
		} else if (statement[0].opensBlock() || n > 1) && len(r.rest) > 0 && r.rest[0].isEnd() {
			r.rest = r.rest[1:] // it belongs to the block that was reported
		}
	}
	return tree
}

// statement parses a top-level statement, or reports its first error and returns nil.
// Outermost is the indentation of the file's first line.
func (r *reader) statement(lines []line, outermost int) stmt {
	laid, ok := layOut(r.Reader, lines, outermost)
	if !ok || slices.ContainsFunc(lines, func(l line) bool { return l.broken }) {
		return nil
	}
	rule, stuck := parser().Parse(r.Context, laid.tokens)
	switch {
	case stuck == nil:
		return (&lowerer{reader: r, Cursor: syntax.Cursor{Tokens: laid.tokens, Context: r.Context}}).top(rule)
	case stuck.TooLong:
		r.RefuseTooLong(lines[0].tokens[0].Span)
	default:
		r.explain(lines, laid, stuck.At)
	}
	return nil
}

func (l line) isEnd() bool { return l.tokens[0].Text == "end" }
