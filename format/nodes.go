package format

import (
	"unicode/utf8"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/layout"
	"github.com/sscript-lang/sscript/internal/simple/idiom"
	"github.com/sscript-lang/sscript/internal/simple/node"
	"github.com/sscript-lang/sscript/source"
)

// A printer walks the tree in source order. Each method takes exactly the tokens of its node.
type printer struct {
	*layout.Writer
	tree *ast.Template
}

func (p printer) items(items []ast.Item) {
	for _, item := range items {
		switch hole, ok := item.(*ast.Hole); {
		case !ok:
			p.Text()
		case hole.X == nil:
			p.Hole(nil)
		case hole.Name != nil:
			p.Hole(func() { p.words(hole.Name.At) })
		case p.isTrimMark(hole.X.Span().Start):
			p.TouchingHole(func() { p.sequence(hole.X) })
		default:
			p.Hole(func() { p.sequence(hole.X) })
		}
	}
}

// words writes a name with blanks. A ";" between its words would make it a sequence.
func (p printer) words(name source.Span) {
	for end := name.Start; end < name.End; p.Token() {
		if p.Next().Start > end {
			p.Space()
		}
		end = p.Next().End
	}
	p.Skip(";")
}

// isTrimMark reports whether the token at is the minus of Helm's {{- x}}. That keeps its place and its blank, so that
// the checker still warns of it. In other delimiters a minus is laid out as it is everywhere else.
func (p printer) isTrimMark(at source.Pos) bool {
	return p.tree.Delims.Open == "{{" && idiom.IsTrimMark(p.tree.File.Text(), at, "{{")
}

// sequence writes x where the grammar allows several items. They get a line each if
// the group around them breaks.
func (p printer) sequence(x ast.Expr) {
	list := node.Statements(x)
	p.Each(len(list), layout.Item, func(i int) {
		p.expr(list[i])
		p.Skip(";")
		if i < len(list)-1 {
			p.Insert(";")
		}
	})
}

// inline writes a sequence that has no block of its own, such as a condition or an argument.
func (p printer) inline(x ast.Expr) {
	if node.Is[*ast.SeqExpr](x) {
		p.Construct(func() { p.Indent(func() { p.sequence(x) }) })
	} else {
		p.sequence(x)
	}
}

func (p printer) expr(x ast.Expr) {
	switch n := x.(type) {
	case *ast.ParenExpr:
		p.bracketed(n.X)
	case *ast.VectorLit:
		layout.Items(p.Writer, n.Items, isPlain, p.inline)
	case *ast.RecordLit:
		p.record(n.Fields)
	case *ast.PresenceExpr:
		p.expr(n.X)
		p.Token()
	case *ast.ArrowExpr:
		p.Group(func() {
			p.Token()
			p.rightSide(n.Body)
		})
	case *ast.AssignExpr:
		p.assign(n)
	case *ast.UnaryExpr:
		p.Token()
		if n.Op == ast.Sum || n.Op == ast.Count || n.Op == ast.Average || p.isTrimMark(n.OpAt.Start) {
			p.Space()
		}
		p.expr(n.X)
	case *ast.BinaryExpr:
		p.operations(n.X, n.Rest)
	case *ast.ChainExpr:
		p.operations(n.X, n.Rest)
	case *ast.PostfixExpr:
		p.postfix(n)
	case *ast.IfExpr:
		p.conditional(n)
	case *ast.WhileExpr:
		p.while(n)
	case *ast.ForExpr:
		p.forEach(n)
	case *ast.CallExpr:
		p.call(n)
	case *ast.DefExpr:
		p.definition(n)
	case *ast.BlockExpr:
		p.Construct(func() { p.block(n) })
	case *ast.NumberLit, *ast.StringLit, *ast.Ident:
		p.Token()
	default:
		panic(node.Unknown(x))
	}
}

// bracketed writes x in parentheses or as a subscript.
func (p printer) bracketed(x ast.Expr) {
	if node.Is[*ast.SeqExpr](x) {
		p.List(1, 0, func(int) { p.sequence(x) })
	} else {
		p.Brackets(func() { p.sequence(x) })
	}
}

func (p printer) record(fields []ast.RecordField) {
	if len(fields) == 0 {
		p.Brackets(p.Token)
	} else {
		p.List(len(fields), layout.Item, func(i int) { p.labelled(fields[i].Value) })
	}
}

func isPlain(x ast.Expr) bool {
	if n, ok := x.(*ast.UnaryExpr); ok && n.Op == ast.Minus {
		x = n.X
	}
	return node.Is[*ast.NumberLit](x) || node.Is[*ast.StringLit](x) || node.Is[*ast.Ident](x)
}

func (p printer) assign(n *ast.AssignExpr) {
	p.Group(func() {
		p.Token()
		for _, index := range n.Indexes {
			p.bracketed(index.X)
		}
		p.rightSide(n.Value)
	})
}

// rightSide writes ":=" or "->", and x. A line break between them stays.
func (p printer) rightSide(x ast.Expr) {
	p.Space()
	p.Token()
	p.Indent(func() {
		p.Gap(layout.Space | layout.Keep)
		p.inline(x)
	})
}

func (p printer) operations(first ast.Expr, rest []ast.Operation) {
	p.Group(func() {
		p.expr(first)
		p.Indent(func() {
			for _, o := range rest {
				switch {
				case o.Op == ast.Minus && p.Broken():
					// It may have been meant as a new item, and the checker warns of that.
					p.Gap(layout.Force)
					p.Token()
					p.Gap(layout.Space)
				case o.Op == ast.Range:
					p.Operator(0)
				default:
					p.Operator(layout.Space)
				}
				p.expr(o.Y)
			}
		})
	})
}

// postfix may break between two calls, and keeps a line break before any dot.
func (p printer) postfix(n *ast.PostfixExpr) {
	p.Group(func() {
		p.expr(n.X)
		p.Indent(func() {
			beforeCall := layout.Keep
			for _, suffix := range n.Suffixes {
				switch s := suffix.(type) {
				case *ast.Index:
					p.bracketed(s.X)
				case *ast.Field:
					p.Gap(layout.Keep)
					p.Tokens(2)
				case *ast.Call:
					p.Gap(beforeCall)
					p.Tokens(2)
					p.arguments(s.Args, s.Named)
					beforeCall |= layout.Fill
				default:
					panic(node.Unknown(s))
				}
			}
		})
	})
}

// arguments lets a lone one touch its parentheses, unless only a line of its own can make room for it.
func (p printer) arguments(args []ast.Expr, named []ast.NamedArg) {
	if len(args) == 1 && named == nil && !isLongString(args[0]) && !node.Is[*ast.SeqExpr](args[0]) {
		p.Brackets(func() {
			p.sequence(args[0])
			p.Skip(",")
		})
		return
	}
	p.List(len(args)+len(named), layout.Item, func(i int) {
		switch {
		case i >= len(args):
			p.labelled(named[i-len(args)].Value)
		case len(args)+len(named) == 1:
			p.sequence(args[i])
		default:
			p.inline(args[i])
		}
	})
}

// labelled writes a name and, unless x is nil, a colon and x.
func (p printer) labelled(x ast.Expr) {
	p.Token()
	if x != nil {
		p.Word()
		p.inline(x)
	}
}

func (p printer) call(n *ast.CallExpr) {
	head := func() {
		p.Tokens(2)
		p.arguments(n.Args, n.Named)
	}
	if n.Block == nil {
		p.Group(head)
		return
	}
	p.Construct(func() {
		p.Group(head)
		p.Skip(";")
		p.Space()
		p.block(n.Block)
	})
}

func (p printer) definition(n *ast.DefExpr) {
	p.Construct(func() {
		p.Word()
		p.Token()
		p.List(len(n.Params), layout.Item, func(i int) { p.labelled(n.Params[i].Default) })
		p.Space()
		p.block(n.Body)
	})
}

func (p printer) block(n *ast.BlockExpr) {
	p.Token()
	p.body(n.Body)
	p.Token()
}

func isLongString(x ast.Expr) bool {
	s, ok := x.(*ast.StringLit)
	return ok && utf8.RuneCountInString(s.Value) > width/4
}

func (p printer) conditional(n *ast.IfExpr) {
	p.Construct(func() {
		for _, b := range n.Branches {
			p.head(0, b.Cond)
			p.body(b.Body)
		}
		p.otherwise(n.Else)
	})
}

// otherwise ends a construct, after its else if x is not nil.
func (p printer) otherwise(x ast.Expr) {
	p.Token()
	if x != nil {
		p.body(x)
		p.Token()
	}
}

func (p printer) while(n *ast.WhileExpr) {
	p.Construct(func() {
		p.head(0, n.Cond)
		p.body(n.Body)
		p.Token()
	})
}

func (p printer) forEach(n *ast.ForExpr) {
	variables := 1
	if n.Key != nil {
		variables = 2
	}
	p.Construct(func() {
		p.head(variables, n.Over)
		p.body(n.Body)
		p.otherwise(n.Else)
	})
}

// head writes a keyword and the variables of a for, then x, then "do" or "then". After continued
// lines that word gets a line of its own, or they would look like the start of the body.
func (p printer) head(variables int, x ast.Expr) {
	p.Group(func() {
		p.Word()
		if variables == 2 {
			p.Token()
			p.Word() // the comma
		}
		if variables > 0 {
			p.Word()
			p.Word() // in
		}
		p.inline(x)
		switch x.(type) {
		case *ast.SeqExpr, *ast.BinaryExpr, *ast.ChainExpr, *ast.UnaryExpr, *ast.PostfixExpr, *ast.PresenceExpr:
			p.Gap(layout.Line)
		default:
			p.Gap(layout.Space)
		}
		p.Token()
	})
}

func (p printer) body(x ast.Expr) {
	if text, ok := x.(*ast.TextBlock); ok {
		p.TextBlock(func() { p.items(text.Items) })
	} else {
		p.Block(layout.Line, func() { p.sequence(x) })
	}
}
