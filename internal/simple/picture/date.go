package picture

import (
	"fmt"
	"regexp"
	"strings"
	"sync"

	"github.com/sscript-lang/sscript/internal/wording"
)

// dateFields has the field of a date pattern for each of Word's. Only M and H differ from their lower case.
var dateFields = map[string]string{
	"d": "d", "dd": "dd", "ddd": "E", "dddd": "EEEE", "M": "M", "MM": "MM", "MMM": "MMM", "MMMM": "MMMM",
	"y": "yy", "yy": "yy", "yyy": "yyyy", "yyyy": "yyyy", "h": "h", "hh": "hh", "H": "H", "HH": "HH",
	"m": "m", "mm": "mm", "s": "s", "ss": "ss", "am/pm": "a",
}

var dateTokens = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i:am/pm)|'[^']*'|[dD]+|M+|[yY]+|h+|H+|m+|[sS]+|T{2,}|J{2,}|(?s:.)`)
})

// DatePattern returns the pattern for date() that writes what a picture of Word's does.
func DatePattern(picture string) (string, error) {
	var pattern strings.Builder
	literal := ""
	endLiteral := func() {
		if literal != "" {
			pattern.WriteString("'" + literal + "'")
		}
		literal = ""
	}
	for _, token := range dateTokens().FindAllString(picture, -1) {
		field, ok := dateFields[token]
		if !ok {
			field, ok = dateFields[strings.ToLower(token)]
		}
		switch {
		case ok:
			endLiteral()
			pattern.WriteString(field)
		case token[0] == '\'' && len(token) > 1:
			literal += strings.Trim(token, "'")
		case token == "'" || token[0] < 0x80 && len(token) > 1:
			return "", fmt.Errorf(`the date format %s is not known; write one like "d MMMM yyyy"`,
				wording.Quote(picture))
		default:
			literal += token
		}
	}
	endLiteral()
	return pattern.String(), nil
}
