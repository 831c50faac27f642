package ast

import "github.com/sscript-lang/sscript/source"

func last[T any](list []T) T { return list[len(list)-1] }

// The Span methods implement [Node].

func (n *Template) Span() source.Span    { return source.Span{End: source.Pos(len(n.File.Text()))} }
func (n *Text) Span() source.Span        { return n.At }
func (n *Hole) Span() source.Span        { return n.At }
func (n *BadExpr) Span() source.Span     { return n.At }
func (n *NumberLit) Span() source.Span   { return n.At }
func (n *StringLit) Span() source.Span   { return n.At }
func (n *Ident) Span() source.Span       { return n.At }
func (n *VectorLit) Span() source.Span   { return n.At }
func (n *ParenExpr) Span() source.Span   { return n.At }
func (n *SeqExpr) Span() source.Span     { return n.List[0].Span().To(last(n.List).Span()) }
func (n *AssignExpr) Span() source.Span  { return n.Name.At.To(n.Value.Span()) }
func (n *UnaryExpr) Span() source.Span   { return n.OpAt.To(n.X.Span()) }
func (n *BinaryExpr) Span() source.Span  { return n.X.Span().To(last(n.Rest).Y.Span()) }
func (n *ChainExpr) Span() source.Span   { return n.X.Span().To(last(n.Rest).Y.Span()) }
func (n *PostfixExpr) Span() source.Span { return n.X.Span().To(last(n.Suffixes).Span()) }
func (n *Index) Span() source.Span       { return n.At }
func (n *Field) Span() source.Span       { return source.Span{Start: n.Dot, End: n.Name.At.End} }
func (n *Call) Span() source.Span        { return source.Span{Start: n.Dot, End: n.Parens.End} }
func (n *IfExpr) Span() source.Span      { return n.Branches[0].IfAt.To(n.EndAt) }
func (n *WhileExpr) Span() source.Span   { return n.WhileAt.To(n.EndAt) }
func (n *ForExpr) Span() source.Span     { return n.ForAt.To(n.EndAt) }
func (n *TextBlock) Span() source.Span   { return n.At }

func (n *CallExpr) Span() source.Span {
	if n.Block != nil {
		return n.At.To(n.Block.EndAt)
	}
	return n.At.To(n.Parens)
}
func (n *DefExpr) Span() source.Span      { return n.DefAt.To(n.Body.EndAt) }
func (n *BlockExpr) Span() source.Span    { return n.DoAt.To(n.EndAt) }
func (n *RecordLit) Span() source.Span    { return n.At }
func (n *PresenceExpr) Span() source.Span { return n.X.Span().To(n.MarkAt) }
func (n *ArrowExpr) Span() source.Span    { return n.Var.At.To(n.Body.Span()) }

// The unexported methods close Item, Suffix and Expr to this package's types.

func (*Text) item() {}
func (*Hole) item() {}

func (*Index) suffix() {}
func (*Field) suffix() {}
func (*Call) suffix()  {}

func (*BadExpr) expr()      {}
func (*NumberLit) expr()    {}
func (*StringLit) expr()    {}
func (*Ident) expr()        {}
func (*VectorLit) expr()    {}
func (*ParenExpr) expr()    {}
func (*SeqExpr) expr()      {}
func (*AssignExpr) expr()   {}
func (*UnaryExpr) expr()    {}
func (*BinaryExpr) expr()   {}
func (*ChainExpr) expr()    {}
func (*PostfixExpr) expr()  {}
func (*IfExpr) expr()       {}
func (*WhileExpr) expr()    {}
func (*ForExpr) expr()      {}
func (*TextBlock) expr()    {}
func (*CallExpr) expr()     {}
func (*DefExpr) expr()      {}
func (*BlockExpr) expr()    {}
func (*RecordLit) expr()    {}
func (*PresenceExpr) expr() {}
func (*ArrowExpr) expr()    {}
