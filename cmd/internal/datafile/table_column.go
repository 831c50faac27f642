package datafile

import (
	"fmt"
	"slices"
	"strings"
)

// A column learns from each of its cells whether it is numbers, and in which notation.
type column struct {
	name      string
	firstLine int // of a filled cell; 0 if it has none

	notations []notation // those that all its cells so far are in; none once it is text
	settled   bool       // a cell has shown which mark is the decimal one
	doubt     string     // why it is text if no cell shows which mark is the decimal one
	why       string     // why it is text
}

// notationsWith returns the ways in which a table with this separator may write numbers.
func notationsWith(separator string) []notation {
	switch separator {
	case ";":
		return []notation{pointed, commaGrouped}
	case ",":
		return []notation{pointedGrouped}
	}
	return []notation{pointed}
}

func (c *column) see(cell string, line int) {
	if c.firstLine == 0 {
		c.firstLine = line
	}
	if len(c.notations) == 0 {
		return
	}
	if _, rest := cutDigits(cell); rest == "" && cell[0] != '0' && len(cell) < 16 {
		return // the same in every notation
	}
	doubtful := false
	c.notations = slices.DeleteFunc(c.notations, func(n notation) bool {
		m, ok := n.holds(cell)
		// 1.234 may have decimals or thousands, and 192.168.100.200 may be no number at all.
		doubtful = doubtful || ok && !m.decimals && (m.groups == 1 || m.groups == 3 && n == commaGrouped)
		return !ok
	})
	switch {
	case len(c.notations) == 0:
		c.why = cellOn(cell, line) + " " + notNumber(cell)
	case !doubtful:
		c.settled = c.settled || strings.ContainsAny(cell, ".,")
	case c.doubt == "":
		c.doubt = cellOn(cell, line) + " can be read in two ways"
	}
}

func cellOn(cell string, line int) string { return fmt.Sprintf("%s on line %d", quote(cell), line) }

func notNumber(cell string) string {
	for _, n := range []notation{pointedGrouped, commaGrouped} {
		if _, ok := n.holds(cell); ok {
			return "has a point or comma that does not fit the file's separator or the cells above it"
		}
		if _, ok := n.scan(cell); ok {
			return "has too many digits for a number"
		}
	}
	switch digits, rest := cutDigits(strings.TrimPrefix(cell, "-")); {
	case len(digits) > 1 && digits[0] == '0' && rest == "":
		return "has a leading zero"
	case cell[0] == '+':
		return "has a leading +"
	}
	return "is not a number"
}

// conclude returns the column's notation, or else why it is text.
func (c *column) conclude() (n notation, why string) {
	switch {
	case c.why != "":
		return n, c.why
	case c.firstLine == 0:
		return n, "all its cells are empty"
	case c.doubt != "" && !c.settled:
		return n, c.doubt
	}
	return c.notations[0], ""
}
