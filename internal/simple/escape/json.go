package escape

import (
	"cmp"
	"encoding/json"
	"strings"
)

// A jsonScanner reads JSON with the comments that tsconfig.json and the like have. Outside all brackets
// each line starts a new value, as in JSON Lines.
type jsonScanner struct{ nestedScanner }

func newJSONScanner(string) scanner {
	s := &jsonScanner{}
	s.format, s.position = s, atValue
	return s
}

func (*jsonScanner) splitsAfter() byte { return ',' }

var jsonPunctuation = setOf("\",:{}[]/\n")

func (*jsonScanner) punctuation() *byteSet { return jsonPunctuation }

func (s *jsonScanner) followers() string {
	switch {
	case s.position == atKey:
		return ":"
	case len(s.brackets) == 0:
		return ",/\n"
	}
	return ",/]}"
}

func (s *jsonScanner) pass(text string) int {
	switch {
	case text[0] == '"':
		s.enclose(`"`)
	case strings.HasPrefix(text, "//"):
		s.enclose("\n")
		return len("//")
	case strings.HasPrefix(text, "/*"):
		s.enclose("*/")
		return len("/*")
	case text[0] != '/':
		s.passStructure(text[0])
	}
	return 1
}

func (s *jsonScanner) writeInString(text string) refusal {
	s.out.writeInQuotes(text, JSONQuotes)
	return refusal{}
}

func (s *jsonScanner) writeWord(w *word) refusal {
	v, isKey := &w.value, s.position == atKey
	isJSON := v.Format == JSON && v.Text != ""
	switch {
	case !w.isPlaced:
		return misplaced
	case isKey && (v.Kind == Null && w.parts == 0 || v.Kind >= List || isJSON && isOneOf(v.Text[0], "[{")):
		return notKey
	case isKey && !(isJSON && w.parts == 1 && v.Text[0] == '"'):
		s.out.writeQuoted(string(w.text), JSONQuotes)
	case w.parts > 1:
		if !isOneOf(w.text[0], "-0123456789") || !json.Valid(w.text) {
			return notOneValue
		}
		s.out.write(string(w.text))
	case w.parts == 1 && v.Text == "": // The word is the template's own, beside an empty hole.
		s.out.write(string(w.text))
	case isJSON:
		s.writeIndented(w)
	case v.Kind == String:
		s.out.writeQuoted(v.Text, JSONQuotes)
	default:
		s.out.write(cmp.Or(v.Inline, "null"))
	}
	return refusal{}
}
