package simplex

import (
	"slices"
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
	for tokens := r.Tokens; len(tokens) > 0 && !r.Full(); {
		if tokens[0].Kind == kindText {
			n.Pieces = append(n.Pieces, piece{Text: r.File.Slice(tokens[0].Span), At: tokens[0].Span})
			tokens = tokens[1:]
			continue
		}
		end := slices.IndexFunc(tokens, func(t syntax.Token) bool { return t.Kind == kindClose })
		if at := tokens[0].Span.To(tokens[end].Span); end == 1 {
			r.Add(at, "this hole is empty; put an expression in it, or write ${'${'} for the two characters themselves")
		} else if x := parseTokens(r, tokens[1:end]); x != nil {
			n.Pieces = append(n.Pieces, piece{X: x, At: at})
		}
		tokens = tokens[end+1:]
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
	return l.atom(l.Take())
}

func (l lowerer) entry(r *entryRule) formula.Entry {
	key := l.expr(r.Key)
	l.Take()
	return formula.Entry{Key: key, Value: l.expr(r.Value)}
}

func (l lowerer) atom(t syntax.Token) expr {
	switch {
	case t.Kind == formula.Name:
		return &formula.Variable{Name: t.Text, At: t.Span}
	case t.Kind == formula.Keyword:
		return &booleanLit{t.Is("true"), t.Span}
	case t.Kind == formula.String:
		return &stringLit{l.unquote(t), t.Span}
	case strings.ContainsAny(t.Text, ".eE"):
		x, _ := strconv.ParseFloat(t.Text, 64) // an infinity if it is too large
		return &floatLit{x, t.Span}
	}
	n, err := strconv.ParseInt(t.Text, 10, 64)
	if err != nil {
		l.Add(t.Span, "this int is above the largest, 9223372036854775807; add .0 to make it a float")
	}
	return &intLit{n, t.Span}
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
