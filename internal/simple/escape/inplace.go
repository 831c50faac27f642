package escape

import (
	"slices"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/node"
)

// The value of a hole is made in place if it is put together from text blocks and literals alone, as in
// {(for x in xs do}"{x}"{end).join(", ")}. Those blocks can be written nowhere else, so they are read where they stand.

// IsInPlace reports whether x, a text block or what is put together from such, is right for the hole
// that it stands in, and cannot leave that.
func (p *Places) IsInPlace(x ast.Expr) bool { return p.inPlace[x] }

// isMadeInPlace reports whether the value of x has no data but what the holes of its text blocks write.
func (w *walker) isMadeInPlace(x ast.Expr) bool {
	w.allowance--
	var pieces []ast.Expr
	switch x := node.Unparen(x).(type) {
	case nil, *ast.TextBlock, *ast.WhileExpr, *ast.AssignExpr, *ast.NumberLit:
		return true
	case *ast.SeqExpr, *ast.ForExpr, *ast.IfExpr:
		pieces = node.Ends(x)
	case *ast.ArrowExpr:
		pieces = []ast.Expr{x.Body}
	default:
		if isLiteral(x) {
			return true
		}
		pieces, _ = Operands(x)
	}
	return len(pieces) > 0 && !slices.ContainsFunc(pieces, func(piece ast.Expr) bool { return !w.isMadeInPlace(piece) })
}

func isLiteral(x ast.Expr) bool {
	_, isRaw := rawLiteral(x)
	return isRaw || node.Is[*ast.StringLit](x)
}

// Operands returns the expressions whose text goes into the value of x as it is, and the others that x has.
// There are no pieces if x may do more than put text together.
func Operands(x ast.Expr) (pieces, others []ast.Expr) {
	switch x := x.(type) {
	case *ast.VectorLit:
		return x.Items, nil
	case *ast.BinaryExpr:
		if x.Rest[0].Op != ast.Concat {
			return nil, nil
		}
		pieces = []ast.Expr{x.X}
		for _, o := range x.Rest {
			pieces = append(pieces, o.Y)
		}
	case *ast.PostfixExpr:
		return chainOperands(x)
	}
	return pieces, nil
}

// chainOperands is Operands for calls that keep markup, back to the start of the chain or to a map() with an arrow.
func chainOperands(x *ast.PostfixExpr) (pieces, others []ast.Expr) {
	first := x.X
	for i, suffix := range slices.Backward(x.Suffixes) {
		call, ok := suffix.(*ast.Call)
		if !ok || call.Named != nil || len(builtin.Lookup(call.Name.Name)) != 1 {
			return nil, nil
		}
		f := builtin.Lookup(call.Name.Name)[0]
		if f.Gives == builtin.Mapped && len(call.Args) == 1 && node.Is[*ast.ArrowExpr](call.Args[0]) {
			first, others = call.Args[0], append(others, &ast.PostfixExpr{X: x.X, Suffixes: x.Suffixes[:i]})
			break
		}
		switch {
		case f.Text == builtin.Joined, f.Text == builtin.Replaced, f.Gives == builtin.OrDefault:
			pieces = append(pieces, call.Args...)
		case f.KeepsMarkup(), f.Gives == builtin.Reordered, f.Gives == builtin.Compacted:
			others = append(others, call.Args...)
		default:
			return nil, nil
		}
	}
	pieces = append(pieces, first)
	slices.Reverse(pieces)
	return pieces, others
}

// operands follows the constructs inside x. Out is nil unless the value of x is written.
func (w *walker) operands(x ast.Expr, out *output) {
	if out == nil || w.Mode == XML || !w.isMadeInPlace(x) {
		w.parts(x)
		return
	}
	pieces, others := Operands(x)
	for _, other := range others {
		w.parts(other)
	}
	before := w.blocks
	for _, piece := range pieces {
		if !isLiteral(piece) {
			w.expr(piece, out)
		}
	}
	if w.blocks == before {
		return
	}
	w.inPlace[x] = true
	if w.CodeAt(out.hole) == None || w.inAttribute[out.hole] {
		return
	}
	for _, piece := range pieces { // A script would not read the escapes of HTML in join(" && ").
		if s, ok := piece.(*ast.StringLit); ok && MayBeCode(s.Value) {
			w.inPlace[s] = true
		}
	}
}
