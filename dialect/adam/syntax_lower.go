package adam

import (
	"strconv"
	"strings"

	"github.com/sscript-lang/sscript/dialect/internal/formula"
	"github.com/sscript-lang/sscript/internal/syntax"
)

// parse reads a source. The tree has no root if the reader has errors.
func parse(r *syntax.Reader) *Tree {
	if !scan(r) {
		return &Tree{}
	}
	lower := func(l *formula.Lowerer, rule *exprRule) expr { return lowerer{l}.expr(rule) }
	return &Tree{grammar().Parse(r, r.Tokens, lower)}
}

type lowerer struct{ *formula.Lowerer }

func (l lowerer) expr(r *exprRule) expr {
	x := l.or(r.First)
	if len(r.Rest) == 0 {
		return x
	}
	n := &conditional{At: x.Span()}
	for _, choice := range r.Rest {
		l.Take()
		n.Branches = append(n.Branches, branch{x, l.expr(choice.Then)})
		l.Take()
		x = l.or(choice.Next)
	}
	n.Else, n.At.End = x, x.Span().End
	return n
}

func (l lowerer) or(r *syntax.OrRule[unaryRule]) expr {
	return syntax.LowerOr(&l.Cursor, r, l.unary, formula.NewChain)
}

func (l lowerer) unary(r *unaryRule) expr {
	if r.Unary != nil {
		return l.Unary(func() expr { return l.unary(r.Unary) })
	}
	return formula.Suffixed(l.primary(r.Primary), r.Suffixes, l.suffix)
}

func (l lowerer) suffix(r *suffixRule) formula.Suffix {
	if r.Index == nil {
		return l.Member()
	}
	return l.Index(func() expr { return l.expr(r.Index) })
}

func (l lowerer) primary(r *primaryRule) expr {
	switch l.Peek().Text {
	case "(":
		return l.Paren(func() expr { return l.expr(r.Paren) })
	case "[":
		return formula.LowerList(l.Lowerer, r.Items, l.expr)
	case "{":
		return formula.LowerDict(l.Lowerer, r.Entries, l.entry)
	}
	switch t := l.Take(); {
	case t.Kind == formula.Number, t.Kind == formula.Keyword:
		return l.Literal(t, language)
	case t.Kind == formula.String:
		return l.pieces(t)
	case t.Is("@"):
		word := l.Take()
		return &formula.Literal{Kind: formula.Name, Text: word.Text, At: t.Span.To(word.Span)}
	case r.Call == nil:
		return &formula.Variable{Name: t.Text, At: t.Span}
	case r.Call.Entries != nil:
		named := formula.LowerDict(l.Lowerer, r.Call.Entries, l.entry)
		return &call{t.Text, nil, named, t.Span, t.Span.To(named.At)}
	default:
		args := formula.LowerList(l.Lowerer, r.Call.Items, l.expr)
		return &call{t.Text, args.Items, nil, t.Span, t.Span.To(args.At)}
	}
}

func (l lowerer) entry(r *entryRule) formula.Entry {
	key := l.Take()
	l.Take()
	name := &formula.Literal{Kind: formula.Name, Text: key.Text, At: key.Span}
	return formula.Entry{Key: name, Value: l.expr(r.Value)}
}

// pieces joins the strings that stand side by side, from t on.
func (l lowerer) pieces(t syntax.Token) expr {
	var text strings.Builder
	for first := t.Span; ; t = l.Take() {
		text.WriteString(t.Text[1 : len(t.Text)-1])
		if l.Peek().Kind != formula.String {
			return &formula.Literal{Kind: formula.String, Text: text.String(), At: first.To(t.Span)}
		}
	}
}

func number(text string) (_ value, fault string) {
	if digits, isHex := strings.CutPrefix(strings.ToLower(text), "0x"); isHex {
		n, err := strconv.ParseUint(digits, 16, 64)
		if err != nil {
			fault = "this number is too large; a hexadecimal one has at most 64 bits"
		}
		return formula.Float(float64(n)), fault
	}
	x, err := strconv.ParseFloat(text, 64)
	if err != nil {
		fault = "this number is too large; the largest has 309 digits"
	}
	return formula.Float(x), fault
}
