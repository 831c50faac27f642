package simplex

import (
	"github.com/sscript-lang/sscript/dialect/internal/formula"
	"github.com/sscript-lang/sscript/internal/layout"
)

func exprFormatter(limits Limits) layout.Formatter[expr] {
	return formula.Formatter(limits, parseExpr, scanExpr, layOutLiteral)
}

func templateFormatter(limits Limits) layout.Formatter[expr] {
	f := formula.Formatter(limits, parseTemplate, scanTemplate, layOutLiteral)
	f.Write = func(w *layout.Writer, root expr) {
		for _, piece := range root.(*template).Pieces {
			if piece.X == nil {
				w.Text()
			} else {
				w.Hole(func() { formula.Printer{Writer: w, Own: layOutLiteral}.Expr(piece.X) })
			}
		}
	}
	return f
}

func layOutLiteral(p formula.Printer, _ expr) { p.Token() }
