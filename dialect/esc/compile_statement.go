package esc

import "github.com/sscript-lang/sscript/source"

type instruction struct {
	op     action
	to     int // the next instruction, if it jumps
	cost   int // steps
	eval   evalFn
	test   testFn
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
			if f.r.StepAt(in.at, in.cost); in.test(f) {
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

func (d *dispatch) choose(f *frame, v value, at *source.Span) int {
	target := d.otherwise
	for i, eval := range d.cases {
		x := eval(f)
		f.r.At = at
		same := f.r.equal(v, x, 0)
		if x.release(); same {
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
	case *returnStmt:
		c.emit(instruction{op: opReturn, eval: c.eval(n.X)})
	case *ifStmt:
		c.ifStmt(n)
	case *whileStmt:
		start := c.emit(instruction{op: opJump})
		c.loop(n, "while", n.Body, func() testFn {
			c.land(start)
			return c.test(n.Cond)
		})
	case *doStmt:
		c.loop(n, "do", n.Body, func() testFn { return c.test(n.Cond) })
	case *forStmt:
		c.do(c.eval(n.Init))
		start := c.emit(instruction{op: opJump})
		c.loop(n, "for", n.Body, func() testFn {
			c.do(c.eval(n.Step))
			c.land(start)
			return c.test(n.Cond)
		})
	case *forInStmt:
		c.forIn(n)
	case *switchStmt:
		c.switchStmt(n)
	case *label:
		c.label(n)
	case *jump:
		jumps := c.breaks
		if n.Word == "continue" {
			jumps = c.continues
		}
		if c.nodes++; jumps == nil {
			c.do(failure(n.At, strayJump(n.Word)))
		} else {
			*jumps = append(*jumps, c.emit(instruction{op: opJump}))
		}
	}
}

func (c *compiler) ifStmt(n *ifStmt) {
	var ends []int
	for i, b := range n.Branches {
		skip := c.emit(instruction{op: opUnless, test: c.test(b.Cond)})
		if c.statement(b.Body); i < len(n.Branches)-1 || n.Else != nil {
			ends = append(ends, c.emit(instruction{op: opJump}))
		}
		c.land(skip)
	}
	c.statement(n.Else)
	c.land(ends...)
}

// loop compiles the body of a loop. It then calls again, which compiles the end of a pass and returns
// the test for another one.
func (c *compiler) loop(n stmt, word string, body stmt, again func() testFn) {
	var breaks, continues []int
	outerBreaks, outerContinues := c.breaks, c.continues
	c.breaks, c.continues = &breaks, &continues
	start, nodes := len(c.code), c.nodes
	c.statement(body)
	c.land(continues...)
	test := again()
	at := source.Span{Start: n.span().Start, End: n.span().Start + source.Pos(len(word))}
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

// forIn keeps its state in a local without a name: the map with the position of its next key, or the length of an array.
func (c *compiler) forIn(n *forInStmt) {
	nodes := c.nodes
	key, over, state := c.stepper("++", n.Key), c.eval(n.Over), c.locals.add("", n.At)
	head, at := c.nodes-nodes, n.Over.span()
	nextKey := func(f *frame) bool {
		s := &f.locals[state]
		for i := int(s.num); i < len(s.obj.items); i++ {
			if f.r.StepAt(&at, 1); !s.obj.items[i].isVoid() {
				s.num = float64(i + 1)
				key.set(f, s.obj.table.keys[i].hold())
				return true
			}
		}
		return false
	}
	count := func(v value) value {
		n := v.count()
		v.release()
		return number(float64(n))
	}
	length := func(f *frame) value { return f.locals[state] }
	if isStored(n.Over) {
		length = func(f *frame) value { return count(over(f)) }
	}
	before := func(f *frame, p, end value) bool {
		f.r.At = &key.at
		return f.r.order(p, end, 0) == below
	}
	skip := c.emit(instruction{op: opUnless, test: func(f *frame) bool {
		switch v := over(f); v.typ() {
		case mapType:
			f.locals[state] = v
			return nextKey(f)
		case arrayType:
			f.locals[state] = count(v)
			key.set(f, number(0))
			return before(f, key.target.value(f), f.locals[state])
		case numberType, lambdaType:
			f.r.FailAt(at, "%s", notIterable(describe(v)))
		}
		return false
	}})
	outer := c.inForIn
	c.inForIn = true
	c.loop(n, "for", n.Body, func() testFn {
		c.nodes += 2 * head
		return func(f *frame) bool {
			if !f.locals[state].isNumber() {
				return nextKey(f)
			}
			if i := key.local; i >= 0 && f.locals[i].isNumber() {
				p := f.locals[i].num + 1
				f.locals[i].num = p
				return p < length(f).num
			}
			key.step(f)
			p := key.target.value(f)
			return before(f, p, length(f))
		}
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
	if c.land(breaks...); labels.otherwise == 0 {
		labels.otherwise = len(c.code)
	}
}

func (c *compiler) label(n *label) {
	if c.labels == nil {
		c.do(failure(n.At, strayLabel))
		return
	}
	target := len(c.code)
	if c.inForIn { // a jump to this label fails, but code that falls through to it skips the failure
		past := c.emit(instruction{op: opJump})
		target = len(c.code)
		c.do(failure(n.At, jumpIntoForIn))
		c.land(past)
	}
	if c.nodes += 2; n.X != nil {
		c.labels.cases, c.labels.targets = append(c.labels.cases, c.eval(n.X)), append(c.labels.targets, target)
	} else if c.labels.otherwise == 0 {
		c.labels.otherwise = target
	}
}
