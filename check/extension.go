package check

import (
	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/lint"
	"github.com/sscript-lang/sscript/internal/simple/node"
	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

// extension reports a node that the original language does not have.
func (c *checker) extension(n ast.Node) {
	if !lint.On(c.Config, ruleExtension) {
		return
	}
	switch n := n.(type) {
	case *ast.VectorLit:
		c.beyond(n.At, "a vector literal")
	case *ast.RecordLit:
		c.beyond(n.At, "a record")
	case *ast.PresenceExpr:
		c.beyond(n.MarkAt, "?")
	case *ast.ForExpr:
		if n.Key != nil {
			c.beyond(n.Key.At.To(n.Var.At), "a loop with two variables")
		}
		if n.Else != nil {
			c.beyond(n.ElseAt, "the else of a loop")
		}
	case *ast.Field:
		c.beyond(n.Span(), "a field")
	case *ast.Call:
		c.beyond(n.Span(), "a function")
	case *ast.CallExpr:
		c.beyond(n.At.To(n.Name.At), c.File.Slice(n.At)+wording.Shorten(n.Name.Name))
	case *ast.DefExpr:
		c.beyond(n.DefAt, "a definition")
	case *ast.AssignExpr:
		if block, ok := n.Value.(*ast.BlockExpr); ok {
			c.beyond(block.DoAt, "a block")
		}
	case *ast.TextBlock:
		end := min(n.At.Start+source.Pos(len(c.tree.Delims.Close)), n.At.End)
		c.beyond(source.Span{Start: n.At.Start, End: end}, "a text block")
	case *ast.Index:
		if node.Is[*ast.StringLit](n.X) {
			c.beyond(n.At, "a field")
		}
	case *ast.Hole:
		if n.X == nil && c.tree.Delims.Open != "{" && n.At.Start == c.File.Start() {
			c.beyond(n.At, "a choice of delimiters")
		} else if n.X == nil {
			c.beyond(n.At, "a hole with only comments")
		}
	}
}

func (c *checker) extensionTags() {
	for _, tag := range c.tree.Tags {
		if tag.Trim {
			c.beyond(tag.Close, c.File.Slice(tag.Close))
		}
	}
}

func (c *checker) beyond(at source.Span, what string) {
	c.Add(ruleExtension, at, "%s is an extension, which the original language does not have", what)
}
