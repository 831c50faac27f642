package grammar

import (
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/source"
)

func (l *lowerer) numberLit(t syntax.Token) ast.Expr {
	if t.Text == "" { // see placeholders
		return &ast.BadExpr{At: t.Span}
	}
	x, err := strconv.ParseFloat(t.Text, 64)
	if err != nil {
		l.Add(t.Span, "this number is too large; the largest has 309 digits")
		return &ast.BadExpr{At: t.Span}
	}
	return &ast.NumberLit{At: t.Span, Value: x}
}

func (l *lowerer) stringLit(t syntax.Token) ast.Expr {
	rest := t.Text[1 : len(t.Text)-1]
	if !strings.Contains(rest, `\`) {
		return &ast.StringLit{At: t.Span, Value: rest}
	}
	var value strings.Builder
	for {
		i := strings.IndexByte(rest, '\\')
		if i < 0 {
			return &ast.StringLit{At: t.Span, Value: value.String() + rest}
		}
		c, size, fault := unescape(rest[i:])
		if fault != "" {
			start := t.Span.End - 1 - source.Pos(len(rest)-i)
			l.Add(source.Span{Start: start, End: start + source.Pos(size)}, "%s", fault)
			return &ast.BadExpr{At: t.Span}
		}
		value.WriteString(rest[:i])
		value.WriteRune(c)
		rest = rest[i+size:]
	}
}

// unescape reads the escape at the start of s.
func unescape(s string) (c rune, size int, fault string) {
	switch s[1] {
	case 'n':
		return '\n', 2, ""
	case 't':
		return '\t', 2, ""
	case '"', '\\':
		return rune(s[1]), 2, ""
	case 'r':
		return 0, 2, `a string has no escape \r; write \u000D`
	case 'u':
	default:
		_, size = utf8.DecodeRuneInString(s[1:])
		return 0, 1 + size, `a string knows only the escapes \n \t \" \\ and \uXXXX; for a backslash write \\`
	}
	c, ok := hexEscape(s)
	if !ok {
		return 0, 2, `\u needs four hexadecimal digits, as in \u00E9; for a backslash write \\`
	}
	if !utf16.IsSurrogate(c) {
		return c, 6, ""
	}
	low, _ := hexEscape(s[6:])
	c = utf16.DecodeRune(c, low)
	if c == utf8.RuneError {
		return 0, 6, s[:6] + " is only half of a surrogate pair; add the other half, or write the character itself"
	}
	return c, 12, ""
}

func hexEscape(s string) (c rune, ok bool) {
	if len(s) < 6 || !strings.HasPrefix(s, `\u`) {
		return 0, false
	}
	n, err := strconv.ParseUint(s[2:6], 16, 16)
	return rune(n), err == nil
}

// isClosedString reports whether a string token ends in a quote of its own.
func isClosedString(token string) bool {
	inner, ok := strings.CutSuffix(token[1:], `"`)
	return ok && (len(inner)-len(strings.TrimRight(inner, `\`)))%2 == 0
}
