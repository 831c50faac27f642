package table

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"github.com/sscript-lang/sscript/cmd/internal/datafile"
	"github.com/sscript-lang/sscript/internal/amount"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/wording"
)

// These are the marks of amounts, in which any usual mark may group the thousands.
var (
	pointMarks = amount.Marks{Point: "."}
	commaMarks = amount.Marks{Point: ","}
)

// A column learns from each of its cells whether it is booleans or numbers, and in which notation.
type column struct {
	name      string
	unnamed   bool   // the header does not give the name
	repeats   string // the name in the header, if an earlier column has that too
	position  int    // in the file
	asked     asked
	firstLine int // of a filled cell; 0 if it has none

	notations  []datafile.Notation // those that all its cells so far are in; none once it is text
	declared   bool                // --decimal gives the notation
	settled    bool                // a cell has shown which mark is the decimal one
	doubt      placed              // the first cell that can be read two ways in this file
	dotted     placed              // the first cell like 1.250, which a decimal comma in another column puts in doubt
	stray      placed              // the first cell that is no number
	noValues   []placed            // the first of each mark such as NA
	hasNumber  bool
	hasBoolean bool
	hasOther   bool // a cell is neither a boolean nor a mark such as NA
	hasWords   bool // a cell is not even an amount such as $9.00
	typed      bool // its cells came typed

	comma, otherComma bool // a cell has a decimal comma; a cell has a comma that cannot be one

	isText bool // set once all cells have been seen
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

func newColumn(position int, separator string, decimal datafile.Notation) *column {
	c := &column{position: position, declared: decimal != datafile.Notation{}}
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

// narrow returns a cell with ASCII in place of full-width digits and marks, if it may be a number.
func narrow(cell string) string {
	const lead = 0xEF // the first of the three bytes of each such character
	if len(cell) > 2 && (cell[0] == lead || cell[len(cell)-3] == lead) {
		return width.Fold.String(cell)
	}
	return cell
}

// see takes in the column's cell of a row, which is filled.
func (c *column) see(r *row) {
	cell := narrow(r.cells[c.position])
	c.firstLine, c.typed = cmp.Or(c.firstLine, r.line), r.values != nil
	if c.typed {
		switch r.values[c.position].(type) {
		case string:
		case bool:
			c.hasBoolean = true
			return
		case *host.Broken:
			return
		default:
			c.hasNumber, c.hasOther = true, true
			return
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
		c.seeAmount(cell, r.line)
	case isNoValue(cell):
		const most = 8
		if len(c.noValues) < most && !slices.ContainsFunc(c.noValues, func(p placed) bool { return p.cell == cell }) {
			c.noValues = append(c.noValues, placed{cell, r.line})
		}
	case !c.hasOther && isBoolean(cell):
		c.hasBoolean = true
		c.stray.note(cell, r.line)
	default:
		c.hasOther = true
		if c.typed {
			c.stray.note(cell, r.line)
		} else if c.stray.line == 0 {
			c.seeNumber(cell, r.line)
		}
		if c.stray.line > 0 {
			c.seeText(cell, r.line)
		}
	}
}

// seeText takes in a cell of a column that is text. Its first rows are enough to show that it is amounts all the same.
func (c *column) seeText(cell string, line int) {
	const enough = 1000
	if !c.hasWords && line < c.stray.line+enough {
		c.hasWords = !isAmount(cell)
	}
	if !c.hasNumber {
		_, c.hasNumber = datafile.Plain.Scan(cell)
	}
}

func (c *column) hasDecimalComma() bool { return c.comma && !c.otherComma }

func (c *column) seeNumber(cell string, line int) {
	if _, isShort := datafile.ShortInteger(cell); !isShort {
		doubtful := false
		c.notations = slices.DeleteFunc(c.notations, func(n datafile.Notation) bool {
			m, ok := n.Holds(cell)
			// 1.234 may have decimals or thousands, and 192.168.100.200 may be no number at all.
			doubtful = doubtful || ok && !m.Decimals && (m.Groups == 1 || m.Groups == 3 && n == datafile.DecimalComma)
			return !ok
		})
		switch {
		case len(c.notations) == 0:
			c.stray = placed{cell, line}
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
	c.hasNumber = true
}

// seeAmount is like seeNumber for --number, and leaves the notations alone if the cell fits none.
func (c *column) seeAmount(cell string, line int) {
	var fitting []datafile.Notation
	for _, n := range c.notations {
		if _, ok := amount.Parse(cell, amount.Marks{Point: n.Decimal}); ok {
			fitting = append(fitting, n)
		}
	}
	if len(fitting) == 0 {
		c.stray.note(cell, line)
		return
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
}

// checkAmounts refuses a column of --number with a cell that is no amount, or that can be read in two ways.
// amongCommas says that the table has a decimal comma.
func (c *column) checkAmounts(amongCommas bool, in *input) error {
	switch {
	case c.asked != askedNumber:
	case c.stray.line > 0:
		advice := "if it stands for no value, give " + flagWith("--missing", c.stray.cell)
		if _, flag := decimalFor(c.stray.cell); flag != "" {
			advice = "if its marks are right, give " + flag
		}
		return in.Errorf(c.stray.line, "--number cannot read %s in the column %s; %s",
			wording.Quote(c.stray.cell), wording.Quote(c.name), advice)
	case c.isInDoubt() && (amongCommas || len(c.notations) > 1):
		return in.Errorf(c.doubt.line, "%s in the column %s can be read in two ways; %s",
			wording.Quote(c.doubt.cell), wording.Quote(c.name), eitherDecimal)
	}
	return nil
}

func (c *column) isInDoubt() bool { return c.doubt.line > 0 && !c.settled && !c.declared }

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

func (c *column) isBooleans() bool { return c.hasBoolean && !c.hasOther && c.asked == askedNothing }

// conclude returns why the column is text, if it is. isNumeric says that it is numbers to a person all the same.
func (c *column) conclude(amongCommas bool) (why string, isNumeric bool) {
	if amongCommas && c.doubt.line == 0 {
		c.doubt = c.dotted
	}
	switch {
	case c.asked == askedText:
		return "--text says so", false
	case c.asked == askedNumber:
		return "", false
	case c.stray.line > 0 && !c.isBooleans():
		// Without such a mark, the cell is a code such as 007.
		isMark := func(c rune) bool { return strings.ContainsRune(".,%'\u00a0\u202f", c) || unicode.Is(unicode.Sc, c) }
		isNumeric = !c.hasWords && strings.ContainsFunc(c.stray.cell, isMark) && !isCode(c.stray.cell)
		return c.stray.String() + " " + c.notNumber(c.stray.cell), isNumeric
	case c.firstLine == 0:
		return "all its cells are empty", false
	case c.isInDoubt():
		return c.doubt.String() + " can be read in two ways; " + eitherDecimal, true
	case len(c.noValues) > 0:
		var flags []string
		for _, mark := range c.noValues {
			flags = append(flags, flagWith("--missing", mark.cell))
		}
		advice := "if that stands for no value, give " + strings.Join(flags, " ")
		return c.noValues[0].String() + " is not a number; " + advice, c.hasNumber
	}
	return "", false
}

// isCode reports whether a cell starts as 01.10 does, or a phone number.
func isCode(cell string) bool {
	digits, _ := datafile.CutDigits(cell)
	return cell[0] == '+' || len(digits) > 1 && digits[0] == '0'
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
	if c.typed {
		switch value := r.values[c.position].(type) {
		case string:
		case *host.Broken:
			return value, true
		default:
			if c.asked != askedText {
				return value, true
			}
		}
	}
	switch {
	case c.isText:
		return cell, true
	case c.isBooleans():
		return strings.EqualFold(narrow(cell), "true"), true
	}
	plain := narrow(cell)
	value, ok := c.notations[0].Value(plain)
	if ok && plain == cell {
		return value, true
	}
	x, ok := amount.Parse(plain, amount.Marks{Point: c.notations[0].Decimal})
	isInt := x == math.Trunc(x) && math.Abs(x) <= datafile.LargestExact
	return &host.Spelled{Text: cell, Number: x, IsInt: isInt}, ok
}
