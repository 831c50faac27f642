package simplex

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/sscript-lang/sscript/dialect/internal/formula"
	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

// parseExpr reads an expression. The tree has no root if the reader has errors.
func parseExpr(r *syntax.Reader) *Tree {
	if !scanExpr(r) {
		return &Tree{}
	}
	return &Tree{parseTokens(r, r.Tokens)}
}

// parseTemplate reads a template. Its tree leaves out the holes that are broken.
func parseTemplate(r *syntax.Reader) *Tree {
	if !scanTemplate(r) {
		return &Tree{}
	}
	n := &template{At: source.Span{Start: r.File.Start(), End: source.Pos(len(r.File.Text()))}}
	open := 0 // the index of the latest ${; a hole that is never closed has been reported
	for i := 0; i < len(r.Tokens) && !r.Full(); i++ {
		switch t := r.Tokens[i]; t.Kind {
		case kindText:
			n.Pieces = append(n.Pieces, piece{Text: r.File.Slice(t.Span), At: t.Span})
		case kindOpen:
			open = i
		case kindClose:
			if at := r.Tokens[open].Span.To(t.Span); i == open+1 {
				r.Add(at, "this hole is empty; put an expression in it, or "+literalOpen)
			} else if x := parseTokens(r, r.Tokens[open+1:i]); x != nil {
				n.Pieces = append(n.Pieces, piece{X: x, At: at})
			}
		}
	}
	return &Tree{n}
}

// parseTokens returns nil if it has added an error.
func parseTokens(r *syntax.Reader, tokens []syntax.Token) expr {
	return grammar().Parse(r, tokens, func(l *formula.Lowerer, rule *exprRule) expr { return lowerer{l}.expr(rule) })
}

type lowerer struct{ *formula.Lowerer }

func (l lowerer) expr(r *exprRule) expr       { return formula.Level(l.Lowerer, r.Operands, l.and) }
func (l lowerer) and(r *andRule) expr         { return formula.Level(l.Lowerer, r.Operands, l.equal) }
func (l lowerer) equal(r *equalRule) expr     { return formula.Level(l.Lowerer, r.Operands, l.order) }
func (l lowerer) order(r *orderRule) expr     { return formula.Level(l.Lowerer, r.Operands, l.sum) }
func (l lowerer) sum(r *sumRule) expr         { return formula.Level(l.Lowerer, r.Operands, l.product) }
func (l lowerer) product(r *productRule) expr { return formula.Level(l.Lowerer, r.Operands, l.power) }

func (l lowerer) power(r *powerRule) expr {
	base := l.unary(r.Base)
	if r.Exponent == nil {
		return base
	}
	op, exponent := l.Take(), l.power(r.Exponent)
	return formula.NewChain(base, []syntax.Operation[expr]{{Op: op.Text, At: op.Span, Y: exponent}})
}

func (l lowerer) unary(r *unaryRule) expr {
	if r.Unary == nil {
		return formula.Suffixed(l.primary(r.Primary), r.Suffixes, l.suffix)
	}
	return l.Unary(func() expr { return l.unary(r.Unary) })
}

func (l lowerer) suffix(r *suffixRule) formula.Suffix {
	switch l.Peek().Text {
	case ".":
		return l.Member()
	case "(":
		return (*formula.Arguments)(formula.LowerList(l.Lowerer, r.Args, l.expr))
	}
	return l.Index(func() expr { return l.expr(r.Index) })
}

func (l lowerer) primary(r *primaryRule) expr {
	switch t := l.Peek(); {
	case t.Is("("):
		return l.Paren(func() expr { return l.expr(r.Paren) })
	case t.Is("["):
		return formula.LowerList(l.Lowerer, r.Items, l.expr)
	case t.Is("{"):
		return formula.LowerDict(l.Lowerer, r.Entries, l.entry)
	}
	switch t := l.Take(); t.Kind {
	case formula.Name:
		return &formula.Variable{Name: t.Text, At: t.Span}
	case formula.String:
		return &formula.Literal{Kind: t.Kind, Text: l.unquote(t), At: t.Span}
	default:
		return l.Literal(t, language)
	}
}

func (l lowerer) entry(r *entryRule) formula.Entry {
	key := l.expr(r.Key)
	l.Take()
	return formula.Entry{Key: key, Value: l.expr(r.Value)}
}

func number(text string) (_ value, fault string) {
	if strings.ContainsAny(text, ".eE") {
		x, _ := strconv.ParseFloat(text, 64) // an infinity if it is too large
		return formula.Float(x), ""
	}
	n, err := strconv.ParseInt(text, 10, 64)
	if err != nil {
		fault = "this int is above the largest, 9223372036854775807; add .0 to make it a float"
	}
	return formula.Int(n), fault
}

func (l lowerer) unquote(t syntax.Token) string {
	const escapes, meanings = "nrt\\\"'\n", "\n\r\t\\\"'\n"
	var out strings.Builder
	for rest := t.Text[1 : len(t.Text)-1]; ; {
		plain, escaped, found := strings.Cut(rest, `\`)
		out.WriteString(plain)
		if !found {
			return out.String()
		}
		i := strings.IndexByte(escapes, escaped[0])
		if i < 0 {
			_, size := utf8.DecodeRuneInString(escaped)
			start := t.Span.End - source.Pos(len(escaped)+2)
			l.Add(syntax.SpanOf(start, 1+size), `%s cannot follow a backslash; `+
				`the escapes are \n \r \t \" \' and \\ for a backslash itself`, wording.Character(escaped))
			return ""
		}
		out.WriteByte(meanings[i])
		rest = escaped[1:]
	}
}
