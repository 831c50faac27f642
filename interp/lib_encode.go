package interp

import (
	"crypto/sha256"
	"encoding/base64"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"strconv"
	"strings"
	"sync"

	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/escape"
)

// This file writes values for other programs to read: as JSON, parts of URLs, Base64 and hashes.

var urlTable = sync.OnceValue(func() *escape.Table {
	var t escape.Table
	for c := range t {
		if !strings.ContainsRune("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-._~", rune(c)) {
			t[c] = fmt.Sprintf("%%%02X", c)
		}
	}
	return &t
})

func (r *run) writeEncoded(s string, t *escape.Table) {
	r.Walk(len(s))
	r.writeEscaped(s, t, r.site)
}

func (r *run) encoded(s string, t *escape.Table) value {
	start := r.hold()
	r.writeEncoded(s, t)
	return text(r.capture(start))
}

// A jsonStyle is how JSON is written.
type jsonStyle struct {
	indent int // the blanks for each level; 0 for compact
	quotes escape.Quoting
}

func (r *run) json(x value, args []value) value {
	style, bits := jsonStyle{quotes: escape.ScriptQuotes}, isJSON
	if len(args) > 0 {
		style.indent = r.indentOf(args[0])
		if !r.unit.mode.HasTags() {
			style.quotes, bits = escape.JSONQuotes, 0 // it may hold </script>
		}
	}
	start := r.hold()
	r.writeJSON(x, style, 0)
	return text(r.capture(start)).with(bits).in(escape.JSON)
}

// isBigInteger reports whether v is an integer of the data that is too large for a number, and so became a string.
// Inside a vector or record it is written as that integer; by itself it is the string that the template sees.
func isBigInteger(v value, depth int) bool { return v.is(allDigits) && (depth > 0 || v.is(isEncoded)) }

func (r *run) writeJSON(v value, style jsonStyle, depth int) {
	v = r.asJSON(v, depth)
	switch v.typ() {
	case builtin.Number:
		r.writeJSONNumber(v)
	case builtin.String:
		if isBigInteger(v, depth) {
			r.write(v.string())
		} else {
			r.writeQuoted(r.toJSON(v).string(), style.quotes)
		}
	case builtin.Vector:
		r.Descend(depth)
		r.write("[")
		for i := range v.length() {
			r.Step(1)
			r.startJSONItem(i, style, depth)
			r.writeJSON(r.itemAt(v, i, depth), style, depth+1)
		}
		r.endJSONItems(v.length(), style, depth)
		r.write("]")
	case builtin.Record:
		r.Descend(depth)
		r.write("{")
		names := r.names(v)
		for i, name := range names {
			r.startJSONItem(i, style, depth)
			r.writeQuoted(name, style.quotes)
			r.write(":")
			if style.indent > 0 {
				r.write(" ")
			}
			r.writeJSON(r.fieldAt(v, name, depth), style, depth+1)
		}
		r.endJSONItems(len(names), style, depth)
		r.write("}")
	default:
		r.write("null")
	}
}

func (r *run) startJSONItem(i int, style jsonStyle, depth int) {
	if i > 0 {
		r.write(",")
	}
	if style.indent > 0 {
		r.writeNewLine(style.indent * (depth + 1)) // a huge indent has failed at depth 0, before this can overflow
	}
}

func (r *run) endJSONItems(n int, style jsonStyle, depth int) {
	if n > 0 && style.indent > 0 {
		r.writeNewLine(style.indent * depth)
	}
}

func (r *run) writeNewLine(indent int) {
	r.write("\n")
	r.writeBlanks(indent)
}

// isJSONFor reports whether JSON takes a spelling for x. It does not if 1.250 stands for a thousand and more.
func isJSONFor(spelling string, x float64) bool {
	read, err := strconv.ParseFloat(spelling, 64)
	return err == nil && read == x && json.Valid([]byte(spelling))
}

// writeJSONNumber keeps the spelling of the data if JSON has it too, as it has 3.10 but not 3,10.
func (r *run) writeJSONNumber(v value) {
	switch {
	case v.is(isBoolean | isAnswer):
		r.write(strconv.FormatBool(v.num != 0))
	case v.is(isSpelled) && !v.is(isNamed) && isJSONFor(v.spelling(), v.num):
		r.Step(1 + len(v.spelling())/4)
		r.write(v.spelling())
	case v.is(allDigits):
		r.digits = strconv.AppendFloat(r.digits[:0], v.num+0, 'f', -1, 64) // adding 0 turns -0 into 0
		r.Step(decimalSteps + len(r.digits)/16)
		r.write(temporaryString(r.digits))
	default:
		r.writeNumber(v.num, r.site)
	}
}

// writeQuoted writes s as a string of JSON, YAML or TOML.
func (r *run) writeQuoted(s string, quotes escape.Quoting) {
	r.write(`"`)
	for piece := range r.pieces(s) {
		r.Walk(len(piece))
		for part := range quotes.Pieces(piece) {
			r.Step(1)
			r.write(part)
		}
	}
	r.write(`"`)
}

// encodeEach encodes the string form of x, or of each item if x is a vector, with sep between them.
func (r *run) encodeEach(x value, sep string, encode func(string)) value {
	start := r.hold()
	if !x.is(kindVector) || x.hasText() {
		encode(r.stringOf(x, 0))
		return text(r.capture(start))
	}
	for i := range x.length() {
		r.Step(2)
		if i > 0 {
			r.write(sep)
		}
		encode(r.stringOf(r.itemAt(x, i, 0), 1))
	}
	return text(r.capture(start))
}

func (r *run) containsAny(s, chars string) bool {
	for piece := range r.pieces(s) {
		if strings.ContainsAny(piece, chars) {
			return true
		}
	}
	return false
}

func (r *run) base64(x value, _ []value) value {
	const most = 3 << 8 // a multiple of 3, so that only the last piece is padded
	start := r.hold()
	for s := x.string(); s != ""; s = s[min(len(s), most):] {
		piece := s[:min(len(s), most)]
		r.Walk(len(piece))
		r.digits = base64.StdEncoding.AppendEncode(r.digits[:0], []byte(piece))
		r.write(temporaryString(r.digits))
	}
	return text(r.capture(start))
}

func (r *run) sha256(x value, _ []value) value {
	r.Step(16)
	hash := sha256.New()
	for piece := range r.pieces(x.string()) {
		r.Walk(len(piece))
		hash.Write([]byte(piece))
	}
	return r.built(hex.AppendEncode(r.digits[:0], hash.Sum(make([]byte, 0, sha256.Size))))
}
