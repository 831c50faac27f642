package check

import (
	"slices"
	"sort"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/lint"
	"github.com/sscript-lang/sscript/source"
)

// ignores applies the vet:ignore comments. One holds for all the tags
// of its hole, but not for the holes inside that hole's text blocks.
func (c *checker) ignores() {
	var comments []ast.Comment
	for _, comment := range c.tree.Comments {
		if len(lint.IgnoredRules(comment.Text)) > 0 {
			comments = append(comments, comment)
		}
	}
	if len(comments) == 0 {
		return
	}
	all := Rules()
	c.inspect(func(n ast.Node) bool {
		hole, ok := n.(*ast.Hole)
		if !ok {
			return true
		}
		own := ownSpans(hole)
		var rules []string
		for _, span := range own {
			i := sort.Search(len(comments), func(i int) bool { return comments[i].At.Start >= span.Start })
			for ; i < len(comments) && comments[i].At.Start < span.End; i++ {
				rules = append(rules, lint.IgnoredRules(comments[i].Text)...)
			}
		}
		for _, rule := range all {
			if slices.Contains(rules, rule.Name) {
				c.Silence(rule.Name, own...)
			}
		}
		return true
	})
}

// ownSpans returns the source of a hole, without the holes in its text blocks.
func ownSpans(hole *ast.Hole) (spans []source.Span) {
	from := hole.At.Start
	ast.Inspect(hole, func(n ast.Node) bool {
		inner, ok := n.(*ast.Hole)
		if ok && inner != hole {
			spans, from = append(spans, source.Span{Start: from, End: inner.At.Start}), inner.At.End
		}
		return !ok || inner == hole
	})
	return append(spans, source.Span{Start: from, End: hole.At.End})
}
