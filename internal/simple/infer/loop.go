package infer

import (
	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/fault"
)

// A loop is what the passes of one for or while have been seen to change.
type loop struct {
	bindings     map[*variable]*binding
	cells        map[int]*cell
	forgetsCells bool // a pass starts a new epoch for the cells
	forgetsAll   bool // and for the bindings too
	entered      bool // the condition of a while is true the first time
	seen         bool // entered has been set

	heads map[*variable]*definition // the definitions at the start of a pass in this round, for an editor
}

// A loop's types must settle. From round widenAfter on, a variable that
// still changes becomes unknown; in round giveUpAfter, all do.
const (
	widenAfter  = 8
	giveUpAfter = 12
)

// repeat follows the loop n until it is settled, or once if it is inside another.
// The state afterwards is that at the end of a pass.
func (a *analyzer) repeat(n ast.Node, pass func(*loop)) {
	l := a.loops[n]
	if l == nil {
		l = &loop{bindings: map[*variable]*binding{}, cells: map[int]*cell{}}
		a.loops[n] = l
	}
	outermost, branches := a.depth == 0, a.branches
	entry, reported, demands := a.now, len(a.Findings), len(a.demands)
	if outermost {
		a.round, a.unsettled = 1, false
	}
	for {
		a.enter(n, l)
		head := a.now
		a.depth, a.branches = a.depth+1, 0
		pass(l)
		a.depth, a.branches = a.depth-1, branches
		a.learn(n, l, head)
		if !outermost || !a.unsettled || a.round == giveUpAfter {
			return
		}
		a.round, a.unsettled = a.round+1, false
		a.now, a.Findings, a.demands = entry, a.Findings[:reported], a.demands[:demands]
	}
}

// enter widens the state to cover the start of any pass.
func (a *analyzer) enter(n ast.Node, l *loop) {
	widen := a.round >= widenAfter
	if a.joinsLeft < 0 {
		l.forgetsAll = true
		a.forget(true)
		return
	}
	if all := l.forgetsAll || a.round == giveUpAfter; all || l.forgetsCells || widen && len(l.cells) > 0 {
		a.forget(all)
	}
	l.heads = nil
	for v, later := range l.bindings {
		first := a.binding(a.now, v)
		b := a.joinBindings(n, first, later)
		if widen {
			b.value, b.origin = b.value.join(a.anything), nil
		}
		if a.editor != nil {
			if l.heads == nil {
				l.heads = map[*variable]*definition{}
			}
			b.definition = &definition{either: [2]*definition{first.definition}}
			l.heads[v] = b.definition
		}
		if a.editor != nil || !b.same(first) || len(b.value.inputs) != len(first.value.inputs) {
			a.now.bind(v, b)
		}
	}
	for id, later := range l.cells {
		a.spend()
		first := a.now.cells.get(id)
		if c := first.widen(later, a.now.cellEpoch); first == nil || !c.same(first) {
			a.now.cells = a.now.cells.with(id, &c)
		}
	}
}

// learn adds to l what a pass has changed between its head and its end. If that is news, another round is needed.
func (a *analyzer) learn(n ast.Node, l *loop, head state) {
	end := a.now
	if (end.bindingEpoch != head.bindingEpoch || a.joinsLeft < 0) && !l.forgetsAll {
		l.forgetsAll, a.unsettled = true, true
	}
	if a.joinsLeft < 0 {
		return
	}
	if end.cellEpoch != head.cellEpoch && !l.forgetsCells {
		l.forgetsCells, a.unsettled = true, true
	}
	head.bindings.diff(end.bindings, func(id int, _ *binding) {
		v := a.byID[id]
		first, last := a.binding(head, v), a.binding(end, v)
		if d := l.heads[v]; d != nil {
			d.either[1] = last.definition
		}
		b := a.joinBindings(n, first, last)
		// An editor needs every assignment. So does widening, or it would reach one variable of a chain in each round.
		wanted := a.editor != nil || a.round == widenAfter-1
		if b.same(first) && (!wanted || l.bindings[v] != nil) {
			return
		}
		if known := l.bindings[v]; known != nil {
			last = new(a.joinBindings(n, known, last))
		}
		l.bindings[v], a.unsettled = last, true
	})
	head.cells.diff(end.cells, func(id int, last *cell) {
		a.spend()
		first := head.cells.get(id)
		if last == nil || first != nil && first.epoch < head.cellEpoch {
			return
		}
		if last.epoch < end.cellEpoch {
			last = &cell{rest: a.anything, most: endless, changed: true}
		}
		if c := first.widen(last, head.cellEpoch); first == nil || !c.same(first) {
			l.cells[id], a.unsettled = new(l.cells[id].widen(last, 0)), true
		}
	})
}

func (a *analyzer) forLoop(n *ast.ForExpr) value {
	over, takes := a.eval(n.Over), vector
	if n.Key != nil {
		takes |= record
	}
	isRange := a.scope.File.IsFromGo
	if isRange {
		takes |= record | number | trivial
	}
	a.require(over, takes, n.Over.Span(), fault.For)
	least, most := a.length(over)
	var key value
	if over.may(vector) {
		key = of(number)
	}
	if over.may(takes & record) {
		key, least, most = key.join(keysOf(over)), 0, endless
	}
	if isRange && over.may(^vector) {
		key, least, most = a.anything, 0, endless
	}
	entry := a.now
	var item value
	a.repeat(n, func(*loop) {
		a.now.dead = a.now.dead || most == 0 && over.may(vector)
		switch {
		case n.Key == nil && isRange && over.may(record|number): // An iterator's record gives its keys.
			a.define(n.Var, a.anything, nil)
		case n.Key == nil:
			a.define(n.Var, a.anyItem(over), nil)
		default:
			a.define(n.Key, key, nil)
			a.define(n.Var, a.anyItem(over).join(a.anyField(over)), nil)
		}
		item = a.body(n.Body)
		item.instance = 0 // the item stands for those of all the passes
	})
	passes := a.now
	var instead value
	a.now = entry
	if n.Else != nil {
		a.now.dead = a.now.dead || least > 0
		instead = a.branch(n.Else)
	}
	if least > 0 {
		a.now, instead = passes, value{}
	} else {
		a.now = a.join(n, a.now, passes)
	}
	if n.Else != nil {
		least = max(least, 1)
	}
	if least > most {
		return instead
	}
	return a.allocate(siteKey{n, 0}, cell{rest: item, least: least, most: most}).join(instead)
}

func (a *analyzer) whileLoop(n *ast.WhileExpr) value {
	var (
		done    state
		body    value
		entered bool
	)
	a.repeat(n, func(l *loop) {
		o := a.condition(n.Cond, "of while")
		a.now, done = o.yes, o.no
		if !l.seen {
			l.seen, l.entered = true, done.dead
		}
		entered = l.entered
		body = a.body(n.Body)
	})
	// The end of a pass adds nothing once the loop is settled. Until
	// then it carries what an inner loop does outward in a single round.
	end := a.now
	a.now = a.join(n, done, end)
	if entered && a.joinsLeft >= 0 {
		a.now.bindings = a.now.bindings.merge(end.bindings, func(_ int, b, last *binding) *binding {
			if b == nil || last == nil || b.skipped == nil || !last.set || last.skipped != nil {
				return b
			}
			sure := *b
			sure.skipped = nil
			return &sure
		})
	}
	if _, ok := n.Body.(*ast.TextBlock); ok {
		return body
	}
	return of(trivial)
}
