package table

import (
	"cmp"
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/cmd/internal/datafile"
	"github.com/sscript-lang/sscript/internal/wording"
)

// These are the values of --allow.
const (
	TrailingSeparators = "trailing-separators"
	MultilineCells     = "multiline-cells"
)

// strays looks for the rows that a stray separator or quote has broken.
type strays struct {
	*table

	count, shortest int  // of the rows so far, and the fewest cells that one has, counting short rows as full
	longest         int  // the most cells that one has
	endsEmpty       bool // a row leaves the last column empty, so one with a cell more may do so too

	suspect   int  // the line of the first of the longest rows, or of the first of those that looks cut
	isCut     bool // that row has a separator before a space, or between digits
	surelyCut int  // how many rows with cells beyond the header read like "Smith, John" or 1,250

	endsShort bool // a row leaves out its last cells, so one with a stray comma may just fill the columns
	cutAtEnd  int  // the line of the first row that ends like 1,250; -1 if the last column has other numbers
}

func (s *strays) see(r *row) error {
	columns := len(s.columns)
	switch {
	case r.width > columns:
		return s.tooWide(r)
	case s.short && len(r.cells) < columns:
		return s.tooWide(&s.rows[1])
	case r.last > r.line && !slices.Contains(s.in.Allow, MultilineCells) && s.swallowsRows(r):
		return s.in.Errorf(r.line, "a quoted cell that starts here holds what look like whole rows; if they are rows, "+
			`close its quote or write it as "", and else give --allow %s`, MultilineCells)
	}
	length := max(len(r.cells), columns)
	s.count, s.shortest = s.count+1, min(cmp.Or(s.shortest, length), length)
	s.endsEmpty = s.endsEmpty || r.width < columns
	if length > columns && r.filled > 1 {
		s.seeLonger(r)
	}
	s.endsShort = s.endsShort || len(r.cells) < columns && r.filled > 1
	if s.separator == "," && r.width == columns && s.cutAtEnd >= 0 {
		s.seeFull(r)
	}
	return nil
}

// seeFull takes in a row that fills the last column.
func (s *strays) seeFull(r *row) {
	before, last := r.cell(r.width-2), r.cell(r.width-1)
	thousands, rest := datafile.CutDigits(strings.TrimLeft(before, "-$€£"))
	switch {
	case !isAmount(last):
	case len(thousands) <= 3 && rest == "" && digitsAcross(before, last) == 3:
		s.cutAtEnd = cmp.Or(s.cutAtEnd, r.line)
	default:
		s.cutAtEnd = -1
	}
}

// cutNumber refuses a table whose last column has no number but what may be the end of one such as 1,250.
// That takes a sign that the column is often left out: a short row, or a name such as "note".
func (s *strays) cutNumber() error {
	if s.cutAtEnd <= 0 || len(s.columns) < 3 || s.ragged || slices.Contains(s.in.Allow, TrailingSeparators) {
		return nil
	}
	name := s.columns[len(s.columns)-1].name
	if !s.endsShort && !isListed("note notes comment comments remark remarks memo", strings.ToLower(name)) {
		return nil
	}
	return s.in.Errorf(s.cutAtEnd, "the last two cells of this row may be one number with a comma in it; "+
		"if so put quotes around it, and else give --allow %s", TrailingSeparators)
}

// seeLonger takes in a row with empty cells beyond the header.
func (s *strays) seeLonger(r *row) {
	isProse := r.spaced && !s.rows[0].spaced
	isCut, isSurelyCut := isProse, isProse
	if last := r.width - 1; len(r.cells) > s.shortest && len(s.rows) > 1 { // A number may have been pushed among words.
		isCut = isCut || isValue(r.cells[last]) != isValue(s.rows[1].cell(last))
	}
	for i := 1; i < r.width && s.separator == ","; i++ {
		digits := digitsAcross(r.cells[i-1], r.cells[i])
		isCut, isSurelyCut = isCut || digits == 2 || digits == 3, isSurelyCut || digits == 3
	}
	if len(r.cells) > s.longest || len(r.cells) == s.longest && isCut && !s.isCut {
		s.longest, s.suspect, s.isCut = len(r.cells), r.line, isCut
	}
	if isSurelyCut {
		s.surelyCut++
	}
}

// digitsAcross returns how many digits start the cell after, if the cell before ends in one and it is no date.
func digitsAcross(before, after string) int {
	digits, rest := datafile.CutDigits(after)
	if before == "" || before[len(before)-1] < '0' || before[len(before)-1] > '9' || strings.ContainsAny(rest, "-/:") {
		return 0
	}
	return len(digits)
}

// shifted refuses a table in which the empty cell at the end of a row may have been pushed out of the last column.
// A separator at the end of every row is only a habit, and no cell has a tab in it.
func (s *strays) shifted() error {
	isCut := s.longest > s.shortest && (s.isCut || s.endsEmpty) || s.surelyCut == s.count
	isExempt := s.ragged || s.separator == "\t" || slices.Contains(s.in.Allow, TrailingSeparators)
	if s.suspect == 0 || !isCut || isExempt {
		return nil
	}
	return s.in.Errorf(s.suspect, "this row has more cells than the header, so they may have shifted; "+
		"put quotes around a cell with %s in it, or give --allow %s if the row only ends in empty cells",
		wording.Quote(s.separator), TrailingSeparators)
}

func (s *strays) tooWide(r *row) error {
	return s.in.Errorf(r.line, "this row has %d cells, but the header on line %d has %d; "+
		"put quotes around a cell with %s in it, or give --separator or --header-line if either was misjudged",
		r.width, s.rows[0].line, len(s.rows[0].cells), wording.Quote(s.separator))
}

// swallowsRows reports whether a cell of several lines would be rows of the table, but for two stray quotes.
func (s *strays) swallowsRows(r *row) bool {
	gaps := len(s.columns) - 1
	for i, cell := range r.cells {
		// In an address or in prose, a space or a line end follows each comma.
		count := func(after string) int { return strings.Count(cell, s.separator+after) }
		if gaps == 0 || !strings.Contains(cell, "\n") || count("") == count(" ")+count("\n") {
			continue
		}
		lines := strings.Split(cell, "\n")
		has := func(line string, n int) bool { return strings.Count(line, s.separator) == n }
		whole := 0
		for _, line := range lines[1 : len(lines)-1] {
			if has(line, gaps) {
				whole++
			}
		}
		start, _, _ := strings.Cut(lines[1], s.separator)
		startsAlike := i == 0 || isValue(start) == isValue(r.cells[0])
		if startsAlike && (2*whole > len(lines)-2 || len(lines) == 2 && has(lines[0], gaps-i) && has(lines[1], i)) {
			return true
		}
	}
	return false
}
