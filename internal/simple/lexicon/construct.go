// Package lexicon lists Simple-Script's reserved words and the constructs that open and
// close: brackets, if, for, while, definitions and blocks. The grammar's rules read a correct source. This list
// serves what must work on bare tokens: bounding the nesting, wording a syntax error and
// recovering from it, and completing a half-typed hole in an editor.
//
// Tokens are given as words. A keyword or a mark is its own text, a name is [Name], a number
// or a string is [Literal], and any other token is "".
package lexicon

import (
	"slices"
	"strings"
)

// The words for tokens whose spelling does not matter. Each is also valid source.
const (
	Name    = "x"
	Literal = "0"
)

// stages has every stage of every construct. Each call of construct is one row, and gives
// for each stage the shortest source that reaches it and the words that may end it. An error
// message asks for the first of those. What stands before the opening word, as in "0 [",
// must stand there for the construct to open; the first row that matches wins.
var stages = slices.Concat(
	construct(row{{"0 . x (", ")"}}),
	construct(row{{"@ x (", ")"}}),
	construct(row{{"@def x (", ")"}}),
	construct(row{{"(", ")"}}),
	construct(row{{"0 [", "]"}}),
	construct(row{{"[", "]"}}),
	construct(row{
		{"if", "then"}, {"if 0 then", "end else elseif"}, {"if 0 then 0 elseif", "then"}, {"if 0 then 0 else", "end"},
	}),
	construct(row{
		{"for", "do in"}, {"for x in", "do"}, {"for x in 0 do", "end else"}, {"for x in 0 do 0 else", "end"},
	}),
	construct(row{{"while", "do"}, {"while 0 do", "end"}}),
	construct(row{{"@def", "do"}, {"@def x ( ) do", "end"}}),
	construct(row{{"0 do", "end"}}), // the block of a call
	construct(row{{"0 ; do", "end"}}),
	construct(row{{"x := do", "end"}}),
)

type row []struct{ opening, next string }

// A Stage is a part of a construct, from one of its words to the next.
type Stage struct {
	Word    string // the word that starts the stage
	Opening string // the shortest source that reaches the stage

	after []string // the words of Opening before Word
	next  []string // the words that may end the stage
	all   []*Stage // all the stages of its construct
}

func construct(r row) []*Stage {
	all := make([]*Stage, len(r))
	for i, s := range r {
		words := strings.Fields(s.opening)
		last := len(words) - 1
		next := strings.Fields(s.next)
		all[i] = &Stage{Word: words[last], Opening: s.opening, after: words[:last], next: next, all: all}
	}
	return all
}

// Opener returns the word that opens the stage's construct.
func (s *Stage) Opener() string { return s.all[0].Word }

// Awaits returns the word to ask for if the stage is never ended.
func (s *Stage) Awaits() string { return s.next[0] }

// Takes reports whether word may end the stage.
func (s *Stage) Takes(word string) bool { return slices.Contains(s.next, word) }

// IsHead reports whether a body must still follow, as after the condition of an if.
func (s *Stage) IsHead() bool { return s.sibling(s.Awaits()) != nil }

// IsBody reports whether the stage is a body, which may be a text block.
func (s *Stage) IsBody() bool { return s.Awaits() == "end" }

// IsSuffix reports whether the construct belongs to what stands before it, as a subscript does.
func (s *Stage) IsSuffix() bool { return len(s.all[0].after) > 0 }

// FirstBody returns the first body of the stage's construct, which must have one.
func (s *Stage) FirstBody() *Stage { return s.all[slices.IndexFunc(s.all, (*Stage).IsBody)] }

// Closing returns the shortest source that ends the construct after an operand of this stage.
func (s *Stage) Closing() string {
	if next := s.sibling(s.Awaits()); next != nil {
		return next.Word + " " + Literal + " " + next.Closing()
	}
	return s.Awaits()
}

// sibling returns the later stage of the same construct that word starts, or nil.
func (s *Stage) sibling(word string) *Stage {
	for _, other := range s.all[1:] {
		if other.Word == word {
			return other
		}
	}
	return nil
}

// Opened returns the first stage of the construct that word opens after the two given words, or nil.
func Opened(twoBack, previous, word string) *Stage {
	for _, s := range stages {
		if s.Word == word && s == s.all[0] && s.mayFollow(twoBack, previous) {
			return s
		}
	}
	return nil
}

func (s *Stage) mayFollow(twoBack, previous string) bool {
	switch n := len(s.after); {
	case n == 0:
		return true
	case s.after[n-1] == Name:
		return twoBack == s.after[n-2]
	case s.after[n-1] == Literal:
		return EndsOperand(previous)
	}
	return previous == s.after[len(s.after)-1]
}

// Openers returns, for a message, the words that open the usual constructs which word continues or closes.
func Openers(word string) (openers []string) {
	for _, s := range stages {
		if s.Takes(word) && IsOpener(s.Opener()) && s.Opener() != "@"+Def && !slices.Contains(openers, s.Opener()) {
			openers = append(openers, s.Opener())
		}
	}
	return openers
}
