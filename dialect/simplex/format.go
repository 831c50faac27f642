package simplex

import (
	"github.com/sscript-lang/sscript/internal/formula"
	"github.com/sscript-lang/sscript/internal/pretty"
	"github.com/sscript-lang/sscript/internal/reformat"
)

func exprFormatter(limits Limits) reformat.Formatter[expr] {
	return formula.Formatter(limits, parseExpr, scanExpr, layOutLiteral)
}

func templateFormatter(limits Limits) reformat.Formatter[expr] {
	f := formula.Formatter(limits, parseTemplate, scanTemplate, layOutLiteral)
	f.Write = func(w *pretty.Writer, root expr) {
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
