package table

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/cmd/internal/datafile"
	"github.com/sscript-lang/sscript/internal/amount"
	"github.com/sscript-lang/sscript/internal/wording"
)

// These are the marks of amounts, in which any usual mark may group the thousands.
var (
	pointMarks = amount.Marks{Point: "."}
	commaMarks = amount.Marks{Point: ","}
)

// A column learns from each of its cells whether it is numbers, and in which notation.
type column struct {
	name      string
	unnamed   bool // the header does not give the name
	position  int  // in the file
	asked     asked
	firstLine int // of a filled cell; 0 if it has none

	notations []datafile.Notation // those that all its cells so far are in; none once it is text
	declared  bool                // --decimal gives the notation
	settled   bool                // a cell has shown which mark is the decimal one
	doubt     placed              // the first cell that can be read two ways in this file
	dotted    placed              // the first cell like 1.250, which a decimal comma in another column puts in doubt
	stray     placed              // the first cell that is no number
	noValues  []placed            // the first of each mark such as NA
	hasNumber bool
	typed     bool // its cells came typed

	comma, otherComma bool // a cell has a decimal comma; a cell has a comma that cannot be one

	spellings map[string]int // the first line of each, up to a limit
	room      int            // how many more spellings may be kept

	isText bool // set by conclude
}

// asked is the type that --text or --number gives a column.
type asked int

const (
	askedNothing asked = iota
	askedText
	askedNumber
)

// A placed is a cell and its line, which is 0 if there is no such cell.
type placed struct {
	cell string
	line int
}

func (p placed) String() string { return fmt.Sprintf("%s on line %d", wording.Quote(p.cell), p.line) }

// note keeps the first cell that it is given.
func (p *placed) note(cell string, line int) {
	if p.line == 0 {
		*p = placed{cell, line}
	}
}

// mostSpellings bounds the memory in which the columns of a table look for two cells that are one number.
const mostSpellings = 100_000

func newColumn(position, of int, separator string, decimal datafile.Notation) *column {
	c := &column{position: position, room: mostSpellings / of, declared: decimal != datafile.Notation{}}
	switch {
	case c.declared:
		c.notations = []datafile.Notation{decimal}
	case separator == ";":
		c.notations = []datafile.Notation{datafile.Plain, datafile.DecimalComma}
	case separator == ",":
		c.notations = []datafile.Notation{datafile.DecimalPoint}
	default:
		c.notations = []datafile.Notation{datafile.Plain}
	}
	return c
}

// isNoValue reports whether a cell is one of the usual marks for a value that is missing.
func isNoValue(cell string) bool {
	return cell == "NA" || cell == "N/A" || cell == "n/a" || cell == "NULL" || cell == "-"
}

// see takes in the column's cell of a row, which is filled. It returns false if --number cannot read it.
func (c *column) see(r *row) bool {
	cell := r.cells[c.position]
	c.firstLine, c.typed = cmp.Or(c.firstLine, r.line), r.values != nil
	if c.typed {
		if _, isText := r.values[c.position].(string); !isText {
			c.hasNumber = c.hasNumber || !isBroken(r.values[c.position])
			return true
		}
	}
	if !c.otherComma && strings.Contains(cell, ",") {
		_, withComma := amount.Parse(cell, commaMarks)
		c.otherComma = !withComma
		if withComma && !c.comma {
			_, withPoint := amount.Parse(cell, pointMarks)
			c.comma = !withPoint
		}
	}
	switch {
	case c.asked == askedText:
	case c.asked == askedNumber:
		return c.seeAmount(cell, r.line)
	case isNoValue(cell):
		if !slices.ContainsFunc(c.noValues, func(p placed) bool { return p.cell == cell }) {
			c.noValues = append(c.noValues, placed{cell, r.line})
		}
	case c.typed:
		c.stray.note(cell, r.line)
	case c.stray.line == 0:
		c.seeNumber(cell, r.line)
	case !c.hasNumber:
		_, c.hasNumber = datafile.Plain.Scan(cell)
	}
	return true
}

func (c *column) hasDecimalComma() bool { return c.comma && !c.otherComma }

func (c *column) seeNumber(cell string, line int) {
	// A short integer is the same in every notation.
	if _, rest := datafile.CutDigits(cell); rest != "" || cell[0] == '0' || len(cell) > 15 {
		doubtful := false
		c.notations = slices.DeleteFunc(c.notations, func(n datafile.Notation) bool {
			m, ok := n.Holds(cell)
			// 1.234 may have decimals or thousands, and 192.168.100.200 may be no number at all.
			doubtful = doubtful || ok && !m.Decimals && (m.Groups == 1 || m.Groups == 3 && n == datafile.DecimalComma)
			return !ok
		})
		switch {
		case len(c.notations) == 0:
			c.stray, c.spellings = placed{cell, line}, nil
			return
		case doubtful:
			c.doubt.note(cell, line)
		case !c.settled && strings.ContainsAny(cell, ".,"):
			if m, ok := datafile.DecimalComma.Scan(cell); ok && m.Groups == 1 && !m.Decimals {
				c.dotted.note(cell, line)
			} else {
				c.settled = true
			}
		}
	}
	const longestSpelling = 40
	c.hasNumber = true
	if c.room > 0 && len(cell) <= longestSpelling && c.spellings[cell] == 0 {
		if c.spellings == nil {
			c.spellings = map[string]int{}
		}
		c.spellings[strings.Clone(cell)], c.room = line, c.room-1
	}
}

// seeAmount is like seeNumber for --number, and leaves the notations alone if the cell fits none.
func (c *column) seeAmount(cell string, line int) bool {
	var fitting []datafile.Notation
	for _, n := range c.notations {
		if _, ok := amount.Parse(cell, amount.Marks{Point: n.Decimal}); ok {
			fitting = append(fitting, n)
		}
	}
	if len(fitting) == 0 {
		return false
	}
	c.notations = fitting
	if !c.settled && strings.ContainsAny(cell, ".,") {
		x, withPoint := amount.Parse(cell, pointMarks)
		y, withComma := amount.Parse(cell, commaMarks)
		c.settled = withPoint != withComma
		if x != y {
			c.doubt.note(cell, line)
		}
	}
	return true
}

// notAmount is the message for a cell that --number cannot read.
func (c *column) notAmount(cell string) string {
	advice := "if it stands for no value, give " + flagWith("--missing", cell)
	if _, flag := decimalFor(cell); flag != "" {
		advice = "if its marks are right, give " + flag
	}
	return fmt.Sprintf("--number cannot read %s in the column %s; %s",
		wording.Quote(cell), wording.Quote(c.name), advice)
}

// decimalFor returns a notation in which a cell is an amount, and the flag for it.
// If there is none, it returns the plain notation and no flag.
func decimalFor(cell string) (_ datafile.Notation, flag string) {
	if _, ok := amount.Parse(cell, pointMarks); ok {
		return datafile.DecimalPoint, "--decimal point"
	}
	if _, ok := amount.Parse(cell, commaMarks); ok {
		return datafile.DecimalComma, "--decimal comma"
	}
	return datafile.Plain, ""
}

// flagWith writes a flag and its value as a shell takes them.
func flagWith(flag, value string) string {
	isSpecial := func(c rune) bool { return c == '$' || !datafile.InName(c) && c != '/' && c != '-' }
	switch {
	case strings.ContainsFunc(value, isSpecial):
		return flag + " " + wording.Quote(value)
	case strings.HasPrefix(value, "-"):
		return flag + "=" + value
	}
	return flag + " " + value
}

const eitherDecimal = "--decimal point or --decimal comma says which"

// conclude settles the column's type, and returns why it is text if it is.
// amongCommas says that the table has a decimal comma.
func (c *column) conclude(amongCommas bool, warn func(line int, format string, args ...any)) (why string) {
	if amongCommas && c.doubt.line == 0 {
		c.doubt = c.dotted
	}
	inDoubt := c.doubt.line > 0 && !c.settled && !c.declared
	switch {
	case c.asked == askedText:
		why = "--text says so"
	case c.asked == askedNumber:
		if inDoubt && (amongCommas || len(c.notations) > 1) {
			warn(c.doubt.line, "%s in the column %s can be read in two ways, and was read with a decimal point; %s",
				wording.Quote(c.doubt.cell), wording.Quote(c.name), eitherDecimal)
		}
	case c.stray.line > 0:
		why = c.stray.String() + " " + c.notNumber(c.stray.cell)
	case c.firstLine == 0:
		why = "all its cells are empty"
	case inDoubt:
		why = c.doubt.String() + " can be read in two ways; " + eitherDecimal
	case len(c.noValues) > 0:
		var flags []string
		for _, mark := range c.noValues {
			flags = append(flags, flagWith("--missing", mark.cell))
		}
		first, advice := c.noValues[0], "if that stands for no value, give "+strings.Join(flags, " ")
		why = first.String() + " is not a number; " + advice
		if c.hasNumber {
			warn(first.line, "the column %s would be numbers but for %s, so it sorts as text; %s, and else %s",
				wording.Quote(c.name), wording.Quote(first.cell), advice, flagWith("--text", c.name))
		}
	default:
		if a, b := c.twins(); b.line > 0 {
			warn(b.line, "%s and %s become one number in the column %s; if they are codes, give %s, and else %s",
				wording.Quote(b.cell), a, wording.Quote(c.name), flagWith("--text", c.name), flagWith("--number", c.name))
		}
	}
	c.isText, c.spellings = why != "", nil
	return why
}

// twins returns the first two cells that are spelled differently and have one value.
func (c *column) twins() (a, b placed) {
	cells := make([]placed, 0, len(c.spellings))
	for cell, line := range c.spellings {
		cells = append(cells, placed{cell, line})
	}
	slices.SortFunc(cells, func(a, b placed) int { return a.line - b.line })
	seen := map[any]placed{}
	for _, p := range cells {
		value, _ := c.notations[0].Value(p.cell)
		value, _ = datafile.Number(value)
		// -0.0 beside 0.0 is only how a small number was rounded.
		if first, ok := seen[value]; ok && strings.TrimPrefix(first.cell, "-") != strings.TrimPrefix(p.cell, "-") {
			return first, p
		}
		seen[value] = p
	}
	return a, b
}

// notNumber says why a cell is no number, and which flag would fix that.
func (c *column) notNumber(cell string) string {
	n, decimal := decimalFor(cell)
	_, isNumeral := n.Scan(cell)
	_, isHeld := n.Holds(cell)
	why, mend := "is not a number", "; "+flagWith("--number", c.name)
	switch digits, rest := datafile.CutDigits(strings.TrimPrefix(cell, "-")); {
	case decimal == "":
		if isNumeral {
			return "has too many digits for a number"
		}
		if c.hasNumber {
			return why + "; if it stands for no value, give " + flagWith("--missing", cell)
		}
		return why
	case c.typed:
		why = "is a text cell"
	case isHeld:
		return "has a point or comma that does not fit the file's separator, --decimal or the cells above it; " +
			decimal + " reads it"
	case isNumeral:
		return "has too many digits for a number"
	case len(digits) > 1 && digits[0] == '0' && rest == "":
		why = "has a leading zero"
	case cell[0] == '+':
		why = "has a leading +"
	}
	if n == datafile.DecimalComma {
		mend += " with " + decimal
	}
	return why + mend + " reads it as one"
}

// value returns what the column's cell of a row holds, which is filled. It fails only if the file has changed.
func (c *column) value(r *row) (_ any, ok bool) {
	cell := r.cells[c.position]
	switch {
	case c.typed && isBroken(r.values[c.position]):
		return r.values[c.position], true
	case c.asked == askedText || c.isText && !c.typed:
		return cell, true
	case c.typed:
		if _, isText := r.values[c.position].(string); !isText || c.asked != askedNumber {
			return r.values[c.position], true
		}
	case c.asked != askedNumber:
		return c.notations[0].Value(cell)
	}
	x, ok := amount.Parse(cell, amount.Marks{Point: c.notations[0].Decimal})
	if x == math.Trunc(x) && math.Abs(x) <= datafile.LargestExact {
		return int64(x), ok
	}
	return x, ok
}
