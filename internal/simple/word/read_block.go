package word

import (
	"slices"
	"sort"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/grammar"
	"github.com/sscript-lang/sscript/internal/simple/node"
	"github.com/sscript-lang/sscript/source"
)

// This file moves the tags that repeat rows out of their cells, so that every block holds whole elements.

// A tag is one {…} of the source.
type tag struct {
	pieces      []*piece
	isQuiet     bool
	onlyAssigns bool
	opens       *tag // the tag at the end of the text block that starts here; may be nil
	closes      bool // a text block ends here

	row   *container // the row that it is moved out of; nil if it stays
	isEnd bool       // it is moved behind that row
}

// container returns the container that t lies in, once it is moved.
func (t *tag) container() *container {
	if t.row != nil {
		return t.row.parent
	}
	return t.pieces[0].container
}

func (t *tag) ownRow() *container { return t.pieces[0].container.around("w:tr") }

func (r *reader) fitBlocks(limits source.Limits) {
	tree, err := grammar.Parse(r.name, r.Text, grammar.WithLimits(limits))
	if err != nil {
		return
	}
	tags := r.tagsOf(tree)
	vanishing := r.rowsOfTags(tags)
	for i, t := range tags {
		if end := t.opens; end != nil && t.row == nil && end.row == nil && t.container() != end.container() {
			r.moveAroundRow(tags[:i], t)
		}
	}
	for _, t := range tags {
		if t.opens != nil && t.container() != t.opens.container() {
			r.report(t.pieces[0], "%s", crossing(t.container(), t.opens.container()))
		}
	}
	if len(r.faults) == 0 {
		r.setPieces(r.withMoved(tags, vanishing))
	}
}

// tagsOf returns the tags in order, and tells the pieces of captured text which tag opens that.
func (r *reader) tagsOf(tree *ast.Template) []*tag {
	tags := make([]*tag, len(tree.Tags))
	for i, t := range tree.Tags {
		first, last := r.pieceAt(t.Open.Start), r.pieceAt(t.Close.End-1)
		tags[i] = &tag{pieces: r.pieces[first.index : last.index+1], isQuiet: t.Quiet}
	}
	around := func(at source.Pos) *tag {
		return tags[sort.Search(len(tags), func(i int) bool { return tree.Tags[i].Close.End > at })]
	}
	ast.Inspect(tree, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.Hole:
			t := around(n.At.Start)
			t.onlyAssigns = n.X != nil && node.Is[*ast.AssignExpr](node.Tail(n.X)) && t == around(n.At.End-1)
		case *ast.TextBlock:
			start, end := around(n.At.Start), around(n.At.End-1)
			start.opens, end.closes = end, true
		case *ast.BlockExpr:
			if text, ok := n.Body.(*ast.TextBlock); ok {
				r.capture(r.pieceAt(text.At.Start), around(text.At.End - 1).pieces[0])
			}
		}
		return true
	})
	return tags
}

func (r *reader) capture(start, end *piece) {
	runLook, paragraphLook := look(start.run.properties()), look(start.paragraph.properties)
	for _, p := range r.pieces[start.index+1 : max(end.index, start.index+1)] {
		isBeside := p.container == start.container && p.paragraph != nil
		p.capturedBy = start
		p.inheritsParagraph = isBeside && look(p.paragraph.properties) == paragraphLook
		p.inheritsRun = isBeside && p.run != nil && p.run.element != nil && p.run.wrappers == nil &&
			look(p.run.properties()) == runLook
	}
}

// look returns what properties say about how text looks. Word sets the others unasked.
func look(properties *element) string {
	e := properties.copyAs("look")
	e.remove("w:lang", "w:noProof", "w:rPr")
	return string(appendXML(nil, e))
}

// rowsOfTags moves the tags out of each row that has nothing else, and returns those rows.
// A block that starts and ends in such a row is for repeating an empty row, so that one stays.
func (r *reader) rowsOfTags(tags []*tag) map[*container]bool {
	vanishing := map[*container]bool{}
	for _, t := range tags {
		vanishing[t.ownRow()] = true
	}
	for _, t := range tags {
		if !t.isQuiet || t.opens != nil && t.opens.ownRow() == t.ownRow() {
			delete(vanishing, t.ownRow())
		}
	}
	for _, p := range r.pieces {
		isBorder := p.kind == opening || p.kind == closing
		if isBorder && p.container.element.name == "w:tbl" || !isBorder && p.kind != tagPiece && !p.isBlank() {
			delete(vanishing, p.container.around("w:tr"))
		}
	}
	delete(vanishing, nil)
	for _, t := range tags {
		if vanishing[t.ownRow()] {
			t.row = t.ownRow()
		}
	}
	return vanishing
}

// moveAroundRow moves the tags of a block around their row, if they are in two of its cells.
func (r *reader) moveAroundRow(earlier []*tag, start *tag) {
	end, row := start.opens, start.ownRow()
	cellOf := func(t *tag) *container { return t.container().around("w:tc") }
	if row == nil || row != end.ownRow() || cellOf(start) == cellOf(end) || start.closes || end.opens != nil {
		return
	}
	start.row, end.row, end.isEnd = row, row, true
	isNext := true
	for _, t := range slices.Backward(earlier) {
		switch {
		case t.ownRow() != row:
			return
		case t.isEnd:
			r.report(start.pieces[0], "this block would repeat its row, as it ends in another cell, and so would "+
				"the block before it; put one inside the other, or keep each within a cell")
			return
		case t.row != nil:
			return
		case t.onlyAssigns && isNext: // {total := 0} before a loop runs once.
			t.row = row
		default:
			isNext = false
		}
	}
}

// crossing words the fault of a block that starts in one container and ends in another.
func crossing(start, end *container) string {
	switch {
	case storyOf(start) != storyOf(end):
		return "this block must end in the same text box, note, header or body as it starts in"
	case start.around("w:tc") == end.around("w:tc") && start.holds == paragraphs && end.holds == paragraphs:
		return "this block crosses the border of a content control; put both its tags inside that, or both outside"
	}
	return "this block crosses the border of a cell; to repeat one row, start and end it in that row, " +
		"and to repeat several, or to have an else, put each tag in a row of its own"
}

func storyOf(c *container) *container {
	for !c.isStory {
		c = c.parent
	}
	return c
}

// withMoved returns the pieces with the tags moved, and without the rows and paragraphs that had only those.
func (r *reader) withMoved(tags []*tag, vanishing map[*container]bool) (pieces []*piece) {
	before, behind := map[*container][]*piece{}, map[*container][]*piece{}
	moved, emptied := map[*piece]bool{}, map[*paragraph]bool{}
	for _, t := range tags {
		if t.isEnd {
			behind[t.row] = append(behind[t.row], t.pieces...)
		} else if t.row != nil {
			before[t.row] = append(before[t.row], t.pieces...)
		}
		for _, p := range t.pieces {
			if t.row != nil {
				moved[p], emptied[p.paragraph] = true, true
			}
		}
	}
	for _, p := range r.pieces {
		if !moved[p] && !p.isBlank() {
			delete(emptied, p.paragraph)
		}
	}
	for _, p := range r.pieces {
		if p.kind == opening {
			pieces = append(pieces, before[p.container]...)
		}
		if !moved[p] && !vanishing[p.container.around("w:tr")] && (!emptied[p.paragraph] || p.kind == markerPiece) {
			pieces = append(pieces, p)
		}
		if p.kind == closing {
			pieces = append(pieces, behind[p.container]...)
		}
	}
	return pieces
}
