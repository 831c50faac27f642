package table

import (
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/sscript-lang/sscript/cmd/internal/datafile"
	"github.com/sscript-lang/sscript/cmd/internal/files"
	"github.com/sscript-lang/sscript/internal/amount"
	"github.com/sscript-lang/sscript/internal/wording"
)

// A heading is where a table starts.
type heading struct {
	above []row // skipped: titles, and lines of keys and values
	rows  []row // the header and the first rows under it; none if the table is empty
}

// firstRows returns copies of the first rows of a grid, and with an error those before it.
func firstRows(g grid, from, most int) (rows []row, err error) {
	const mostCells = 1 << 20
	cells := 0
	err = g.rows(from, func(r *row) bool {
		rows, cells = append(rows, r.clone()), cells+len(r.cells)
		return len(rows) < most && cells < mostCells
	})
	return rows, err
}

func (r *row) clone() row {
	c := *r
	c.cells, c.values = slices.Clone(r.cells), slices.Clone(r.values)
	return c
}

func emptyHeaderLine(in *input, line int) *files.Error {
	return in.Errorf(line, "--header-line names this line, but it is empty")
}

// findHeading finds the header among the first rows. If --header-line is given, they start with it.
// Else it is the first row with more than one filled cell, or a later one under lines of keys and values.
func findHeading(rows []row, headerLine int) heading {
	const mostAbove = 40
	first := slices.IndexFunc(rows, func(r row) bool { return r.filled > 1 })
	switch {
	case headerLine != 0 || first < 0:
		return heading{rows: rows}
	case first > 0 && isIndexed(rows[first-1], rows[first:], first == 1):
		return heading{rows[:first-1], rows[first-1:]}
	}
	for i := first + 1; i < min(len(rows), first+mostAbove); i++ {
		if isPreamble(rows[first:i], rows[i:]) {
			return heading{rows[:i], rows[i:]}
		}
	}
	return heading{rows[:first], rows[first:]}
}

// isIndexed recognises a table of one column as pandas and R write it, with unnamed labels before it.
func isIndexed(header row, below []row, isFirst bool) bool {
	next := below[0]
	return header.width == 2 && (len(header.cells) == 2 || header.values != nil) && next.width == 2 &&
		(isFirst || next.line == header.last+1) && (isValue(next.cells[0]) || !next.isNames())
}

// isPreamble reports whether some rows are keys and values above a table, as banks write them. The start of
// a table with a stray separator or an empty line in it looks much the same, so the cells must show it too.
func isPreamble(above, table []row) bool {
	header, below := table[0], table[1:]
	if !header.isNames() || header.isKeyed() || slices.Equal(header.cells, above[0].cells) {
		return false
	}
	widest, wider, hasKeys := 0, 0, true
	for _, r := range above {
		widest, hasKeys = max(widest, r.width), hasKeys && !isValue(r.cells[0])
	}
	for _, r := range below {
		if r.width > max(header.width, len(header.cells)) {
			return false
		}
		if r.width > widest || len(r.cells) > max(widest, len(above[0].cells)) {
			wider++
		}
	}
	parted, keyed, typed := header.line > above[len(above)-1].last+1, above[0].isKeyed(), valueColumns(header, below)
	switch {
	case widest < header.width && 2*wider >= len(below):
		// As one table, rows that are wider than the first would be an error, so less has to show.
		overflows := len(above[0].cells) < header.width && len(below) > 0 && wider == len(below)
		return hasKeys && (keyed || len(typed) > 0) || overflows && (parted || hasKeys && len(above) > 1)
	case !parted || !hasKeys:
		return false
	case len(typed) > 1:
		return keyed || widest == 2 || !above[0].isNames()
	case len(typed) == 1 && widest == 2 && len(above) > 1:
		return keyed || !slices.ContainsFunc(above, func(r row) bool { return isValue(r.cell(typed[0])) })
	}
	return keyed
}

// isKeyed reports whether the row is plainly a key and its value.
func (r *row) isKeyed() bool {
	key, value := r.cell(0), r.cell(1)
	return strings.HasSuffix(key, ":") && !strings.HasSuffix(value, ":") ||
		r.filled == 2 && !isValue(key) && isValue(value) && !isYear(value)
}

// isNames reports whether the row could be a header of several columns.
func (r *row) isNames() bool {
	isNoName := func(cell string) bool { return isValue(cell) && !isYear(cell) || isNoValue(cell) }
	return r.filled > 1 && !slices.ContainsFunc(r.cells, isNoName)
}

// valueColumns returns the columns that have a word in the header, and only numbers or dates below it.
func valueColumns(header row, below []row) (columns []int) {
	for i, name := range header.cells {
		if name == "" || isValue(name) {
			continue
		}
		some, all := false, true
		for j := 0; j < len(below) && all; j++ {
			if cell := below[j].cell(i); cell != "" && !isNoValue(cell) {
				some, all = true, isValue(cell)
			}
		}
		if some && all {
			columns = append(columns, i)
		}
	}
	return columns
}

var datePattern = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{4}|\d\d?/\d\d?/\d\d|\d\d\.\d\d\.\d\d)([T ]\d\d?:\d\d.*)?$`)
})

func isYear(cell string) bool {
	_, rest := datafile.CutDigits(cell)
	return len(cell) == 4 && rest == "" && "1800" <= cell && cell < "2200"
}

// isValue reports whether a cell is a date or an amount.
func isValue(cell string) bool {
	_, withPoint := amount.Parse(cell, pointMarks)
	_, withComma := amount.Parse(cell, commaMarks)
	return withPoint || withComma || datePattern().MatchString(cell)
}

// isData reports whether a cell is a date, or a negative or decimal number. Whole numbers are common as names.
func isData(cell string) bool { return isValue(cell) && strings.ContainsAny(cell, "-/.,") }

// isShort reports whether the header is one cell short of every row, as R writes it.
func (h heading) isShort() bool {
	header, below, full := h.rows[0], h.rows[1:], 0
	for _, r := range below {
		if len(r.cells) != len(header.cells)+1 || r.cells[0] == "" {
			return false
		}
		if r.width == len(r.cells) {
			full++
		}
	}
	return header.values == nil && header.filled > 1 && header.filled == len(header.cells) && 2*full > len(below)
}

// hasSecondHeader reports whether the row under the header looks like the real one.
func (h heading) hasSecondHeader() bool {
	if len(h.rows) < 3 || !h.rows[1].isNames() {
		return false
	}
	header, next, below := h.rows[0], h.rows[1], h.rows[2:]
	isOdd := header.filled < next.filled && header.cells[0] != "" || header.isKeyed()
	words := map[string]bool{}
	for _, i := range valueColumns(next, below) {
		switch word := next.cells[i]; {
		case words[word]: // a header does not say the same twice
			return false
		case !slices.Contains(excuses[:], strings.ToLower(word)) && !strings.ContainsAny(word, "0123456789"):
			words[word] = true
			// One word above numbers may as well be a size such as XL.
			isOdd = isOdd || isValue(header.cell(i)) || len(word) > 2 && len(below) > 1 && next.filled >= header.filled
		}
	}
	return len(words) > 1 || len(words) == 1 && isOdd
}

// excuses are words that people type where a number or a date is missing.
var excuses = [...]string{
	"none", "null", "nan", "unknown", "missing", "absent", "pending", "tbd", "tba", "free", "never",
}

// checkHeading tells what was guessed about the header. --header-line ends all such guessing.
func (t *table) checkHeading() {
	header := t.rows[0]
	if n := len(t.above); n > 0 {
		first, last, what := t.above[0].line, t.above[n-1].last, [2]string{"a title", "titles"}
		if slices.ContainsFunc(t.above, func(r row) bool { return r.filled > 1 }) {
			what = [2]string{"a key and its value", "keys and values"}
		}
		if first == last {
			t.in.Warnf(first, "line %d was skipped as %s, and line %d taken as the header; --header-line N overrules that",
				first, what[0], header.line)
		} else {
			t.in.Warnf(first, "lines %d to %d were skipped as %s, and line %d taken as the header; --header-line N overrules that",
				first, last, what[1], header.line)
		}
	}
	switch data := slices.IndexFunc(header.cells, isData); {
	case t.short:
		t.in.Warnf(header.line, "the header is one cell short of every row, so the first column is called column_1; if that is right, give --header-line %d, and else put quotes around cells with %s in them",
			header.line, wording.Quote(t.separator))
	case t.hasSecondHeader():
		t.in.Warnf(t.rows[1].line, "this row looks like the real header; if it is, give --header-line %d, and else --header-line %d",
			t.rows[1].line, header.line)
	case data >= 0:
		t.in.Warnf(header.line, "this line was taken as the header, but %s looks like data; if there is no header, give --header-line none, and else --header-line %d",
			wording.Quote(header.cells[data]), header.line)
	}
}
