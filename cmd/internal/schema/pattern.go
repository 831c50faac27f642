package schema

import (
	"errors"
	"fmt"
	"regexp"
	"regexp/syntax"
	"strings"
	"time"
	"unicode"

	"github.com/dlclark/regexp2/v2"

	"github.com/sscript-lang/sscript/internal/wording"
)

// A pattern is a regular expression with ECMAScript's meaning.
type pattern struct {
	at    place
	text  string
	match func(string) (bool, error) // its error says why the pattern cannot be applied
}

// These bound one search that backtracks.
const (
	longestSearch = time.Second
	deepestSearch = 1 << 24
)

// formats has the outline of each format, which is enough to tell it from the others. An unknown one is "".
var formats = map[string]string{
	"date":      `^\d{4}-\d\d-\d\d$`,
	"time":      `^\d\d:\d\d:\d\d`,
	"date-time": `^\d{4}-\d\d-\d\d[Tt ]\d\d:\d\d:\d\d`,
	"duration":  `^PT?\d[\dYMWDTHS]+$`,
	"email":     `^[^:]+@\S+$`,
	"hostname":  `^([A-Za-z\d-]+\.)*[\d-]*[A-Za-z][A-Za-z\d-]*\.?$`,
	"ipv4":      `^((25[0-5]|(2[0-4]|1\d|[1-9]?)\d)\.){3}(25[0-5]|(2[0-4]|1\d|[1-9]?)\d)$`,
	"ipv6":      `^([\dA-Fa-f:]*::[\dA-Fa-f:.]*|([\dA-Fa-f]{1,4}:){6}[\dA-Fa-f:.]+)$`,
	"uri":       `^[A-Za-z][A-Za-z\d+.-]*:\S*$`,
	"uuid":      `^[\dA-Fa-f]{8}(-[\dA-Fa-f]{4}){3}-[\dA-Fa-f]{12}$`,
}

func (r *reader) compile(k keyword, text string) *pattern {
	p, isKnown := r.patterns[text]
	if !isKnown {
		p = pattern{text: text, match: k.matcher(text)}
		r.patterns[text] = p
	}
	p.at = k.at
	return &p
}

// matcher takes Go's engine where that can, since its time is linear. The other has lookahead and the like.
func (k keyword) matcher(text string) func(string) (bool, error) {
	common, isForGo := inCommonSyntax(text)
	linear, goErr := regexp.Compile(common)
	if isForGo && goErr == nil {
		return func(s string) (bool, error) { return linear.MatchString(s), nil }
	}
	depth := regexp2.OptionMaxBacktrackingStackSize(deepestSearch)
	re, err := regexp2.Compile(common, regexp2.ECMAScript|regexp2.Unicode, depth)
	if err != nil && !strings.Contains(strings.ToLower(text), `\p{`) {
		re, err = regexp2.Compile(common, regexp2.ECMAScript, depth) // This forgives more, but has no \p.
	}
	if err != nil {
		if broken, ok := errors.AsType[*syntax.Error](goErr); ok && strings.Contains(string(broken.Code), ")") {
			k.r.fail(k.at, "%s is no regular expression: %s", wording.Quote(text), broken.Code)
		}
		return func(string) (bool, error) { return false, errors.New("is no regular expression of JavaScript") }
	}
	re.MatchTimeout = longestSearch
	return func(s string) (bool, error) {
		matches, err := re.MatchString(s)
		if err != nil { // The library's error quotes the text, which may be a secret.
			return false, errors.New("takes too long on it; simplify the pattern")
		}
		return matches, nil
	}
}

// blanks is what \s matches. It ends in a range, so that a "-" after it is a hyphen.
const blanks = " \u00a0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000\ufeff\t-\r"

// inCommonSyntax spells out what the two engines would read differently, and says if Go's then reads all of it rightly.
func inCommonSyntax(text string) (_ string, isForGo bool) {
	var out strings.Builder
	isEscaped, inClass, isForGo := false, false, !strings.Contains(text, "[]") && !strings.Contains(text, "[^]")
	for _, c := range text {
		piece := string(c)
		switch {
		case !isEscaped && c == '\\':
			isEscaped = true
			continue
		case isEscaped && c == 's' && inClass && !strings.HasSuffix(out.String(), "-"):
			piece = blanks
		case isEscaped && (c == 's' || c == 'S') && !inClass:
			piece = map[rune]string{'s': "[", 'S': "[^"}[c] + blanks + "]"
		case isEscaped && c < unicode.MaxASCII && (unicode.IsLetter(c) || unicode.IsDigit(c)):
			piece, isForGo = `\`+piece, isForGo && strings.ContainsRune("dDwWbBfnrtvx", c)
		case isEscaped && c < unicode.MaxASCII, inClass && c == '[':
			piece = fmt.Sprintf(`\x%02x`, c)
		case c == '[' || c == ']':
			inClass = c == '['
		case c == '.' && !inClass:
			piece = "[^\n\r\u2028\u2029]"
		}
		out.WriteString(piece)
		isEscaped = false
	}
	if isEscaped {
		out.WriteByte('\\')
	}
	return out.String(), isForGo
}
