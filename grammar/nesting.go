package grammar

import (
	"github.com/sscript-lang/sscript/internal/budget"
	"github.com/sscript-lang/sscript/internal/simple/lexicon"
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
func (r *reader) tooDeep(tokens []syntax.Token, limit int) int {
	var n syntax.Nesting
	var open lexicon.Stack
	afterOperand := false
	for i, t := range tokens {
		budget.Poll(r.Context)
		step := stepAt(open, tokens, i)
		open.Apply(step, i)
		isSuffix := step.Move == lexicon.Opens && step.Stage.IsSuffix()
		if afterOperand && startsOperand(t) && !is(t, "-") && !isSuffix {
			n.Separate() // a sequence without its ";"
		}
		switch {
		case step.Move == lexicon.Opens:
			n.Open()
		case step.Move == lexicon.Closes:
			n.Close()
		case step.Move == lexicon.Continues, t.Kind == kindClose:
			n.Separate()
		case t.Kind == kindKeyword, t.Kind == kindPunct:
			nestOperator(&n, t.Text, afterOperand)
		}
		if n.Depth() > limit {
			return i
		}
		afterOperand = endsOperand(t)
	}
	return -1
}

func nestOperator(n *syntax.Nesting, text string, afterOperand bool) {
	switch text {
	case ";", ",", ":", "->":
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
	case ".", "@", "?":
	default:
		if afterOperand && text != "#" && !lexicon.IsReserved(text) {
			n.Binary(levelInfix)
		} else {
			n.Wait(levelPrefix)
		}
	}
}
