package word

import (
	"slices"
	"strconv"
	"strings"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/escape"
	"github.com/sscript-lang/sscript/internal/simple/node"
	"github.com/sscript-lang/sscript/source"
)

// AddCommands changes the tree of the source so that a run of it writes a filling.
func (d *Document) AddCommands(tree *ast.Template) {
	c := &commander{Document: d}
	tree.Items = c.items(tree.Items, source.Pos(len(d.Text)))
}

// A commander goes through the tree in the order of the source.
type commander struct {
	*Document
	passed int // the markers among the first so many pieces have their commands
}

// items returns a list of items, which ends at a place, with its commands. The rules for lines
// look at the last byte that is written, so no command follows a line end unless it must.
func (c *commander) items(items []ast.Item, end source.Pos) (all []ast.Item) {
	for _, item := range items {
		switch item := item.(type) {
		case *ast.Text:
			// Value is the text without what vanishes, which at its end is only blanks.
			start := item.At.Start + source.Pos(strings.LastIndex(c.Text[item.At.Start:item.At.End], item.Value))
			all = c.text(all, source.Span{Start: start, End: start + source.Pos(len(item.Value))})
		case *ast.Hole:
			all = c.hole(all, item)
		}
	}
	if last, ok := lastOf(all).(*ast.Text); !ok || last.Value != "\n" {
		all = c.markers(all, end)
	}
	return all
}

func lastOf(items []ast.Item) ast.Item {
	if len(items) == 0 {
		return nil
	}
	return items[len(items)-1]
}

func (c *commander) hole(all []ast.Item, h *ast.Hole) []ast.Item {
	line := h.Line
	if line != nil && line.Indent != "" { // Blanks before a call are text like any other, and indent nothing.
		h.Line, all = nil, c.text(all, source.Span{Start: h.At.Start - source.Pos(len(line.Indent)), End: h.At.Start})
	}
	all = c.markers(all, h.At.Start)
	if node.MayEndIn(h.X, node.HasValue) {
		all = append(all, command(escape.Formatting, escape.PieceCommand, c.pieceAt(h.At.Start)))
	}
	c.blocks(h)
	all = append(all, h)
	if line != nil && h.Line == nil {
		all = c.text(all, source.Span{Start: h.At.End, End: h.At.End + source.Pos(len(line.End))})
	}
	return all
}

// blocks adds the commands to the text blocks of a hole.
func (c *commander) blocks(h *ast.Hole) {
	captured := map[ast.Node]bool{}
	ast.Inspect(h, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.BlockExpr:
			captured[n.Body] = true
		case *ast.TextBlock:
			opens := c.pieceAt(n.At.Start)
			n.Items = c.items(n.Items, c.pieceAt(n.At.End-1).start)
			if captured[n] && len(n.Items) > 0 {
				n.Items = slices.Insert(n.Items, 0, command(escape.Formatting, escape.CapturedCommand, opens))
			}
			return false
		}
		return true
	})
}

// text appends the pieces in a span of the source.
func (c *commander) text(all []ast.Item, span source.Span) []ast.Item {
	for at := span.Start; at < span.End; {
		p := c.pieceAt(at)
		part := source.Span{Start: at, End: min(span.End, p.span().End)}
		all = c.markers(all, at)
		if p.kind == textPiece || p.kind == paragraphEnd {
			all = append(all, command(escape.Formatting, escape.PieceCommand, p))
			all = append(all, &ast.Text{At: part, Value: c.Text[part.Start:part.End]})
		} else {
			all = append(all, command(escape.Object, escape.PieceCommand, p))
		}
		at = part.End
	}
	return all
}

// markers appends those up to a place that have no command yet. So one on a line that vanishes goes with the next text.
func (c *commander) markers(all []ast.Item, to source.Pos) []ast.Item {
	for ; c.passed < len(c.pieces) && c.pieces[c.passed].start <= to; c.passed++ {
		if p := c.pieces[c.passed]; p.kind == markerPiece {
			all = append(all, command(escape.Formatting, escape.PieceCommand, p))
		}
	}
	return all
}

func command(kind escape.Kind, letter string, p *piece) ast.Item {
	return &ast.Text{At: p.span(), Value: escape.CommandText(kind, letter+strconv.Itoa(p.index))}
}

// PlainText returns the text of a filling, with a line for each paragraph.
func (d *Document) PlainText(filling []byte) string {
	var text strings.Builder
	for rest := string(filling); rest != ""; {
		var before string
		before, _, rest = cutCommand(rest)
		text.WriteString(strings.ReplaceAll(before, escape.LineBreak, "\n"))
	}
	return text.String()
}

// cutCommand cuts a filling around its first command, which is empty if it has none.
func cutCommand(filling string) (text, command, rest string) {
	text, rest, _ = strings.Cut(filling, escape.Mark)
	command, rest, _ = strings.Cut(rest, escape.CommandEnd)
	return text, command, rest
}
