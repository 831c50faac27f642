package grammar

import (
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/syntax"
)

// The levels that matter to how deeply the parser recurses, loosest first.
const (
	levelAssign = iota + 1
	levelImplies
	levelLogic
	levelNot
	levelInfix
	levelPrefix
)

// tooDeep returns the index of the first token nested deeper than limit, or -1.
func tooDeep(tokens []syntax.Token, limit int) int {
	var n syntax.Nesting
	afterOperand := false
	for i, t := range tokens {
		if afterOperand && startsOperand(t) && !is(t, "-", "[") && !(is(t, "(") && is(tokens[i-2], ".")) {
			n.Separate() // a sequence without its ";"
		}
		if t.Kind == kindKeyword || t.Kind == kindPunct {
			nest(&n, t.Text, afterOperand)
		} else if t.Kind == kindClose {
			n.Separate()
		}
		if n.Depth() > limit {
			return i
		}
		afterOperand = endsOperand(t)
	}
	return -1
}

func nest(n *syntax.Nesting, text string, afterOperand bool) {
	switch text {
	case "(", "[", "if", "while", "for":
		n.Open()
	case ")", "]", "end":
		n.Close()
	case ";", ",", "then", "elseif", "else", "do", "in":
		n.Separate()
	case ":=":
		n.Binary(levelAssign)
		n.Wait(levelAssign)
	case "=>":
		n.Binary(levelImplies)
		n.Wait(levelImplies)
	case `\/`, `/\`:
		n.Binary(levelLogic)
	case "~":
		n.Wait(levelNot)
	case ".":
	default:
		if afterOperand && text != "#" && !builtin.IsReserved(text) {
			n.Binary(levelInfix)
		} else {
			n.Wait(levelPrefix)
		}
	}
}
