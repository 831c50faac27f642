package word

import (
	"strings"
	"unicode/utf8"

	"github.com/sscript-lang/sscript/internal/simple/escape"
)

// This file finds the tags among the pieces, and undoes what Word's AutoCorrect does to code.

// A tagFinder goes through the text of one container, whichever pieces that is cut into.
type tagFinder struct {
	pieces []*piece
	text   string // of all the pieces
	starts []int  // of each piece in text, and then the length of text
	next   int    // the first piece that is not yet wholly in done
	at     int    // how much of text is in done
	done   []*piece
}

// findTags makes each tag a piece of its own, in the formatting of its first character.
func (r *reader) findTags(pieces []*piece) []*piece {
	f := newTagFinder(pieces)
	if r.delims.Open != "{" && strings.HasPrefix(f.text, "{/*") {
		f.takeTag(0, "{", "}") // the choice of delimiters
	}
	for r.err == nil {
		i := strings.Index(f.text[f.at:], r.delims.Open)
		if i < 0 {
			break
		}
		tag, isClosed := f.takeTag(f.at+i, r.delims.Open, r.delims.Close)
		if !isClosed { // Each further one would be followed to the end again.
			r.report(tag, `this %s is never closed; add its %s, or write %[1]s"%[1]s"%[2]s to have it as text`,
				r.delims.Open, r.delims.Close)
			break
		}
		r.tags++
		if r.tags > mostTags {
			r.err = errTooLong
		}
	}
	f.keep(len(f.text) + 1)
	for _, p := range f.done {
		if p.kind == tagPiece {
			p.container.part.hasHoles = true
		}
	}
	return f.done
}

// border stands in the text for a table or the like, which no tag may cross. XML has no such character.
const border = "\x00"

// hidden stands for a piece that a tag passes over.
const hidden = "\x01"

func newTagFinder(pieces []*piece) *tagFinder {
	f := &tagFinder{pieces: pieces}
	var text strings.Builder
	for _, p := range pieces {
		f.starts = append(f.starts, text.Len())
		switch {
		case p.kind == textPiece || p.kind == paragraphEnd:
			text.WriteString(p.text)
		case p.kind == markerPiece:
		case p.paragraph == nil:
			text.WriteString(border)
		case p.element != nil && p.element.name == "w:noBreakHyphen":
			text.WriteString("\u2011")
		default:
			text.WriteString(hidden)
		}
	}
	f.text, f.starts = text.String(), append(f.starts, text.Len())
	return f
}

// take returns the pieces up to an offset of the text, of which the first and the last may be cut.
func (f *tagFinder) take(to int) (taken []*piece) {
	for f.next < len(f.pieces) && f.starts[f.next] < to {
		p, start, end := f.pieces[f.next], f.starts[f.next], f.starts[f.next+1]
		if p.kind == textPiece && (f.at > start || to < end) {
			p = p.with(textPiece, f.text[f.at:min(to, end)])
		}
		if p.kind != textPiece || p.text != "" {
			taken = append(taken, p)
		}
		f.at = min(to, end)
		if to < end {
			break
		}
		f.next++
	}
	return taken
}

func (f *tagFinder) keep(to int) { f.done = append(f.done, f.take(to)...) }

// takeTag adds the text before an offset, and the tag that starts there. It returns the first piece of the tag.
// Pictures and bookmarks inside the tag come after it.
func (f *tagFinder) takeTag(start int, opens, closes string) (first *piece, isClosed bool) {
	f.keep(start)
	code, size, isClosed := readTag(f.text[start:], opens, closes)
	if !isClosed {
		size, _ = firstLine(f.text[start:])
		code = strings.ReplaceAll(f.text[start:start+size], hidden, "")
	}
	var after []*piece
	var last *piece
	for _, p := range f.take(start + size) {
		isCode := p.kind == textPiece || p.kind == paragraphEnd
		startsLine := last == nil || last.paragraph != p.paragraph && strings.HasSuffix(last.text, "\n")
		switch {
		case !isCode && first == nil:
			f.done = append(f.done, p)
		case !isCode && (p.element == nil || p.element.name != "w:noBreakHyphen"):
			after = append(after, p)
		case isCode && code != "" && startsLine:
			n, hasEnd := firstLine(code)
			if hasEnd {
				n++
			}
			last, code = p.with(tagPiece, code[:n]), code[n:]
			f.done = append(f.done, last)
			if first == nil {
				first = last
			}
		}
	}
	last.text += code
	f.done = append(f.done, after...)
	return first, isClosed
}

// firstLine returns the length of s up to its first line end or border.
func firstLine(s string) (size int, hasEnd bool) {
	if i := strings.IndexAny(s, "\n"+border); i >= 0 {
		return i, true
	}
	return len(s), false
}

const (
	curlyQuotes = "“”„‟«»"
	noBreaks    = "\u00a0\u202f"
)

// readTag returns the code of the tag that text starts with, as it was typed, and how long the tag is in text.
func readTag(text, opens, closes string) (_ string, size int, isClosed bool) {
	code, rest := []byte(opens), text[len(opens):]
	for rest != "" && !strings.HasPrefix(rest, border) {
		c, n := utf8.DecodeRuneInString(rest)
		switch {
		case strings.HasPrefix(rest, closes):
			return string(code) + closes, len(text) - len(rest) + len(closes), true
		case strings.HasPrefix(rest, "/*"):
			n = commentSize(rest)
			code = appendComment(code, rest[:n])
		case strings.HasPrefix(rest, "//"):
			n = strings.IndexAny(rest, "\n"+border+escape.LineBreak)
			if n < 0 {
				n = len(rest)
			}
			code = appendComment(code, rest[:n])
		case c == '"' || strings.ContainsRune(curlyQuotes, c):
			code, n = appendString(code, rest, closes)
		case strings.ContainsRune(noBreaks, c):
			code = append(code, ' ')
		case strings.ContainsRune("–—−\u2011", c):
			code = append(code, '-')
		case string(c) == escape.LineBreak:
			code = append(code, '\r')
		case string(c) != hidden:
			code = append(code, rest[:n]...)
		}
		rest = rest[n:]
	}
	return "", 0, false
}

// commentSize returns the length of the /* comment */ that s starts with. A border ends it too.
func commentSize(s string) int {
	n := len(s)
	if inside, _, ok := strings.Cut(s[len("/*"):], "*/"); ok {
		n = len(inside) + len("/**/")
	}
	if i := strings.Index(s[:n], border); i >= 0 {
		return i
	}
	return n
}

func appendComment(code []byte, comment string) []byte {
	comment = strings.ReplaceAll(strings.ReplaceAll(comment, hidden, ""), "\u00a0", " ")
	return append(code, strings.ReplaceAll(comment, escape.LineBreak, "\r")...)
}

// appendString appends the string that text starts with, and returns its length in text. Any quote ends it, since Word
// makes the last one of “, “ an opening one. Dashes and no-break spaces in it are text, and stay.
func appendString(code []byte, text, closes string) (_ []byte, size int) {
	first, n := utf8.DecodeRuneInString(text)
	code, rest, quotes := append(code, '"'), text[n:], `"`+curlyQuotes
	if first == '"' && holdsCurlyQuotes(rest, closes) {
		quotes = `"`
	}
	if first == '«' { // In French, Word puts a no-break space inside each of its quotes.
		rest = strings.TrimPrefix(strings.TrimPrefix(rest, "\u00a0"), "\u202f")
	}
	for isEscaped := false; rest != "" && !strings.HasPrefix(rest, border); rest = rest[n:] {
		var c rune
		c, n = utf8.DecodeRuneInString(rest)
		switch isQuote := strings.ContainsRune(quotes, c); {
		case isQuote && !isEscaped:
			return append(code, '"'), len(text) - len(rest) + n
		case isQuote:
			code = append(code, '"')
		case string(c) == hidden,
			strings.ContainsRune(noBreaks, c) && strings.HasPrefix(rest[n:], "»") && quotes != `"`:
			continue
		default:
			code = append(code, rest[:n]...)
		}
		isEscaped = c == '\\' && !isEscaped
	}
	return code, len(text) - len(rest)
}

// longestLook bounds how far holdsCurlyQuotes looks, so that the cost stays linear.
const longestLook = 1 << 10

// holdsCurlyQuotes reports whether a string that a straight quote has opened means the curly ones in it as text,
// as "«" does. That is so if the straight quotes of the tag pair up, unless the first curly one ends an argument.
func holdsCurlyQuotes(rest, closes string) bool {
	rest, _, _ = strings.Cut(rest[:min(len(rest), longestLook)], closes)
	i := strings.IndexAny(rest, curlyQuotes)
	if i < 0 || strings.Count(rest, `"`)%2 == 0 {
		return false
	}
	_, n := utf8.DecodeRuneInString(rest[i:])
	next := strings.TrimLeft(rest[i+n:], " ")
	return strings.IndexAny(next, ",)]+") != 0
}
