package esc

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// isCode reports whether v names a Unicode scalar value.
func isCode(v value) bool {
	return v.isNumber() && float64(rune(v.num)) == v.num && utf8.ValidRune(rune(v.num))
}

// textOf returns the elements of an array as UTF-8, if they all are characters.
func textOf(items []value) (_ string, ok bool) {
	var text strings.Builder
	text.Grow(len(items))
	for _, v := range items {
		if !isCode(v) {
			return "", false
		}
		text.WriteRune(rune(v.num))
	}
	return text.String(), true
}

// printedNumber is x as print writes it.
func printedNumber(x float64) string {
	// strconv writes NaN, +Inf and -Inf, and adding 0 turns -0 into 0.
	return strings.ToLower(strings.TrimPrefix(strconv.FormatFloat(x+0, 'f', -1, 64), "+"))
}

// convertedNumber is x as to_string gives it.
func convertedNumber(x float64) string {
	switch {
	case x == math.Trunc(x) && canCut(x):
		return strconv.FormatInt(int64(x), 10)
	case math.IsNaN(x) || math.IsInf(x, 0):
		return printedNumber(x)
	}
	return strconv.FormatFloat(x, 'g', 8, 64)
}

// A renderer writes a value out as print does, or as to_string does.
type renderer struct {
	*run
	converting bool
	write      func(string)
}

func (w renderer) value(v value, depth int) {
	switch v.typ() {
	case voidType:
		w.write("void")
	case lambdaType:
		w.write("lambda")
	case numberType:
		spell := printedNumber
		if w.converting {
			spell = convertedNumber
		}
		text := spell(v.num)
		w.Step(3 + len(text)/8) // print pads with up to 323 zeros
		w.write(text)
	default:
		w.descend(depth)
		if !w.converting || !w.quoted(v.obj) {
			w.container(v.obj, depth)
		}
	}
}

// quoted writes o in quotes, if to_string takes it for text.
func (w renderer) quoted(o *object) bool {
	if o.typ != arrayType {
		return false
	}
	for _, c := range o.items {
		w.Step(1)
		if !isCode(c) || c.num < ' ' || c.num > 255 {
			return false
		}
	}
	w.write(`"`)
	w.pieces(o.items, w.write)
	w.write(`"`)
	return true
}

// pieces writes an array of characters as UTF-8, a piece at a time.
func (r *run) pieces(codes []value, write func(string)) {
	for part := range slices.Chunk(codes, piece) {
		text, _ := textOf(part)
		write(text)
	}
}

func (w renderer) container(o *object, depth int) {
	brackets, pad, colon, comma := "[]", "", ": ", ""
	if o.typ == mapType {
		brackets = "{}"
	}
	if w.converting {
		pad, colon = " ", ":"
	}
	w.write(brackets[:1])
	w.write(pad)
	for i, v := range o.items {
		w.Step(1)
		if o.typ == mapType && v.isVoid() {
			continue
		}
		w.write(comma)
		comma = ", "
		if o.typ == mapType {
			w.value(o.table.keys[i], depth+1)
			w.write(colon)
		}
		w.value(v, depth+1)
	}
	w.write(pad)
	w.write(brackets[1:])
}
