package builtin

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/sscript-lang/sscript/source"
)

var foreignWords = map[string]string{
	"and": `write /\ for "and"`, "or": `write \/ for "or"`, "not": `write ~ for "not"`,
	"true": "write 1 for true", "false": "write 0 for false",
	"mod": "for a remainder write x.mod(y)", "elif": "write elseif", "elsif": "write elseif",
	"endif": "write end", "endfor": "write end", "endwhile": "write end",
}

// SlipHint returns advice, starting with "; ", if the variable that is not set at
// span is really another language's way to write something. Otherwise it returns "".
func SlipHint(f *source.File, span source.Span) string {
	name, before, after := f.Slice(span), f.Text()[:span.Start], f.Text()[span.End:]
	called := len(Lookup(name)) > 0 && strings.HasPrefix(strings.TrimLeft(after, " ;"), "(")
	whole, dotted := strings.CutSuffix(strings.TrimRight(before, " ;"), ".")
	digits := whole[len(strings.TrimRight(whole, "0123456789")):]
	switch {
	case called && dotted && digits != "":
		return fmt.Sprintf("; the dot in %s. belongs to the number, so write (%s).%s(…)", digits, digits, name)
	case called:
		return fmt.Sprintf("; a function comes after its first value and a dot, so write x.%s()", name)
	case digits != "" && strings.TrimRight(strings.ToLower(name), "0123456789") == "e":
		return "; a number has no exponent, so write out its digits"
	case foreignWords[name] != "":
		return "; " + foreignWords[name]
	}
	return ""
}

// IsWord reports whether s is spelt like a name. It may be a reserved one.
func IsWord(s string) bool {
	for i, c := range s {
		if !unicode.IsLetter(c) && (i == 0 || !unicode.IsDigit(c) && c != '_') {
			return false
		}
	}
	return s != "" && !strings.HasSuffix(s, "_")
}
