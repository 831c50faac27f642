package main

import (
	"bytes"
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/sscript-lang/sscript/interp"
	"github.com/sscript-lang/sscript/locale"
)

// A sample is one row of the data on which the built-in functions are timed.
type sample struct {
	Price, Share        float64
	Count               int
	Unix                int64
	When, Due           time.Time
	ISO, Day, German    string
	Digits, Amount      string
	Text, Padded, Lines string
	Words               []string
	Numbers             []int
	Optional            []*string
	Nested              [][]int
	Products            []product
	Fields              map[string]int
}

// A size is one set of samples.
type size struct {
	name        string
	rows, items int
	vocabulary  string
}

const (
	english  = "The quick brown fox jumps over a lazy dog and Ann sells 12 nuts & bolts for Bob at Oslo market"
	accented = "Größe café naïve Ørsted señor crème brûlée Müller smörgås 12 über & très façade Zürich år fox"
)

var sizes = []size{{"small", 100, 5, english}, {"large", 3, 2000, english}, {"accented", 100, 5, accented}}

var aMoment = time.Date(2027, 3, 5, 14, 7, 9, 0, time.UTC)

func (s size) samples() []sample {
	random, vocabulary := rand.New(rand.NewPCG(1, 2)), strings.Fields(s.vocabulary)
	rows := make([]sample, s.rows)
	for i := range rows {
		x := &rows[i]
		// The last digits keep clear of a half, which Go rounds by the float's bits and sscript as it prints.
		x.Price, x.Share = float64(random.IntN(50_000)*100+13)/100, float64(random.IntN(1000)*10+1)/10_000
		x.Count, x.Unix = 1+random.IntN(30), aMoment.Unix()+random.Int64N(1e8)
		x.When = time.Unix(x.Unix, 0).In(time.FixedZone("", i%3*3600))
		x.Due = x.When.AddDate(0, 0, x.Count)
		x.ISO, x.Day, x.German = x.When.Format(time.RFC3339), x.When.Format(time.DateOnly), x.When.Format("02.01.2006")
		x.Digits, x.Amount = fmt.Sprint(x.Price), inEnglish.Sprintf("$%.2f", x.Price)
		x.Fields = map[string]int{"a": i}
		for j, n := range random.Perm(s.items) {
			word := vocabulary[random.IntN(len(vocabulary))]
			x.Words, x.Numbers, x.Nested = append(x.Words, word), append(x.Numbers, n), append(x.Nested, []int{n, j})
			x.Optional = append(x.Optional, []*string{&word, nil}[j%2])
			x.Products = append(x.Products, product{Name: word, Price: n, InStock: j%3 != 0})
			x.Fields[fmt.Sprint("key", j)] = n
		}
		x.Text, x.Lines = strings.Join(x.Words, " "), strings.Join(x.Words, "\n")
		x.Padded = "  " + x.Text + " \n"
	}
	return rows
}

// A call is an expression on the sample x, and the plain Go that appends the same text.
type call struct {
	expr  string
	plain func(buf []byte, x *sample) []byte
}

func textCall(expr string, f func(*sample) string) call {
	return call{expr, func(buf []byte, x *sample) []byte { return append(buf, f(x)...) }}
}

func intCall(expr string, f func(*sample) int) call {
	return call{expr, func(buf []byte, x *sample) []byte { return strconv.AppendInt(buf, int64(f(x)), 10) }}
}

func floatCall(expr string, f func(*sample) float64) call {
	return call{expr, func(buf []byte, x *sample) []byte { return strconv.AppendFloat(buf, f(x), 'f', -1, 64) }}
}

// mathCall rounds, since the last digits of Go's functions depend on the machine.
func mathCall(expr string, f func(*sample) float64) call {
	return call{expr + ".fixed(6)", func(buf []byte, x *sample) []byte {
		return strconv.AppendFloat(buf, f(x), 'f', 6, 64)
	}}
}

func testCall(expr string, f func(*sample) bool) call {
	return call{expr, func(buf []byte, x *sample) []byte {
		if f(x) {
			return append(buf, '1')
		}
		return append(buf, '0')
	}}
}

func timeCall(expr, layout string, f func(*sample) time.Time) call {
	return call{expr, func(buf []byte, x *sample) []byte { return f(x).AppendFormat(buf, layout) }}
}

func textsCall(expr string, f func(*sample) []string) call {
	return call{expr, func(buf []byte, x *sample) []byte {
		for _, s := range f(x) {
			buf = append(buf, s...)
		}
		return buf
	}}
}

func intsCall(expr string, f func(*sample) []int) call {
	return call{expr, func(buf []byte, x *sample) []byte {
		for _, n := range f(x) {
			buf = strconv.AppendInt(buf, int64(n), 10)
		}
		return buf
	}}
}

// functionWorkloads returns a loop over the rows for each call, at each size that makes a difference to it.
func functionWorkloads() (all []workload) {
	tables := locale.Tables()
	for i, s := range sizes {
		data := &struct{ Rows []sample }{s.samples()}
		calls := [][]call{
			slices.Concat(numberCalls, dateCalls, stringCalls, vectorCalls),
			slices.Concat(stringCalls, vectorCalls),
			stringCalls,
		}[i]
		for _, c := range calls {
			program := must(interp.Compile("t", "{for x in Rows do}{"+c.expr+"};{end}", tables))
			all = append(all, workload{c.expr + ", " + s.name, []engine{
				writing("plain Go", false, func(out *bytes.Buffer) error {
					for i := range data.Rows {
						out.Write(append(c.plain(out.AvailableBuffer(), &data.Rows[i]), ';'))
					}
					return nil
				}),
				writing("sscript", true, func(out *bytes.Buffer) error {
					return program.Execute(ctx, out, data, interp.Now(aMoment))
				}),
			}})
		}
	}
	return all
}

// functions prints a line for each call that contains only, the slowest beside plain Go first.
func functions(only string, rounds int) {
	type line struct {
		ratio float64
		text  string
	}
	var lines []line
	for _, w := range functionWorkloads() {
		if !strings.Contains(w.name, only) {
			continue
		}
		check(w.agree())
		plain, ours := w.engines[0].run, w.engines[1].run
		runs := 1 + int(*turn/50/(1+timed(1, plain)+timed(1, ours))) // short turns, as there are hundreds of lines
		var ratios, times []float64
		for range rounds {
			theirs, own := timed(runs, plain), timed(runs, ours)
			ratios, times = append(ratios, float64(own)/float64(theirs)), append(times, float64(own)/float64(runs))
		}
		lines = append(lines, line{median(ratios), fmt.Sprintf("%10s  %s", duration(median(times)), w.name)})
	}
	slices.SortFunc(lines, func(a, b line) int { return cmp.Compare(b.ratio, a.ratio) })
	for _, l := range lines {
		fmt.Printf("  %6.2f× %s\n", l.ratio, l.text)
	}
}
