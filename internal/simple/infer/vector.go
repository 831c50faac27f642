package infer

import (
	"slices"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/fault"
	"github.com/sscript-lang/sscript/source"
)

// A vectorSite is a place in the template that makes vectors, or a place in the data that has them.
type vectorSite struct {
	serial
	id       int      // the key of its cell in a state
	single   bool     // it stands for one vector, not several
	readOnly bool     // its vectors are in a record of the data
	keysOf   []*shape // for a call of keys(), the records whose names it lists

	// These are set only for a place in the data.
	least    int                 // how many items it has at least
	given    func(i int) value   // its item at a position, or at anyPosition
	inSample func() builtin.Type // see [cell]; nil without sample data
}

// A siteKey names a place that makes vectors or records: the node, and which of the node's places.
// A negative nth is for one that makes several at once, such as the groups of groupBy().
type siteKey struct {
	node ast.Node
	nth  int
}

// A cell is what is known of the vectors of one site. For a site in the data it has only what the template stores.
type cell struct {
	first       []value // the first items, as far as the vector has them
	rest        value   // the items after those
	least, most int     // bounds of the length
	epoch       int
	// inSample has types that the items are sure to include with the sample data. Other
	// data may lack them, so they are grounds for a warning and no more.
	inSample builtin.Type
	// changed says that something may have been stored, so what a test has shown of an item may no longer hold.
	changed bool
	// newest describes just the vector that a site in a loop has made last, so that a proof
	// knows what a store into that one replaces. It may be nil.
	newest   *cell
	instance serial // set in a newest cell; see [traits.instance]
}

const (
	endless   = 1 << 30 // the length of a vector that has no known bound
	mostFirst = 16      // items that are told apart
)

func (c *cell) at(i int) value {
	if i < len(c.first) {
		return c.first[i]
	}
	if i >= c.most {
		return value{}
	}
	return c.rest
}

func (c *cell) all() value {
	v := c.at(len(c.first))
	for _, item := range c.first {
		v = v.join(item)
	}
	return v
}

// spread returns a copy of the first items that has at least n of them.
func (c *cell) spread(n int) []value {
	first := make([]value, max(n, len(c.first)))
	for i := range first {
		first[i] = c.at(i)
	}
	return first
}

func (c *cell) join(d *cell) cell {
	first := c.spread(len(d.first))
	for i := range first {
		first[i] = first[i].join(d.at(i))
	}
	both := cell{
		first: first, rest: c.at(len(first)).join(d.at(len(first))),
		least: min(c.least, d.least), most: max(c.most, d.most), epoch: min(c.epoch, d.epoch),
		inSample: c.inSample & d.inSample, changed: c.changed || d.changed, instance: c.instance,
	}
	if c.newest != nil && d.newest != nil && c.newest.instance == d.newest.instance {
		both.newest = new(c.newest.join(d.newest))
	}
	return both
}

// widen is join for the head of a loop, where a length that grows has no bound.
// If c is nil, so that the site has made nothing yet, the result is of the given epoch.
func (c *cell) widen(later *cell, epoch int) cell {
	if c == nil {
		w := *later
		w.epoch, w.newest = epoch, nil
		return w
	}
	w := c.join(later)
	w.epoch, w.newest = c.epoch, nil
	if w.most > c.most {
		w.most = endless
	}
	return w
}

func (c *cell) same(d *cell) bool {
	return c.least == d.least && c.most == d.most && c.inSample == d.inSample && c.changed == d.changed &&
		c.rest.same(d.rest) && slices.EqualFunc(c.first, d.first, value.same) && c.instance == d.instance &&
		(c.newest == d.newest || c.newest != nil && d.newest != nil && c.newest.same(d.newest))
}

// newSite numbers a site, and returns a vector from it.
func (a *analyzer) newSite(s vectorSite) value {
	s.serial, s.id = a.nextSerial(), a.cells
	a.cells++
	return vectorAt(&s)
}

func vectorAt(s *vectorSite) value {
	return value{traits: traits{kinds: vector}, vectors: []*vectorSite{s}}
}

// allocate returns a new vector from a site, which c describes.
func (a *analyzer) allocate(key siteKey, c cell) value {
	s := a.sites[key]
	if s == nil {
		s = a.newSite(vectorSite{single: a.depth == 0 && key.nth >= 0}).vectors[0]
		a.sites[key] = s
	}
	c.epoch = a.now.cellEpoch
	v, all := vectorAt(s), c
	if old := a.now.cells.get(s.id); old != nil && !s.single {
		all = old.join(&c)
	}
	if a.proving && !s.single && key.nth >= 0 {
		c.instance = a.nextSerial()
		v.instance, all.newest = c.instance, &c
	}
	a.now.cells = a.now.cells.with(s.id, &all)
	return v
}

func (a *analyzer) literal(n *ast.VectorLit, key siteKey) value {
	c := cell{least: len(n.Items), most: len(n.Items)}
	for i, x := range n.Items {
		var v value
		if row, ok := x.(*ast.VectorLit); ok && (len(n.Items) > mostListed || key.nth < 0) {
			// The rows of a long table share one site for each depth, or there would be too many to list.
			v = a.literal(row, siteKey{key.node, min(key.nth, 0) - 1})
			a.note(row, v)
		} else if row, ok := x.(*ast.RecordLit); ok && len(n.Items) > mostListed {
			v = a.recordLit(row, siteKey{n, 0})
			a.note(row, v)
		} else {
			v = a.eval(x)
		}
		if i < mostFirst {
			c.first = append(c.first, v)
		} else {
			c.rest = c.rest.join(v)
		}
	}
	return a.allocate(key, c)
}

// stored returns the cell of s as the state has it, or nil if nothing is known of it.
func (a *analyzer) stored(s *vectorSite) *cell {
	c := a.now.cells.get(s.id)
	switch {
	case s.readOnly || s.given != nil && c == nil && a.now.cellEpoch == 0:
		return &cell{least: s.least, most: endless}
	case s.given != nil && a.now.cellEpoch > 0, c == nil, c.epoch < a.now.cellEpoch:
		return nil
	}
	return c
}

// cellOf is [analyzer.stored] for those vectors of s that v may be.
func (a *analyzer) cellOf(v value, s *vectorSite) *cell {
	c := a.stored(s)
	if c != nil && c.newest != nil && c.newest.instance == v.instance {
		return c.newest
	}
	return c
}

const anyPosition = -1

// itemAt returns the item at a position of the vectors that v may be.
func (a *analyzer) itemAt(v value, i int) (item value) {
	if !v.may(vector) {
		return v.only(0)
	}
	if v.untracked {
		item = a.untrackedPart(v)
	}
	for _, s := range v.vectors {
		c := a.cellOf(v, s)
		if c == nil {
			item = item.join(a.untrackedPart(v))
			continue
		}
		if i == anyPosition {
			item = item.join(c.all())
		} else {
			item = item.join(c.at(i))
		}
		if s.given != nil {
			item = item.join(s.given(i))
		}
	}
	item.guessed, item.identity = item.guessed || v.guessed, ""
	return a.partOf(v, a.stepTo(i), item)
}

func (a *analyzer) anyItem(v value) value { return a.itemAt(v, anyPosition) }

// isUnchanged reports whether nothing can have been stored into the vectors that v may be.
func (a *analyzer) isUnchanged(v value) bool {
	return !(v.untracked && v.may(vector)) && !v.hasSite(func(s *vectorSite) bool {
		c := a.cellOf(v, s)
		return c == nil || c.changed
	})
}

// length returns the bounds of the length of the vectors that v may be.
func (a *analyzer) length(v value) (least, most int) {
	if v.untracked || len(v.vectors) == 0 || v.guessed {
		return 0, endless
	}
	least = endless
	for _, s := range v.vectors {
		c := a.cellOf(v, s)
		if c == nil {
			return 0, endless
		}
		least, most = min(least, c.least), max(most, c.most)
	}
	if v.known.at(pathTo(someItem))&missing == 0 {
		least = max(least, min(1, most))
	}
	return least, most
}

// sampleItemKinds returns the types that, in the sample, every vector that v may be has among its items.
func (a *analyzer) sampleItemKinds(v value) builtin.Type {
	if v.untracked || len(v.vectors) == 0 || v.kinds != vector {
		return 0
	}
	kinds := builtin.Any
	for _, s := range v.vectors {
		switch c := a.stored(s); {
		case c == nil:
			return 0
		case s.inSample != nil && a.now.cells.get(s.id) == nil: // nothing has been stored over them
			kinds &= s.inSample()
		default:
			kinds &= c.inSample
		}
	}
	return kinds
}

func (a *analyzer) lengthOf(v value) value {
	if least, most := a.length(v); least == most {
		return numberOf(float64(least))
	}
	return of(number)
}

// item follows v[index] for the vectors that v, the value of the source at a span, may be.
func (a *analyzer) item(v value, at source.Span, index value, indexAt source.Span, l *lookup) value {
	i, known := index.asInteger()
	least, most := a.length(v)
	l.absent = l.absent || !known || i < 0 || i >= least
	switch {
	case !known:
		return a.anyItem(v)
	case !v.may(vector):
	case 0 <= i && (i < most || most >= endless):
		return a.itemAt(v, i)
	case l.mode != Lenient:
		a.report(BadIndex, indexAt, "%s", fault.OutOfRange(index.number, a.quote(at), least, most))
	}
	return value{}
}

// deepest is how far the items of items are looked at.
const deepest = 6

// textOf returns the sorts of string that writing v may write.
func (a *analyzer) textOf(v value) (text Text) {
	for range deepest {
		text |= v.text
		if !v.may(vector) || text&Free != 0 {
			return text
		}
		v.inputs = nil
		v = a.anyItem(v)
	}
	return text | Free
}
