package ast

import "fmt"

// A Visitor is called by [Walk] for each node. If Visit returns a visitor w,
// Walk visits the node's children with w and then calls w.Visit(nil).
type Visitor interface {
	Visit(n Node) (w Visitor)
}

// Walk visits n and its children, depth first and in source order.
func Walk(v Visitor, n Node) {
	if v = v.Visit(n); v == nil {
		return
	}
	switch n := n.(type) {
	case *Template:
		walkAll(v, n.Items...)
	case *TextBlock:
		walkAll(v, n.Items...)
	case *Hole:
		if n.X != nil {
			Walk(v, n.X)
		}
	case *VectorLit:
		walkAll(v, n.Items...)
	case *RecordLit:
		for _, f := range n.Fields {
			Walk(v, f.Value)
		}
	case *PresenceExpr:
		Walk(v, n.X)
	case *ArrowExpr:
		Walk(v, n.Var)
		Walk(v, n.Body)
	case *ParenExpr:
		Walk(v, n.X)
	case *SeqExpr:
		walkAll(v, n.List...)
	case *AssignExpr:
		Walk(v, n.Name)
		walkAll(v, n.Indexes...)
		Walk(v, n.Value)
	case *UnaryExpr:
		Walk(v, n.X)
	case *BinaryExpr:
		walkOperands(v, n.X, n.Rest)
	case *ChainExpr:
		walkOperands(v, n.X, n.Rest)
	case *PostfixExpr:
		Walk(v, n.X)
		walkAll(v, n.Suffixes...)
	case *Index:
		Walk(v, n.X)
	case *Field:
		Walk(v, n.Name)
	case *Call:
		walkCall(v, n.Name, n.Args, n.Named)
	case *CallExpr:
		if walkCall(v, n.Name, n.Args, n.Named); n.Block != nil {
			Walk(v, n.Block)
		}
	case *DefExpr:
		Walk(v, n.Name)
		for _, p := range n.Params {
			if Walk(v, p.Name); p.Default != nil {
				Walk(v, p.Default)
			}
		}
		Walk(v, n.Body)
	case *BlockExpr:
		Walk(v, n.Body)
	case *IfExpr:
		for _, b := range n.Branches {
			walkAll(v, b.Cond, b.Body)
		}
		if n.Else != nil {
			Walk(v, n.Else)
		}
	case *WhileExpr:
		walkAll(v, n.Cond, n.Body)
	case *ForExpr:
		if n.Key != nil {
			Walk(v, n.Key)
		}
		Walk(v, n.Var)
		if walkAll(v, n.Over, n.Body); n.Else != nil {
			Walk(v, n.Else)
		}
	case *Text, *BadExpr, *NumberLit, *StringLit, *Ident, nil:
	default:
		panic(fmt.Sprintf("ast.Walk does not know the node %T", n))
	}
	v.Visit(nil)
}

func walkAll[N Node](v Visitor, nodes ...N) {
	for _, n := range nodes {
		Walk(v, n)
	}
}

func walkCall(v Visitor, name *Ident, args []Expr, named []NamedArg) {
	Walk(v, name)
	walkAll(v, args...)
	for _, arg := range named {
		Walk(v, arg.Name)
		Walk(v, arg.Value)
	}
}

func walkOperands(v Visitor, first Expr, rest []Operation) {
	Walk(v, first)
	for _, o := range rest {
		Walk(v, o.Y)
	}
}

// Inspect calls f for n and, if that returns true, inspects n's children and
// then calls f(nil).
func Inspect(n Node, f func(Node) bool) { Walk(inspector(f), n) }

type inspector func(Node) bool

func (f inspector) Visit(n Node) Visitor {
	if f(n) {
		return f
	}
	return nil
}
