package check

import (
	"strings"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/lexicon"
	"github.com/sscript-lang/sscript/source"
)

// directives finds comments that would choose the delimiters if they were the file's first tag.
func (c *checker) directives() {
	const onlyComment = "this is only a comment, as delimiters are chosen at the very start of the file"
	c.directiveInText()
	for i, comment := range c.tree.Comments {
		if _, ok := lexicon.Directive(comment.Text); !ok {
			continue
		}
		switch first := c.tree.Tags[0]; {
		case i == 0 && first.Open.Start == c.File.Start() && c.isAloneIn(first, comment): // it is obeyed or refused
		case strings.HasPrefix(c.File.Text(), "#!"):
			c.Add(ruleDirective, comment.At, "%s; move it there, above the #! line, which still comes first "+
				"in the output, since the directive's own line is not written", onlyComment)
		default:
			c.Add(ruleDirective, comment.At, "%s, by a tag that holds nothing but /* sscript delims … */", onlyComment)
		}
	}
}

// directiveInText finds a choice of delimiters that lacks its single braces, as in <</* sscript delims << >> */>>.
func (c *checker) directiveInText() {
	const words = "sscript delims "
	line := c.File.Line(1)
	if len(c.tree.Tags) > 0 {
		line.End = min(line.End, c.tree.Tags[0].Open.Start)
	}
	if i := strings.Index(c.File.Slice(line), words); i >= 0 {
		line.Start += source.Pos(i)
		c.Add(ruleDirective, line,
			"this is only text; to choose delimiters, start the file with {/* sscript delims … */}, in single braces")
	}
}

// isAloneIn reports whether a tag holds nothing but the comment, written with /* and */.
func (c *checker) isAloneIn(tag ast.Tag, comment ast.Comment) bool {
	inside := c.File.Slice(source.Span{Start: tag.Open.End, End: tag.Close.Start})
	return strings.TrimSpace(inside) == comment.Text && strings.HasPrefix(comment.Text, "/*")
}
