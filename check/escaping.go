package check

import (
	"fmt"
	"slices"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/lint"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/escape"
	"github.com/sscript-lang/sscript/internal/simple/infer"
	"github.com/sscript-lang/sscript/internal/simple/resolve"
)

// escaping finds holes that may write a string which their place cannot take.
func (c *checker) escaping() {
	if !lint.On(c.Config, ruleUnescaped) {
		return
	}
	switch mode, extension := c.places.Mode, escape.Extension(c.File.Name()); {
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

// placed checks each hole against its place in a document.
func (c *checker) placed() {
	for fork := range c.places.Forks {
		c.Add(ruleUnescaped, fork.Branches[0].IfAt, "the branches of this if end in different places of the document, "+
			"so what follows must keep the rules of all; close each tag, quote and comment in the branch that opens it")
	}
	for _, hole := range c.holes {
		c.poll()
		if _, isBrace := escape.Brace(hole); !isBrace {
			if fault := misplaced(c.flow.Holes[hole], c.places.Of(hole)); fault != "" {
				c.Add(ruleUnescaped, hole.X.Span(), "%s %s%s", c.shown(hole.X), fault, c.unspaced(hole))
			}
		}
	}
}

// unspaced ends the advice to put a function after the value of a hole, if that is a name with blanks.
func (c *checker) unspaced(hole *ast.Hole) string {
	if !c.flow.Named[hole] && hole.X != ast.Expr(hole.Name) {
		return ""
	}
	return fmt.Sprintf("; before a function, write the name as @data()[%q]", hole.Name.Name)
}

// misplaced says what is wrong with writing strings of the given sorts at a place, or is "".
func misplaced(text infer.Text, place escape.Place) string {
	if text&infer.Fragment != 0 && !place.IsText() {
		text = text.Plain()
	}
	if text&infer.Markup != 0 || place.InStyle() {
		text &^= infer.Phrase // the author has written it for this place
	}
	if place.TakesJSON() {
		text &^= infer.JSON
	}
	switch {
	case text&infer.Trusted != 0 && place.InScriptString():
		return fmt.Sprintf("is not escaped, and stands %s, where it can end the string and run as code; "+
			"write the value alone, without raw() or json()", place)
	case text&infer.Trusted != 0 && place.InHandler():
		return fmt.Sprintf("is not escaped, and stands %s, where it can end the value and run as code; "+
			"write .json() after it, without raw()", place)
	case text&infer.Captured&^infer.MadeAt(place) != 0:
		return fmt.Sprintf("is text that was escaped for another kind of place, and is written as it is %s; "+
			"write the text here, or capture it in such a place", place)
	case text&(infer.Data|infer.Phrase) != 0 && (place.WordsOnly() || place.InStyle()):
		return fmt.Sprintf("may be more than a plain word, and stands %s; %s", place, place.Rule())
	case text&infer.Data != 0 && place.InParameter():
		return fmt.Sprintf("stands %s, where a + in it reads as a blank and %%41 as A; write .url() after it", place)
	}
	return ""
}

// escapedTwice finds functions that make a plain string of markup, unless raw() makes markup of it again.
func (c *checker) escapedTwice() {
	isSafe := func(f *builtin.Func) bool { return f.Text == builtin.Unescaped || f.Result == builtin.Number }
	c.inspect(func(n ast.Node) bool {
		if chain, ok := n.(*ast.PostfixExpr); ok {
			for _, suffix := range slices.Backward(chain.Suffixes) {
				call, _ := suffix.(*ast.Call)
				if call != nil && c.names.Callee(call.Name).Has(isSafe) {
					break
				}
				if c.flow.Unmarked[call] {
					c.Add(ruleUnescaped, call.Name.At, "%s() makes a plain string of markup, "+
						"which is escaped twice when it is written; call it on the values before they go into the text",
						call.Name.Name)
				}
			}
		}
		return true
	})
}

// modeless warns once, at the first string, that a kind of XML gets no escaping from its name.
func (c *checker) modeless(extension string) {
	i := slices.IndexFunc(c.holes, func(hole *ast.Hole) bool { return c.flow.Holes[hole]&infer.Data != 0 })
	mode := escape.XML
	if extension == ".xhtml" {
		mode = escape.HTML
	}
	if i >= 0 {
		first := c.holes[i]
		c.Add(ruleUnescaped, first.X.Span(), "%s is not escaped, as %s picks no escape mode; "+
			"give --escape %s to sscript and to sscript-vet", c.shown(first.X), extension, mode)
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
		c.writtenBlocks(hole.X, format, func(in *checker, items []ast.Item) {
			text &^= infer.Filled // its own holes are reported
			quotes = in.encoded(items, format, before.clone())
		})
		switch free := text&(infer.Free|infer.Filled) != 0; {
		case free && quoted:
			c.Add(ruleUnescaped, hole.X.Span(), "%s may be any string, which can break out of these quotes in %s; "+
				"write .%s after it, outside the quotes%s", c.shown(hole.X), format, function, c.unspaced(hole))
		case free:
			c.Add(ruleUnescaped, hole.X.Span(), "%s may be any string, which is not safe in %s; write .%s after it%s",
				c.shown(hole.X), format, function, c.unspaced(hole))
		case text&infer.Comma != 0 && !quoted && format == builtin.CSV:
			c.Add(ruleUnescaped, hole.X.Span(), "%s is written with the comma that it has in the data, "+
				"which is not safe in %s; write .%s after it%s", c.shown(hole.X), format, function, c.unspaced(hole))
		case text&(infer.Encoded|infer.JSON) != 0 && quoted:
			c.Add(ruleUnescaped, hole.X.Span(), "%s brings its own quotes, which clash with those around this hole; "+
				"move it outside them", function)
		}
	}
	return quotes
}

// A followed is a function or file whose text has been read as a format.
type followed struct {
	scope  *resolve.Scope
	format builtin.Format
}

// writtenBlocks calls f, in order, for each text that writing the value of x writes as it is, with the checker
// of its file. The text of a function or an included file is given at its first call, and is empty at the others.
func (c *checker) writtenBlocks(x ast.Expr, format builtin.Format, f func(*checker, []ast.Item)) {
	switch n := x.(type) {
	case *ast.TextBlock:
		f(c, n.Items)
	case *ast.ParenExpr:
		c.writtenBlocks(n.X, format, f)
	case *ast.SeqExpr:
		c.writtenBlocks(n.List[len(n.List)-1], format, f)
	case *ast.ForExpr:
		c.writtenBlocks(n.Body, format, f)
		c.writtenBlocks(n.Else, format, f)
	case *ast.WhileExpr:
		if block, ok := n.Body.(*ast.TextBlock); ok {
			f(c, block.Items)
		}
	case *ast.IfExpr:
		for _, b := range n.Branches {
			c.writtenBlocks(b.Body, format, f)
		}
		c.writtenBlocks(n.Else, format, f)
	case *ast.CallExpr:
		c.writtenByCall(c.names.Callee(n.Name).Call, format, f)
	case *ast.PostfixExpr:
		call, _ := n.Suffixes[len(n.Suffixes)-1].(*ast.Call)
		if call == nil {
			return
		}
		callee := c.names.Callee(call.Name)
		c.writtenByCall(callee.Call, format, f)
		if len(n.Suffixes) == 1 && callee.Has((*builtin.Func).KeepsMarkup) {
			c.writtenBlocks(n.X, format, f) // (for … do}…{end).join(",")
		}
	}
}

// mostFollowed bounds the calls that are followed for their text, and so the depth of Go's stack.
const mostFollowed = 200

func (c *checker) writtenByCall(call *resolve.Call, format builtin.Format, f func(*checker, []ast.Item)) {
	if call == nil {
		return
	}
	key, in := followed{call.To, format}, c.byFile[call.To.File.File]
	isFirst := !c.followed[key] && len(c.followed) < mostFollowed
	c.followed[key] = true
	switch {
	case !isFirst:
		f(in, nil)
	case call.To.Def == nil:
		f(in, in.tree.Items)
	default:
		in.writtenBlocks(call.To.Def.Body.Body, format, f)
	}
}
