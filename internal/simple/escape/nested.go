package escape

import (
	"strings"
	"unicode/utf8"
)

// This file has what the scanners of JSON and TOML share. Both formats consist of strings, comments, punctuation, and
// words, which are what lies between those. A word that has holes is written when it is known what follows it,
// since that tells {if more then "," end} from a string, and {a} from the start of {a}.{b}.

// A nestedFormat is what JSON and TOML do differently.
type nestedFormat interface {
	// punctuation returns the bytes that end a word at the present position.
	punctuation() *byteSet
	// pass follows the punctuation that text starts with, and returns its length.
	pass(text string) int
	// followers returns the bytes that may come after a key or a value at the present position.
	followers() string
	// writeWord writes a word that has holes, unless it refuses that.
	writeWord(w *word) refusal
	// writeInString writes the text of a value where a string is open, unless it refuses that.
	writeInString(text string) refusal
}

// A position says what comes next.
type position uint8

const (
	atKey position = iota
	atValue
	atPunctuation
)

// A nestedScanner is embedded in the scanner of each of the two formats.
type nestedScanner struct {
	format nestedFormat
	out    *document

	position position
	brackets []byte // those that are open
	word     word
	blanks   []byte // those after the word, which wait with it
	indent   string // that of the present line
	isInLine bool   // the text so far does not end in a line end

	closer     string // what ends the string or the comment that is open
	isComment  bool
	escapeLeft int    // how many more bytes belong to an escape such as \u00e9, or afterBackslash
	trimmed    string // the bytes that a reader of TOML drops if they come next in the string
	tail       string // the last bytes of the string or comment, which may be the start of the closer
	tailValue  Value  // the value that the tail ends in, if it has a File
}

const afterBackslash = -1

// A word is what has come since the last punctuation, without the blanks around it.
type word struct {
	text     []byte
	parts    int    // how many values and pieces of the template's text it has that are not empty
	value    Value  // the one with the most weight; it has no File if the word has no holes
	isSyntax bool   // it is one literal, which may turn out to be the template's own text
	indent   string // that of its line
	next     byte   // what follows the word
	isPlaced bool   // a key or a value can stand there
}

func (w *word) hasHoles() bool { return w.value.File != nil }

func (s *nestedScanner) scan(out *document, line string, values []Value) {
	s.out = out
	if !s.isInLine {
		s.indent = line[:len(line)-len(strings.TrimLeft(line, " \t"))]
	}
	s.isInLine = !strings.HasSuffix(line, "\n")
	for text, v := range pieces(line, values) {
		s.ownText(text)
		if v != nil {
			s.hole(v)
		}
	}
}

func (s *nestedScanner) finish(out *document) {
	s.out = out
	s.endWord('\n')
}

func (s *nestedScanner) held() int { return len(s.word.text) + len(s.blanks) }

func (s *nestedScanner) ownText(text string) {
	for text != "" {
		c, n := text[0], 1
		switch {
		case s.closer != "":
			n = s.passEnclosed(text)
			s.out.write(text[:n])
		case isSpace(c) && (c != '\n' || len(s.brackets) > 0):
			s.blanks = append(s.blanks, c)
		case s.word.isSyntax && !isOneOf(c, s.format.followers()):
			s.takeAsOwnText()
			n = 0
		case s.format.punctuation()[c]:
			s.endWord(c)
			n = s.format.pass(text)
			s.out.write(text[:n])
		default:
			ends := s.format.punctuation()
			for n < len(text) && !isSpace(text[n]) && !ends[text[n]] {
				n++
			}
			s.addToWord(text[:n])
		}
		text = text[n:]
	}
}

// isSyntax reports whether v is a literal that may be meant as punctuation or layout.
func (s *nestedScanner) isSyntax(v *Value) bool {
	return v.IsLiteral && v.Text != "" && (s.format.punctuation().before(v.Text) != v.Text || isAllSpace(v.Text))
}

func isAllSpace(s string) bool { return strings.TrimLeft(s, " \t\r\n") == "" }

// takeAsOwnText reads the word, which is one literal, again as the template's own text.
func (s *nestedScanner) takeAsOwnText() {
	text := string(s.word.text) + string(s.blanks)
	s.word, s.blanks = word{text: s.word.text[:0]}, s.blanks[:0]
	s.ownText(text)
}

func (s *nestedScanner) hole(v *Value) {
	if s.word.isSyntax && !s.isSyntax(v) && (v.Text != "" || !v.IsLiteral) {
		s.takeAsOwnText()
	}
	switch {
	case s.closer != "":
		s.enclosedHole(v)
	case s.isSyntax(v) && !s.canBeString(v.Text):
		s.ownText(v.Text)
	default:
		s.addValue(v)
	}
}

// canBeString reports whether a literal with punctuation may be a key or a value, as far as what is before it tells.
func (s *nestedScanner) canBeString(text string) bool {
	if s.word.parts > 0 || s.position == atPunctuation {
		return false
	}
	if isAllSpace(text) || isOneOf(text[0], s.format.followers()) && text[0] != '}' && text[0] != ']' {
		return !s.word.hasHoles() // Otherwise it follows an empty value.
	}
	return strings.Trim(text, "{}[] ") != "" // {"{"} is the way to write a brace.
}

func (s *nestedScanner) addValue(v *Value) {
	w := &s.word
	if !w.hasHoles() || v.weight() > w.value.weight() {
		w.value = *v
	}
	if v.Kind == Number && s.position == atValue && strings.Trim(v.Text, "0123456789") != "" {
		s.addToWord(v.Inline) // Only digits keep their spelling, as the 05 of {euros}.{cents} must.
	} else {
		s.addToWord(v.Text)
	}
	w.isSyntax = w.isSyntax || w.parts == 1 && s.isSyntax(v)
}

// weight tells which of the values in a word stands for it. In {comma}{item} that is the item, even if it is null.
func (v *Value) weight() int {
	switch {
	case v.Text == "" && v.IsLiteral:
		return 0
	case v.Kind == Null:
		return 1
	case v.Text == "":
		return 2
	case v.IsLiteral:
		return 3
	}
	return 4
}

func (s *nestedScanner) addToWord(text string) {
	w := &s.word
	if w.parts == 0 {
		s.writeBlanks()
		w.indent = s.indent
	}
	if text != "" {
		w.text = append(append(w.text, s.blanks...), text...)
		w.parts, w.isSyntax = w.parts+1, false
		s.blanks = s.blanks[:0]
	}
}

func (s *nestedScanner) writeBlanks() {
	if len(s.blanks) > 0 {
		s.out.writeBytes(s.blanks)
		s.blanks = s.blanks[:0]
	}
}

func (s *nestedScanner) endWord(next byte) {
	w := &s.word
	if !w.hasHoles() { // It is the template's own, or there is none.
		s.out.writeBytes(w.text)
		if w.parts > 0 {
			s.position = atPunctuation
		}
		w.text, w.parts = w.text[:0], 0
		s.writeBlanks()
		return
	}
	w.next, w.isPlaced = next, s.position != atPunctuation && isOneOf(next, s.format.followers())
	if w.parts > 0 || w.isPlaced {
		refused := s.format.writeWord(w)
		if refused != (refusal{}) && !w.value.IsLiteral {
			s.out.refuse(&w.value, refused.where, refused.rule)
		}
		if refused != (refusal{}) {
			s.out.writeBytes(w.text)
		}
		s.position = atPunctuation
	}
	s.word = word{text: w.text[:0]}
	s.writeBlanks()
}

// innermost returns the last bracket that is open, or 0.
func (s *nestedScanner) innermost() byte {
	if len(s.brackets) == 0 {
		return 0
	}
	return s.brackets[len(s.brackets)-1]
}

// passStructure follows a bracket, a comma, or the sign between a key and its value.
func (s *nestedScanner) passStructure(c byte) {
	if c == '{' || c == '[' {
		s.brackets = append(s.brackets, c)
	}
	switch {
	case c == '}' || c == ']':
		s.brackets, s.position = s.brackets[:max(0, len(s.brackets)-1)], atPunctuation
	case c == '{' || c == ',' && s.innermost() == '{':
		s.position = atKey
	default:
		s.position = atValue
	}
}

// enclose opens a string or a comment.
func (s *nestedScanner) enclose(closer string) {
	s.closer, s.isComment, s.tail, s.trimmed = closer, !isOneOf(closer[0], `"'`), "", ""
	if !s.isComment {
		s.position = atPunctuation
	}
	if len(closer) == len(`"""`) {
		s.trimmed = "\r\n"
	}
}

// passEnclosed follows text up to the end of the open string or comment, and returns how much of it that is.
func (s *nestedScanner) passEnclosed(text string) int {
	if s.tailValue.File != nil {
		if s.closesWithTail(text) && !strings.HasPrefix(text, s.closer) {
			refused := s.endsEarly()
			s.out.refuse(&s.tailValue, refused.where, refused.rule)
		}
		s.tailValue.File = nil
		s.keepFirstLineEnd(text)
	}
	for i := range len(text) {
		c := text[i]
		if s.trimmed != "" && (s.trimmed == "\r\n" && c != '\r' || !isSpace(c)) {
			s.trimmed = ""
		}
		switch {
		case s.escapeLeft == afterBackslash:
			s.escapeLeft = hexDigitsAfter[c]
			if isSpace(c) {
				s.trimmed = " \t\r\n"
			}
		case s.escapeLeft > 0 && isHexDigit(c):
			s.escapeLeft--
		case c == '\\' && s.closer[0] == '"':
			s.escapeLeft = afterBackslash
		case c == s.closer[0] && strings.HasPrefix(text[i:], s.closer):
			end := i + len(s.closer)
			if c == '\n' { // The line end is punctuation too.
				end = i
			} else if len(s.closer) == len(`"""`) { // The string itself may end in quotes.
				end = len(text) - len(strings.TrimLeft(text[i:], s.closer))
			}
			s.closer, s.escapeLeft = "", 0
			return end
		}
	}
	s.addToTail(text)
	return len(text)
}

var hexDigitsAfter = [256]int{'x': 2, 'u': 4, 'U': 8}

// keepFirstLineEnd makes up for the line end that TOML drops right after three quotes, if text starts with one.
func (s *nestedScanner) keepFirstLineEnd(text string) {
	if s.trimmed == "\r\n" && text != "" && isOneOf(text[0], s.trimmed) {
		s.out.write("\n")
		s.trimmed = ""
	}
}

func (s *nestedScanner) addToTail(text string) {
	n := len(s.closer) - 1
	if len(text) < n {
		text = s.tail + text
	}
	s.tail = text[max(0, len(text)-n):]
}

// closesWithTail reports whether the tail and the start of text together make the closer.
func (s *nestedScanner) closesWithTail(text string) bool {
	return strings.Contains(s.tail+text[:min(len(text), len(s.closer)-1)], s.closer)
}

func (s *nestedScanner) endsEarly() refusal {
	if s.isComment {
		return refusal{"in a comment", "it would end the comment; start the comment with // instead"}
	}
	return refusal{"between these quotes", "it would end them; put the hole between one pair of double quotes"}
}

func (s *nestedScanner) enclosedHole(v *Value) {
	text := v.withoutOwnLineEnd(s.out.text(v, "in a string or a comment"))
	var refused refusal
	switch {
	case s.escapeLeft > 0 && len(text) <= s.escapeLeft && strings.Trim(text, "0123456789abcdefABCDEF") == "":
		s.ownText(text)
	case s.escapeLeft != 0:
		refused = refusal{"after a backslash", `it would become a part of the escape; write a backslash as \\`}
	case s.closer[0] != '"' && s.closer != "\n" && (strings.Contains(text, s.closer) || s.closesWithTail(text)):
		refused = s.endsEarly()
	case !s.isComment:
		refused = s.format.writeInString(text)
	case strings.ContainsAny(text, "\r\n\u2028\u2029"): // TypeScript ends a comment at the last two.
		refused = lineEndInComment
	case hasControls(text):
		refused = refusal{"in a comment", "it has a control character; take that out with replace()"}
	default:
		s.out.write(text)
	}
	switch {
	case refused != refusal{} && v.IsLiteral && (s.isComment || s.escapeLeft != 0):
		s.ownText(text)
	case refused != refusal{}:
		s.out.refuse(v, refused.where, refused.rule)
	case text != "" && s.closer[0] == '"': // A quote at its end has been escaped.
		s.tail, s.trimmed = "", ""
	case len(s.closer) > 1:
		s.addToTail(text)
		s.tailValue = *v
		if text != "" {
			s.trimmed = ""
		}
	}
}

// hasControls reports whether s has what can only be written as an escape. Tabs and line ends need none.
func hasControls(s string) bool {
	isControl := func(c rune) bool { return c < ' ' && !isOneOf(byte(c), "\t\r\n") || c == '\x7f' }
	hasLoneCR := strings.Count(s, "\r") > strings.Count(s, "\r\n")
	return hasLoneCR || strings.ContainsFunc(s, isControl) || !utf8.ValidString(s)
}

// writeIndented writes the result of json() or toml(), whose later lines get the indentation of its first.
func (s *nestedScanner) writeIndented(w *word) {
	text := w.value.withoutOwnLineEnd(w.value.Text)
	if !w.value.IsIndented && w.indent != "" {
		text = indentedBy(text, w.indent)
	}
	s.out.write(text)
}

var misplaced = refusal{"here", "neither a whole key nor a whole value can stand here; " +
	"look for a missing comma or sign, or put all of the text between double quotes"}

var notOneValue = refusal{"as a part of a value", "together the parts make no number; put them between double quotes"}

var notKey = refusal{"as a key", "a key has to be a string or a number; give it one with default(), or use a field"}
