package escape

import (
	"bytes"
	"strings"
)

// A csvScanner reads CSV and TSV. It keeps each cell until its end, since a value anywhere in the cell
// may make all of it need quotes, or a guard against formulas.
type csvScanner struct {
	separator  byte // 0 until the template has shown one
	isSure     bool // the separator is not just a comma that may belong to a sentence
	hasColumns bool // a row has had more than one cell
	cell       cell
}

type cell struct {
	source  []byte // what is written if the data needs nothing
	content []byte // what a reader is to find

	isQuoted, isInQuotes bool
	hasHoles             bool
	needsQuotes          bool
	startsWithData       bool
	hasWords             bool // some of its data is more than digits
	numberSize           int  // the length of the number that the cell starts with, or 0
}

// Separators are the bytes that the mode csv may find between cells.
const Separators = ",;\t|"

// CellQuotes has the escape of a cell in quotes.
var CellQuotes = Table{'"': `""`}

func newCSVScanner(extension string) scanner {
	if extension == ".tsv" {
		return &csvScanner{separator: '\t', isSure: true}
	}
	return &csvScanner{}
}

// LooksLikeFormula reports whether a spreadsheet might run a cell. A negative number is safe.
func LooksLikeFormula(cell string) bool {
	if strings.HasPrefix(cell, "-") {
		return !isNumeral(cell[1:])
	}
	return cell != "" && isOneOf(cell[0], "=+@\t\r")
}

// isNumeral reports whether s has only digits, and the marks that stand between them.
func isNumeral(s string) bool { return strings.Trim(s, "0123456789.,") == "" }

// isLayout reports whether v is a literal that separates cells or rows, as in {if more then "," end},
// or is the byte-order mark that Excel wants.
func isLayout(v *Value) bool {
	const ends = Separators + "\r\n"
	text := strings.Trim(v.Text, " ")
	if !v.IsLiteral || text == "" {
		return false
	}
	return isOneOf(text[0], ends) || isOneOf(text[len(text)-1], ends) || strings.HasPrefix(text, byteOrderMark)
}

const byteOrderMark = "\ufeff"

func (s *csvScanner) scan(out *document, line string, values []Value) {
	if !s.isSure {
		s.findSeparator(line, values)
	}
	for text, v := range pieces(line, values) {
		s.ownText(out, text, false)
		switch {
		case v == nil:
		case v.Kind == List && len(v.Items) == 0: // A loop over no rows makes no empty row.
		case isLayout(v):
			s.ownText(out, v.Text, false)
		case v.Format == CSV && v.Text != "" && !s.cell.isInQuotes:
			// Without a separator, a row that is alone on its line may have any.
			isWholeLine := s.separator == 0 && strings.TrimRight(line, "\r\n") == Mark
			s.ownText(out, v.withoutOwnLineEnd(v.Text), !isWholeLine)
		default:
			s.addValue(v, v.withoutOwnLineEnd(out.text(v, "in a cell")))
		}
	}
}

func (s *csvScanner) finish(out *document) { s.endCell(out, true) }

func (s *csvScanner) held() int { return len(s.cell.content) }

// findSeparator looks for the first separator outside quotes. A comma before a blank may belong to a sentence,
// as in "Name, first;Town" or in a title. So it gives way to another separator in the first line that has either,
// or in a later line that has no such comma.
func (s *csvScanner) findSeparator(line string, values []Value) {
	isInQuotes, hasComma, first := s.cell.isInQuotes, false, byte(0)
	for text, v := range pieces(line, values) {
		if v != nil && (isLayout(v) || v.Format == CSV) {
			text += v.Text
		}
		for i, c := range []byte(text) {
			switch {
			case c == '"':
				isInQuotes = !isInQuotes
			case isInQuotes:
			case strings.HasPrefix(text[i:], ", "):
				hasComma = true
			case first == 0 && isOneOf(c, Separators):
				first = c
			}
		}
	}
	if first != 0 && (s.separator == 0 || !hasComma) {
		s.separator, s.isSure = first, true
	} else if hasComma {
		s.separator = ','
	}
}

// ownText follows text of the template, or cells from csv(), whose quotes count even in the middle of a cell.
func (s *csvScanner) ownText(out *document, text string, isData bool) {
	c := &s.cell
	if len(c.source) == 0 && strings.HasPrefix(text, byteOrderMark) && !isData {
		out.write(byteOrderMark)
		text = text[len(byteOrderMark):]
	}
	for i, b := range []byte(text) {
		if !c.isInQuotes && (b == s.separator && b != 0 || b == '\n' || b == '\r') {
			s.endCell(out, b != s.separator)
			out.write(text[i : i+1])
			continue
		}
		if isData {
			c.hasHoles, c.hasWords, c.needsQuotes = true, true, c.needsQuotes || b == '"'
		}
		followsQuote := c.isQuoted && bytes.HasSuffix(c.source, []byte(`"`))
		switch {
		case b != '"':
			c.content = append(c.content, b)
		case c.isInQuotes:
			c.isInQuotes = false
		case followsQuote && (i > 0 || !isData): // Two quotes stand for one.
			c.content, c.isInQuotes = append(c.content, b), true
		case isData:
			c.isQuoted, c.isInQuotes = true, true
		case !c.hasHoles && len(bytes.TrimRight(c.source, " ")) == 0:
			c.content, c.isQuoted, c.isInQuotes = c.content[:0], true, true
		default:
			c.content = append(c.content, b)
		}
		c.source = append(c.source, b)
	}
}

func (s *csvScanner) addValue(v *Value, text string) {
	c := &s.cell
	// Like csv(), this quotes both commas and semicolons, as a spreadsheet may take either for the separator.
	special := "\"\r\n,;"
	switch {
	case s.separator == 0:
		special = "\"\r\n" + Separators
	case s.separator == '\t' || v.Kind == Number:
		special = "\"\r\n"
	}
	c.needsQuotes = c.needsQuotes || strings.ContainsAny(text, special) || strings.IndexByte(text, s.separator) >= 0 ||
		c.isQuoted && !c.isInQuotes && text != ""
	if len(c.content) == 0 && text != "" {
		c.startsWithData = true
		if v.Kind == Number {
			c.numberSize = len(text)
		}
	}
	c.hasHoles, c.hasWords = true, c.hasWords || v.Kind != Number && !isNumeral(text)
	c.source, c.content = append(c.source, text...), append(c.content, text...)
}

func (s *csvScanner) endCell(out *document, endsRow bool) {
	c := &s.cell
	// The template's own formula, such as =SUM(A1:A{n}), stays one as long as the data adds only numbers to it.
	isNumber := len(c.content) == c.numberSize
	needsGuard := (c.startsWithData || c.hasWords) && !isNumber && LooksLikeFormula(string(c.content))
	switch {
	case c.needsQuotes || needsGuard:
		quote := ""
		if c.needsQuotes || c.isQuoted || bytes.IndexByte(c.content, '"') >= 0 {
			quote = `"`
		}
		out.write(quote)
		if needsGuard {
			out.write("'")
		}
		out.writeEscaped(string(c.content), &CellQuotes)
		out.write(quote)
	case c.hasHoles && len(c.source) == 0 && endsRow && !s.hasColumns:
		out.write(`""`) // A reader skips an empty line.
	default:
		out.writeBytes(c.source)
	}
	s.hasColumns = s.hasColumns || !endsRow
	*c = cell{source: c.source[:0], content: c.content[:0]}
}
