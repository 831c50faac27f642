package check

import (
	"strconv"
	"strings"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/escape"
	"github.com/sscript-lang/sscript/internal/simple/idiom"
	"github.com/sscript-lang/sscript/internal/simple/infer"
	"github.com/sscript-lang/sscript/internal/simple/lexicon"
	"github.com/sscript-lang/sscript/internal/simple/node"
	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

// This file finds typing mistakes: source that parses, but not as its author meant.

// reservedWord finds the one use of a reserved word as a variable that parses, as in count - 1.
func (c *checker) reservedWord(n *ast.UnaryExpr) {
	if infer.MisusesReservedWord(n) {
		c.Add(ruleReservedWord, n.OpAt, "%s", lexicon.ReservedWord(string(n.Op), false))
	}
}

// longNumber finds a whole number that has too many digits to be held exactly.
func (c *checker) longNumber(n *ast.NumberLit) {
	const allExact = 1 << 53 // every whole number below this can be held
	if n.Value < allExact {
		return
	}
	whole, _, _ := strings.Cut(strings.TrimLeft(c.File.Slice(n.At), "0"), ".")
	if held := strconv.FormatFloat(n.Value, 'f', -1, 64); held != whole {
		c.Add(ruleLongNumber, n.At, "a number keeps only about 16 digits, so this becomes %s; "+
			"to keep them all, put it in quotes", wording.Shorten(held))
	}
}

// continuation finds a line that starts with a binary minus.
func (c *checker) continuation(n *ast.BinaryExpr, parent ast.Node) {
	if node.Is[*ast.ParenExpr](parent) {
		return
	}
	left := n.X
	for _, o := range n.Rest {
		gap := c.File.Slice(source.Span{Start: left.Span().End, End: o.OpAt.Start})
		if o.Op == ast.Minus && strings.ContainsAny(gap, "\r\n") {
			c.Add(ruleMinusContinuation, o.OpAt, "this - subtracts from the line above; "+
				"end that line with ; to start a new expression, or move the - to its end")
		}
		left = o.Y
	}
}

// trimMark finds Helm's {{- x}}.
func (c *checker) trimMark(n *ast.UnaryExpr) {
	if idiom.IsTrimMark(c.File.Text(), n.OpAt.Start, c.tree.Delims.Open) {
		advice := idiom.InDelims(idiom.TrimAdvice, c.tree.Delims)
		c.Add(ruleTrimMark, n.OpAt, "%s; to negate, write no blank after it", advice)
	}
}

// braceClashes finds holes that follow a LaTeX command as its arguments would.
// In LaTeX's own mode most of them are errors, which package escape finds.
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
		c.Add(ruleBraceClash, at, "%s", escape.BraceClash(command))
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

// latexCommand returns the command that text ends with, which may have options; "" if there is none to warn of.
// Outside a .tex file a backslash may as well be part of a path, or an escape such as \n.
func latexCommand(text string, isTeX bool) string {
	const longestOptions = 80
	open := strings.LastIndexByte(text, '[')
	hasOptions := open >= 0 && strings.HasSuffix(text, "]") && len(text)-open < longestOptions
	if hasOptions {
		text = text[:open]
	}
	command := escape.LastCommand(text)
	if !strings.HasPrefix(command, `\`) || isTeX && !hasOptions {
		return ""
	}
	before := strings.TrimSuffix(text, command)
	word := before[strings.LastIndexAny(before, " \t\r\n$")+1:]
	inPath := strings.Contains(word, `:\`) || strings.Contains(word, `\\`) ||
		strings.HasSuffix(word, ":") || strings.HasSuffix(word, ".")
	if !isTeX && (inPath || len(command) == 2) {
		return ""
	}
	return command
}
