package word

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/sscript-lang/sscript/internal/wording"
)

// This file cuts the code of a field, such as MERGEFIELD Name \* Upper, into words.

// A fieldWord is a word or a text in quotes in the code of a field. It keeps its formatting, and may hold fields.
type fieldWord struct {
	pieces   []*piece
	isQuoted bool
}

func (w fieldWord) text() string {
	var text strings.Builder
	for _, p := range w.pieces {
		text.WriteString(p.text)
	}
	return text.String()
}

func (w fieldWord) shown() (text string) {
	for _, p := range w.pieces[:min(len(w.pieces), 10)] {
		if p.kind == fieldPiece {
			text += p.field.shown
		}
		text += wording.Shorten(p.asShown())
	}
	return cmp.Or(wording.Shorten(text), `""`)
}

func (w fieldWord) isSwitch() bool { return !w.isQuoted && strings.HasPrefix(w.text(), `\`) }

// value returns an expression for w, or "" if it has more than text and merge fields.
func (w fieldWord) value() string {
	var parts []string
	for _, p := range w.pieces {
		switch {
		case p.kind == textPiece || p.kind == paragraphEnd:
			parts = append(parts, quoted(p.text))
		case p.kind == fieldPiece && p.field.value != "":
			parts = append(parts, p.field.value)
		default:
			return ""
		}
	}
	return "(" + cmp.Or(strings.Join(parts, " ++ "), `""`) + ")"
}

func readsData(words []fieldWord) bool {
	return slices.ContainsFunc(words, func(w fieldWord) bool {
		return slices.ContainsFunc(w.pieces, func(p *piece) bool { return p.kind == fieldPiece && p.field.isMerge })
	})
}

// mostWords is more than a field that can be filled has. Others, such as citations, may have far more.
const mostWords = 200

// A codeReader collects the words of a field's code.
type codeReader struct {
	words     []fieldWord
	isInWord  bool
	isQuoted  bool
	isEscaped bool
	pending   []byte // the last characters of the word, which are in the formatting of from
	from      *piece
	written   string // the start of the word, if it has no quotes
}

// wordsOf returns the words of the code that pieces start with.
func wordsOf(pieces []*piece) []fieldWord {
	var r codeReader
	for _, p := range pieces {
		switch {
		case p.fieldMark() != "":
			r.flush()
			return r.words
		case p.kind == markerPiece:
		case p.kind == objectPiece && p.element.name == "w:instrText":
			r.read(p, withoutLineEnds(p.element.text))
		case p.kind == textPiece:
			r.read(p, p.text)
		case p.kind == paragraphEnd && !r.isQuoted:
			r.endWord()
		default:
			if !r.isInWord || !r.isQuoted && strings.ContainsAny(r.written, "<>=") {
				r.startWord(false)
			}
			r.flush()
			r.add(p)
		}
	}
	r.flush()
	return r.words
}

func (r *codeReader) read(from *piece, text string) {
	r.flush()
	r.from = from
	for _, c := range text {
		switch {
		case len(r.words) > mostWords:
			return
		case r.isEscaped:
			if c != '"' && c != '\\' {
				r.pending = append(r.pending, '\\')
			}
			r.pending, r.isEscaped = append(r.pending, string(c)...), false
		case r.isQuoted && c == '\\':
			r.isEscaped = true
		case r.isQuoted && strings.ContainsRune(`"“”`, c):
			r.endWord()
		case r.isQuoted:
			r.pending = append(r.pending, string(c)...)
		case strings.ContainsRune(`"“”„`, c):
			r.startWord(true)
		case unicode.IsSpace(c):
			r.endWord()
		default:
			if r.startsWord(c) {
				r.startWord(false)
			}
			r.pending = append(r.pending, string(c)...)
			if len(r.written) < len(`\*x`) {
				r.written += string(c)
			}
		}
	}
}

// startsWord reports whether c, which stands outside quotes, is the first of a word.
// No blank is needed around a switch, or around the operator of an IF.
func (r *codeReader) startsWord(c rune) bool {
	if !r.isInWord || c == '\\' || len(r.written) == len(`\*`) && r.written[0] == '\\' {
		return true
	}
	isIf := len(r.words) > 1 && len(r.words) < 4 && strings.EqualFold(r.words[0].text(), "IF")
	return isIf && strings.ContainsRune("<>=", c) != strings.ContainsAny(r.written, "<>=")
}

func (r *codeReader) startWord(isQuoted bool) {
	r.endWord()
	r.words, r.isInWord, r.isQuoted = append(r.words, fieldWord{isQuoted: isQuoted}), true, isQuoted
}

func (r *codeReader) endWord() {
	r.flush()
	r.isInWord, r.isQuoted, r.written = false, false, ""
}

func (r *codeReader) flush() {
	if len(r.pending) > 0 {
		r.add(r.from.with(textPiece, string(r.pending)))
	}
	r.pending = r.pending[:0]
}

func (r *codeReader) add(p *piece) {
	last := &r.words[len(r.words)-1]
	last.pieces = append(last.pieces, p)
}
