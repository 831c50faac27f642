package formula

import "github.com/sscript-lang/sscript/internal/layout"

// A Printer walks a tree in source order. Each method takes exactly the tokens of its node.
type Printer struct {
	*layout.Writer
	// Own writes a node of the language's own, if it has any.
	Own func(Printer, Expr)
}

// Whole writes a file that is one expression.
func (p Printer) Whole(x Expr) { p.Program(func() { p.Expr(x) }) }

// Expr writes any node.
func (p Printer) Expr(x Expr) {
	switch n := x.(type) {
	case *Variable:
		p.Token()
	case *Literal:
		p.literal(n)
	case *Paren:
		p.bracketed(n.X)
	case *List:
		layout.Items(p.Writer, n.Items, isPlain, p.Expr)
	case *Dict:
		p.entries(n.Entries)
	case *Unary:
		p.Token()
		p.Expr(n.X)
	case *Chain:
		p.chain(n)
	case *Postfix:
		p.postfix(n)
	default:
		p.Own(p, x)
	}
}

func (p Printer) bracketed(x Expr) { p.Brackets(func() { p.Expr(x) }) }

// literal writes the tokens of n. There are several in "@name", and in a string whose pieces stand side by side.
func (p Printer) literal(n *Literal) {
	p.Group(func() {
		p.Indent(func() {
			for p.Token(); p.Next().Start < n.At.End; p.Token() {
				if n.Kind == String {
					p.Gap(layout.Wrap)
				}
			}
		})
	})
}

func isPlain(x Expr) bool {
	switch n := x.(type) {
	case *Unary:
		return isPlain(n.X)
	case *Variable, *Literal:
		return true
	}
	return false
}

func (p Printer) entries(entries []Entry) {
	p.List(len(entries), layout.Item, func(i int) {
		p.Expr(entries[i].Key)
		p.Word()
		p.Expr(entries[i].Value)
	})
}

// Arguments writes arguments with their parentheses.
func (p Printer) Arguments(args []Expr) {
	if len(args) == 1 {
		p.bracketed(args[0])
	} else {
		p.List(len(args), layout.Item, func(i int) { p.Expr(args[i]) })
	}
}

func (p Printer) chain(n *Chain) {
	p.Group(func() {
		p.Expr(n.X)
		p.Indent(func() {
			for _, o := range n.Rest {
				p.Operator(layout.Space)
				p.Expr(o.Y)
			}
		})
	})
}

// postfix may break at a dot after a call, and keeps a line break before any dot.
func (p Printer) postfix(n *Postfix) {
	p.Group(func() {
		p.Expr(n.X)
		p.Indent(func() {
			beforeDot := layout.Keep
			for _, suffix := range n.Suffixes {
				switch s := suffix.(type) {
				case *Index:
					p.bracketed(s.X)
				case *Member:
					p.Gap(beforeDot)
					p.Tokens(2)
				case *Arguments:
					p.Arguments(s.Items)
					beforeDot |= layout.Fill
				}
			}
		})
	})
}
