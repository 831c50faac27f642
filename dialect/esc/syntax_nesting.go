package esc

import "github.com/sscript-lang/sscript/internal/syntax"

// The levels of what nests to the right, loosest first. One level stands for all infix operators.
const (
	levelBody = 1 + iota // a statement that is the body of another, as in "while (a) if (b) c;"
	levelAssign
	levelConditional
	levelInfix
	levelPrefix
)

// tooDeep returns the index of the first token that is nested deeper than limit, or -1.
//
// It may count too much, but never too little: a body without braces counts up to the end of the
// outermost statement around it, since an else may still go on with any of them.
func tooDeep(tokens []syntax.Token, limit int) int {
	var (
		nesting  syntax.Nesting
		prev     syntax.Token
		suffix   bool            // prev is a ++ or -- after its operand
		brackets int             // how many are open
		dos      = map[int]int{} // how many await their while, by the number of brackets around them
	)
	for i, t := range tokens {
		switch {
		case !endsStatement(prev, t) || t.Is("else"):
		case t.Is("while") && dos[brackets] > 0:
			dos[brackets]--
		default:
			nesting.Separate()
		}
		if isKeyword(t, "do") {
			dos[brackets]++
		}
		isBody := prev.Is(")", "do") || prev.Is("else") && !t.Is("if") // a chain of "else if" is parsed as a list
		afterOperand := endsOperand(prev) && (suffix || !prev.Is("++", "--"))
		suffix = afterOperand && t.Is("++", "--")
		switch {
		case t.Opens():
			nesting.Open()
			brackets++
		case t.Closes():
			nesting.Close()
			brackets--
		case isBody && isKeyword(t, "if", "while", "do", "for", "switch"):
			nesting.Wait(levelBody)
		case t.Is(";", ",") || t.Kind == kindKeyword && !isAtom(t) || afterOperand && t.Kind == kindName:
			nesting.Binary(levelBody)
		case isAssignment(t):
			nesting.Binary(levelAssign)
			nesting.Wait(levelAssign)
		case t.Text == "?":
			nesting.Binary(levelConditional)
			nesting.Wait(levelConditional)
		case t.Is("!", "~") || !afterOperand && t.Is("+", "-", "++", "--"):
			nesting.Wait(levelPrefix)
		case afterOperand && !t.Is(".", ":") && !suffix && !isAtom(t):
			nesting.Binary(levelInfix)
		}
		if nesting.Depth() > limit {
			return i
		}
		prev = t
	}
	return -1
}
