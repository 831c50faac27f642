package escape

import (
	"fmt"
	"slices"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/source"
)

// part follows the body of a definition or a block, or captured text. It may be written anywhere, so it is read
// as the start of a file is, and its own text does not count for what is around it.
func (w *walker) part(body ast.Expr, end source.Span, what string) {
	if w.parted[body] { // a loop around it cannot change how it is read
		return
	}
	around, fork := w.now, w.fork
	w.now = pages{w.Mode.firstPage()}
	if block, ok := body.(*ast.TextBlock); ok {
		w.items(block.Items)
	} else {
		w.expr(body, nil)
	}
	w.faults = append(w.faults, w.mustEndInText(end, what)...)
	w.now, w.fork, w.parted[body] = around, fork, true
}

// mustEndInText returns the fault of HTML that ends at the present place, if that is not text,
// or of code that ends between quotes.
func (w *walker) mustEndInText(at source.Span, what string) source.ErrorList {
	for _, p := range w.now {
		var fault string
		switch {
		case w.Mode.IsCode() && p.place("").has(scriptString|styleString):
			fault = fmt.Sprintf("in a %s %s must end in code, but this one ends inside a string", w.Mode, what)
		case w.Mode == HTML && p.state != text:
			fault = fmt.Sprintf("in HTML %s must end in text, but this one ends inside %s", what, p.open())
		default:
			continue
		}
		const advice = "; close it here, and pass what goes inside it as an argument or a block"
		return source.ErrorList{{File: w.file, Span: at, Rule: ruleUnescaped, Message: fault + advice}}
	}
	return nil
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
