package schema

import (
	"fmt"
	"slices"
	"strconv"
	"sync"

	"github.com/google/jsonschema-go/jsonschema"

	"github.com/sscript-lang/sscript/cmd/internal/files"
	"github.com/sscript-lang/sscript/internal/host"
)

// A Validator tells whether data fits a schema. It is safe for concurrent use.
type Validator struct {
	*Schema                                      // with the nodes as the library has them
	whole   *jsonschema.Resolved                 // the root
	parts   func() (*jsonschema.Resolved, error) // has each node as the property that its id names
}

// Validator returns the schema's validator.
func (s *Schema) Validator() (*Validator, error) {
	if s.isTooInvolved() {
		return nil, &files.Error{File: s.path, Message: fmt.Sprintf("the schema applies over %d subschemas to one value, which is too many to validate", mostApplied)}
	}
	v := &Validator{Schema: &Schema{Type: s.Type, path: s.path, nodes: s.lenientNodes()}}
	defs, links := map[string]*jsonschema.Schema{}, map[string]*jsonschema.Schema{}
	for _, n := range v.nodes {
		defs[strconv.Itoa(n.id)], links[strconv.Itoa(n.id)] = &n.Schema, n.link()
	}
	v.parts = sync.OnceValues(func() (*jsonschema.Resolved, error) {
		return (&jsonschema.Schema{Defs: defs, Properties: links}).Resolve(nil)
	})
	root := s.nodes[0].link()
	root.Defs = defs
	var err error
	v.whole, err = root.Resolve(nil)
	if err != nil {
		return nil, &files.Error{File: s.path, Message: err.Error()}
	}
	return v, nil
}

const mostApplied = 100_000

// isTooInvolved reports whether subschemas are used so often by one another that one value would take too long.
func (s *Schema) isTooInvolved() bool {
	counts := make([]int, len(s.nodes))
	var count func(n *node) int
	count = func(n *node) int {
		if counts[n.id] == 0 {
			counts[n.id] = 1
			for _, next := range s.inPlace(n) {
				counts[n.id] = min(counts[n.id]+count(next), mostApplied+1)
			}
		}
		return counts[n.id]
	}
	return slices.ContainsFunc(s.nodes, func(n *node) bool { return count(n) > mostApplied })
}

// lenientNodes returns copies of the nodes that refuse no valid data. A partial node takes too much,
// so a keyword that refuses what such a node takes, as "not" does, must go too.
func (s *Schema) lenientNodes() []*node {
	isPartial := make([]bool, len(s.nodes))
	var mark func(n *node)
	mark = func(n *node) {
		if !isPartial[n.id] {
			isPartial[n.id] = true
			for _, user := range n.users {
				mark(user)
			}
		}
	}
	for _, n := range s.nodes {
		if n.isPartial {
			mark(n)
		}
	}
	partial := func(link *jsonschema.Schema) bool { return link != nil && link.Ref != "" && isPartial[s.at(link).id] }
	nodes := make([]*node, len(s.nodes))
	for i, original := range s.nodes {
		n := new(*original)
		nodes[i] = n
		if partial(n.Not) {
			n.Not = nil
		}
		if partial(n.If) {
			n.If, n.Then, n.Else = nil, nil, nil
		}
		if partial(n.Contains) {
			n.MaxContains = nil
		}
		if slices.ContainsFunc(n.OneOf, partial) {
			either := &node{Schema: jsonschema.Schema{AnyOf: n.OneOf}, id: len(nodes)}
			nodes, n.AllOf, n.OneOf = append(nodes, either), append(slices.Clip(n.AllOf), either.link()), nil
		}
		if n.isPartial || slices.ContainsFunc(s.inPlace(original), func(next *node) bool { return isPartial[next.id] }) {
			n.UnevaluatedProperties, n.UnevaluatedItems = nil, nil
		}
	}
	return nodes
}

// Check returns the first thing that is wrong with the variables of a run, or nil. What it validates is the fields
// of own, which is all of them or one row, and those other variables that the schema lists.
func (v *Validator) Check(variables, own *host.Record) *Mismatch {
	data := plainFields(variables, own, v.Type)
	if v.whole.Validate(data) == nil {
		return nil
	}
	return v.explain(v.nodes[0], data, nil)
}

// validate returns the library's verdict on a value for one node.
func (v *Validator) validate(n *node, value any) error {
	parts, err := v.parts()
	if err != nil {
		return err
	}
	return parts.Validate(map[string]any{strconv.Itoa(n.id): value})
}
