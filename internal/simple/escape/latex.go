package escape

import (
	"context"
	"fmt"
	"strings"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/budget"
	"github.com/sscript-lang/sscript/internal/simple/lexicon"
	"github.com/sscript-lang/sscript/internal/simple/node"
	"github.com/sscript-lang/sscript/source"
)

// ruleBraceClash is the checker's rule for braces that were meant for LaTeX.
const ruleBraceClash = "brace-clash"

// BraceClash is the message for a hole that follows a command of LaTeX as its argument would.
func BraceClash(command string) string {
	return fmt.Sprintf("the braces after %s are a hole, so they vanish; to keep braces for LaTeX, "+
		"start the file with {/* sscript delims << >> */} and write holes as <<x>>", command)
}

// braceClashes returns a fault for each hole that stands right after a command's name, a ^ or a _.
func braceClashes(ctx context.Context, t *ast.Template) (faults source.ErrorList) {
	if t.Delims.Open != "{" {
		return nil
	}
	find := func(items []ast.Item) {
		for i := 1; i < len(items); i++ {
			text, isText := items[i-1].(*ast.Text)
			hole, isHole := items[i].(*ast.Hole)
			if !isText || !isHole {
				continue
			}
			command := LastCommand(text.Value)
			if command != "" && looksLikeArgument(hole.X) {
				faults = append(faults, &source.Diagnostic{
					File: t.File, Span: hole.At, Rule: ruleBraceClash, Message: BraceClash(command),
				})
			}
		}
	}
	find(t.Items)
	ast.Inspect(t, func(n ast.Node) bool {
		budget.Poll(ctx)
		if block, ok := n.(*ast.TextBlock); ok {
			find(block.Items)
		}
		return true
	})
	return faults
}

// LastCommand returns the command of LaTeX that text ends with, such as \section*, or its last ^ or _, or else "".
func LastCommand(text string) string {
	const letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
	const longestName = 80
	if strings.HasSuffix(text, "^") || strings.HasSuffix(text, "_") && !endsInBackslash(text[:len(text)-1]) {
		return text[len(text)-1:]
	}
	named := strings.TrimSuffix(text, "*")
	before := strings.TrimRight(named, letters)
	if before == named || len(named)-len(before) > longestName || !endsInBackslash(before) {
		return ""
	}
	return text[len(before)-1:]
}

// endsInBackslash reports whether text ends in one that starts a command, which the second of \\ does not.
func endsInBackslash(text string) bool { return (len(text)-len(strings.TrimRight(text, `\`)))%2 == 1 }

// looksLikeArgument reports whether what x writes would run into a command before it.
func looksLikeArgument(x ast.Expr) bool {
	switch x := node.Tail(x).(type) {
	case *ast.BadExpr:
		return false
	case *ast.PostfixExpr: // {"{".raw()} is how a brace is written
		return looksLikeArgument(x.X)
	case *ast.BinaryExpr:
		return looksLikeArgument(x.X)
	case *ast.StringLit:
		return !strings.ContainsAny(x.Value, "{}")
	}
	items := firstItems(x)
	if len(items) == 0 {
		return !writesNothing(x)
	}
	if text, ok := items[0].(*ast.Text); ok { // as in \hline{if last then}\hline{end}
		return text.Value != "" && lexicon.IsASCIILetter(text.Value[0])
	}
	return looksLikeArgument(items[0].(*ast.Hole).X)
}
