package escape

import (
	"slices"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/node"
)

// raw() says that the author trusts a text, which says nothing about the data that its holes have written.
// Where it is known before the run which text that is, the text is read at the place of the raw().
// Any other has had its data escaped for HTML's text, and is refused where that is not enough.

// beforeRaw returns what x calls raw() on, or nil if x is no such call.
func beforeRaw(x ast.Expr) ast.Expr {
	if !endsInCall(x, "raw") {
		return nil
	}
	return node.Receiver(x.(*ast.PostfixExpr))
}

func endsInCall(x ast.Expr, name string) bool {
	postfix, ok := x.(*ast.PostfixExpr)
	if !ok {
		return false
	}
	call, ok := postfix.Suffixes[len(postfix.Suffixes)-1].(*ast.Call)
	return ok && call.Name.Name == name
}

// rawLiteral returns the text of an expression such as "{".raw(), which is as good as the template's own.
func rawLiteral(x ast.Expr) (text string, ok bool) {
	s, ok := beforeRaw(x).(*ast.StringLit)
	if !ok {
		return "", false
	}
	return s.Value, true
}

// rawText returns the text that is read in place of x, if x gives one to raw() in code or in a tag; else nil.
func (w *walker) rawText(x ast.Expr, out *output) ast.Expr {
	text := beforeRaw(x)
	if text == nil || out == nil {
		return nil
	}
	if moved := w.moved[text]; moved != nil {
		return moved
	}
	if place, _ := w.now.place(out.next); !place.TakesJSON() && !place.InStyle() && !place.TakesAttributes() {
		return nil
	}
	if name, ok := text.(*ast.Ident); ok {
		w.rawNames[name.Name] = name
	}
	if !w.isMadeInPlace(text) {
		return nil
	}
	return text
}

// findMoved finds the variables among rawNames that get a text once, and are named nowhere else.
// It gives that text for both the assignment and the use.
func (w *walker) findMoved(t *ast.Template) map[ast.Expr]ast.Expr {
	if len(w.rawNames) == 0 {
		return nil
	}
	mentions, assignments := map[string]int{}, map[string]*ast.AssignExpr{}
	ast.Inspect(t, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.Ident:
			mentions[n.Name]++
		case *ast.AssignExpr:
			assignments[n.Name.Name] = n
		}
		return true
	})
	moved := map[ast.Expr]ast.Expr{}
	for name, use := range w.rawNames {
		a := assignments[name]
		if a == nil || mentions[name] != 2 || len(a.Indexes) > 0 || a.Span().End > use.Span().Start {
			continue
		}
		text := a.Value
		if block, ok := text.(*ast.BlockExpr); ok {
			text = block.Body
		}
		if w.isMadeInPlace(text) {
			moved[a], moved[use] = text, text
		}
	}
	return moved
}

// MayWriteData reports whether any hole among items writes more than literals, its own text and json().raw().
func MayWriteData(items []ast.Item) bool {
	return slices.ContainsFunc(items, func(item ast.Item) bool {
		hole, ok := item.(*ast.Hole)
		return ok && mayBeData(hole.X)
	})
}

func mayBeData(x ast.Expr) bool {
	switch x := node.Unparen(x).(type) {
	case nil, *ast.AssignExpr, *ast.DefExpr, *ast.NumberLit:
		return false
	case *ast.TextBlock:
		return MayWriteData(x.Items)
	case *ast.SeqExpr, *ast.ForExpr, *ast.IfExpr:
		return slices.ContainsFunc(node.Ends(x), mayBeData)
	default:
		return !isLiteral(x) && !endsInCall(beforeRaw(x), "json")
	}
}

// quotedAttribute matches an attribute whose value, if it has one, is one that escaped data cannot end.
var quotedAttribute = lazyPattern(`^\s*([\w.:-]+)(="[^"]*"|='[^']*')?\s*`)

// TakesEscaped reports whether html, whose data was escaped for HTML's text, is safe at p as it is.
func (p Place) TakesEscaped(html string) bool {
	switch {
	case p.has(scriptValue | scriptString | styleString | scriptName | handler):
		return false
	case p.where == "inside <script>" && p.has(words): // one of a type such as text/template, which holds HTML
		return true
	case !p.TakesAttributes():
		return p.Refusal(html) == "" && (!p.has(unquoted) || IsWord(html))
	}
	for html != "" {
		match := quotedAttribute().FindStringSubmatch(html)
		if match == nil || !isHarmlessAttribute("", match[1], "") {
			return false
		}
		html = html[len(match[0]):]
	}
	return true
}
