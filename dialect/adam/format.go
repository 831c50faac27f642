package adam

import (
	"context"

	"github.com/sscript-lang/sscript/dialect/internal/formula"
	"github.com/sscript-lang/sscript/internal/layout"
)

func formatter(ctx context.Context, limits Limits) layout.Formatter[*Tree] {
	style := layout.Style{Width: 100, Indent: "  ", Joins: layout.NumberTakesDot}
	return layout.NewFormatter(ctx, style, limits, scan, parse, func(w *layout.Writer, tree *Tree) {
		formula.Printer{Writer: w, Own: layOut}.Whole(tree.root)
	})
}

func layOut(p formula.Printer, x expr) {
	switch n := x.(type) {
	case *call:
		p.Token()
		if n.Named != nil {
			p.Expr(n.Named)
		} else {
			p.Arguments(n.Args)
		}
	case *conditional:
		layOutLadder(p, n)
	}
}

// layOutLadder writes a chain such as "a ? b : c ? d : e" with a line for each branch, unless all fit
// on one.
func layOutLadder(p formula.Printer, n *conditional) {
	colon := func() {
		p.Gap(layout.Line)
		p.Word()
	}
	p.Construct(func() {
		for i, b := range n.Branches {
			if i == 0 {
				p.Expr(b.If)
			}
			p.Indent(func() {
				if i > 0 {
					colon()
					p.Expr(b.If)
				}
				p.Operator(layout.Space)
				p.Expr(b.Then)
			})
		}
		p.Indent(func() {
			colon()
			p.Expr(n.Else)
		})
	})
}
