package yasl

import (
	"context"
	"slices"

	"github.com/sscript-lang/sscript/internal/layout"
	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/source"
)

// A listing is a parsed program with its lines. A statement is never broken, so the formatter lays out
// the lines as they are, and uses the tree only to check the result.
type listing struct {
	tree  *Tree
	lines []line
}

func formatter(ctx context.Context, limits source.Limits) layout.Formatter[listing] {
	hasLines := func(r *syntax.Reader) bool { return len(scan(r)) > 0 }
	list := func(r *syntax.Reader) listing {
		lines := scan(r)
		return listing{parseLines(r, lines), lines}
	}
	style := layout.Style{Indent: "    "}
	return layout.NewFormatter(ctx, style, limits, hasLines, list, func(w *layout.Writer, l listing) {
		w.Program(func() { printer{w}.statements(l.lines) })
	})
}

type printer struct{ *layout.Writer }

// statements writes the lines of a block, or the cases of a select.
func (p printer) statements(lines []line) {
	for len(lines) > 0 {
		p.Align(func() { lines = p.chain(lines) })
		if len(lines) > 0 {
			p.Gap(layout.Hard)
		}
	}
}

// chain writes one statement, or all the neighbouring conditions whose => line up. It returns the lines after them.
func (p printer) chain(lines []line) []line {
	for {
		first, n := lines[0], extent(lines)
		p.line(first)
		if n > 1 {
			p.block(lines[1:n-1], lines[n-1])
		}
		lines = lines[n:]
		goesOn := first.hasAction() && !(first.tokens[0].Is("else") && first.tokens[1].Is("=>"))
		if !goesOn || len(lines) == 0 || !lines[0].hasAction() {
			return lines
		}
		p.Gap(layout.Hard)
	}
}

func (l line) hasAction() bool {
	return slices.ContainsFunc(l.tokens, func(t syntax.Token) bool { return t.Is("=>") })
}

// block writes the lines of a block and its end line, one level deeper.
func (p printer) block(body []line, end line) {
	p.Indent(func() {
		if len(body) > 0 {
			p.Gap(layout.Force)
			p.statements(body)
		}
		if len(body) > 0 && p.Commented() {
			p.Gap(layout.Hard)
		}
		p.Gap(layout.Force)
		p.line(end)
	})
}

func (p printer) line(l line) {
	var prev syntax.Token
	for i, t := range l.tokens {
		if t.Span.Start < prev.Span.End {
			continue // it lies in a hole, which was copied with its string or word
		}
		if t.Is("=>") {
			p.Mark()
		}
		if i > 0 && !touch(prev, t) {
			p.Space()
		}
		p.Token()
		prev = t
	}
}

// touch reports whether two tokens are written without a blank between them.
func touch(left, right syntax.Token) bool {
	return opens(left) || left.Kind == tokNeg || left.Is(".", "..", "...") ||
		closes(right) || right.Kind == tokIdx || right.Is(".", ".[]", "..", "...", ",", ";", ":")
}
