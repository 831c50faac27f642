package formula

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

// A Language says how one language differs from the other in its values.
type Language struct {
	Types Types // those that it has
	// Names has a name for each type, after those for any sets of types that have one.
	Names []Noun

	Position, Key Types // what picks an item of a list, and an entry of a dict
	Condition     Types // what && and || take
	LastKeyWins   bool  // of two equal keys in a dict

	Keywords []string // the words that are no names
	Host     border   // a [Public]
	// Number reads a number token, or else says what is wrong with it.
	Number func(text string) (_ Value, fault string)

	NaN         string // how it is written
	WriteString func(s string, put func(string))

	// Advice returns what to write instead, from "; " on, or "".
	Advice func(need *Need, got Types) string
}

func (l *Language) has(t Types) bool { return l.Types&t != 0 }

func (l *Language) literal(n *Literal) Value {
	switch {
	case n.Kind == Number:
		v, _ := l.Number(n.Text) // lowering has reported any fault
		return v
	case n.Kind == String:
		return Text(n.Text)
	case n.Kind == Name:
		return NameValue(n.Text)
	case n.Text == "empty":
		return Empty
	}
	return Bool(n.Text == "true")
}

// A Noun names a type or a set of them.
type Noun struct {
	Types         Types
	Article, Word string // such as "an " and "int"
}

// Phrase words a set of types for a sentence, as in "a number or a string".
func (l *Language) Phrase(types Types) string {
	return l.words(types, func(n Noun) string { return n.Article + n.Word })
}

// Nouns words a set of types without articles.
func (l *Language) Nouns(types Types) string {
	return l.words(types, func(n Noun) string { return n.Word })
}

func (l *Language) words(types Types, word func(Noun) string) string {
	var words []string
	for _, n := range l.Names {
		if types&n.Types == n.Types {
			words, types = append(words, word(n)), types&^n.Types
		}
	}
	return wording.Or(words)
}

// Describe words a value for a message, as in "the number 3".
func (l *Language) Describe(v Value) string {
	switch v.kind {
	case TypeString:
		return "the string " + wording.Quote(v.Text())
	case TypeBoolean, TypeInt, TypeFloat, TypeName:
		return "the " + l.Nouns(v.kind) + " " + wording.Shorten(l.String(v))
	case 0:
		return "the zero Value"
	}
	return l.Phrase(v.kind)
}

// String returns the text of v.
func (l *Language) String(v Value) string {
	var text strings.Builder
	l.Write(v, func(s string) { text.WriteString(s) })
	return text.String()
}

// Write hands the text of v to put, in pieces.
func (l *Language) Write(v Value, put func(string)) {
	switch v.kind {
	case TypeBoolean:
		put(strconv.FormatBool(v.bits != 0))
	case TypeInt:
		put(strconv.FormatInt(v.Int(), 10))
	case TypeFloat:
		put(l.decimal(v.Float()))
	case TypeString:
		l.WriteString(v.Text(), put)
	case TypeName:
		put("@")
		put(v.Text())
	case TypeList:
		l.writeParts("[", v.Parts(), "]", put)
	case TypeDict:
		l.writeParts("{", v.Parts(), "}", put)
	default:
		put(l.Nouns(v.kind))
	}
}

func (l *Language) writeParts(opening string, p *Parts[Value], closing string, put func(string)) {
	put(opening)
	for i, v := range p.Items {
		if i > 0 {
			put(", ")
		}
		if p.IsDict {
			put(p.Keys[i])
			put(": ")
		}
		l.Write(v, put)
	}
	put(closing)
}

// decimal returns the shortest decimal that reads back as x, without an exponent.
func (l *Language) decimal(x float64) string {
	switch {
	case math.IsNaN(x):
		return l.NaN
	case math.IsInf(x, 1):
		return "inf"
	case math.IsInf(x, -1):
		return "-inf"
	}
	return strconv.FormatFloat(x, 'f', -1, 64)
}

// A Need is the types that an operand must have. The run and the checker word it alike.
type Need struct {
	Who   string // an operator or a function
	Types Types
	At    source.Span // of the operand
}

func (l *Language) unmet(file *source.File, need *Need, got Types, description string) string {
	return fmt.Sprintf("%s needs %s, but %s is %s%s",
		need.Who, l.Phrase(need.Types), Called(file, need.At), description, l.Advice(need, got))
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

func (l *Language) container(s *Subscript) *Need {
	return &Need{"looking up an item or a key", TypeList | TypeDict, s.Subject}
}

// key returns what the subscript must be if the subject has one of the given types.
func (l *Language) key(s *Subscript, subject Types) *Need {
	switch subject & (TypeList | TypeDict) {
	case TypeList:
		return &Need{"the index of " + l.Phrase(TypeList), l.Position, s.Key}
	case TypeDict:
		return &Need{"the key of " + l.Phrase(TypeDict), l.Key, s.Key}
	}
	return &Need{"an index or a key", l.Position | l.Key, s.Key}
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
