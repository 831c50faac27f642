package resolve

import (
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/source"
)

// refuseCircles reports each set of files that include themselves, also by way of a function.
// Functions that only call each other are no such circle, and nor is a computed path, by which a block may hold others.
func (n *Names) refuseCircles() {
	group := n.groups()
	reported := map[int]bool{}
	for _, s := range n.Scopes {
		for _, c := range s.Calls {
			if id := group[s]; c.isFixedInclude() && group[c.To] == id && !reported[id] {
				reported[id] = true
				n.report(s, c.Span, "this file includes itself: %s", wayRound(c, group)).Rule = RuleFile
			}
		}
	}
}

func (c *Call) isFixedInclude() bool { return c.To.Def == nil && !c.isComputed }

// leadsTo returns the scopes that s calls or includes. A file counts as including what its own functions do.
func (s *Scope) leadsTo() (next []*Scope) {
	for _, c := range s.Calls {
		if !c.isComputed {
			next = append(next, c.To)
		}
	}
	if s.Def == nil {
		for _, f := range s.file.defined {
			for _, c := range f.Calls {
				if c.isFixedInclude() {
					next = append(next, f)
					break
				}
			}
		}
	}
	return next
}

// groups numbers the scopes, so that two have the same number if each leads to the other. This is Tarjan's algorithm.
func (n *Names) groups() map[*Scope]int {
	group, order := map[*Scope]int{}, map[*Scope]int{}
	var open []*Scope
	var visit func(*Scope) (earliest int)
	visit = func(s *Scope) int {
		if order[s] == 0 {
			at, earliest := len(open), len(order)+1
			order[s], open = earliest, append(open, s)
			for _, next := range s.leadsTo() {
				earliest = min(earliest, visit(next))
			}
			if earliest < order[s] {
				return earliest
			}
			for _, member := range open[at:] {
				group[member] = earliest
			}
			open = open[:at]
		}
		if group[s] != 0 {
			return len(n.Scopes) + 1 // a finished group leads back to nothing that is open
		}
		return order[s]
	}
	for _, s := range n.Scopes {
		visit(s)
	}
	return group
}

// wayRound lists the shortest way from an include back to the scope that it stands in.
func wayRound(c *Call, group map[*Scope]int) string {
	cameFrom := map[*Scope]*Scope{c.To: c.From}
	for queue := []*Scope{c.To}; cameFrom[c.From] == nil; queue = queue[1:] {
		for _, next := range queue[0].leadsTo() {
			if cameFrom[next] == nil && group[next] == group[c.From] {
				cameFrom[next], queue = queue[0], append(queue, next)
			}
		}
	}
	way := []string{c.From.String()}
	for s := cameFrom[c.From]; s != c.From; s = cameFrom[s] {
		way = append(way, s.String())
	}
	way = append(way, c.From.String())
	slices.Reverse(way)
	return strings.Join(way, " → ")
}

// String names the scope for a message.
func (s *Scope) String() string {
	if s.Def == nil {
		return s.File.Name()
	}
	return "@" + s.Def.Name.Name + " of " + s.File.Name()
}

// Caller returns the call as one step of the way to a fault.
func (c *Call) Caller() *source.Caller {
	what := "called"
	if c.To.Def == nil {
		what = "included"
	}
	return &source.Caller{File: c.From.File.File, Span: c.Span, What: what}
}
