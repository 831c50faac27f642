package escape

import (
	"slices"
	"strings"
)

// A yamlPlain is a scalar without quotes. It waits for the next line, which may go on with it.
type yamlPlain struct {
	isOpen bool
	isCut  bool // it is so long that a part has had to be written, so it can get no quotes
	isKey  bool

	head   string // the line before it
	lead   string // the blanks at the end of head, which are not written yet
	column int    // where a list or a record in block style would start
	text   string
	values []Value
	gap    string // the blanks, line ends and comments after it

	lines  []plainLine // for writeParts
	joined []byte
}

// A plainLine is a line of a plain scalar, with its values filled in.
type plainLine struct {
	before   string // the line ends and blanks that a reader folds
	text     string
	hasValue bool
}

// longestWait is how many bytes of the template may wait for a later line. The limits of a run do not see them.
const longestWait = 4 << 10

// endsKey reports whether the line has the colon of a key at i.
func (s *yamlScanner) endsKey(i int) bool {
	return i < len(s.line) && s.line[i] == ':' &&
		(isBlankAt(s.line, i+1) || s.depth > 0 && isFlowIndicator(s.line[i+1]))
}

// plainEnd returns where a plain scalar ends on this line, how many values it has, and whether it is a key.
func (s *yamlScanner) plainEnd(i int) (end, values int, isKey bool) {
	line, isFlow := s.line, s.depth > 0
	for end = i; i < len(line); i++ {
		switch c := line[i]; {
		case isInYAMLWord[c]:
		case c == Mark[0]:
			values++
		case c == ' ' || c == '\t':
			continue
		case c == ':' && s.endsKey(i):
			return end, values, true
		case c == '#' && i > end, isFlow && isFlowIndicator(c):
			return end, values, false
		}
		end = i + 1
	}
	return end, values, false
}

// startPlain reads a plain scalar that starts at i, or at start with its anchor, and returns the column after it.
func (s *yamlScanner) startPlain(i, start int) int {
	end, n, isKey := s.plainEnd(i)
	if isKey && n == 0 {
		s.isFilled = true
		return end
	}
	fits := isKey || !s.isFilled && (s.depth > 0 || start > s.parent)
	if !fits && slices.ContainsFunc(s.values[:n], mayBeSyntax) && s.adoptLiterals(i) {
		return i
	}
	p := &s.plain
	p.isOpen, p.isCut, p.isKey, p.head, p.text, p.gap = true, false, isKey, s.line[:i], s.line[i:end], ""
	s.writeUpTo(max(s.done, len(trimBlanks(p.head))))
	p.lead, p.column, s.done = s.line[s.done:i], start, end
	p.values, s.values = append(p.values[:0], s.values[:n]...), s.values[n:]
	switch v := p.whole(); {
	case n == 0 || isKey:
	case v != nil && s.depth == 0 && isYAMLBlock(v):
		s.writeBlock(v)
		return end
	case v != nil && v.Kind == Null && s.depth == 0:
		s.writeMisplaced() // It writes nothing, so a later line may give the value.
		return end
	case v != nil && !s.isFilled && i == s.parent && codeOf(v) == "[]":
		p.lead += "  " // Only a list with dashes may stand right under its key.
	case !fits:
		s.writeMisplaced()
		return end
	}
	s.isFilled = true
	return s.waitAfter(end)
}

// waitAfter keeps the plain scalar back with the rest of the line, unless something else follows it at i.
func (s *yamlScanner) waitAfter(i int) int {
	rest := s.line[skipBlanks(s.line, i):]
	if rest != "" && rest[0] != '#' || len(s.plain.gap) > longestWait {
		s.endPlain()
		return i
	}
	s.plain.gap += s.comment(i)
	return s.done
}

// continuePlain reads as much of the line as belongs to the plain scalar before it, and returns the column after that.
func (s *yamlScanner) continuePlain() int {
	p, i := &s.plain, skipBlanks(s.line, 0)
	if i == len(s.line) || s.line[i] == '#' {
		return s.waitAfter(0)
	}
	isOutside := s.depth == 0 && i <= s.parent
	if isOutside && (i < p.column || p.column > s.parent) {
		s.endPlain()
		return 0
	}
	end, n, isKey := s.plainEnd(i)
	hasItem := s.line[i] == '-' && isBlankAt(s.line, i+1) || s.line[i:end] == Mark && isYAMLCollection(&s.values[0])
	switch {
	case s.depth == 0 && (isKey && !isOutside || hasItem && p.whole() != nil):
		s.writeMisplaced() // It stands before the first key or item.
		s.isFilled = false
		return 0
	case isOutside || end == i || s.depth == 0 && s.line[i:end] == Mark && isYAMLBlock(&s.values[0]) ||
		strings.Contains(p.gap, "#"):
		s.endPlain()
		return 0
	case len(p.text) > longestWait:
		p.isCut = true
		s.endPlain()
		p.isOpen, p.lead, p.text, p.values = true, s.line[:i], s.line[i:end], p.values[:0]
	default:
		p.text += p.gap + s.line[:end]
	}
	p.values, s.values = append(p.values, s.values[:n]...), s.values[n:]
	p.gap, s.done = "", end
	return s.waitAfter(end)
}

// whole returns the value that is all of the scalar, or nil. Beside it there may be nulls, which write nothing.
func (p *yamlPlain) whole() *Value {
	if len(p.text) != len(p.values) || p.isCut {
		return nil
	}
	whole := &p.values[0]
	for i := 1; i < len(p.values); i++ {
		if whole.Kind == Null {
			whole = &p.values[i]
		} else if p.values[i].Kind != Null {
			return nil
		}
	}
	return whole
}

func (s *yamlScanner) endPlain() {
	p := &s.plain
	if !p.isOpen {
		return
	}
	p.isOpen, s.keySize = false, 0
	s.out.write(p.lead)
	switch v := p.whole(); {
	case len(p.values) == 0:
		s.out.write(p.text)
	case v != nil:
		s.writeWhole(v)
	default:
		s.writeParts()
	}
	if p.isKey {
		s.last = &p.values[0]
		s.checkKeySize()
	}
	s.out.write(p.gap)
}

// writeMisplaced ends a plain scalar at a place that has no room for one. Only what is empty can be left out.
func (s *yamlScanner) writeMisplaced() {
	p := &s.plain
	p.isOpen = false
	s.out.write(p.lead)
	for text, v := range pieces(p.text, p.values) {
		s.out.write(text)
		switch {
		case v == nil || isYAMLCollection(v) && !isYAMLBlock(v) && len(codeOf(v)) == len("[]"):
		case v.IsLiteral || v.Text == "" && v.Kind != List:
			s.out.write(v.Text)
		default:
			s.out.refuse(v, "at this place in YAML", "it is neither a key nor the value of one; "+
				`put "key: " or "- " before it, or write a record or a vector`)
		}
	}
	s.out.write(p.gap)
}

// codeOf returns v as YAML, or "" if it is null or a string like any other.
func codeOf(v *Value) string {
	switch {
	case v.Kind == List || v.Kind == Record:
		return v.Block
	case v.Kind != String:
		return v.Inline
	case v.Format == YAML:
		return v.withoutOwnLineEnd(v.Text)
	case v.Format == JSON:
		return escapeForYAML(strings.TrimSpace(v.Text))
	}
	return ""
}

func isYAMLCollection(v *Value) bool {
	code := codeOf(v)
	return code == "[]" || code == "{}" || isYAMLBlock(v)
}

// isYAMLBlock reports whether v is a list or a record in block style, or other YAML that needs lines of its own.
func isYAMLBlock(v *Value) bool {
	if v.Format != YAML {
		return (v.Kind == List || v.Kind == Record) && len(v.Block) > len("[]")
	}
	code := codeOf(v)
	return strings.Contains(code, "\n") || strings.HasPrefix(code, "#") || startsYAMLEntry(code)
}

// startsYAMLEntry reports whether text starts with a key or a dash in block style.
func startsYAMLEntry(text string) bool {
	probe := yamlScanner{line: text}
	switch {
	case text == "" || text[0] == '[' || text[0] == '{' || strings.Contains(text, Mark):
		return false
	case text[0] == '"' || text[0] == '\'':
		probe.quote = text[0]
		return probe.endsKey(probe.quoted(1))
	}
	_, _, isKey := probe.plainEnd(0)
	return isKey || strings.HasPrefix(text, "- ")
}

// writeBlock ends a plain scalar that is a list or a record in block style.
func (s *yamlScanner) writeBlock(v *Value) {
	p := &s.plain
	if strings.Trim(p.head, " -?:") == "" && !isDocumentMarker(p.head) {
		s.out.write(p.lead)
	} else { // It cannot start on the line of a key, an anchor or a tag.
		p.column = min(p.column, s.innerColumn())
		s.out.write(s.newline() + strings.Repeat(" ", p.column))
	}
	if code := codeOf(v); v.Format != YAML || startsYAMLEntry(code) {
		s.enter(p.column, strings.HasPrefix(code, "- "), v)
	}
	s.writeCode(v, p.column)
	p.isOpen, s.parent, s.isFilled = false, p.column, true
}

// innerColumn returns the indentation for what belongs to the last key or dash.
func (s *yamlScanner) innerColumn() int {
	if s.parent < 0 {
		return 0
	}
	return s.parent + 2
}

// writeCode writes v as YAML, and indents its later lines to the column, whatever an indent(n) has done to them.
// JSON means the same at any depth, so it keeps an indentation that is enough.
func (s *yamlScanner) writeCode(v *Value, column int) {
	if v.Format == JSON && v.IsIndented && int(v.Indent) > s.parent {
		column = int(v.Indent)
	}
	indent, isLater := "", false
	for line := range strings.Lines(codeOf(v)) {
		if isLater && line != "\n" && line != "\r\n" {
			s.out.write(indent)
			line = line[min(int(v.Indent), skipSpaces(line, 0)):]
		}
		s.keySize += len(line)
		if !strings.HasSuffix(line, "\n") {
			s.out.write(line)
			return
		}
		s.out.write(strings.TrimRight(line, "\r\n"))
		s.out.write(s.newline())
		if !isLater {
			indent, isLater = strings.Repeat(" ", column), true
		}
	}
}

func (s *yamlScanner) writeWhole(v *Value) {
	p := &s.plain
	switch {
	case v.Kind == Null:
		s.out.write("null")
	case p.isKey && (v.Kind == List || v.Kind == Record || isYAMLBlock(v)):
		s.out.refuse(v, "as a YAML key", "a key is one value; write one of its parts, or its json() in quotes")
	case v.Format != YAML && v.Format != JSON:
		s.writeScalar(v)
	case s.depth > 0 && isYAMLBlock(v):
		s.out.refuse(v, "inside YAML's […] or {…}", "it is in block style; leave out yaml()")
	case s.depth > 0 && v.Format == YAML && v.Text != "" && !strings.Contains(`"'[{`, v.Text[:1]):
		s.writeString(v.Text, false)
	case strings.Trim(p.head, " -") == "":
		s.writeCode(v, max(p.column, s.parent+1))
	default:
		s.writeCode(v, s.innerColumn())
	}
}

// writeScalar writes v on one line with its type.
func (s *yamlScanner) writeScalar(v *Value) {
	if v.Kind == String {
		s.writeString(v.Text, YAMLNeedsQuotes(v.Text))
	} else {
		s.out.write(v.Inline)
	}
}

func (s *yamlScanner) writeString(text string, needsQuotes bool) {
	if !needsQuotes && !s.hasFlowSyntax(text) {
		s.keySize += len(text)
		s.out.write(text)
		return
	}
	s.out.write(`"`)
	s.writeEscaped(text, false, false)
	s.out.write(`"`)
}

// hasFlowSyntax reports whether text would end a plain scalar only because it is in flow style.
func (s *yamlScanner) hasFlowSyntax(text string) bool {
	return s.depth > 0 && (strings.ContainsAny(text, ",[]{}?") || strings.HasPrefix(text, ":"))
}

// writeParts writes a plain scalar that is put together from text and values.
func (s *yamlScanner) writeParts() {
	p := &s.plain
	if p.text == "-"+Mark && p.values[0].Kind == Number {
		p.values[0].Text = p.values[0].Inline
	}
	s.fillLines()
	needsQuotes := s.partsNeedQuotes()
	if needsQuotes && p.isCut {
		s.out.refuse(&p.values[0], "in a YAML value of so many lines", "it needs quotes; put it in double quotes")
	}
	if needsQuotes {
		s.out.write(`"`)
	}
	for i, line := range p.lines { // Lines are folded in quotes as they are without.
		s.out.write(line.before)
		if needsQuotes {
			s.writeEscaped(line.text, i > 0, i < len(p.lines)-1)
		} else {
			s.keySize += len(line.text)
			s.out.write(line.text)
		}
	}
	if needsQuotes {
		s.out.write(`"`)
	}
}

// fillLines splits the plain scalar into its lines, and puts the values in.
func (s *yamlScanner) fillLines() {
	p := &s.plain
	p.lines = p.lines[:0]
	for rest, values := p.text, p.values; rest != ""; {
		own := strings.TrimLeft(rest, " \t\r\n")
		before := rest[:len(rest)-len(own)]
		if end := strings.IndexAny(own, "\r\n"); end >= 0 {
			own = trimBlanks(own[:end])
		}
		n := strings.Count(own, Mark)
		p.joined = p.joined[:0]
		for text, v := range pieces(own, values[:n]) {
			p.joined = append(p.joined, text...)
			if v != nil {
				p.joined = append(p.joined, s.out.text(v, "as a part of a YAML value")...)
			}
		}
		p.lines = append(p.lines, plainLine{before, string(p.joined), n > 0})
		rest, values = rest[len(before)+len(own):], values[n:]
	}
}

func (s *yamlScanner) partsNeedQuotes() bool {
	p := &s.plain
	// With only numbers it stays as written, of whatever type that is.
	hasString := slices.ContainsFunc(p.values, func(v Value) bool { return v.Kind != Number && v.Kind != Null })
	for i, line := range p.lines {
		text := line.text
		if !hasString {
			text = strings.Trim(text, " ")
		}
		switch {
		case !line.hasValue:
		case text == "" || text[0] == ' ' || text[0] == '#' || isDocumentMarker(text):
			return true
		case endsEarly(text) || s.hasFlowSyntax(text):
			return true
		case i == 0 && (p.text[0] == Mark[0] || isBlankAt(text, 1)) && startsWithSyntax(text):
			return true // The template's own first character starts a scalar, unless it is like - and a blank follows.
		}
	}
	return hasString && len(p.lines) == 1 && !p.isCut && readsAsOtherType(p.lines[0].text)
}
