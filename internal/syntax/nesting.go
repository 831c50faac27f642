package syntax

// A Nesting follows, token by token, how deeply a parser would recurse: into
// brackets and blocks, and into operators that wait for their right side, such
// as prefix operators and those that group to the right. Levels of precedence
// count from 1, the loosest.
type Nesting struct {
	open []int // the level of each waiting operator; 0 for a bracket or block
}

// Depth returns how many constructs are open.
func (n *Nesting) Depth() int { return len(n.open) }

// Open notes the start of a bracket or block.
func (n *Nesting) Open() { n.open = append(n.open, 0) }

// Close notes the end of the innermost bracket or block, if there is one.
func (n *Nesting) Close() {
	n.Separate()
	if len(n.open) > 0 {
		n.open = n.open[:len(n.open)-1]
	}
}

// Wait notes an operator that stays open until its right side ends, such as a prefix operator.
func (n *Nesting) Wait(level int) { n.open = append(n.open, level) }

// Binary notes an infix operator, which ends every waiting one that binds tighter.
func (n *Nesting) Binary(level int) {
	for len(n.open) > 0 && n.open[len(n.open)-1] > level {
		n.open = n.open[:len(n.open)-1]
	}
}

// Separate notes the end of a whole expression, as at a comma.
func (n *Nesting) Separate() { n.Binary(0) }
