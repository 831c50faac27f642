package generate

import (
	"cmp"
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/source"
)

// A Probe is text to put around a span of a template, by which a test sees what a run does there.
type Probe struct {
	Span          source.Span
	Before, After string
}

// WithProbes returns src with the probes in place. Their spans must nest, and must not be empty.
func WithProbes(src string, probes []Probe) string {
	type insertion struct {
		at    source.Pos
		order int // among those at one place: first what closes, inner to outer, then what opens
		text  string
	}
	probes = slices.Clone(probes)
	slices.SortStableFunc(probes, func(p, q Probe) int {
		return cmp.Or(cmp.Compare(p.Span.Start, q.Span.Start), cmp.Compare(q.Span.End, p.Span.End))
	})
	var insertions []insertion
	for i, p := range probes {
		insertions = append(insertions, insertion{p.Span.Start, i + 1, p.Before}, insertion{p.Span.End, -i, p.After})
	}
	slices.SortFunc(insertions, func(a, b insertion) int { return cmp.Or(cmp.Compare(a.at, b.at), cmp.Compare(a.order, b.order)) })
	var b strings.Builder
	var done source.Pos
	for _, in := range insertions {
		b.WriteString(src[done:in.at] + in.text)
		done = in.at
	}
	return b.String() + src[done:]
}
