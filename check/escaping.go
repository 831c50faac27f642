package check

import (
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
	case mode == escape.HTML:
		c.html()
	case mode != escape.None:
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

func (c *checker) html() {
	for hole, place := range escape.Places(c.tree) {
		text := c.flow.Holes[hole]
		if text&infer.Markup != 0 {
			text &^= infer.Phrase // it has become part of the markup
		}
		if place.WordsOnly() && text&(infer.Free|infer.Encoded|infer.Phrase) != 0 {
			c.Add(ruleUnescaped, hole.X.Span(), "%s may be more than a plain word, and stands %s; %s", c.shown(hole.X), place, place.Rule())
		}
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
		case text&infer.Encoded != 0 && quoted:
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
		if call, ok := n.Suffixes[0].(*ast.Call); ok && len(n.Suffixes) == 1 && c.names.Function(call.Name.Name).Has((*builtin.Func).KeepsMarkup) {
			c.writtenBlocks(n.X, f)
		}
	}
}
