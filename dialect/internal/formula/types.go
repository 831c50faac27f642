package formula

import (
	"fmt"
	"strings"

	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

// Types is a set of a language's types, one bit for each.
type Types uint16

// The types of both languages.
const (
	TypeInt Types = 1 << iota // only in simplex
	TypeFloat
	TypeString
	TypeBoolean
	TypeList
	TypeDict
	TypeFunction // only in simplex
	TypeObject   // only in simplex
	TypeEmpty    // only in Adam
	TypeName     // only in Adam
)

// Any is every type.
const Any = ^Types(0)

// A Typing says what a language's types are called, and where its values differ from the other's.
type Typing struct {
	// Names has a name for each type, after those for any sets of types that have one.
	Names []Noun

	Position, Key Types // what picks an item of a list, and an entry of a dict
	Condition     Types // what && and || take

	HasInts   bool   // if not, the host's integers become floats
	HasFuncs  bool   // a Go func in the data is a function
	NullError error  // for a null in the data; if nil, that is empty
	Public    border // a [Public]

	NaN         string
	WriteString func(s string, put func(string))
	// Literal returns the value of a literal, or the zero Value for any other node.
	Literal func(Expr) Value

	Keywords []string // the words that are no names

	// Advice returns what to write instead, from "; " on, or "".
	Advice func(need *Need, got Types) string
}

// A Noun names a type or a set of them.
type Noun struct {
	Types         Types
	Article, Noun string // such as "an " and "int"
}

// Phrase words a set of types for a sentence, as in "a number or a string".
func (t *Typing) Phrase(types Types) string {
	return t.words(types, func(n Noun) string { return n.Article + n.Noun })
}

// Nouns words a set of types without articles.
func (t *Typing) Nouns(types Types) string {
	return t.words(types, func(n Noun) string { return n.Noun })
}

func (t *Typing) words(types Types, word func(Noun) string) string {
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
	return &Need{"looking up an item or a key", TypeList | TypeDict, s.Subject}
}

// key returns what the subscript must be if the subject has one of the given types.
func (t *Typing) key(s *Subscript, subject Types) *Need {
	switch subject & (TypeList | TypeDict) {
	case TypeList:
		return &Need{"the index of " + t.Phrase(TypeList), t.Position, s.Key}
	case TypeDict:
		return &Need{"the key of " + t.Phrase(TypeDict), t.Key, s.Key}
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
