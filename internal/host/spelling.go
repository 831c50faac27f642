package host

import (
	"slices"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// mostCompared is how many fields are searched for one that is written in neither usual form.
const mostCompared = 256

// Spelling returns how a Fields value spells a name that it lacks, if the two differ only in their Unicode
// normal form. It also returns the work, in bytes that it looked at, which is none for an ASCII name.
func (v Value) Spelling(name string) (own string, work int, ok bool) {
	if len(name) == utf8.RuneCountInString(name) || len(name) > longestSpelled {
		return "", 0, false
	}
	composed := norm.NFC.String(name)
	for _, form := range []string{composed, norm.NFD.String(name)} {
		if v.Has(form) {
			return form, len(name), true
		}
	}
	if v.NumFields() > mostCompared {
		return "", len(name), false
	}
	names := v.Names()
	i := slices.IndexFunc(names, func(other string) bool {
		work += 1 + min(len(other), longestSpelled)
		return NormalName(other) == composed
	})
	if i < 0 {
		return "", work, false
	}
	return names[i], work, true
}

// longestSpelled is far more bytes than a name has.
const longestSpelled = 1 << 10

// NormalName returns the form that all spellings of a field's name share.
func NormalName(name string) string {
	if len(name) > longestSpelled {
		return name
	}
	return norm.NFC.String(name)
}

// Lookup is [Value.Field] that also finds the name in another normal form.
func (v Value) Lookup(name string) (field Value, ok bool) {
	field, ok = v.Field(name)
	if ok {
		return field, true
	}
	if own, _, ok := v.Spelling(name); ok {
		return v.Field(own)
	}
	return Value{}, false
}
