package assist

import (
	"slices"
	"sort"
	"strings"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/lint"
	"github.com/sscript-lang/sscript/internal/simple/lexicon"
	"github.com/sscript-lang/sscript/source"
)

// commentAbove returns the words of the comments that stand right before a place, with no empty line between.
// A comment that follows something else on an earlier line belongs to that.
func commentAbove(tree *ast.Template, at source.Pos) string {
	var found []string
	end := sort.Search(len(tree.Comments), func(i int) bool { return tree.Comments[i].At.Start >= at })
	for _, c := range slices.Backward(tree.Comments[:end]) {
		line := tree.File.Position(c.At.Start).Line
		apart := tree.File.Position(at).Line - tree.File.Position(c.At.End).Line
		endsOtherLine := apart == 1 && !isEmpty(tree, tree.File.Line(line).Start, c.At.Start)
		if apart > 1 || endsOtherLine || !isEmpty(tree, c.At.End, at) {
			break
		}
		found, at = append(found, wordsOf(c)), c.At.Start
	}
	slices.Reverse(found)
	return strings.TrimSpace(strings.Join(found, "\n"))
}

// firstComment returns the words of the comment with which a file starts, after any directive.
func firstComment(tree *ast.Template) string {
	at := tree.File.Start()
	for _, c := range tree.Comments {
		if !isEmpty(tree, at, c.At.Start) {
			break
		}
		if words := wordsOf(c); words != "" {
			return words
		}
		at = c.At.End
	}
	return ""
}

// isEmpty reports whether a stretch of the file has only white space and delimiters. A directive's are braces.
func isEmpty(tree *ast.Template, start, end source.Pos) bool {
	return strings.Trim(tree.File.Text()[start:end], " \t\r\n-{}"+tree.Delims.Open+tree.Delims.Close) == ""
}

// wordsOf returns a comment without its marks and indentation, or "" for a directive or a vet:ignore.
func wordsOf(c ast.Comment) string {
	if _, isDirective := lexicon.Directive(c.Text); isDirective || lint.IgnoredRules(c.Text) != nil {
		return ""
	}
	text, isLine := strings.CutPrefix(c.Text, "//")
	if isLine {
		return strings.TrimSpace(text)
	}
	lines := strings.Split(strings.Trim(strings.TrimSuffix(text[len("/*"):], "*/"), "*"), "\n")
	for i, line := range lines {
		lines[i] = strings.TrimSpace(strings.TrimPrefix(strings.TrimSpace(line)+" ", "* "))
	}
	return strings.TrimSpace(strings.Join(lines, "\n"))
}
