package esc

import (
	"cmp"

	"github.com/sscript-lang/sscript/source"
)

type instruction struct {
	op     action
	eval   evalFn
	test   testFn
	to     int // the next instruction, if it jumps
	cost   int // the steps that one pass of a loop costs
	at     *source.Span
	labels *dispatch
}

type action uint8

const (
	opEval   action = iota
	opUnless        // jumps if the test fails
	opLoop          // pays for a pass, and jumps if the test holds
	opJump
	opSwitch
	opReturn
)

// A dispatch is the labels of a switch.
type dispatch struct {
	cases     []evalFn
	targets   []int
	otherwise int // the first default, or else the end of the body; 0 until it is known
}

func (f *frame) execute(code []instruction) value {
	for next := 0; ; {
		in := &code[next]
		next++
		switch in.op {
		case opEval:
			in.eval(f).release()
		case opUnless:
			if !in.test(f) {
				next = in.to
			}
		case opLoop:
			f.r.StepAt(in.at, in.cost)
			if in.test(f) {
				next = in.to
			}
		case opJump:
			next = in.to
		case opSwitch:
			next = in.labels.choose(f, in.eval(f), in.at)
		default:
			return in.eval(f)
		}
	}
}

// choose returns the instruction at which a switch on v goes on, and releases v.
func (d *dispatch) choose(f *frame, v value, at *source.Span) int {
	target := d.otherwise
	for i, eval := range d.cases {
		x := eval(f)
		f.r.At = at
		same := f.r.equal(v, x, 0)
		x.release()
		if same {
			target = d.targets[i]
			break
		}
	}
	v.release()
	return target
}

// emit returns the index of the instruction.
func (c *compiler) emit(in instruction) int {
	c.code = append(c.code, in)
	return len(c.code) - 1
}

func (c *compiler) do(eval evalFn) { c.emit(instruction{op: opEval, eval: eval}) }

// land makes jumps go to the next instruction.
func (c *compiler) land(jumps ...int) {
	for _, i := range jumps {
		c.code[i].to = len(c.code)
	}
}

func (c *compiler) statement(s stmt) {
	switch n := s.(type) {
	case *block:
		for _, s := range n.Body {
			c.statement(s)
		}
	case *exprStmt:
		c.do(c.eval(n.X))
	case *definition:
		c.do(c.assign(&assign{n.At, n.Target, "=", n.Func}))
	case *ifStmt:
		c.ifStmt(n)
	case *loopStmt:
		c.loopStmt(n)
	case *forInStmt:
		c.forIn(n)
	case *switchStmt:
		c.switchStmt(n)
	case *label:
		c.label(n)
	case *jump:
		c.jump(n)
	}
}

func (c *compiler) jump(n *jump) {
	jumps := c.breaks
	if n.Word == "continue" {
		jumps = c.continues
	}
	switch {
	case n.Word == "return":
		c.emit(instruction{op: opReturn, eval: c.eval(n.X)})
	case jumps == nil:
		c.do(failure(n.At, strayJump(n.Word)))
	default:
		c.nodes++
		*jumps = append(*jumps, c.emit(instruction{op: opJump}))
	}
}

func (c *compiler) ifStmt(n *ifStmt) {
	var ends []int
	for _, b := range n.Branches {
		skip := c.emit(instruction{op: opUnless, test: c.test(b.Cond)})
		c.statement(b.Body)
		ends = append(ends, c.emit(instruction{op: opJump}))
		c.land(skip)
	}
	c.statement(n.Else)
	c.land(ends...)
}

func (c *compiler) loopStmt(n *loopStmt) {
	var toTest []int
	if n.Word != "do" {
		c.do(c.eval(n.Init))
		toTest = append(toTest, c.emit(instruction{op: opJump}))
	}
	c.loop(n.At, n.Body, func() testFn {
		if n.Step != nil {
			c.do(c.eval(n.Step))
		}
		c.land(toTest...)
		return c.test(cmp.Or[expr](n.Cond, &numberLit{Value: 1}))
	})
}

// loop compiles the body of a loop. It then calls again, which compiles the end of a pass and returns
// the test for another one.
func (c *compiler) loop(at source.Span, body stmt, again func() testFn) {
	var breaks, continues []int
	outerBreaks, outerContinues := c.breaks, c.continues
	c.breaks, c.continues = &breaks, &continues
	start, nodes := len(c.code), c.nodes
	c.statement(body)
	c.land(continues...)
	test := again()
	c.emit(instruction{op: opLoop, to: start, test: test, at: &at, cost: 1 + (c.nodes-nodes)/nodesInStep})
	c.land(breaks...)
	c.breaks, c.continues = outerBreaks, outerContinues
}

// isStored reports whether x is a variable or a part of one.
func isStored(x expr) bool {
	if n, ok := bare(x).(*postfix); ok {
		return mayBePlace(n) && isStored(n.X)
	}
	return is[*variable](bare(x))
}

// forIn compiles a for-in. Its hidden local holds the length of an array, or else the map, whose
// otherwise unused number is the position of the next key.
func (c *compiler) forIn(n *forInStmt) {
	nodes := c.nodes
	key, over, state := c.target(n.Key), c.eval(n.Over), c.locals.add("", n.At)
	headNodes, at := c.nodes-nodes, n.Over.span()

	nextKey := func(f *frame) bool {
		s := &f.locals[state]
		for i := int(s.num); i < len(s.obj.items); i++ {
			f.r.StepAt(&at, 1)
			if !s.obj.items[i].isVoid() {
				s.num = float64(i + 1)
				key.set(f, s.obj.table.keys[i].hold())
				return true
			}
		}
		return false
	}
	setLength := func(f *frame, v value) {
		f.locals[state] = number(float64(v.count()))
		v.release()
	}
	inRange := func(f *frame, index value) bool {
		f.r.At = &key.at
		return f.r.order(index, f.locals[state], 0) == below
	}
	first := func(f *frame) bool {
		v := over(f)
		switch v.typ() {
		case mapType:
			f.locals[state] = v
			return nextKey(f)
		case arrayType:
			setLength(f, v)
			key.set(f, number(0))
			return inRange(f, key.ref.value(f))
		case numberType, lambdaType:
			f.r.FailAt(at, "%s", notIterable(describe(v)))
		}
		return false
	}
	rereads := isStored(n.Over)
	next := func(f *frame) bool {
		if !f.locals[state].isNumber() {
			return nextKey(f)
		}
		index := number(key.add(f, "++", 1) + 1)
		if key.local < 0 { // Subscripts may have side effects.
			index = key.ref.value(f)
		}
		if rereads {
			setLength(f, over(f))
		}
		return inRange(f, index)
	}

	skip, outer := c.emit(instruction{op: opUnless, test: first}), c.inForIn
	c.inForIn = true
	c.loop(n.At, n.Body, func() testFn {
		c.nodes += 2 * headNodes
		return next
	})
	c.inForIn = outer
	c.land(skip)
	c.do(func(f *frame) value {
		f.locals[state].set(value{})
		return value{}
	})
}

func (c *compiler) switchStmt(n *switchStmt) {
	var breaks []int
	labels, at := &dispatch{}, n.X.span()
	c.emit(instruction{op: opSwitch, eval: c.eval(n.X), labels: labels, at: &at})
	outerBreaks, outerLabels, outerForIn := c.breaks, c.labels, c.inForIn
	c.breaks, c.labels, c.inForIn = &breaks, labels, false
	c.statement(n.Body)
	c.breaks, c.labels, c.inForIn = outerBreaks, outerLabels, outerForIn
	c.land(breaks...)
	if labels.otherwise == 0 {
		labels.otherwise = len(c.code)
	}
}

func (c *compiler) label(n *label) {
	if c.labels == nil {
		c.do(failure(n.At, strayLabel))
		return
	}
	target := len(c.code)
	if c.inForIn { // A jump to this label fails, but code that falls through to it skips the failure.
		past := c.emit(instruction{op: opJump})
		target = len(c.code)
		c.do(failure(n.At, "a switch cannot jump to a label inside a for-in loop"))
		c.land(past)
	}
	c.nodes += 2
	if n.X != nil {
		c.labels.cases, c.labels.targets = append(c.labels.cases, c.eval(n.X)), append(c.labels.targets, target)
	} else if c.labels.otherwise == 0 {
		c.labels.otherwise = target
	}
}
