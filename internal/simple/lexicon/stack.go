package lexicon

import (
	"slices"
	"strings"
)

// An Open is a construct that is not closed yet.
type Open struct {
	*Stage
	Start   int // the index of the token that opened it
	StageAt int // the index of the token that started its stage
}

// A Stack is the constructs that are open at a token, outermost first.
type Stack []Open

// A Move is what a word does to a [Stack].
type Move int

// The moves.
const (
	Stays Move = iota
	Opens
	Continues
	Closes
)

// A Step is the move that one word makes.
type Step struct {
	Move  Move
	Stage *Stage // the stage that the word starts, if it opens or continues
	Stray bool   // the word continues or closes some construct, but not the innermost one
}

// Step returns what word does after the two given words. A word that
// the innermost construct takes belongs to it, even if it could open another.
func (open Stack) Step(twoBack, previous, word string) Step {
	r := roles[word]
	if r&(opener|continuer|closer) == 0 {
		return Step{}
	}
	if len(open) > 0 {
		top := open[len(open)-1]
		switch next := top.sibling(word); {
		case top.Takes(word) && next != nil:
			return Step{Move: Continues, Stage: next}
		case top.Takes(word), top.IsHead() && word == top.FirstBody().Awaits(): // as in "if a end"
			return Step{Move: Closes}
		}
	}
	if first := Opened(twoBack, previous, word); first != nil {
		return Step{Move: Opens, Stage: first}
	}
	for _, s := range stages {
		if next := s.sibling(word); next != nil {
			return Step{Move: Continues, Stage: next, Stray: true}
		}
	}
	if r&closer != 0 {
		return Step{Move: Closes, Stray: true}
	}
	return Step{}
}

// Apply makes the step of the token with the given index, even a stray one.
func (open *Stack) Apply(step Step, index int) {
	switch top := len(*open) - 1; {
	case step.Move == Opens:
		*open = append(*open, Open{step.Stage, index, index})
	case step.Move == Continues && top >= 0:
		(*open)[top].Stage, (*open)[top].StageAt = step.Stage, index
	case step.Move == Closes && top >= 0:
		*open = (*open)[:top]
	}
}

// Opening returns the shortest source that leaves these constructs open, with a blank at either end.
func (open Stack) Opening() string {
	var b strings.Builder
	for _, c := range open {
		b.WriteString(" " + c.Opening)
	}
	return b.String() + " "
}

// Closing returns the shortest source that closes them all after an operand, with a blank at either end.
func (open Stack) Closing() string {
	var b strings.Builder
	for _, c := range slices.Backward(open) {
		b.WriteString(" " + c.Closing())
	}
	return b.String() + " "
}
