package schema

import (
	"slices"

	"github.com/sscript-lang/sscript/internal/host"
)

// WriteOnly returns the values that the schema marks writeOnly, among those that [Schema.Check] validates.
func (s *Schema) WriteOnly(variables, own *host.Record) []any {
	if s == nil || !s.hasWriteOnly {
		return nil
	}
	return mapped(s.findWriteOnly(s.nodes[:1], new(any(s.subject(variables, own)))), func(at *any) any { return *at })
}

// findWriteOnly returns the address of each outermost value that one of the nodes marks, in or at the given one.
// Every branch counts, whether it fits or not, since wrong data is as secret as right data.
func (s *Schema) findWriteOnly(nodes []*node, value *any) (found []*any) {
	if !s.hasWriteOnly || len(nodes) == 0 {
		return nil
	}
	nodes = reach(nodes, (*node).inPlace)
	if slices.ContainsFunc(nodes, func(n *node) bool { return n.isWriteOnly }) {
		return []*any{value}
	}
	parts := partsOf(*value)
	record, isRecord := (*value).(*host.Record)
	for i := range parts {
		var inner, rest []*node
		for _, n := range nodes {
			if isRecord {
				inner, rest = append(inner, n.field(record.Header, i)...), append(rest, n.unevaluatedProperties)
			} else {
				inner, rest = append(inner, conjunction{n}.item(i)...), append(rest, n.unevaluatedItems)
				inner = append(inner, n.contains)
			}
		}
		inner = present(inner...)
		if len(inner) == 0 {
			inner = present(rest...)
		}
		found = append(found, s.findWriteOnly(inner, &parts[i])...)
	}
	return found
}

// field returns the nodes that n may apply to the field at i. One may be nil.
func (n *node) field(header *host.Header, i int) (nodes []*node) {
	for _, p := range n.properties {
		if header.Find(p.name) == i {
			nodes = append(nodes, p.node)
		}
	}
	for _, p := range n.patternProperties {
		if matches, err := p.pattern.match(header.Names()[i]); matches || err != nil {
			nodes = append(nodes, p.node)
		}
	}
	if nodes == nil {
		return []*node{n.additionalProperties}
	}
	return nodes
}
