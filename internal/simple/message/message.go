// Package message has the messages of @t and the catalogues of their translations.
// The reader of .po files is in the public package locale, so that only programs that ask for it link it.
package message

import (
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/internal/simple/lexicon"
)

// The arguments of @t that have a meaning of their own.
const (
	Count   = "n"       // picks the form
	Context = "context" // tells two messages with the same text apart
)

// A Message is a text in the template's own language. Plural is empty if it has only one form.
type Message struct{ Context, Singular, Plural string }

// A Key is what gettext knows a message by.
type Key struct{ Context, Singular string }

// Key returns the key of m in a catalogue.
func (m Message) Key() Key { return Key{m.Context, m.Singular} }

// Names returns the placeholders that a translation of m may have, sorted.
func (m Message) Names() []string {
	if m.Plural == "" {
		return Placeholders(m.Singular)
	}
	return Placeholders(m.Singular, m.Plural, "{"+Count+"}")
}

// Lacks returns a placeholder of the translations that they may not have, or "".
func (m Message) Lacks(translations ...string) string {
	names := m.Names()
	for _, name := range Placeholders(translations...) {
		if _, found := slices.BinarySearch(names, name); !found {
			return name
		}
	}
	return ""
}

// A Part is some text and the name of the placeholder after it. Only the last part has no name.
type Part struct{ Text, Name string }

// Parse splits a message or a translation at its placeholders. A doubled brace stands for one.
// Any other brace is text too, but a text is not sound if such a brace is an opening one.
func Parse(text string) (parts []Part, isSound bool) {
	var plain strings.Builder
	isSound = true
	for {
		i := strings.IndexAny(text, "{}")
		if i < 0 {
			return append(parts, Part{Text: plain.String() + text}), isSound
		}
		plain.WriteString(text[:i])
		brace, rest := text[i:i+1], text[i+1:]
		after := strings.TrimLeftFunc(rest, lexicon.IsWordPart)
		name := rest[:len(rest)-len(after)]
		if brace == "{" && lexicon.IsWord(name) && strings.HasPrefix(after, "}") {
			parts, text = append(parts, Part{plain.String(), lexicon.Normal(name)}), after[1:]
			plain.Reset()
			continue
		}
		plain.WriteString(brace)
		text = strings.TrimPrefix(rest, brace)
		isSound = isSound && (brace == "}" || len(text) < len(rest))
	}
}

// Placeholders returns the names that stand in the texts, sorted and each once.
func Placeholders(texts ...string) (names []string) {
	for _, text := range texts {
		parts, _ := Parse(text)
		for _, part := range parts[:len(parts)-1] {
			names = append(names, part.Name)
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}
