package datafile

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/sscript-lang/sscript/internal/host"
)

// Below returns the field or the item of a value that a step names. A step is a key, or an index in decimal.
func Below(value any, step string) (_ any, found bool) {
	switch value := value.(type) {
	case *host.Record:
		return value.Get(step)
	case []any:
		if i, err := strconv.Atoi(step); err == nil && 0 <= i && i < len(value) {
			return value[i], true
		}
	}
	return nil, false
}

// IsRecord reports whether a value is a record.
func IsRecord(value any) bool {
	_, ok := value.(*host.Record)
	return ok
}

// InName reports whether a character can be part of a variable's name.
func InName(c rune) bool {
	return c == '_' || c == '$' || unicode.In(c, unicode.Letter, unicode.Digit, unicode.Mark)
}

// TrimBlanks returns s without the white space and byte-order marks at its ends.
func TrimBlanks(s string) string {
	if s != "" && isVisibleASCII(s[0]) && isVisibleASCII(s[len(s)-1]) {
		return s
	}
	return strings.TrimFunc(s, func(c rune) bool { return unicode.IsSpace(c) || c == '\uFEFF' })
}

func isVisibleASCII(c byte) bool { return ' ' < c && c < utf8.RuneSelf }
