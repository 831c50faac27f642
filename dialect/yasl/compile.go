package yasl

import (
	"maps"
	"slices"

	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/source"
)

// A tree is compiled to closures of these types. The kind of every expression is known from its form,
// so each is compiled for the kind that its place needs, and no value is ever boxed in an interface.
type (
	action       func(*run)
	textCode     func(*run) text
	morphCode    func(*run) morph
	sequenceCode func(*run) sequence
)

// A library is the functions that variables start with.
type library struct {
	defined map[string]*function
	hosts   map[string]*host.Func
	scopes  []*scope
}

func newLibrary(config *engine.Config) *library {
	return &library{defined: map[string]*function{}, hosts: config.Funcs}
}

func (l *library) function(name string) *function {
	if f := l.defined[name]; f != nil {
		return f
	}
	if f := l.hosts[name]; f != nil {
		return &function{name: name, host: f}
	}
	return builtins()[name]
}

// names returns the names of all the functions, sorted.
func (l *library) names() []string {
	names := slices.AppendSeq(slices.Collect(maps.Keys(l.defined)), maps.Keys(l.hosts))
	names = slices.AppendSeq(names, maps.Keys(builtins()))
	slices.Sort(names)
	return slices.Compact(names)
}

// fresh returns the value that a variable starts with: no rows, and the function of its name if there is one.
func (l *library) fresh(name string) morph { return morph{tag: &tag{newText(name), l.function(name)}} }

// define adds a function, also to the scopes that a session has compiled before.
func (l *library) define(f *function) {
	l.defined[f.name] = f
	for _, s := range l.scopes {
		if slot, ok := s.slots[f.name]; ok {
			s.fresh[slot] = l.fresh(f.name)
		}
	}
}

// A scope gives the variables of the top level or of a function their slots. Parameters come first.
type scope struct {
	library  *library
	slots    map[string]int
	mentions []ident // by slot, where each variable is first mentioned
	fresh    []morph // by slot, the value that each variable starts with
}

func (l *library) newScope() *scope {
	s := &scope{library: l, slots: map[string]int{}}
	l.scopes = append(l.scopes, s)
	return s
}

func (s *scope) slot(id ident) int {
	slot, ok := s.slots[id.Name]
	if !ok {
		slot = len(s.fresh)
		s.slots[id.Name] = slot
		s.mentions, s.fresh = append(s.mentions, id), append(s.fresh, s.library.fresh(id.Name))
	}
	return slot
}

// A compiler compiles the top level, or the body of one function.
type compiler struct {
	scope         *scope
	nodes         int // how many are compiled, apart from the bodies of loops, which are charged for each pass
	depth, height int // the nesting of the current node, and the deepest nesting so far
}

// nodesPerStep is how many nodes run in the time of one step.
const nodesPerStep = 6

// enter counts a node and goes one level deeper, until the caller leaves the node.
func (c *compiler) enter() (leave func()) {
	c.nodes++
	c.depth++
	c.height = max(c.height, c.depth)
	return func() { c.depth-- }
}

func (c *compiler) callSite(at source.Span) *callSite {
	return &callSite{at, (c.depth + 1) * stackPerNode}
}

// each returns the results of f for the nodes, in order.
func each[Node, Result any](nodes []Node, f func(Node) Result) []Result {
	results := make([]Result, len(nodes))
	for i, node := range nodes {
		results[i] = f(node)
	}
	return results
}

// compileFunctions defines all the functions of a program before it compiles any, so that their order does not matter.
func (l *library) compileFunctions(body []stmt, unit *engine.Unit) (defined []*function) {
	var definitions []*definition
	for _, s := range body {
		if d, ok := s.(*definition); ok {
			f := &function{name: d.Name.Name, params: len(d.Params), unit: unit, at: d.Name.At}
			l.define(f)
			definitions, defined = append(definitions, d), append(defined, f)
		}
	}
	for i, d := range definitions {
		c, f := &compiler{scope: l.newScope()}, defined[i]
		for _, p := range d.Params {
			c.scope.slot(p)
		}
		f.body = c.body(d.Body)
		f.scope, f.height, f.steps = c.scope, c.height, 1+(c.nodes+len(c.scope.fresh))/nodesPerStep
	}
	return defined
}
