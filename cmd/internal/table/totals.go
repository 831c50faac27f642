package table

import (
	"math"
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/cmd/internal/datafile"
	"github.com/sscript-lang/sscript/internal/amount"
	"github.com/sscript-lang/sscript/internal/host"
)

// totalWords label a row of totals, alone or with others as in "Grand total". Chinese and Japanese have no blanks
// between words, so totalSigns may be part of one.
const (
	totalWords = `total totals subtotal sum sums overall summe gesamt gesamtsumme gesamtbetrag gesamtergebnis insgesamt
		totaal eindtotaal totale totali totales totaux totais totalt somme somma soma suma summa ialt yhteensä razem
		celkem spolu összesen ukupno toplam jumlah tổng σύνολο итого итог всего разом усього общо المجموع الإجمالي
		합계 총계 รวม`
	totalSigns = "合計 合计 総計 总计 總計"
)

// closingWords label the rows that stand with the totals under a table.
const closingWords = `average avg mean median count minimum maximum vat tax source note notes printed generated
	durchschnitt mittelwert anzahl mwst quelle moyenne tva promedio media iva gemiddelde среднее 平均`

// label returns the position of the row's first word, or -1.
func (r *row) label() int {
	return slices.IndexFunc(r.cells, func(cell string) bool { return kindOf(cell) == word })
}

func (r *row) isTotal() bool {
	label := r.cell(r.label())
	isSign := func(sign string) bool { return strings.Contains(label, sign) }
	return hasListed(totalWords, label) || slices.ContainsFunc(strings.Fields(totalSigns), isSign)
}

// isClosing reports whether a row may stand under a table: a total, the likes of an average, or a footnote.
func (t *table) isClosing(r, above row) bool {
	label := r.cell(r.label())
	isApart := r.line > above.last+1 || r.spaced && !t.rows[0].spaced
	isNote := strings.Contains(label+" ", ": ") || strings.HasPrefix(label, "*") ||
		isApart && !slices.ContainsFunc(r.cells, isAmount)
	// With another word, Min and Max are people.
	return isNote || r.isTotal() || hasListed(closingWords, label) || isListed("min max", strings.ToLower(label))
}

// A tally is the sum of a column, read with one decimal mark, beside the number that the last row has there.
type tally struct {
	marks      amount.Marks
	total, sum float64
	count      int     // of the cells in the sum that are not 0
	unit       float64 // of the total's last digit
}

// fits reports whether the total is x. A sheet adds exact values and saves rounded ones, so each may be off a little.
func (t tally) fits(x float64) bool {
	rounding := min(t.unit*float64(t.count)/2, math.Abs(x)/500)
	return math.Abs(t.total-x) <= rounding+1e-9*(1+math.Abs(x))
}

// isSum allows for subtotals among the rows, which count each number twice.
func (t tally) isSum() bool { return t.count > 0 && t.fits(t.sum) || t.count > 4 && t.fits(t.sum/2) }

// findTotals returns the line at which the rows end, or 0. Among the last rows, which must all be closing ones,
// it looks for one that is labelled as a total and has the sums of the rows above them.
func (t *table) findTotals(last []row) (line int, doubt error) {
	first := len(last)
	for first > 1 && t.in.TotalsRow != "keep" && t.isClosing(last[first-1], last[first-2]) {
		first--
	}
	for i := first; i < len(last); i++ {
		// An average may stand above the total, but so may a customer called Max.
		for end := i; end >= first && last[i].isTotal(); end-- {
			tallies, err := t.addUp(last[i], last[end].line)
			if err != nil {
				return 0, err
			}
			hasSums, isInDoubt := t.compare(last[i], tallies)
			switch {
			case hasSums && t.in.TotalsRow == "":
				t.in.Warnf(last[i].line, "this row has the totals of the rows above, so the table ends before it; "+
					"--totals-row keep makes it a row, and --totals-row skip ends this note")
				fallthrough
			case hasSums:
				return last[end].line, nil
			case t.in.TotalsRow == "skip":
				line = last[i].line
			case isInDoubt && end == i:
				doubt = t.in.Errorf(last[i].line, "this row is labelled as a total, but not all of its numbers can be "+
					"shown to be sums; give --totals-row skip to leave it out, or --totals-row keep")
			}
		}
	}
	return line, doubt
}

// findUnlabelledTotals is findTotals for a row of only numbers. That may as well be a row whose name is missing.
func (t *table) findUnlabelledTotals() (line int, doubt error) {
	last := t.unlabelled
	if last == nil || last.label() >= 0 || t.in.TotalsRow == "keep" {
		return 0, nil
	}
	tallies, err := t.addUp(*last, last.line)
	hasSums, isPlain := t.compare(*last, tallies)
	switch {
	case err != nil || !hasSums || !isPlain:
		return 0, err
	case t.in.TotalsRow == "skip":
		return last.line, nil
	}
	return 0, t.in.Errorf(last.line, "this row has the sums of the rows above, but no label such as \"Total\"; "+
		"give --totals-row skip to leave it out, or --totals-row keep")
}

// compare reports whether a row has the sums of its columns, or else whether it may be a total all the same.
func (t *table) compare(last row, tallies [][]tally) (hasSums, isInDoubt bool) {
	label := last.label()
	sums, others, isPlain := 0, 0, false
	for i, column := range tallies {
		sum := slices.IndexFunc(column, tally.isSum)
		isMean := func(t tally) bool { return t.fits(t.sum / float64(max(t.count, 1))) }
		if sum >= 0 {
			// A row's number or a small count is a sum by chance too often to prove anything alone.
			sums, isPlain = sums+1, isPlain || i > label && column[sum].count > 1 && math.Abs(column[sum].sum) >= 10
		} else if len(column) > 0 && !slices.ContainsFunc(column, isMean) && !strings.Contains(last.cells[i], "%") {
			others++
		}
	}
	// A sheet's total may have no result, and may count other rows than those that --hidden-rows gives.
	isBroken := func(value any) bool { _, ok := value.(*host.Broken); return ok }
	isUnknown := slices.ContainsFunc(last.values, isBroken) || last.values != nil && t.in.HiddenRows != "" && others > 0
	return sums > 0 && others == 0, isPlain || isUnknown
}

// addUp returns, for each column, a tally of the rows above end for each way to read last's cell as a number.
func (t *table) addUp(last row, end int) ([][]tally, error) {
	tallies := make([][]tally, len(last.cells))
	for i, cell := range last.cells {
		for _, marks := range []amount.Marks{pointMarks, commaMarks} {
			if total, ok := amount.Parse(narrow(cell), marks); ok {
				_, after, _ := strings.Cut(cell, marks.Point)
				decimals, _ := datafile.CutDigits(after)
				tallies[i] = append(tallies[i], tally{marks: marks, total: total, unit: math.Pow10(-len(decimals))})
			}
		}
	}
	return tallies, t.body(t.grid, func(r *row) bool {
		for i := 0; i < min(r.width, len(tallies)) && r.line < end; i++ {
			for j := 0; j < len(tallies[i]) && !t.isEmpty(r.cells[i]); j++ {
				tally := &tallies[i][j]
				if x, ok := amount.Parse(narrow(r.cells[i]), tally.marks); ok && x != 0 {
					tally.sum, tally.count = tally.sum+x, tally.count+1
				}
			}
		}
		return true
	})
}
