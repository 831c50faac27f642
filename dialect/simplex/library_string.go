package simplex

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/cases"
	locale "golang.org/x/text/language"

	"github.com/sscript-lang/sscript/dialect/internal/formula"
)

func toUpper(r *run, x value, _ []value) value {
	return r.Rewrite(x.Text(), func(piece string) string {
		if isASCII(piece) {
			return strings.ToUpper(piece)
		}
		return cases.Upper(locale.Und).String(piece)
	})
}

// toLower finds the final sigmas itself, as a word may go on in the next piece.
func toLower(r *run, x value, _ []value) value {
	const sigma = "Σ"
	at := 0
	return r.Rewrite(x.Text(), func(piece string) string {
		start := at
		at += len(piece)
		if isASCII(piece) {
			return strings.ToLower(piece)
		}
		marked := []byte(piece)
		for i, c := range piece {
			if c == 'Σ' && casedBefore(r, x.Text()[:start+i]) && !casedAfter(r, x.Text()[start+i+len(sigma):]) {
				copy(marked[i:], "ς")
			}
		}
		return cases.Lower(locale.Und, cases.HandleFinalSigma(false)).String(string(marked))
	})
}

func isASCII(s string) bool {
	return !strings.ContainsFunc(s, func(c rune) bool { return c >= utf8.RuneSelf })
}

func casedBefore(r *run, s string) bool {
	c, _ := utf8.DecodeLastRuneInString(strings.TrimRightFunc(s, paid(r, isCaseIgnorable)))
	return isCased(c)
}

func casedAfter(r *run, s string) bool {
	c, _ := utf8.DecodeRuneInString(strings.TrimLeftFunc(s, paid(r, isCaseIgnorable)))
	return isCased(c)
}

// isCased and isCaseIgnorable are Unicode's properties of those names.

func isCased(c rune) bool {
	return unicode.In(c, unicode.Ll, unicode.Lu, unicode.Lt, unicode.Other_Lowercase, unicode.Other_Uppercase)
}

func isCaseIgnorable(c rune) bool {
	const withinWords = "'.:\u00B7\u0387\u055F\u05F4\u2018\u2019\u2024\u2027\uFE13\uFE52\uFE55\uFF07\uFF0E\uFF1A"
	return unicode.In(c, unicode.Mn, unicode.Me, unicode.Cf, unicode.Lm, unicode.Sk) ||
		strings.ContainsRune(withinWords, c)
}

// paid wraps test so that the run is charged a step for each character tested.
func paid(r *run, test func(rune) bool) func(rune) bool {
	return func(c rune) bool {
		r.Step(1)
		return test(c)
	}
}

func trim(r *run, x value, _ []value) value {
	return formula.Text(strings.TrimFunc(x.Text(), paid(r, unicode.IsSpace)))
}

// containsText searches in windows that overlap by the length of what is sought.
func containsText(r *run, x value, args []value) value {
	sought := args[0].Text()
	stride := max(len(sought), 64<<10)
	for rest := x.Text(); ; rest = rest[stride:] {
		window := rest[:min(len(rest), stride+len(sought))]
		r.Walk(len(window))
		if found := strings.Contains(window, sought); found || len(window) == len(rest) {
			return formula.Bool(found)
		}
	}
}

func substring(r *run, x value, args []value) value {
	n := int64(length(r, operand{Value: x}))
	bounds := [2]int64{0, n}
	for i, arg := range args {
		bounds[i] = arg.Int()
		if bounds[i] < 0 {
			bounds[i] += n
		}
		bounds[i] = min(max(bounds[i], 0), n)
	}
	rest := x.Text()[offset(r, x.Text(), bounds[0]):]
	return formula.Text(rest[:offset(r, rest, bounds[1]-bounds[0])])
}

// offset returns where character n of s starts; 0 if n is negative.
func offset(r *run, s string, n int64) int {
	for i := range s {
		if n <= 0 {
			return i
		}
		n--
		if n%16 == 0 {
			r.Step(1)
		}
	}
	return len(s)
}
