package interp

import (
	"fmt"
	"strconv"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/escape"
	"github.com/sscript-lang/sscript/internal/wording"
)

// This file writes values for other programs to read: as JSON, CSV, shell words and parts of URLs.

var (
	urlTable = sync.OnceValue(func() *escape.Table {
		var t escape.Table
		for c := range t {
			if !strings.ContainsRune("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-._~", rune(c)) {
				t[c] = fmt.Sprintf("%%%02X", c)
			}
		}
		return &t
	})

	jsonTable = sync.OnceValue(func() *escape.Table {
		t := escape.Table{'"': `\"`, '\\': `\\`, '\b': `\b`, '\f': `\f`, '\n': `\n`, '\r': `\r`, '\t': `\t`}
		for c := range t {
			if t[c] == "" && (c < ' ' || c == '<' || c == '>' || c == '&') {
				t[c] = fmt.Sprintf(`\u%04x`, c)
			}
		}
		return &t
	})

	csvTable   = escape.Table{'"': `""`}
	shellTable = escape.Table{'\'': `'\''`}
)

func (r *run) writeEncoded(s string, t *escape.Table) {
	r.Walk(len(s))
	r.writeEscaped(s, t, r.site)
}

func (r *run) writeJSON(v value, depth int) {
	switch v.typ() {
	case builtin.Number:
		r.writeJSONNumber(v)
	case builtin.String:
		if v.is(allDigits) && depth > 0 { // by itself it is the string that the template sees
			r.write(v.string())
		} else {
			r.writeJSONString(v.string())
		}
	case builtin.Vector:
		r.Descend(depth)
		r.write("[")
		for i := range v.length() {
			if r.Step(1); i > 0 {
				r.write(",")
			}
			r.writeJSON(r.itemAt(v, i, depth), depth+1)
		}
		r.write("]")
	case builtin.Record:
		r.Descend(depth)
		r.write("{")
		for i, name := range r.names(v) {
			if i > 0 {
				r.write(",")
			}
			r.writeJSONString(name)
			r.write(":")
			r.writeJSON(r.fieldAt(v, name, depth), depth+1)
		}
		r.write("}")
	default:
		r.write("null")
	}
}

func (r *run) writeJSONNumber(v value) {
	switch {
	case v.is(isFlag):
		r.write(strconv.FormatBool(v.num != 0))
	case v.is(allDigits):
		r.digits = strconv.AppendFloat(r.digits[:0], v.num+0, 'f', -1, 64) // adding 0 turns -0 into 0
		r.Step(decimalSteps + len(r.digits)/16)
		r.write(temporaryString(r.digits))
	default:
		r.writeNumber(v.num, r.site)
	}
}

func (r *run) writeJSONString(s string) {
	r.write(`"`)
	for piece := range r.pieces(s) {
		done := 0
		for i, c := range piece {
			if c == '\u2028' || c == '\u2029' || c == utf8.RuneError && !strings.HasPrefix(piece[i:], "\uFFFD") {
				r.writeEncoded(piece[done:i], jsonTable())
				r.Step(2)
				r.write(fmt.Sprintf(`\u%04x`, c))
				_, size := utf8.DecodeRuneInString(piece[i:])
				done = i + size
			}
		}
		r.writeEncoded(piece[done:], jsonTable())
	}
	r.write(`"`)
}

// encodeEach encodes the string form of x, or of each item if x is a vector, with sep between them.
func (r *run) encodeEach(x value, sep string, encode func(string)) value {
	start := r.hold()
	if !x.is(kindVector) {
		encode(r.stringOf(x, 0))
		return text(r.capture(start))
	}
	for i := range x.length() {
		if r.Step(2); i > 0 {
			r.write(sep)
		}
		encode(r.stringOf(r.itemAt(x, i, 0), 1))
	}
	return text(r.capture(start))
}

func (r *run) csv(x value, args []value) value {
	sep := ","
	if len(args) > 0 {
		if sep = args[0].string(); sep == "" || r.containsAny(sep, "\"\r\n") {
			r.Fail("%s cannot separate cells", wording.Quote(sep))
		}
	}
	return r.encodeEach(x, sep, func(cell string) {
		guard, quote := "", ""
		if r.looksLikeFormula(cell) {
			guard = "'"
		}
		if r.containsAny(cell, ",;\"\r\n") || r.index(cell, sep) >= 0 || guard == sep {
			quote = `"`
		}
		r.write(quote + guard)
		r.writeEncoded(cell, &csvTable)
		r.write(quote)
	})
}

func (r *run) containsAny(s, chars string) bool {
	for piece := range r.pieces(s) {
		if strings.ContainsAny(piece, chars) {
			return true
		}
	}
	return false
}

// looksLikeFormula reports whether a spreadsheet might run the cell. A negative number is safe.
func (r *run) looksLikeFormula(cell string) bool {
	digits, negative := strings.CutPrefix(cell, "-")
	if !negative {
		return cell != "" && strings.IndexByte("=+@\t\r", cell[0]) >= 0
	}
	for piece := range r.pieces(digits) {
		if strings.Trim(piece, "0123456789.,") != "" {
			return true
		}
	}
	return false
}

func (r *run) writeShellWord(word string) {
	if r.index(word, "\x00") >= 0 {
		r.Fail("a shell word cannot hold the character U+0000")
	}
	r.write("'")
	r.writeEncoded(word, &shellTable)
	r.write("'")
}
