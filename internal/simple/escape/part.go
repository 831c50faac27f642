package escape

import (
	"fmt"
	"slices"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/source"
)

// part follows a definition or a block. It is read from the place text, wherever it stands,
// and its own text does not count for what is around it.
func (w *walker) part(block *ast.BlockExpr) {
	around, fork := w.now, w.fork
	w.now = pages{{xml: around[0].xml}}
	if !w.parted[block] { // a loop around it cannot change how it is read
		w.parted[block] = true
		w.expr(block.Body, nil)
		w.faults = append(w.faults, w.mustEndInText(block.EndAt, "a function or a block")...)
	}
	w.now, w.fork = around, fork
}

// mustEndInText returns the fault of HTML that ends at the present place, if that is not text.
func (w *walker) mustEndInText(at source.Span, what string) source.ErrorList {
	i := slices.IndexFunc(w.now, func(p page) bool { return !p.xml && p.state != text })
	if i < 0 {
		return nil
	}
	return source.ErrorList{{
		File: w.file, Span: at, Rule: ruleUnescaped,
		Message: fmt.Sprintf("in HTML %s must end in text, but this one ends inside %s; close it here, "+
			"and pass what goes inside it as an argument or a block", what, w.now[i].open()),
	}}
}

// ruleUnescaped is the checker's rule for faults of escaping.
const ruleUnescaped = "unescaped"

// open names what is not closed yet.
func (p *page) open() string {
	switch p.state {
	case rawText:
		return "<" + p.element.String() + ">"
	case comment, bogusComment, declaration:
		return "a comment"
	}
	return "a tag"
}

// Faults returns why the template is refused before a run: a part of it, or all of it if it is included, does
// not end in text, or a hole has taken the braces of a command of LaTeX.
func (p *Places) Faults(isIncluded bool) source.ErrorList {
	if isIncluded {
		return slices.Concat(p.faults, p.unfinishedFile)
	}
	return p.faults
}
