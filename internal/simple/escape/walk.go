package escape

import (
	"context"
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/budget"
	"github.com/sscript-lang/sscript/internal/simple/node"
	"github.com/sscript-lang/sscript/source"
)

// Places says where the holes of a template stand.
type Places struct {
	Mode Mode
	// Forks are the ifs whose branches end in places with different rules, where that matters.
	Forks map[*ast.IfExpr]bool

	text  Place
	holes map[*ast.Hole]Place // without those that stand in text

	inAttribute map[*ast.Hole]bool
	inPlace     map[ast.Expr]bool

	faults, unfinishedFile source.ErrorList
}

// Of returns the place of a hole.
func (p *Places) Of(hole *ast.Hole) Place {
	if place, ok := p.holes[hole]; ok {
		return place
	}
	return p.text
}

// FindPlaces reads a template's text in the given mode. The context is for [budget.Poll].
func FindPlaces(ctx context.Context, t *ast.Template, mode Mode) *Places {
	if !mode.HasTags() {
		places := &Places{Mode: mode, text: mode.Text()}
		if mode == LaTeX {
			places.faults = braceClashes(ctx, t)
		}
		return places
	}
	w := walk(ctx, t, mode, nil)
	if moved := w.findMoved(t); len(moved) > 0 {
		w = walk(ctx, t, mode, moved)
	}
	if mode != XML {
		w.finish(t)
	}
	end := source.Pos(len(strings.TrimRight(t.File.Text(), "\r\n")))
	w.unfinishedFile = w.mustEndInText(source.Span{Start: end, End: end}, "an included file")
	return w.Places
}

func walk(ctx context.Context, t *ast.Template, mode Mode, moved map[ast.Expr]ast.Expr) *walker {
	places := &Places{
		Mode: mode, text: mode.Text(), holes: map[*ast.Hole]Place{}, Forks: map[*ast.IfExpr]bool{},
		inAttribute: map[*ast.Hole]bool{}, inPlace: map[ast.Expr]bool{},
	}
	w := &walker{
		Places: places, ctx: ctx, file: t.File, now: pages{mode.firstPage()},
		parted: map[ast.Expr]bool{}, loops: map[ast.Expr]pages{}, rawNames: map[string]*ast.Ident{}, moved: moved,
		allowance: 4096 + 32*len(t.File.Text()),
	}
	if mode == Script && strings.HasPrefix(t.File.Text(), "#!") {
		w.read("//") // JavaScript takes such a first line for a comment
	}
	w.items(t.Items)
	return w
}

// Brace returns the brace that a hole such as {"{"} writes, which counts as the template's own text.
func Brace(hole *ast.Hole) (brace string, ok bool) {
	s, ok := hole.X.(*ast.StringLit)
	if !ok || s.Value != "{" && s.Value != "}" {
		return "", false
	}
	return s.Value, true
}

// A walker follows every way through a template at once. Each branch of an if is read from the
// states before it, and what follows is read from the states in which any of them ends.
type walker struct {
	*Places
	ctx       context.Context
	file      *source.File
	parted    map[ast.Expr]bool // the blocks that have been read
	now       pages
	loops     map[ast.Expr]pages // the states in which each loop's body has been read, or may end
	blocks    int                // how many it has read in place
	allowance int                // of work, which keeps the time linear in the source
	fork      *ast.IfExpr        // the last if whose branches ended in different places

	rawNames map[string]*ast.Ident // the variables that are given to raw() in code or in a tag
	moved    map[ast.Expr]ast.Expr // what findMoved has found after a first walk
}

// pages is the set of states that a page may be in at one place: one for each way through the branches before it.
type pages []page

// mostPages is far more states than a real template reaches.
const mostPages = 48

func (s pages) with(more pages) pages {
	for _, p := range more {
		if !slices.Contains(s, p) {
			s = append(s, p)
		}
	}
	if len(s) > mostPages || slices.ContainsFunc(s, func(p page) bool { return p.state == lost }) {
		return pages{{xml: s[0].xml, state: lost}}
	}
	return s
}

// place returns the place that keeps the rules of every state, and whether they differ.
func (s pages) place(next string) (_ Place, mixed bool) {
	place := s[0].place(next)
	for _, p := range s[1:] {
		other := p.place(next)
		place, mixed = place.meet(other), mixed || other.differs(place)
	}
	if !s[0].xml && slices.ContainsFunc(s, func(p page) bool { return p.state != text }) {
		place.rules |= notText
	}
	return place, mixed
}

// advance applies change to each state, and takes the cost from the allowance. When that runs out, the place is lost.
func (w *walker) advance(cost int, change func(*page)) {
	budget.Poll(w.ctx)
	w.allowance -= len(w.now) * (cost + len(w.now))
	if w.allowance < 0 {
		w.now = pages{{xml: w.now[0].xml, state: lost}}
	}
	for i := range w.now {
		change(&w.now[i])
	}
	w.now = w.now[:1].with(w.now[1:])
}

func (w *walker) read(s string) {
	if !w.Mode.IsCode() {
		w.advance(len(s), func(p *page) { p.read(w.ctx, s) })
		return
	}
	for piece := range slices.Chunk([]byte(s), 1<<16) { // no end tag ends such a file
		w.advance(len(piece), func(p *page) {
			for _, c := range piece {
				p.readContent(lower(c))
			}
		})
	}
}

func (w *walker) items(items []ast.Item) {
	for i, item := range items {
		hole, ok := item.(*ast.Hole)
		if !ok {
			w.read(item.(*ast.Text).Value)
		} else if brace, ok := Brace(hole); ok {
			w.read(brace)
		} else if hole.X != nil {
			out := &output{hole: hole}
			if i+1 < len(items) && node.Is[*ast.Text](items[i+1]) {
				out.next = items[i+1].(*ast.Text).Value
			}
			out.next = w.now.textAhead(out.next, items[i+1:])
			w.findMetaName(items[i+1:])
			w.note(out)
			w.expr(hole.X, out)
			if hole.Line != nil {
				w.read(hole.Line.End)
			}
		}
	}
}

// findMetaName decides, at a hole in the content of a <meta>, that this is no refresh: the tag has a name
// and no http-equiv, before the hole or after it. It looks only a few items ahead, to stay linear.
func (w *walker) findMetaName(rest []ast.Item) {
	for i := range w.now {
		p := &w.now[i]
		if p.content.language != refreshDelay && p.content.language != refreshURL {
			continue
		}
		named, ahead := p.namedMeta, *p
		for _, item := range rest[:min(len(rest), 16)] {
			text, _, closed := strings.Cut(w.file.Slice(item.Span()), ">")
			isText := node.Is[*ast.Text](item)
			p.equivMeta = p.equivMeta || strings.Contains(strings.ToLower(text), "http-equiv")
			if isText {
				ahead.read(w.ctx, text)
				named = named || closed && ahead.namedMeta && ahead.state != quotedValue
			}
			if closed || !isText && ahead.state != quotedValue {
				break
			}
		}
		if named && !p.equivMeta {
			p.content = content{}
		}
	}
}

// An output is a hole that writes the value of an expression, and the text after it if that is known.
type output struct {
	hole *ast.Hole
	next string
}

// note adds the present states to a hole's place, and reports whether they have different rules.
func (w *walker) note(out *output) (mixed bool) {
	place, mixed := w.now.place(out.next)
	if before, ok := w.holes[out.hole]; ok {
		place = place.meet(before)
	}
	if slices.ContainsFunc(w.now, func(p page) bool { return p.state == quotedValue }) {
		w.inAttribute[out.hole] = true
	}
	if place != w.text {
		w.holes[out.hole] = place
	}
	return mixed
}

// expr follows the text blocks in x. Out is nil unless the value of x is written.
func (w *walker) expr(x ast.Expr, out *output) {
	switch x := node.Unparen(x).(type) {
	case *ast.TextBlock:
		if out == nil && w.Mode != XML {
			w.part(x, source.Span{Start: x.At.End, End: x.At.End}, "text that is used as a value")
			return
		}
		w.inPlace[x], w.blocks = w.Mode != XML, w.blocks+1
		w.items(x.Items)
	case *ast.SeqExpr:
		for _, statement := range x.List[:len(x.List)-1] {
			w.expr(statement, nil)
		}
		w.expr(x.List[len(x.List)-1], out)
	case *ast.IfExpr:
		w.conditional(x, out)
	case *ast.ForExpr:
		w.expr(x.Over, nil)
		before := slices.Clone(w.now)
		w.loop(x, x.Body, out)
		if x.Else != nil {
			after := w.now
			w.now = before
			w.expr(x.Else, out)
			w.now = w.now.with(after)
		}
	case *ast.ArrowExpr:
		w.loop(x, x.Body, out)
	case *ast.WhileExpr:
		w.expr(x.Cond, nil)
		if !node.Is[*ast.TextBlock](x.Body) {
			out = nil
		}
		w.loop(x, x.Body, out)
	case *ast.BlockExpr:
		w.part(x.Body, x.EndAt, "a function or a block")
	case *ast.AssignExpr, *ast.DefExpr:
		w.parts(x)
	default:
		if text, ok := rawLiteral(x); ok && out != nil {
			w.read(text)
			return
		}
		if text := w.rawText(x, out); text != nil {
			w.expr(text, out)
			return
		}
		if out != nil && w.note(out) && w.fork != nil {
			w.Forks[w.fork] = true
		}
		w.operands(x, out)
		if out != nil {
			w.advance(0, func(p *page) { p.skipHole(out.next) })
		}
	}
}

// parts follows the constructs inside x.
func (w *walker) parts(x ast.Expr) {
	ast.Inspect(x, func(n ast.Node) bool {
		w.allowance--
		switch n.(type) {
		case *ast.IfExpr, *ast.ForExpr, *ast.WhileExpr, *ast.BlockExpr, *ast.ArrowExpr:
			w.expr(n.(ast.Expr), nil)
			return false
		case *ast.AssignExpr:
			return w.moved[n.(ast.Expr)] == nil
		}
		return true
	})
}

func (w *walker) conditional(x *ast.IfExpr, out *output) {
	var ends []pages
	for _, branch := range x.Branches {
		w.expr(branch.Cond, nil)
		before := slices.Clone(w.now)
		w.expr(branch.Body, out)
		ends, w.now = append(ends, w.now), before
	}
	if x.Else != nil {
		w.expr(x.Else, out)
	}
	last, state := w.now[0].place(""), w.now[0]
	for _, end := range ends {
		if end[0].place("").differs(last) {
			// Inside one value or script, the difference matters only to a hole that comes before its end.
			w.fork = x
			if end[0].state != state.state || end[0].content.language != state.content.language {
				w.Forks[x] = true
			}
		}
		w.now = w.now.with(end)
	}
}

// loop reads a body from the states before it and from those that a pass leaves, until no new one comes.
// It remembers them, so that a loop inside another is not read again for each reading of the outer one.
func (w *walker) loop(x, body ast.Expr, out *output) {
	for {
		seen := w.loops[x]
		all := slices.Clone(seen).with(w.now)
		w.now = slices.Clone(all)
		if slices.Equal(all, seen) {
			return
		}
		w.loops[x] = all
		w.expr(body, out)
	}
}
