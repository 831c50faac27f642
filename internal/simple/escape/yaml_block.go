package escape

import (
	"bytes"
	"strconv"
	"strings"
)

// A yamlBlock is a block scalar, which starts with | or >.
type yamlBlock struct {
	isOpen   bool
	isFolded bool
	indent   int // of its lines, or 0 until the template has one that is not blank

	// A reader takes the indentation from the first line with text. If data makes that wrong, the header needs a digit.
	// So what follows the | or > waits for that line.
	isWaiting bool
	waiting   []byte
	first     Value // the first value in the block, if it has a File

	row          []byte // the line that is being put together
	isBare       bool   // it follows the last line end of a value, so it needs no indentation if it stays empty
	wouldFold    bool   // the last line with text is one that > joins to the next
	keepsLineEnd bool   // data has had a line end since then
}

// startBlock reads the header at i, and returns the end of the line.
func (s *yamlScanner) startBlock(i int) int {
	s.adoptLiterals(i)
	b := &s.block
	*b = yamlBlock{isOpen: true, isFolded: s.line[i] == '>', waiting: b.waiting[:0], row: b.row[:0]}
	s.isFilled = true
	s.writeUpTo(i + 1)
	for i++; i < len(s.line) && s.line[i] != '#'; i++ {
		c := s.line[i]
		if c == Mark[0] {
			v := &s.values[0]
			if len(v.Text) != 1 || !strings.Contains("+-123456789", v.Text) {
				s.out.refuse(v, "after YAML's | or >", "the text starts on the next line; move it there")
			}
			c, s.values = v.Text[0], s.values[1:]
		}
		if '1' <= c && c <= '9' {
			b.indent = max(s.parent, 0) + int(c-'0')
		}
		b.waiting = append(b.waiting, c)
	}
	b.waiting, b.isWaiting = append(b.waiting, s.comment(i)...), true
	if b.indent > 0 {
		s.writeHeader(false)
	}
	return s.done
}

func (s *yamlScanner) writeHeader(needsDigit bool) {
	b := &s.block
	if !b.isWaiting {
		return
	}
	if needsDigit && b.first.File != nil {
		digit := b.indent - max(s.parent, 0)
		if digit > 9 {
			s.out.refuse(&b.first, "at the start of this YAML block",
				"it starts with blanks; indent the block by 9 or less")
		}
		s.out.write(strconv.Itoa(digit))
	}
	b.isWaiting = false
	s.out.write(string(b.waiting))
}

func (s *yamlScanner) endBlock() {
	s.writeHeader(false)
	s.block.isOpen = false
}

// continueBlock writes the line if it belongs to the block scalar, and reports whether it does.
func (s *yamlScanner) continueBlock() bool {
	b := &s.block
	column := len(s.line) - len(strings.TrimLeft(s.line, " "))
	if column < len(s.line) && b.indent == 0 && column > max(s.parent, 0) {
		b.indent = column
	}
	if column < len(s.line) && (b.indent == 0 || column < b.indent) {
		if len(s.values) > 0 && s.adopt(0, isNull) { // A hole that writes nothing does not end the block.
			return s.continueBlock()
		}
		s.endBlock()
		return false
	}
	for text, v := range pieces(s.line, s.values) {
		b.row = append(b.row, text...)
		if v != nil {
			s.addToBlock(v, column)
		}
	}
	s.endRow(s.lineEnd)
	return true
}

func isNull(v *Value, _, _ string) bool { return v.Kind == Null }

// addToBlock adds a value to a line that is indented by column.
func (s *yamlScanner) addToBlock(v *Value, column int) {
	const where = "in a YAML block"
	b := &s.block
	if b.first.File == nil {
		b.first = *v
	}
	text := v.withoutOwnLineEnd(s.out.text(v, where))
	// After indent(n), or in a call alone on its line, the lines are laid out like the template's own.
	isLaidOut, indent := v.IsIndented || v.IsAlone, b.indent
	if v.IsIndented {
		indent = max(0, b.indent-int(v.Indent))
	} else if v.IsAlone {
		indent = column
	}
	for {
		line, rest, hasEnd := strings.Cut(text, "\n")
		if hasEnd && (isLaidOut || s.isCRLF) {
			line = strings.TrimSuffix(line, "\r")
		}
		if !fitsYAMLLine(line) {
			s.out.refuse(v, where, "it has a carriage return or a control character; "+
				"write it right after the key, with no | or >")
		}
		b.row = append(b.row, line...)
		if !hasEnd {
			return
		}
		s.endRow(s.newline())
		b.keepsLineEnd = b.keepsLineEnd || !isLaidOut
		text = rest
		if text == "" { // The template may go on in this line.
			b.row = append(b.row, strings.Repeat(" ", b.indent)...)
			b.isBare = true
		} else if text[0] != '\n' && text[0] != '\r' {
			b.row = append(b.row, strings.Repeat(" ", indent)...)
		}
	}
}

// endRow writes a line of the block.
func (s *yamlScanner) endRow(lineEnd string) {
	b := &s.block
	row := string(b.row)
	isEmpty := len(bytes.TrimLeft(b.row, " ")) == 0 && (b.indent == 0 || len(row) <= b.indent)
	if isEmpty && b.isBare {
		row = ""
	}
	b.row, b.isBare = b.row[:0], false
	if isEmpty && b.isWaiting && len(b.waiting) < longestWait {
		b.waiting = append(append(b.waiting, row...), lineEnd...)
		return
	}
	isDeeper := !isEmpty && isBlankAt(row, b.indent)
	s.writeHeader(isEmpty || isDeeper)
	if !isEmpty {
		if b.wouldFold && b.keepsLineEnd && !isDeeper {
			s.out.write(s.newline()) // A reader drops the first line end between two such lines.
		}
		b.wouldFold, b.keepsLineEnd = b.isFolded && !isDeeper, false
	}
	s.out.write(row)
	s.out.write(lineEnd)
}
