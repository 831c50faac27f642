package escape

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"
)

// The YAML scanner reads the template's own text as a YAML reader would, and takes a mark for a letter. So data never
// decides where a scalar starts or ends. Of the nesting it needs only the columns of the keys and dashes.
// Two things wait for later lines: a plain scalar (yaml_plain.go) and the header of a block scalar (yaml_block.go).
// A literal of the template that is no value but syntax, such as a comma, is put into the line before that is read.

type yamlScanner struct {
	out *document

	line    string  // the line that is being read, without its end
	lineEnd string  // LF, CRLF, CR, or nothing on the last line
	done    int     // how many bytes of the line have been written
	values  []Value // those of the line that are not written yet
	isCRLF  bool

	later       string // the lines that follow, if a literal has brought some
	laterValues []Value

	parent   int    // the column of the last key or dash in block style, or -1
	isFilled bool   // that key or dash, or the place in flow style, has its value
	depth    int    // how many of [ and { are open
	quote    byte   // the quote that is open, or 0
	keySize  int    // how many bytes the values in the last scalar have taken
	last     *Value // the last value that was taken from the line

	levels []yamlLevel // the open lists and records in block style, outermost first

	plain yamlPlain
	block yamlBlock
}

// A yamlLevel is a list or a record in block style.
type yamlLevel struct {
	column int
	isList bool
	from   *Value // the value that has written its first entries, or nil
}

func newYAMLScanner(string) scanner { return &yamlScanner{parent: -1} }

func (s *yamlScanner) scan(out *document, text string, values []Value) {
	s.out = out
	if strings.HasPrefix(text, "\ufeff") {
		s.endPlain()
		out.write("\ufeff")
		text = text[len("\ufeff"):]
	}
	for text != "" {
		s.done = 0
		text, values = s.setLine(text, values)
		if !s.block.isOpen || !s.continueBlock() {
			s.scanLine()
		}
		if s.later != "" {
			later, laterValues := s.later, s.laterValues
			s.later, s.laterValues = "", nil
			s.scan(out, later, laterValues)
		}
	}
}

func (s *yamlScanner) finish(*document) {
	s.endPlain()
	s.endBlock()
}

// setLine makes the first line of text the current one, and returns the rest with its values.
func (s *yamlScanner) setLine(text string, values []Value) (string, []Value) {
	end, n := 0, 0
	for ; end < len(text) && text[end] != '\n' && text[end] != '\r'; end++ {
		if text[end] == Mark[0] {
			n++
		}
	}
	next := min(end+1, len(text))
	if strings.HasPrefix(text[end:], "\r\n") {
		next++
	}
	s.line, s.lineEnd, s.values = text[:end], text[end:next], values[:n]
	s.isCRLF = s.lineEnd == "\r\n" || s.lineEnd == "" && s.isCRLF
	return text[next:], values[n:]
}

func (s *yamlScanner) newline() string {
	if s.isCRLF {
		return "\r\n"
	}
	return "\n"
}

func (s *yamlScanner) scanLine() {
	if s.quote == 0 && slices.ContainsFunc(s.values, mayBeSyntax) {
		s.adopt(0, s.isSyntax)
	}
	i := 0
	switch {
	case s.quote != 0:
		i = s.quoted(0)
	case isDocumentMarker(s.line) && isBlankAt(s.line, 3):
		s.endPlain()
		s.parent, s.isFilled, s.depth, s.levels, i = -1, false, 0, s.levels[:0], 3
	case s.plain.isOpen:
		i = s.continuePlain()
	}
	s.nodes(i)
	s.writeUpTo(len(s.line))
	s.out.write(s.lineEnd)
}

// nodes reads the line from i on, where no scalar is open.
func (s *yamlScanner) nodes(i int) {
	start := -1 // the column of the present node, with its anchor and tag
	for i = skipBlanks(s.line, i); i < len(s.line); i = skipBlanks(s.line, i) {
		if start < 0 {
			start = i
		}
		switch c := s.line[i]; {
		case c == '#':
			s.writeUpTo(i)
			s.out.write(s.comment(i))
			return
		case c == '"' || c == '\'':
			s.quote, s.keySize = c, 0
			i = s.quoted(i + 1)
		case c == '[' || c == '{':
			s.depth, s.isFilled, i = s.depth+1, false, i+1
		case s.depth > 0 && (c == ']' || c == '}'):
			s.depth, s.isFilled, i = s.depth-1, true, i+1
		case s.depth > 0 && (c == ',' || c == ':' && (s.isFilled || s.endsKey(i))):
			s.isFilled, i = false, i+1
		case (c == '-' || c == '?' || c == ':') && isBlankAt(s.line, i+1):
			if s.depth == 0 {
				s.enter(start, c == '-', nil)
				s.parent, start = start, -1
			}
			s.isFilled, i = false, i+1
		case c == '&' || c == '*' || c == '!':
			i = s.name(i)
		case s.depth == 0 && (c == '|' || c == '>'):
			i = s.startBlock(i)
		default:
			i = s.startPlain(i, start)
		}
	}
}

// enter follows a dash or a key at a column, which v writes unless it is nil.
// It refuses a value that puts items among keys, or keys among items.
func (s *yamlScanner) enter(column int, isList bool, v *Value) {
	n := len(s.levels)
	for n > 0 && s.levels[n-1].column > column {
		n--
	}
	if !isList && n > 1 && s.levels[n-2].column == column { // A list may stand right under its key, up to the next.
		n--
	}
	s.levels = s.levels[:n]
	isBeside := n > 0 && s.levels[n-1].column == column
	if isBeside && s.levels[n-1].isList == isList {
		return
	}
	isAwaited := !s.isFilled && (!isBeside || isList && s.parent == column)
	if isBeside && !isAwaited {
		n-- // The new level takes the place of the wrong one, so that they cannot pile up.
		v = cmp.Or(v, s.levels[n].from)
	}
	if v != nil && !isAwaited {
		s.out.refuse(v, "at this place in YAML", "the keys or items around it would not go with its own; "+
			`put "key: " or "- " before it`)
	}
	level := yamlLevel{column: column, isList: isList}
	if v != nil {
		level.from = new(*v)
	}
	s.levels = append(s.levels[:n], level)
}

func mayBeSyntax(v Value) bool { return v.IsLiteral || v.Kind == Null }

// isBrace reports whether v is like {"{"}, which is how a template writes a brace of its own.
func isBrace(v *Value) bool { return v.IsLiteral && v.Text != "" && strings.Trim(v.Text, "{}") == "" }

// isSyntax reports whether a literal or a null is no value but a part of the layout, as in {if more then "," end}
// or {if off then "# " end}. It is given the text of the line before v, without the last blanks, and after v.
func (s *yamlScanner) isSyntax(v *Value, before, after string) bool {
	if isBrace(v) {
		return true
	}
	text, next := strings.TrimSpace(v.Text), after[skipBlanks(after, 0):]
	if s.depth == 0 && before == "" {
		switch {
		case v.Kind == Null:
			return !strings.HasPrefix(after, ":") && !strings.HasPrefix(after, "#")
		case !v.IsLiteral || strings.HasPrefix(next, ":"):
			return false
		}
		return startsYAMLEntry(v.Text) || strings.HasPrefix(text, "#") || text == "" && next != ""
	}
	isFirst := before == "" && !s.isFilled || before != "" && strings.Contains("[{,:-", before[len(before)-1:])
	if v.IsLiteral && !isFirst && strings.HasPrefix(text, "# ") && next == "" {
		return true
	}
	if s.depth == 0 && !strings.ContainsAny(before[:min(len(before), longestYAMLKey)], "[{") {
		return false
	}
	if isFirst && (next == "" || strings.Contains(",]}:#"+Mark, next[:1])) {
		return false
	}
	if v.Kind == Null {
		return s.depth > 0 || isFirst && strings.Contains(`"'[{`, next[:1])
	}
	hasComma := strings.HasPrefix(text, ",") || strings.HasSuffix(text, ",")
	return v.IsLiteral && (hasComma || text == "") && !strings.ContainsAny(text, `"'\`)
}

// adopt turns the chosen values, from column i on, into text of the template. It reports whether there were any.
func (s *yamlScanner) adopt(i int, isChosen func(v *Value, before, after string) bool) bool {
	var line strings.Builder
	var kept []Value
	start, end := 0, 0 // of the last line that is in it, without the blanks at its end
	add := func(text string) {
		if lineEnd := strings.LastIndexByte(text, '\n'); lineEnd >= 0 {
			start = line.Len() + lineEnd + 1
		}
		if n := len(trimBlanks(text)); n > 0 {
			end = line.Len() + n
		}
		line.WriteString(text)
	}
	add(strings.ReplaceAll(s.line[:i], Mark, "x")) // Those values have been taken.
	for text, v := range pieces(s.line[i:], s.values) {
		add(text)
		i += len(text) + len(Mark)
		switch {
		case v == nil:
		case !strings.Contains(v.Text, Mark) && isChosen(v, line.String()[start:end], s.line[i:]):
			add(v.Text)
		default:
			add(Mark)
			kept = append(kept, *v)
		}
	}
	if len(kept) == len(s.values) {
		return false
	}
	rest, values := s.setLine(line.String()+s.lineEnd, kept)
	s.later, s.laterValues = rest+s.later, append(values, s.laterValues...)
	return true
}

// adoptLiterals is adopt for a place where no value can stand.
func (s *yamlScanner) adoptLiterals(i int) bool {
	return len(s.values) > 0 && s.adopt(i, func(v *Value, _, _ string) bool { return mayBeSyntax(*v) })
}

func (s *yamlScanner) writeUpTo(i int) {
	s.out.write(s.line[s.done:i])
	s.done = i
}

// take writes the line up to the mark at i, and returns its value.
func (s *yamlScanner) take(i int) *Value {
	s.writeUpTo(i)
	s.last, s.values, s.done = &s.values[0], s.values[1:], i+len(Mark)
	return s.last
}

// comment takes the rest of the line from i on, which has only blanks and a comment, and returns it with its values.
func (s *yamlScanner) comment(i int) string {
	const where = "in a YAML comment"
	s.adoptLiterals(i)
	rest := s.line[i:] + s.lineEnd
	s.done, s.lineEnd = len(s.line), ""
	if len(s.values) == 0 {
		return rest
	}
	var filled strings.Builder
	for text, v := range pieces(rest, s.values) {
		filled.WriteString(text)
		if v == nil {
			break
		}
		if !fitsYAMLLine(s.out.text(v, where)) {
			s.out.refuse(v, where, "it has a line end or a control character; write its json()")
		}
		filled.WriteString(v.Text)
	}
	s.values = nil
	return filled.String()
}

const yamlNameBytes = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-"

// name reads an anchor, an alias or a tag.
func (s *yamlScanner) name(start int) int {
	const where = "in a YAML anchor or tag"
	allowed := yamlNameBytes
	if s.line[start] == '!' {
		allowed += "./:"
	}
	i, size := start+1, 0
	for ; !isBlankAt(s.line, i) && (s.depth == 0 || !isFlowIndicator(s.line[i])); i++ {
		if s.line[i] != Mark[0] {
			size++
			continue
		}
		v := s.take(i)
		text := s.out.text(v, where)
		if !v.IsLiteral && strings.Trim(text, allowed) != "" {
			s.out.refuse(v, where, "a name has only the letters a to z, digits, - and _; put text in double quotes")
		}
		s.out.write(text)
		size += len(text)
	}
	if size == 0 && i > start+1 {
		s.out.refuse(s.last, where, "the name would be empty; give it a default()")
	}
	s.isFilled = s.isFilled || s.line[start] == '*'
	return i
}

// quoted reads on from i between quotes, and returns the column after them.
func (s *yamlScanner) quoted(i int) int {
	// A reader drops the blanks around a line end, also those that come from data.
	isEdge := func(c rune) bool { return c == ' ' || c == '\t' || c == utf8.RuneError } // which a mark reads as
	head, tail := 0, -1
	if i == 0 {
		head = len(s.line) - len(strings.TrimLeftFunc(s.line, isEdge))
		if strings.HasPrefix(strings.TrimLeft(s.line, "-."), Mark) {
			s.out.write(" ") // At the margin, data could make a "---".
		}
	}
	for ; i < len(s.line); i++ {
		switch c := s.line[i]; {
		case c == Mark[0]:
			if tail < 0 {
				tail = len(strings.TrimRightFunc(s.line, isEdge))
			}
			s.writeBetweenQuotes(s.take(i), i < head, i >= tail)
		case c == '\\' && s.quote == '"':
			i++
			if i < len(s.line) && s.line[i] == Mark[0] {
				s.writeAfterBackslash(s.take(i))
			}
		case c == '\'' && s.quote == c && strings.HasPrefix(s.line[i+1:], "'"):
			i++
		case c == s.quote:
			s.quote, s.isFilled = 0, true
			if strings.HasPrefix(s.line[skipBlanks(s.line, i+1):], ":") {
				s.checkKeySize()
			}
			return i + 1
		}
	}
	return len(s.line)
}

func (s *yamlScanner) writeAfterBackslash(v *Value) {
	if !v.IsLiteral || v.Text == "" {
		s.out.refuse(v, "after a backslash in YAML", `the two would make an escape; write \\ for a backslash`)
	}
	s.out.write(v.Text)
}

func (s *yamlScanner) writeBetweenQuotes(v *Value, startsLine, endsLine bool) {
	text := v.withoutOwnLineEnd(s.out.text(v, "between quotes"))
	if s.quote == '"' {
		s.writeEscaped(text, startsLine, endsLine)
		return
	}
	const where = "in YAML's single quotes"
	if !fitsYAMLLine(text) {
		s.out.refuse(v, where, "it has a line end or a control character; use double quotes, or none")
	}
	if text != "" && (startsLine && isBlankAt(text, 0) || endsLine && isBlankAt(text, len(text)-1)) {
		s.out.refuse(v, where, "it would not be read back next to a line end; use double quotes")
	}
	text = strings.ReplaceAll(text, "'", "''")
	s.keySize += len(text)
	s.out.write(text)
}

// writeEscaped writes text where double quotes are open.
func (s *yamlScanner) writeEscaped(text string, startsLine, endsLine bool) {
	if startsLine && (strings.HasPrefix(text, " ") || isDocumentMarker(text)) {
		s.out.write(escapeOf(rune(text[0])))
		text = text[1:]
	}
	end := ""
	if endsLine && strings.HasSuffix(text, " ") {
		text, end = text[:len(text)-1], escapeOf(' ')
	}
	for piece := range YAMLQuotes.Pieces(text) {
		s.keySize += len(piece)
		s.out.write(piece)
	}
	s.out.write(end)
}

// longestYAMLKey is how far readers look ahead for the colon after a key.
const longestYAMLKey = 1024

func (s *yamlScanner) checkKeySize() {
	if s.keySize+len(`""`) > longestYAMLKey {
		s.out.refuse(s.last, "in a YAML key", "it is too long for that; write a record that has this key")
	}
}

func isDocumentMarker(s string) bool {
	return strings.HasPrefix(s, "---") || strings.HasPrefix(s, "...")
}

func isFlowIndicator(c byte) bool { return c == ',' || c == '[' || c == ']' || c == '{' || c == '}' }

func isBlankAt(s string, i int) bool { return i >= len(s) || s[i] == ' ' || s[i] == '\t' }

func skipBlanks(s string, i int) int {
	for i < len(s) && isBlankAt(s, i) {
		i++
	}
	return i
}

// trimBlanks returns s without the blanks at its end.
func trimBlanks(s string) string {
	for s != "" && isBlankAt(s, len(s)-1) {
		s = s[:len(s)-1]
	}
	return s
}
