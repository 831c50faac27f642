package wording

import (
	"strings"
	"unicode/utf8"
)

// longest bounds the quadratic cost of one comparison.
const longest = 64

// Nearest returns the candidates closest to name, in their order, if they are
// close enough to be a typo: one edit, or two in a name of six characters or more.
// Letter case is no distance at all.
func Nearest(name string, candidates []string) []string {
	length := utf8.RuneCountInString(name)
	best := 1
	switch {
	case length < 3:
		best = 0 // any two short names are one edit apart
	case length >= 6:
		best = 2
	}
	var found []string
	for _, c := range candidates {
		if c == name {
			continue
		}
		switch d := Distance(name, c, best); {
		case d < best:
			best, found = d, []string{c}
		case d == best:
			found = append(found, c)
		}
	}
	return found
}

// Hint returns "; did you mean x?" for the nearest candidate, or "" if none is near.
func Hint(name string, candidates []string) string {
	if near := Nearest(name, candidates); len(near) > 0 {
		return "; did you mean " + near[0] + "?"
	}
	return ""
}

// Distance counts the characters to insert, drop, change or swap to turn a
// into b, letter case aside. Any distance above most may be given as most+1.
func Distance(a, b string, most int) int {
	if len(a) > longest || len(b) > longest {
		return most + 1
	}
	if d := utf8.RuneCountInString(a) - utf8.RuneCountInString(b); d > most || -d > most {
		return most + 1
	}
	x, y := []rune(strings.ToLower(a)), []rune(strings.ToLower(b))
	var rows [3][longest + 1]int // a swap looks two rows back
	for i := 0; i <= len(x); i++ {
		row, above, twoAbove := &rows[i%3], &rows[(i+2)%3], &rows[(i+1)%3]
		for j := 0; j <= len(y); j++ {
			switch {
			case i == 0 || j == 0:
				row[j] = i + j
			case x[i-1] == y[j-1]:
				row[j] = above[j-1]
			default:
				row[j] = 1 + min(above[j-1], above[j], row[j-1])
				if i > 1 && j > 1 && x[i-1] == y[j-2] && x[i-2] == y[j-1] {
					row[j] = min(row[j], twoAbove[j-2]+1)
				}
			}
		}
	}
	return rows[len(x)%3][len(y)]
}
