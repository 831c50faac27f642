package check

import (
	"strings"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/escape"
	"github.com/sscript-lang/sscript/internal/simple/idiom"
	"github.com/sscript-lang/sscript/internal/simple/node"
	"github.com/sscript-lang/sscript/source"
)

// continuation finds a line that starts with a binary minus.
func (c *checker) continuation(n *ast.BinaryExpr, parent ast.Node) {
	if node.Is[*ast.ParenExpr](parent) {
		return
	}
	left := n.X
	for _, o := range n.Rest {
		if o.Op == ast.Minus && strings.ContainsAny(c.File.Slice(source.Span{Start: left.Span().End, End: o.OpAt.Start}), "\r\n") {
			c.Add(ruleMinusContinuation, o.OpAt,
				"this - subtracts from the line above; end that line with ; to start a new expression, or move the - to its end")
		}
		left = o.Y
	}
}

// trimMark finds Helm's {{- x}}.
func (c *checker) trimMark(n *ast.UnaryExpr) {
	if idiom.IsTrimMark(c.File.Text(), n.OpAt.Start, c.tree.Delims.Open) {
		c.Add(ruleTrimMark, n.OpAt, "%s; to negate, write no blank after it", idiom.InDelims(idiom.TrimAdvice, c.tree.Delims))
	}
}

// braceClashes finds holes that follow a LaTeX command as its arguments would.
func (c *checker) braceClashes(items []ast.Item) {
	if c.tree.Delims.Open != "{" {
		return
	}
	isTeX := c.places.Mode == escape.LaTeX
	for i, item := range items {
		text, ok := item.(*ast.Text)
		if !ok || i+1 == len(items) || !isArgument(items[i+1]) {
			continue
		}
		command := latexCommand(c.File.Slice(text.At), isTeX)
		if command == "" {
			continue
		}
		at := items[i+1].Span()
		for next := i + 2; next < len(items) && isArgument(items[next]); next++ {
			at = at.To(items[next].Span())
		}
		c.Add(ruleBraceClash, at, "the braces after %s are a hole, so they vanish; "+
			"to keep braces for LaTeX, start the file with {/* sscript delims << >> */} and write holes as <<x>>", command)
	}
}

// isArgument reports whether an item is a hole that could as well be LaTeX's argument.
func isArgument(item ast.Item) bool {
	hole, ok := item.(*ast.Hole)
	if !ok {
		return false
	}
	switch x := hole.X.(type) {
	case nil, *ast.BadExpr, *ast.AssignExpr, *ast.IfExpr, *ast.ForExpr, *ast.WhileExpr, *ast.CallExpr, *ast.DefExpr:
		return false
	case *ast.PostfixExpr: // {"{".raw()} is how a brace is written
		return isArgument(&ast.Hole{X: x.X})
	case *ast.BinaryExpr:
		return isArgument(&ast.Hole{X: x.X})
	case *ast.StringLit:
		return !strings.ContainsAny(x.Value, "{}")
	}
	return true
}

// latexCommand returns the command, or the ^ or _, that text ends with; "" if there is none.
// Outside a .tex file a backslash may as well be part of a path, or an escape such as \n.
func latexCommand(text string, isTeX bool) string {
	if isTeX && (strings.HasSuffix(text, "^") || strings.HasSuffix(text, "_") && !strings.HasSuffix(text, `\_`)) {
		return text[len(text)-1:]
	}
	const longestOptions = 80
	if open := strings.LastIndexByte(text, '['); open >= 0 && strings.HasSuffix(text, "]") && len(text)-open < longestOptions {
		text = text[:open]
	}
	text = strings.TrimSuffix(text, "*")
	const letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
	before, ok := strings.CutSuffix(strings.TrimRight(text, letters), `\`)
	command := text[len(before):]
	if !ok || len(command) < 2 || len(command) > longestOptions || strings.HasSuffix(before, `\`) {
		return ""
	}
	word := before[strings.LastIndexAny(before, " \t\r\n$")+1:]
	if inPath := strings.Contains(word, `:\`) || strings.HasSuffix(word, ":") || strings.HasSuffix(word, ".") || strings.Contains(word, `\\`); !isTeX && (inPath || len(command) == 2) {
		return ""
	}
	return command
}
