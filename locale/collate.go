package locale

import (
	"bytes"

	"golang.org/x/text/collate"
	"golang.org/x/text/language"

	"github.com/sscript-lang/sscript/internal/simple/cldr"
)

func newCollator(tag language.Tag) cldr.Collator {
	if base, _ := tag.Base(); base.String() == "no" || base.String() == "nb" {
		tag = language.Make("nn") // x/text finds the Norwegian order only under this name
	}
	collator, buf := collate.New(tag), new(collate.Buffer)
	keyOf := func(s string) []byte {
		buf.Reset()
		return collator.KeyFromString(buf, s)
	}
	if script, _ := tag.Script(); script.String() == "Latn" || script.String() == "Jpan" {
		return func(key []byte, s string) []byte { return append(key, keyOf(s)...) }
	}
	// CLDR puts a language's own script before Latin, and x/text does not.
	// So the weights of the Latin letters, from a up to Greek, get a byte before them that no weight starts with.
	// A key has such weights up to its first two zeros.
	latin, greek := bytes.Clone(keyOf("a")[:2]), bytes.Clone(keyOf("α")[:2])
	return func(key []byte, s string) []byte {
		rest := keyOf(s)
		for rest[0] != 0 || rest[1] != 0 {
			size := 2 + int(rest[0]>>7)
			if bytes.Compare(rest[:2], latin) >= 0 && bytes.Compare(rest[:2], greek) < 0 {
				key = append(key, 0xFF)
			}
			key, rest = append(key, rest[:size]...), rest[size:]
		}
		return append(key, rest...)
	}
}
