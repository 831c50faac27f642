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
	// A scanner finds the place during the run, and then writes any string or refuses it.
	if lint.On(c.Config, ruleUnescaped) && c.places.Mode.Table() != nil {
		c.placed()
		c.escapedTwice()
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
