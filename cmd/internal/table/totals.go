package table

import (
	"math"
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/cmd/internal/datafile"
	"github.com/sscript-lang/sscript/internal/amount"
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

func isTotalLabel(cell string) bool {
	isWord := func(word string) bool { return isListed(totalWords, word) }
	isSign := func(sign string) bool { return strings.Contains(cell, sign) }
	return slices.ContainsFunc(strings.FieldsFunc(strings.ToLower(cell), isNoLetter), isWord) ||
		slices.ContainsFunc(strings.Fields(totalSigns), isSign)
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

// findTotals returns the line of the last row if that is labelled as a total and has the sums of its columns, else 0.
func (t *table) findTotals(last row) (line int, _ error) {
	label := slices.IndexFunc(last.cells, func(cell string) bool { return kindOf(cell) == word })
	if label < 0 || !isTotalLabel(last.cells[label]) || t.in.TotalsRow == "keep" {
		return 0, nil
	}
	if t.in.TotalsRow == "skip" {
		return last.line, nil
	}
	tallies, err := t.addUp(last)
	if err != nil {
		return 0, err
	}
	sums, others, isPlain := 0, 0, false
	for i, column := range tallies {
		sum := slices.IndexFunc(column, func(t tally) bool { return t.count > 0 && t.fits(t.sum) })
		isMean := func(t tally) bool { return t.fits(t.sum / float64(max(t.count, 1))) }
		if sum >= 0 {
			// A row's number or a small count is a sum by chance too often to prove anything alone.
			sums, isPlain = sums+1, isPlain || i > label && column[sum].count > 1 && math.Abs(column[sum].sum) >= 10
		} else if len(column) > 0 && !slices.ContainsFunc(column, isMean) && !strings.Contains(last.cells[i], "%") {
			others++
		}
	}
	switch {
	case sums > 0 && others == 0:
		t.in.Warnf(last.line, "this row has the totals of the rows above, so the table ends before it; "+
			"--totals-row keep makes it a row, and --totals-row skip ends this note")
		return last.line, nil
	case isPlain:
		return 0, t.in.Errorf(last.line, "this row is labelled as a total, but only some of its numbers are the sums "+
			"of their columns; give --totals-row skip to leave it out, or --totals-row keep")
	}
	return 0, nil
}

// addUp returns, for each column, a tally for each way to read the last row's cell as a number.
func (t *table) addUp(last row) ([][]tally, error) {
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
	return tallies, t.body(func(r *row) bool {
		for i := 0; i < min(r.width, len(tallies)) && r.line < last.line; i++ {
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
