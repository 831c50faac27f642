package check

import (
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/lexicon"
	"github.com/sscript-lang/sscript/source"
)

// directives finds comments that would choose the delimiters if they were the file's first tag.
func (c *checker) directives() {
	c.directiveInText()
	for i, comment := range c.tree.Comments {
		if _, ok := lexicon.Directive(comment.Text); !ok {
			continue
		}
		first := c.tree.Tags[0].Open.To(c.tree.Tags[0].Close)
		alone := i == 0 && c.isAloneIn(c.tree.Tags[0], comment)
		switch {
		case alone && first.Start == c.File.Start(): // it is obeyed, or the parser has refused it
		case c.tree.Delims.Open != "{":
			c.Add(ruleDirective, comment.At,
				"this is only a comment, as the start of the file has chosen the delimiters for all of it; take it out")
		case comment.At.Start < first.End && !alone:
			c.Add(ruleDirective, comment.At, "this is only a comment; to choose delimiters, "+
				"start the file with a tag that holds nothing but /* sscript delims … */")
		default:
			d := c.Add(ruleDirective, comment.At, "this is only a comment, "+
				"as delimiters are chosen at the very start of the file; move it there%s", c.aboveFirstLine())
			if alone {
				d.Fix = c.moveToStart(first)
			}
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

// aboveFirstLine ends the advice to move a directive. It tells a user that a #! line still comes first in the output.
func (c *checker) aboveFirstLine() string {
	const stays = ", which still comes first in the output, since the directive's own line is not written"
	switch text := c.File.Text()[c.File.Start():]; {
	case strings.HasPrefix(text, "#!"):
		return ", above the #! line" + stays
	case strings.HasPrefix(text, "<?xml"):
		return ", above the XML declaration" + stays
	}
	return ", with not even a blank or an empty line before it"
}

// moveToStart returns the fix that makes a tag's line the first, or nil if the tag shares its line.
func (c *checker) moveToStart(tag source.Span) *source.Fix {
	text, start := c.File.Text(), c.File.Start()
	ends := []string{"\r\n", "\n"}
	i := slices.IndexFunc(ends, func(end string) bool { return strings.HasPrefix(text[tag.End:], end) })
	if i < 0 || !strings.HasSuffix(text[:tag.Start], "\n") {
		return nil
	}
	line := source.Span{Start: tag.Start, End: tag.End + source.Pos(len(ends[i]))}
	return &source.Fix{Title: "Move the directive to the start of the file", Edits: []source.Edit{
		{Span: source.Span{Start: start, End: start}, NewText: c.File.Slice(line)},
		{Span: line},
	}}
}
