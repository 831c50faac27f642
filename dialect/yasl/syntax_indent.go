package yasl

import (
	"strings"

	"github.com/sscript-lang/sscript/internal/budget"
	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/source"
)

// A level is an open depth of indentation.
type level struct {
	indent int
	depth  int // of nesting, for the limit: a block is one deeper, and so is each further clause of a loop
}

// An indentation is lines as the grammar sees them, with NL, INDENT and DEDENT.
type indentation struct {
	tokens []syntax.Token
	starts []int // for each line, the index of its first token
}

// layOut returns the tokens of a top-level statement, or reports the first line whose indentation is
// wrong or that nests too deeply. Outermost is the indentation of the file's first line.
func layOut(r *syntax.Reader, lines []line, outermost int) (out indentation, ok bool) {
	open, inner, end := []level{{outermost, 0}}, 0, source.Pos(0)
	mark := func(kind syntax.Kind, at source.Pos) {
		out.tokens = append(out.tokens, syntax.Token{Kind: kind, Span: syntax.SpanOf(at, 0)})
	}
	dedent := func(to int) {
		for len(open) > 1 && to < open[len(open)-1].indent {
			open = open[:len(open)-1]
			mark(tokDedent, end)
		}
	}
	for _, l := range lines {
		if strings.Contains(r.File.Slice(l.margin), "\t") {
			r.Add(l.margin, "this line is indented with a tab; use spaces")
			return out, false
		}
		if l.indent() > open[len(open)-1].indent {
			open = append(open, level{l.indent(), inner})
			mark(tokIndent, l.margin.End)
		}
		dedent(l.indent())
		here := open[len(open)-1]
		if l.indent() != here.indent {
			r.Add(l.tokens[0].Span, "the indentation of this line matches that of no open block above it")
			return out, false
		}
		clauses, ok := bounded(r, l, here.depth)
		if !ok {
			return out, false
		}
		inner, end = here.depth+clauses+1, l.tokens[len(l.tokens)-1].Span.End
		out.starts = append(out.starts, len(out.tokens))
		out.tokens = append(out.tokens, l.tokens...)
		mark(tokNL, end)
	}
	dedent(outermost)
	return out, true
}

// bounded refuses a line that nests too deeply, given the depth of its block. It counts the ; between clauses.
func bounded(r *syntax.Reader, l line, depth int) (clauses int, ok bool) {
	var (
		nesting syntax.Nesting
		prev    syntax.Token
	)
	for _, t := range l.tokens {
		goesOn := t.Kind == tokIdx || t.Is(".", ".[]", "{")
		if (endsValue(prev) || prev.Text == "}") && !goesOn {
			nesting.Separate() // the operand of every waiting minus sign is over
		}
		switch {
		case t.Kind == tokNeg:
			nesting.Wait(1)
		case opens(t):
			nesting.Open()
		case closes(t):
			nesting.Close()
		case t.Text == ";" && nesting.Depth() == 0:
			clauses++
		}
		prev = t
		if depth+clauses+nesting.Depth() > r.Limits.Nesting {
			r.Refuse(t.Span, budget.NestingError(r.Limits))
			return 0, false
		}
	}
	return clauses, true
}

func opens(t syntax.Token) bool  { return t.Opens() || t.Text == "<" }
func closes(t syntax.Token) bool { return t.Closes() || t.Text == ">" }

// extent returns how many lines the statement at lines[0] has: its own, and the deeper ones after it.
func extent(lines []line) int {
	n := 1
	for n < len(lines) && lines[n].indent() > lines[0].indent() {
		n++
	}
	return n
}
