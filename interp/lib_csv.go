package interp

import (
	"github.com/sscript-lang/sscript/internal/simple/escape"
	"github.com/sscript-lang/sscript/internal/wording"
)

func (r *run) csv(x value, args []value) value {
	sep := ","
	if len(args) > 0 {
		sep = args[0].string()
		if sep == "" || r.containsAny(sep, "\"\r\n") {
			r.Fail("%s cannot separate cells", wording.Quote(sep))
		}
	}
	special := ",;\"\r\n"
	if r.scannedAs == escape.CSV { // The file's separator may be another than sep.
		special = escape.Separators + "\"\r\n"
	}
	return r.encodeEach(x, sep, func(cell string) {
		guard, quote := "", ""
		r.Walk(len(cell))
		if escape.LooksLikeFormula(cell) {
			guard = "'"
		}
		if r.containsAny(cell, special) || r.index(cell, sep) >= 0 || guard == sep {
			quote = `"`
		}
		r.write(quote + guard)
		r.writeEncoded(cell, &escape.CellQuotes)
		r.write(quote)
	}).in(escape.CSV)
}
