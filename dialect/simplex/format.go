package simplex

import (
	"context"

	"github.com/sscript-lang/sscript/dialect/internal/formula"
	"github.com/sscript-lang/sscript/internal/layout"
)

var style = layout.Style{Width: 100, Indent: "  "}

func exprFormatter(ctx context.Context, limits Limits) layout.Formatter[*Tree] {
	return layout.NewFormatter(ctx, style, limits, scanExpr, parseExpr, func(w *layout.Writer, tree *Tree) {
		formula.Printer{Writer: w}.Whole(tree.root)
	})
}

func templateFormatter(ctx context.Context, limits Limits) layout.Formatter[*Tree] {
	return layout.NewFormatter(ctx, style, limits, scanTemplate, parseTemplate, func(w *layout.Writer, tree *Tree) {
		for _, piece := range tree.root.(*template).Pieces {
			if piece.X == nil {
				w.Text()
			} else {
				w.Hole(func() { formula.Printer{Writer: w}.Expr(piece.X) })
			}
		}
	})
}
