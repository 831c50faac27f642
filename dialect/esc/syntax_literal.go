package esc

import (
	"math"
	"math/big"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

// mostDigits is more digits than the largest number has in any base.
const mostDigits = 1100

func (l *lowerer) number(t syntax.Token) float64 {
	x := math.Inf(1)
	switch hasBase := len(t.Text) > 1 && t.Text[0] == '0' && !strings.Contains(".eE", t.Text[1:2]); {
	case !hasBase:
		x, _ = strconv.ParseFloat(t.Text, 64) // an overflow gives an infinity
	case len(strings.TrimLeft(t.Text[2:], "0")) < mostDigits:
		whole, _ := new(big.Int).SetString(t.Text, 0) // Go has the same prefixes: 0x, 0b and 0
		x, _ = whole.Float64()
	}
	if math.IsInf(x, 0) {
		l.Add(t.Span, "this number is too large; the largest is about 1.8e308")
	}
	return x
}

func (l *lowerer) char(t syntax.Token) float64 {
	before := len(l.List)
	text := l.unquote(t)
	c, size := utf8.DecodeRuneInString(text)
	if (size == 0 || size < len(text)) && len(l.List) == before {
		d := l.Add(t.Span, "single quotes hold exactly one character; write text in double quotes")
		if !strings.Contains(t.Text, `"`) {
			d.Fix = l.File.Replace(t.Span, `"`+t.Text[1:len(t.Text)-1]+`"`)
		}
	}
	return float64(c)
}

func (l *lowerer) text() expr {
	n := &textLit{At: l.Peek().Span}
	var all strings.Builder
	for ; l.Peek().Kind == kindString; n.Pieces++ {
		t := l.Take()
		all.WriteString(l.unquote(t))
		n.At.End = t.Span.End
	}
	n.Value = all.String()
	return n
}

// isUnclosed reports whether t is a string or character that lacks its last quote.
func isUnclosed(t syntax.Token) bool {
	if t.Kind != kindString && t.Kind != kindChar {
		return false
	}
	inside, found := strings.CutSuffix(t.Text[1:], t.Text[:1])
	return !found || (len(inside)-len(strings.TrimRight(inside, `\`)))%2 == 1
}

// unquote returns what stands between the quotes of t, as UTF-8.
func (l *lowerer) unquote(t syntax.Token) string {
	var out strings.Builder
	for at, end := 1, len(t.Text)-1; at < end; {
		c, size, fault := readCharacter(t.Text[at:end])
		if fault != "" {
			l.Add(syntax.SpanOf(t.Span.Start+source.Pos(at), size), "%s", fault)
			break
		}
		out.WriteRune(c)
		at += size
	}
	return out.String()
}

// readCharacter reads the character or escape at the start of s.
func readCharacter(s string) (c rune, size int, fault string) {
	if s[0] != '\\' {
		return readPlain(s)
	}
	if i := strings.IndexByte("abtnvfr", s[1]); i >= 0 {
		return '\a' + rune(i), 2, ""
	}
	if code, n := readDigits(s[1:], 8, 3); n > 0 {
		return code, n + 1, ""
	}
	var least, most int // hexadecimal digits
	switch s[1] {
	case 'x':
		least, most = 1, len(s)
	case 'u':
		least, most = 4, 4
	case 'U':
		least, most = 8, 8
	default:
		c, size, fault = readPlain(s[1:])
		return c, size + 1, fault
	}
	c, size = readDigits(s[2:], 16, most)
	if rest, ok := strings.CutPrefix(s[2+size:], `\u`); ok && s[1] == 'u' {
		low, _ := readDigits(rest, 16, 4)
		if pair := utf16.DecodeRune(c, low); pair != unicode.ReplacementChar {
			return pair, 12, ""
		}
	}
	if size < least {
		fault = s[:2] + " needs " + wording.Count(least, "hexadecimal digit") + ` after it; for a backslash write \\`
	} else if !utf8.ValidRune(c) {
		fault = "no character has the code " + wording.Shorten(s[:2+size])
	}
	return c, size + 2, fault
}

func readPlain(s string) (c rune, size int, fault string) {
	c, size = utf8.DecodeRuneInString(s)
	if c == utf8.RuneError && size == 1 || unicode.IsControl(c) && c != '\t' {
		fault = wording.Character(s) + " cannot stand between quotes; write it as an escape"
	}
	return c, size, fault
}

// readDigits reads at most the given number of digits. A code stops growing once it is past the last character.
func readDigits(s string, base, most int) (code rune, n int) {
	for ; n < min(most, len(s)); n++ {
		digit := strings.IndexRune("0123456789abcdef"[:base], unicode.ToLower(rune(s[n])))
		if digit < 0 {
			break
		}
		code = min(code*rune(base)+rune(digit), unicode.MaxRune+1)
	}
	return code, n
}
