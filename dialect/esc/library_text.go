package esc

import (
	"math"
	"strconv"
	"strings"
	"unicode"
)

// characters returns the elements of an array that the named function needs to be text.
func (r *run) characters(name string, v value) []value {
	for i, c := range v.obj.items {
		r.Step(1)
		if !isCode(c) {
			r.Fail("%s needs text, but element %d is %s, which is no character", name, i, describe(c))
		}
	}
	return v.obj.items
}

func toString(r *run, args []value) value {
	o := r.newArray(0)
	renderer{r, true, func(s string) {
		r.Step(1 + len(s)/4)
		r.reserve(o, len(s))
		for _, c := range s {
			o.items = append(o.items, number(float64(c)))
		}
	}}.value(args[0], 0)
	return o.value()
}

func toNumber(r *run, args []value) value {
	if !args[0].is(arrayType) {
		return value{}
	}
	rest := args[0].obj.items
	var text []byte
	// take moves up to most characters of a set to text, and returns how many there were.
	take := func(set string, most int) (n int) {
		for ; n < most && len(rest) > 0 && isCode(rest[0]) && strings.ContainsRune(set, rune(rest[0].num)); n++ {
			r.Step(1)
			text, rest = append(text, byte(rest[0].num)), rest[1:]
		}
		return n
	}
	const digits = "0123456789"
	take(" \t\n\v\f\r", len(rest))
	start := len(text)
	take("+-", 1)
	n := take(digits, len(rest))
	if take(".", 1) > 0 {
		n += take(digits, len(rest))
	}
	if n == 0 {
		return value{}
	}
	end := len(text)
	if take("eE", 1) > 0 {
		take("+-", 1)
		if take(digits, len(rest)) > 0 {
			end = len(text)
		}
	}
	x, _ := strconv.ParseFloat(string(text[start:end]), 64) // an overflow gives an infinity
	r.Step(parsingSteps(x, end-start))
	return number(x)
}

// parsingSteps pays for reading x from text of that length. Where strconv's quick ways
// fail, as at both ends of the floats, its time grows with the exponent and the digits.
func parsingSteps(x float64, length int) int {
	_, twos := math.Frexp(x)
	if math.IsInf(x, 0) || x == 0 && length >= len("1e-324") {
		twos = 1024
	}
	twos = max(twos, -twos)
	if twos < 50 && length <= 15 {
		return 2
	}
	return 2 + twos*(1+min(length, 800)/200)
}

func toUpper(r *run, args []value) value { return r.recased("ToUpper", args[0], unicode.ToUpper) }
func toLower(r *run, args []value) value { return r.recased("ToLower", args[0], unicode.ToLower) }

func (r *run) recased(name string, v value, change func(rune) rune) value {
	codes := r.characters(name, v)
	return r.mapped(len(codes), func(i int) value { return number(float64(change(rune(codes[i].num)))) })
}

// replaceAll searches in the manner of Knuth, Morris and Pratt, so that its time is linear.
func replaceAll(r *run, args []value) value {
	text := r.characters("replace", args[0])
	old, with := r.characters("replace", args[1]), r.characters("replace", args[2])
	if len(old) == 0 || len(old) > len(text) {
		return args[0].hold()
	}
	r.Alloc(len(old), 8)
	border := make([]int, len(old)) // the longest proper prefix of old[:i+1] that it also ends with
	advance := func(matched int, c value) int {
		r.Step(1)
		for matched > 0 && old[matched].num != c.num {
			matched = border[matched-1]
		}
		if old[matched].num == c.num {
			matched++
		}
		return matched
	}
	for i := 1; i < len(old); i++ {
		border[i] = advance(border[i-1], old[i])
	}
	o, done, matched := r.newArray(len(text)), 0, 0
	for i, c := range text {
		matched = advance(matched, c)
		if matched == len(old) {
			r.extend(o, text[done:i+1-len(old)])
			r.extend(o, with)
			done, matched = i+1, 0
		}
	}
	r.extend(o, text[done:])
	return o.value()
}
