package check

import (
	"fmt"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/lint"
	"github.com/sscript-lang/sscript/internal/simple/escape"
	"github.com/sscript-lang/sscript/internal/simple/infer"
)

// escaping finds holes that may write a string which their place cannot take.
// Only HTML has such places that are known before the run.
func (c *checker) escaping() {
	if !lint.On(c.Config, ruleUnescaped) {
		return
	}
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
	if text&infer.Markup != 0 || place.InStyle() {
		text &^= infer.Phrase // the author has written it for this place
	}
	switch {
	case text&infer.Trusted != 0 && place.InScriptString():
		return fmt.Sprintf("is not escaped, and stands %s, where it can end the string and run as code; "+
			"write the value alone, without raw() or json()", place)
	case text&infer.Trusted != 0 && place.InHandler():
		return fmt.Sprintf("is not escaped, and stands %s, where it can end the value and run as code; "+
			"write the value alone, without raw() or json()", place)
	case text&(infer.Free|infer.Phrase) != 0 && (place.WordsOnly() || place.InStyle()):
		return fmt.Sprintf("may be more than a plain word, and stands %s; %s", place, place.Rule())
	}
	return ""
}
