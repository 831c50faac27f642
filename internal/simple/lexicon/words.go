package lexicon

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// The operators and marks that start an operand.
var (
	aggregates = []string{"sum", "count", "average"}
	prefixes   = append([]string{"~", "-", "#", "@"}, aggregates...)
)

// A role is the set of parts that a word can play.
type role uint8

const (
	opener role = 1 << iota
	continuer
	closer
	bodyStart
	bodyEnd
	operandStart
	operandEnd
	reserved
)

// roles is worked out once from the lists, as the parser asks about every token.
var roles = func() map[string]role {
	roles := map[string]role{Name: operandStart | operandEnd, Literal: operandStart | operandEnd, "?": operandEnd}
	add := func(word string, r role) {
		if IsWord(word) {
			r |= reserved
		}
		roles[word] |= r
	}
	for _, word := range prefixes {
		add(word, operandStart)
	}
	for _, s := range stages {
		if !s.IsSuffix() {
			add(s.Opener(), opener|operandStart)
		}
		for _, word := range s.next {
			if s.sibling(word) != nil {
				add(word, continuer)
			} else {
				add(word, closer|operandEnd)
			}
			if s.IsBody() {
				add(s.Word, bodyStart)
				add(word, bodyEnd)
			}
		}
	}
	return roles
}()

// StartsOperand reports whether an expression could start with word.
func StartsOperand(word string) bool { return roles[word]&operandStart != 0 }

// EndsOperand reports whether an infix operator could follow word.
func EndsOperand(word string) bool { return roles[word]&operandEnd != 0 }

// StartsBody reports whether a body follows word, so that a tag which ends with it starts a text block.
func StartsBody(word string) bool { return roles[word]&bodyStart != 0 }

// EndsBody reports whether word follows a body, so that a tag which starts with it ends a text block.
func EndsBody(word string) bool { return roles[word]&bodyEnd != 0 }

// IsOpener reports whether word can open a construct.
func IsOpener(word string) bool { return roles[word]&opener != 0 }

// IsContinuer reports whether word can lead from one stage of a construct to another.
func IsContinuer(word string) bool { return roles[word]&continuer != 0 }

// IsCloser reports whether word closes a construct.
func IsCloser(word string) bool { return roles[word]&closer != 0 }

// IsAggregate reports whether word is one of the keywords that are prefix operators, such as sum.
func IsAggregate(word string) bool { return slices.Contains(aggregates, word) }

// IsReserved reports whether word cannot be a variable.
func IsReserved(word string) bool { return roles[word]&reserved != 0 }

// OperandStarters returns the keywords that an expression can start with.
func OperandStarters() []string {
	hasBody := func(s *Stage) bool { return s.IsBody() && IsWord(s.Opener()) && !s.IsSuffix() }
	return append(keywords(func(s *Stage) []string { return []string{s.Opener()} }, hasBody), aggregates...)
}

// HeadEnders returns the keywords that can follow a head, such as then.
func HeadEnders() []string {
	return keywords(func(s *Stage) []string { return s.next }, (*Stage).IsHead)
}

// BodyEnders returns the keywords that can follow a body, such as end.
func BodyEnders() []string {
	return keywords(func(s *Stage) []string { return s.next }, (*Stage).IsBody)
}

// keywords returns the words of the wanted stages, each once.
func keywords(of func(*Stage) []string, wanted func(*Stage) bool) (words []string) {
	for _, s := range stages {
		for _, word := range of(s) {
			if wanted(s) && !slices.Contains(words, word) {
				words = append(words, word)
			}
		}
	}
	return words
}

// IsWord reports whether s has the form of a name. It may be a reserved one.
func IsWord(s string) bool {
	for i, c := range s {
		if !unicode.IsLetter(c) && (i == 0 || !IsWordPart(c)) {
			return false
		}
	}
	return s != "" && !strings.HasSuffix(s, "_")
}

// IsWordPart reports whether a name may go on with c.
func IsWordPart(c rune) bool {
	return unicode.IsLetter(c) || unicode.IsDigit(c) || c == '_' || unicode.IsMark(c)
}

// Normal returns the spelling by which two names are the same, whichever Unicode normal form each is written in.
func Normal(name string) string { return norm.NFC.String(name) }

// otherNames are what to suggest for a variable in place of a reserved word.
var otherNames = map[string]string{
	"sum": "total", "count": "n", "average": "mean", "end": "last",
	"in": "input", "do": "action", "then": "next", "else": "other",
}

// ReservedWord returns the message for a reserved word that is used as a variable.
// One that is only read may well be a column of the user's table.
func ReservedWord(word string, assigned bool) string {
	other := cmp.Or(otherNames[word], word+"_value")
	message := fmt.Sprintf("%s is a reserved word and cannot be used as a variable; use a name such as %s", word, other)
	if !assigned {
		message += fmt.Sprintf(", or @data()[%q] to read the data, or row[%[1]q] for a column of a table", word)
	}
	return message
}

// Directive returns the words after "sscript delims" in a comment, which is given with its marks.
func Directive(comment string) (delims []string, ok bool) {
	words := strings.Fields(strings.TrimSuffix(comment[len("/*"):], "*/"))
	if len(words) < 2 || words[0] != "sscript" || words[1] != "delims" {
		return nil, false
	}
	return words[2:], true
}

// IsASCIILetter reports whether c is one of A to Z, in either case.
func IsASCIILetter(c byte) bool { return 'a' <= c|0x20 && c|0x20 <= 'z' }
