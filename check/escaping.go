package check

import (
	"fmt"
	"slices"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/lint"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/escape"
	"github.com/sscript-lang/sscript/internal/simple/infer"
)

// escaping finds holes that may write a string which their place cannot take.
func (c *checker) escaping() {
	if !lint.On(c.Config, ruleUnescaped) {
		return
	}
	switch mode, extension := c.mode(), escape.Extension(c.File.Name()); {
	case mode != escape.None:
		c.placed()
		c.escapedTwice()
	case c.Config.Escape == "" && (extension == ".xhtml" || extension == ".rss" || extension == ".atom"):
		c.modeless(extension)
	case extension == ".json":
		c.encoded(c.tree.Items, builtin.JSON, &jsonQuotes{})
	case extension == ".csv":
		c.encoded(c.tree.Items, builtin.CSV, &csvQuotes{})
	case extension == ".sh":
		c.encoded(c.tree.Items, builtin.Shell, &shellQuotes{})
	}
}

// mode returns the escape mode that the template is run with.
func (c *checker) mode() escape.Mode {
	if named := escape.Mode(c.Config.Escape); named.Check() == nil {
		return named
	}
	return escape.ForName(c.File.Name())
}

// placed checks each hole against its place in a document.
func (c *checker) placed() {
	for fork := range c.places.Forks {
		c.Add(ruleUnescaped, fork.Branches[0].IfAt, "the branches of this if end in different places of the document, so what follows must keep the rules of all; "+
			"close each tag, quote and comment in the branch that opens it")
	}
	for hole, text := range c.flow.Holes {
		if _, isBrace := escape.Brace(hole); !isBrace {
			if fault := misplaced(text, c.places.Of(hole)); fault != "" {
				c.Add(ruleUnescaped, hole.X.Span(), "%s %s", c.shown(hole.X), fault)
			}
		}
	}
}

// misplaced says what is wrong with writing strings of the given sorts at a place, or is "".
func misplaced(text infer.Text, place escape.Place) string {
	if text&infer.Markup != 0 || place.InStyle() {
		text &^= infer.Phrase // the author has spelt it out for this place
	}
	if place.TakesJSON() {
		text &^= infer.JSON
	}
	switch {
	case text&infer.Trusted != 0 && place.InScriptString():
		return fmt.Sprintf("is not escaped, and stands %s, where it can end the string and run as code; write the value alone, without raw() or json()", place)
	case text&infer.Trusted != 0 && place.InHandler():
		return fmt.Sprintf("is not escaped, and stands %s, where it can end the value and run as code; write .json() after it, without raw()", place)
	case text&infer.Captured&^infer.MadeAt(place) != 0:
		return fmt.Sprintf("is text that was escaped for another kind of place, and is written as it is %s; write the text here, or capture it in such a place", place)
	case text&(infer.Data|infer.Phrase) != 0 && (place.WordsOnly() || place.InStyle()):
		return fmt.Sprintf("may be more than a plain word, and stands %s; %s", place, place.Rule())
	case text&infer.Data != 0 && place.InParameter():
		return fmt.Sprintf("stands %s, where a + in it reads as a blank and %%41 as A; write .url() after it", place)
	}
	return ""
}

// escapedTwice finds functions that make a plain string of markup, unless raw() makes markup of it again.
func (c *checker) escapedTwice() {
	ast.Inspect(c.tree, func(n ast.Node) bool {
		if chain, ok := n.(*ast.PostfixExpr); ok {
			for _, suffix := range slices.Backward(chain.Suffixes) {
				call, _ := suffix.(*ast.Call)
				if call != nil && c.names.Callee(call.Name).Has(func(f *builtin.Func) bool { return f.Text == builtin.Unescaped || f.Result == builtin.Number }) {
					break
				}
				if c.flow.Unmarked[call] {
					c.Add(ruleUnescaped, call.Name.At, "%s() makes a plain string of markup, which is escaped twice when it is written; "+
						"call it on the values before they go into the text", call.Name.Name)
				}
			}
		}
		return true
	})
}

// modeless warns once, at the first string, that a kind of XML gets no escaping from its name.
func (c *checker) modeless(extension string) {
	var first *ast.Hole
	for hole, text := range c.flow.Holes {
		if text&infer.Data != 0 && (first == nil || hole.At.Start < first.At.Start) {
			first = hole
		}
	}
	mode := escape.XML
	if extension == ".xhtml" {
		mode = escape.HTML
	}
	if first != nil {
		c.Add(ruleUnescaped, first.X.Span(), "%s is not escaped, as %s picks no escape mode; give --escape %s to sscript and to sscript-vet", c.shown(first.X), extension, mode)
	}
}

// encoded checks the holes among items that are written out, in a format whose strings go through a function.
// It returns how the quotes stand after them.
func (c *checker) encoded(items []ast.Item, format builtin.Format, quotes quoting) quoting {
	function := format.Encoder() + "()"
	for _, item := range items {
		hole, ok := item.(*ast.Hole)
		if !ok {
			quotes.read(item.(*ast.Text).Value)
			continue
		}
		text, quoted := c.flow.Holes[hole], quotes.inside()
		before := quotes // each block is written in place of the others
		c.writtenBlocks(hole.X, func(block *ast.TextBlock) {
			text &^= infer.Filled // its own holes are reported
			quotes = c.encoded(block.Items, format, before.clone())
		})
		switch free := text&(infer.Free|infer.Filled) != 0; {
		case free && quoted:
			c.Add(ruleUnescaped, hole.X.Span(), "%s may be any string, which can break out of these quotes in %s; "+
				"write .%s after it, outside the quotes", c.shown(hole.X), format, function)
		case free:
			c.Add(ruleUnescaped, hole.X.Span(), "%s may be any string, which is not safe in %s; write .%s after it", c.shown(hole.X), format, function)
		case text&(infer.Encoded|infer.JSON) != 0 && quoted:
			c.Add(ruleUnescaped, hole.X.Span(), "%s brings its own quotes, which clash with those around this hole; move it outside them", function)
		}
	}
	return quotes
}

// writtenBlocks calls f, in order, for each text block that writing the value of x writes as it is.
func (c *checker) writtenBlocks(x ast.Expr, f func(*ast.TextBlock)) {
	switch n := x.(type) {
	case *ast.TextBlock:
		f(n)
	case *ast.ParenExpr:
		c.writtenBlocks(n.X, f)
	case *ast.SeqExpr:
		c.writtenBlocks(n.List[len(n.List)-1], f)
	case *ast.ForExpr:
		c.writtenBlocks(n.Body, f)
	case *ast.WhileExpr:
		if block, ok := n.Body.(*ast.TextBlock); ok {
			f(block)
		}
	case *ast.IfExpr:
		for _, b := range n.Branches {
			c.writtenBlocks(b.Body, f)
		}
		c.writtenBlocks(n.Else, f)
	case *ast.PostfixExpr: // (for … do}…{end).join(",")
		if call, ok := n.Suffixes[0].(*ast.Call); ok && len(n.Suffixes) == 1 && c.names.Callee(call.Name).Has((*builtin.Func).KeepsMarkup) {
			c.writtenBlocks(n.X, f)
		}
	}
}
