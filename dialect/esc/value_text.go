package esc

import (
	"math"
	"strconv"
	"strings"
	"unicode/utf8"
)

// isCode reports whether v names a Unicode scalar value.
func isCode(v value) bool {
	return v.isNumber() && 0 <= v.num && v.num <= utf8.MaxRune && v.num == math.Trunc(v.num) && utf8.ValidRune(rune(v.num))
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
	switch {
	case math.IsNaN(x):
		return "nan"
	case math.IsInf(x, 1):
		return "inf"
	case math.IsInf(x, -1):
		return "-inf"
	}
	return strconv.FormatFloat(x+0, 'f', -1, 64)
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
		if w.descend(depth); !w.converting || !w.quoted(v.obj) {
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
		if w.Step(1); !isCode(c) || c.num < ' ' || c.num > 255 {
			return false
		}
	}
	w.write(`"`)
	w.pieces(o.items, w.write)
	w.write(`"`)
	return true
}

// pieces hands on an array of characters as UTF-8.
func (r *run) pieces(codes []value, write func(string)) {
	for ; len(codes) > 0; codes = codes[min(len(codes), piece):] {
		text, _ := textOf(codes[:min(len(codes), piece)])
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
		if w.Step(1); o.typ == mapType && v.isVoid() {
			continue
		}
		w.write(comma)
		if comma = ", "; o.typ == mapType {
			w.value(o.table.keys[i], depth+1)
			w.write(colon)
		}
		w.value(v, depth+1)
	}
	w.write(pad)
	w.write(brackets[1:])
}
