package yasl

import (
	"slices"

	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/source"
)

// rereadLimit is how many tokens may be parsed again to find further errors in
// the same statement. It keeps a long function with many errors from taking quadratic time.
const rereadLimit = 100_000

// A reader parses a file one top-level statement at a time, so that it reports every broken one.
type reader struct {
	*syntax.Reader
	rest    []line // those after the current statement
	spare   int    // how much of rereadLimit is left
	defined map[string]source.Span
}

// parse returns the tree of the statements that have no error.
func parse(r *syntax.Reader) *Tree { return parseLines(r, scan(r)) }

func parseLines(file *syntax.Reader, lines []line) *Tree {
	r := reader{Reader: file, spare: rereadLimit, defined: map[string]source.Span{}}
	tree := &Tree{Comments: r.Comments}
	for r.rest = lines; len(r.rest) > 0 && !r.Full(); {
		n := extent(r.rest)
		statement := r.rest[:n]
		r.rest = r.rest[n:]
		var s stmt
		if wellIndented(r.Reader, statement, lines[0].indent()) {
			s = r.statement(statement)
		}
		if _, closing := statement[0].opener(); s != nil {
			tree.Body = extend(tree.Body, s)
		} else if (closing != "" || n > 1) && len(r.rest) > 0 && r.rest[0].isEnd() {
			r.rest = r.rest[1:] // it belongs to the block that was reported
		}
	}
	return tree
}

// statement parses a top-level statement. It reports each broken line, and tries again without it.
func (r *reader) statement(lines []line) stmt {
	for whole := true; ; whole = false {
		if slices.ContainsFunc(lines, isBroken) {
			lines, whole = withoutBroken(lines), false
			if len(lines) == 0 {
				return nil
			}
		}
		laid := layOut(lines)
		if !whole {
			r.spare -= len(laid.tokens)
			if r.spare < 0 {
				return nil
			}
		}
		rule, stuck := parser().Parse(r.Context, laid.tokens)
		switch {
		case stuck == nil:
			return (&lowerer{reader: r, Cursor: syntax.Cursor{Tokens: laid.tokens, Context: r.Context}}).top(rule)
		case stuck.TooLong:
			r.RefuseTooLong(lines[0].tokens[0].Span)
			return nil
		}
		i := r.explain(lines, laid, stuck.At)
		if i < 0 {
			return nil
		}
		lines[i].broken = true
	}
}

func isBroken(l line) bool { return l.broken }

// withoutBroken leaves out each broken line with those under it. It leaves
// nothing if one is an end line, as the rest could then not be read.
func withoutBroken(lines []line) (sound []line) {
	for i := 0; i < len(lines); {
		switch {
		case !lines[i].broken:
			sound = append(sound, lines[i])
			i++
		case lines[i].isEnd():
			return nil
		default:
			i += extent(lines[i:])
		}
	}
	return sound
}

func (l line) isEnd() bool { return l.tokens[0].Text == "end" }
