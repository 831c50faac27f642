package ast

import "fmt"

// Inspect calls f for n. If that returns true, it inspects the children of n in source order, and then calls f(nil).
func Inspect(n Node, f func(Node) bool) {
	if !f(n) {
		return
	}
	switch n := n.(type) {
	case *Template:
		inspectAll(f, n.Items...)
	case *TextBlock:
		inspectAll(f, n.Items...)
	case *Hole:
		if n.X != nil {
			Inspect(n.X, f)
		}
	case *VectorLit:
		inspectAll(f, n.Items...)
	case *RecordLit:
		for _, field := range n.Fields {
			Inspect(field.Value, f)
		}
	case *PresenceExpr:
		Inspect(n.X, f)
	case *ArrowExpr:
		Inspect(n.Var, f)
		Inspect(n.Body, f)
	case *ParenExpr:
		Inspect(n.X, f)
	case *SeqExpr:
		inspectAll(f, n.List...)
	case *AssignExpr:
		Inspect(n.Name, f)
		inspectAll(f, n.Indexes...)
		Inspect(n.Value, f)
	case *UnaryExpr:
		Inspect(n.X, f)
	case *BinaryExpr:
		inspectOperands(f, n.X, n.Rest)
	case *ChainExpr:
		inspectOperands(f, n.X, n.Rest)
	case *PostfixExpr:
		Inspect(n.X, f)
		inspectAll(f, n.Suffixes...)
	case *Index:
		Inspect(n.X, f)
	case *Field:
		Inspect(n.Name, f)
	case *Call:
		inspectCall(f, n.Name, n.Args, n.Named)
	case *CallExpr:
		inspectCall(f, n.Name, n.Args, n.Named)
		if n.Block != nil {
			Inspect(n.Block, f)
		}
	case *DefExpr:
		Inspect(n.Name, f)
		for _, p := range n.Params {
			Inspect(p.Name, f)
			if p.Default != nil {
				Inspect(p.Default, f)
			}
		}
		Inspect(n.Body, f)
	case *BlockExpr:
		Inspect(n.Body, f)
	case *IfExpr:
		for _, b := range n.Branches {
			inspectAll(f, b.Cond, b.Body)
		}
		if n.Else != nil {
			Inspect(n.Else, f)
		}
	case *WhileExpr:
		inspectAll(f, n.Cond, n.Body)
	case *ForExpr:
		if n.Key != nil {
			Inspect(n.Key, f)
		}
		Inspect(n.Var, f)
		inspectAll(f, n.Over, n.Body)
		if n.Else != nil {
			Inspect(n.Else, f)
		}
	case *Text, *BadExpr, *NumberLit, *StringLit, *Ident, nil:
	default:
		panic(fmt.Sprintf("ast.Inspect does not know the node %T", n))
	}
	f(nil)
}

func inspectAll[N Node](f func(Node) bool, nodes ...N) {
	for _, n := range nodes {
		Inspect(n, f)
	}
}

func inspectCall(f func(Node) bool, name *Ident, args []Expr, named []NamedArg) {
	Inspect(name, f)
	inspectAll(f, args...)
	for _, arg := range named {
		Inspect(arg.Name, f)
		Inspect(arg.Value, f)
	}
}

func inspectOperands(f func(Node) bool, first Expr, rest []Operation) {
	Inspect(first, f)
	for _, o := range rest {
		Inspect(o.Y, f)
	}
}
