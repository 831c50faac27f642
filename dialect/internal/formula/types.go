package formula

import (
	"fmt"
	"strings"

	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

// Types is a set of a language's types, one bit for each.
type Types uint8

// Any is every type.
const Any = ^Types(0)

// A Typing says what a language's types are called, and which of them subscripts use.
type Typing struct {
	// Names has a name for each type, after those for any sets of types that have one.
	Names []TypeName

	List, Position Types // a list, and what picks one of its items
	Dict, Key      Types // a dict, and what picks one of its entries
	Condition      Types // what && and || take

	Keywords []string // the words that are no names

	// Advice returns what to write instead, from "; " on, or "".
	Advice func(need *Need, got Types) string
}

// A TypeName names a type or a set of them.
type TypeName struct {
	Types         Types
	Article, Noun string // such as "an " and "int"
}

// Phrase words a set of types for a sentence, as in "a number or a string".
func (t *Typing) Phrase(types Types) string {
	return t.words(types, func(n TypeName) string { return n.Article + n.Noun })
}

// Nouns words a set of types without articles.
func (t *Typing) Nouns(types Types) string {
	return t.words(types, func(n TypeName) string { return n.Noun })
}

func (t *Typing) words(types Types, word func(TypeName) string) string {
	var words []string
	for _, n := range t.Names {
		if types&n.Types == n.Types {
			words, types = append(words, word(n)), types&^n.Types
		}
	}
	return wording.Or(words)
}

// A Need is the types that an operand must have. The run and the checker word it alike.
type Need struct {
	Who   string // an operator or a function
	Types Types
	At    source.Span // of the operand
}

func (t *Typing) unmet(file *source.File, need *Need, got Types, description string) string {
	return fmt.Sprintf("%s needs %s, but %s is %s%s",
		need.Who, t.Phrase(need.Types), Called(file, need.At), description, t.Advice(need, got))
}

// Called returns how a message speaks of the expression at span: by its
// text if that starts with a variable and is short, and otherwise as "this".
func Called(file *source.File, span source.Span) string {
	text := file.Slice(span)
	switch {
	case text == "" || text != wording.Shorten(text) || strings.ContainsAny(text, "\r\n"),
		!engine.IsName(text[:1]), text == "true", text == "false", text == "empty":
		return "this"
	}
	return text
}

// A Subscript is the places of "x[i]".
type Subscript struct{ Subject, Key source.Span }

func (t *Typing) container(s *Subscript) *Need {
	return &Need{"looking up an item or a key", t.List | t.Dict, s.Subject}
}

// key returns what the subscript must be if the subject has one of the given types.
func (t *Typing) key(s *Subscript, subject Types) *Need {
	switch subject & (t.List | t.Dict) {
	case t.List:
		return &Need{"the index of " + t.Phrase(t.List), t.Position, s.Key}
	case t.Dict:
		return &Need{"the key of " + t.Phrase(t.Dict), t.Key, s.Key}
	}
	return &Need{"an index or a key", t.Position | t.Key, s.Key}
}

// mostCandidates bounds the names that are searched for a near one.
const mostCandidates = 2000

func hint(name string, names []string) string {
	return wording.Hint(name, names[:min(len(names), mostCandidates)])
}

func noKey(file *source.File, s *Subscript, key string, keys []string) string {
	subject := Called(file, s.Subject)
	if subject == "this" {
		return fmt.Sprintf("there is no key %s%s", wording.Quote(key), hint(key, keys))
	}
	return fmt.Sprintf("%s has no key %s%s", subject, wording.Quote(key), hint(key, keys))
}

func notSet(name string, names []string) string {
	return wording.Shorten(name) + " is not set" + hint(name, names)
}
