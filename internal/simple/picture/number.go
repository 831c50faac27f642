// Package picture reads the formats of Word's fields, which Word calls pictures:
// "#,##0.00" after the switch \#, and "d MMMM yyyy" after \@.
package picture

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/sscript-lang/sscript/internal/wording"
)

// A Number is a numeric picture. Its sections are for positive numbers, negative ones and zero.
type Number []section

type section struct {
	whole, fraction []item // before and after the point
	point, group    string
}

// An item is literal text, or one of 0 # + - that stands for a digit or a sign.
type item struct {
	mark byte // 0 for literal text
	text string
}

func (i item) isDigit() bool { return i.mark == '0' || i.mark == '#' }

const mostPlaces = 20

// CheckNumber says what is wrong with a numeric picture, if anything.
func CheckNumber(picture string) error {
	_, err := ParseNumber(picture)
	return err
}

// ParseNumber reads a numeric picture. Word takes the marks for decimals and thousands from the settings of the
// computer. A document does not record those, so here the picture itself tells which is which.
func ParseNumber(picture string) (Number, error) {
	var n Number
	for text := range strings.SplitSeq(picture, ";") {
		s, ok := parseSection(text)
		if !ok || len(n) == 3 || len(n) == 0 && count(s.whole)+count(s.fraction) == 0 {
			return nil, fmt.Errorf(`the number format %s is not known; write one like "#,##0.00"`,
				wording.Quote(picture))
		}
		n = append(n, s)
	}
	return n, nil
}

// tokens cuts a section into the marks among its digits, text in quotes, and single characters.
var tokens = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`[0#]'[0#]{3}|'[^']*'|(?s:.)`) })

func parseSection(text string) (s section, ok bool) {
	var all []string
	for _, token := range tokens().FindAllString(text, -1) {
		if len(token) == len("#'##0") && token[0] != '\'' { // the Swiss mark for thousands is no quote
			all = append(all, strings.Split(token, "")...)
		} else {
			all = append(all, token)
		}
	}
	point := pointOf(all)
	items := &s.whole
	for i, token := range all {
		switch {
		case i == point:
			s.point, items = token, &s.fraction
		case token == "x" && s.point != "":
			*items = append(*items, item{mark: '0'})
		case token == "x" || token == "`":
			return s, false
		case len(token) == 1 && strings.Contains("0#+-", token):
			*items = append(*items, item{mark: token[0]})
		case s.point == "" && isGroupMark(all, i):
			s.group = token
		default:
			*items = append(*items, item{text: cmp.Or(strings.Trim(token, "'"), "'")})
		}
	}
	return s, count(s.fraction) <= mostPlaces
}

// digitsAfter returns the marks for digits that follow token i at once.
func digitsAfter(all []string, i int) (digits string) {
	for _, token := range all[i+1:] {
		if token != "0" && token != "#" && token != "x" || len(digits) > mostPlaces {
			break
		}
		digits += token
	}
	return digits
}

func followsDigit(all []string, i int) bool { return i > 0 && (all[i-1] == "0" || all[i-1] == "#") }

// pointOf returns the index of the decimal mark, or -1.
func pointOf(all []string) int {
	var marks []int
	for i, token := range all {
		if (token == "." || token == ",") && digitsAfter(all, i) != "" {
			marks = append(marks, i)
		}
	}
	if len(marks) == 0 {
		return -1
	}
	first, last := marks[0], marks[len(marks)-1]
	digits := digitsAfter(all, last)
	switch {
	case all[first] != all[last]:
		return last
	case first != last, all[last] == "." && digits == "##0":
		return -1
	case all[last] == "," && (len(digits) == 3 || !followsDigit(all, last)): // as in #,##0 and in ,0
		return -1
	}
	return last
}

func isGroupMark(all []string, i int) bool {
	if all[i] == "," || all[i] == "." {
		return digitsAfter(all, i) != ""
	}
	digits := digitsAfter(all, i)
	return slices.Contains([]string{" ", "\u00a0", "\u202f", "'", "’"}, all[i]) &&
		followsDigit(all, i) && len(digits) == 3 && (all[i-1] == "#" || digits[0] == '#')
}

func count(items []item) (digits int) {
	for _, i := range items {
		if i.isDigit() {
			digits++
		}
	}
	return digits
}

// Format writes a number with the given sign. Rounded returns its digits with so many decimals, as in "-12.50".
// Unlike Word, it writes no blank for a # that has no digit.
func (n Number) Format(sign int, rounded func(places int) string) string {
	s, ownSign := n[0], false
	if sign < 0 && len(n) > 1 {
		s, ownSign = n[1], true
	} else if sign == 0 && len(n) > 2 {
		s = n[2]
	}
	digits, isNegative := strings.CutPrefix(rounded(count(s.fraction)), "-")
	whole, fraction, _ := strings.Cut(digits, ".")
	signs := map[byte]string{}
	if isNegative {
		signs['-'], signs['+'] = "-", "-"
	} else if sign > 0 {
		signs['+'] = "+"
	}
	text := s.formatWhole(strings.TrimLeft(whole, "0"), signs) + s.formatFraction(fraction, signs)
	isSign := func(i item) bool { return i.mark == '-' || i.mark == '+' }
	if isNegative && !ownSign && !slices.ContainsFunc(slices.Concat(s.whole, s.fraction), isSign) {
		return "-" + text
	}
	return text
}

// formatWhole fills the marks from the right. The leftmost takes all the digits that are left.
func (s section) formatWhole(digits string, signs map[byte]string) string {
	items := s.whole
	if count(items) == 0 && s.point != "" {
		items = append(slices.Clip(items), item{mark: '#'})
	}
	var parts []string // from the right
	marks, written := count(items), 0
	for _, i := range slices.Backward(items) {
		if !i.isDigit() {
			parts = append(parts, i.text+signs[i.mark])
			continue
		}
		marks--
		if digits == "" && i.mark == '0' {
			digits = "0"
		}
		for isFirst := true; digits != "" && (isFirst || marks == 0); isFirst = false {
			if written > 0 && written%3 == 0 {
				parts = append(parts, s.group)
			}
			parts = append(parts, digits[len(digits)-1:])
			digits, written = digits[:len(digits)-1], written+1
		}
	}
	slices.Reverse(parts)
	return strings.Join(parts, "")
}

func (s section) formatFraction(digits string, signs map[byte]string) (text string) {
	digits = strings.TrimRight(digits, "0")
	point := s.point
	for _, i := range s.fraction {
		switch {
		case !i.isDigit():
			text += i.text + signs[i.mark]
		case digits != "":
			text, digits, point = text+point+digits[:1], digits[1:], ""
		case i.mark == '0':
			text, point = text+point+"0", ""
		}
	}
	return text
}
