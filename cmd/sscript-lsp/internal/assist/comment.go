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

// comments are those of one file, in any language.
type comments struct {
	*source.File
	all        []ast.Comment
	delimiters string // their characters, which count as white space
}

func commentsOf(tree *ast.Template) comments {
	return comments{tree.File, tree.Comments, "-{}" + tree.Delims.Open + tree.Delims.Close} // a directive's are braces
}

// above returns the words of the comments that stand right before a place, with no empty line between.
// A comment that follows something else on an earlier line belongs to that.
func (f comments) above(at source.Pos) string {
	var found []string
	end := sort.Search(len(f.all), func(i int) bool { return f.all[i].At.Start >= at })
	for _, c := range slices.Backward(f.all[:end]) {
		line := f.Position(c.At.Start).Line
		apart := f.Position(at).Line - f.Position(c.At.End).Line
		endsOtherLine := apart == 1 && !f.isEmpty(f.Line(line).Start, c.At.Start)
		if apart > 1 || endsOtherLine || !f.isEmpty(c.At.End, at) {
			break
		}
		found, at = append(found, wordsOf(c)), c.At.Start
	}
	slices.Reverse(found)
	return strings.TrimSpace(strings.Join(found, "\n"))
}

// first returns the words of the comment with which a file starts, after any directive.
func (f comments) first() string {
	at := f.Start()
	for _, c := range f.all {
		if !f.isEmpty(at, c.At.Start) {
			break
		}
		if words := wordsOf(c); words != "" {
			return words
		}
		at = c.At.End
	}
	return ""
}

// isEmpty reports whether a stretch of the file has only white space and delimiters.
func (f comments) isEmpty(start, end source.Pos) bool {
	return strings.Trim(f.Text()[start:end], " \t\r\n"+f.delimiters) == ""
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
