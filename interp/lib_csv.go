package interp

import (
	"strings"

	"github.com/sscript-lang/sscript/internal/simple/escape"
	"github.com/sscript-lang/sscript/internal/wording"
)

var csvTable = escape.Table{'"': `""`}

func (r *run) csv(x value, args []value) value {
	sep := ","
	if len(args) > 0 {
		sep = args[0].string()
		if sep == "" || r.containsAny(sep, "\"\r\n") {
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
	}).in(escape.CSV)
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
