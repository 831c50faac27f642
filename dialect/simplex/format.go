package simplex

import (
	"github.com/sscript-lang/sscript/dialect/internal/formula"
	"github.com/sscript-lang/sscript/internal/layout"
)

var style = layout.Style{Width: 100, Indent: "  "}

func exprFormatter(limits Limits) layout.Formatter[*Tree] {
	return layout.NewFormatter(style, limits, scanExpr, parseExpr, func(w *layout.Writer, tree *Tree) {
		newPrinter(w).Whole(tree.root)
	})
}

func templateFormatter(limits Limits) layout.Formatter[*Tree] {
	return layout.NewFormatter(style, limits, scanTemplate, parseTemplate, func(w *layout.Writer, tree *Tree) {
		for _, piece := range tree.root.(*template).Pieces {
			if piece.X == nil {
				w.Text()
			} else {
				w.Hole(func() { newPrinter(w).Expr(piece.X) })
			}
		}
	})
}

// newPrinter returns the printer for expressions. Each node that is simplex's own is a literal of one token.
func newPrinter(w *layout.Writer) formula.Printer {
	return formula.Printer{Writer: w, Own: func(p formula.Printer, _ expr) { p.Token() }}
}
