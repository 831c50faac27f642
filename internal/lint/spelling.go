package lint

import (
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

// mostSearched bounds the search for advice in one file. Without it, a source
// with thousands of names and thousands of typos would take quadratic time.
const mostSearched = 1_000_000

// MaySearch charges n names or nodes to the search for advice, and reports whether it may go on.
func (f *Findings) MaySearch(n int) bool {
	f.searched += n
	return f.searched <= mostSearched
}

// Nearest is [wording.Nearest] over several lists. It finds nothing once the search has used up its budget.
func (f *Findings) Nearest(name string, lists ...[]string) []string {
	for _, names := range lists {
		if !f.MaySearch(len(names) * (1 + len(name)/16)) {
			return nil
		}
	}
	return wording.Nearest(name, slices.Concat(lists...))
}

// Suggest adds "did you mean" and a fix to a finding whose span has a misspelt name.
// It returns the nearest of the names in the lists, or "" if none is near.
func (f *Findings) Suggest(d *source.Diagnostic, name string, lists ...[]string) string {
	near := f.Nearest(name, lists...)
	if len(near) == 0 {
		return ""
	}
	d.Message += wording.Hint(name, near)
	f.Respell(d, name, near)
	return near[0]
}

// Respell gives a finding the fix that writes the nearest of some names, if that can stand in the source.
func (f *Findings) Respell(d *source.Diagnostic, name string, names []string) {
	near, offset := wording.Nearest(name, names), strings.LastIndex(f.File.Slice(d.Span), name)
	if len(near) > 0 && offset >= 0 && engine.IsName(near[0]) && !slices.Contains(f.Keywords, near[0]) {
		start := d.Span.Start + source.Pos(offset)
		d.Fix = f.File.Replace(source.Span{Start: start, End: start + source.Pos(len(name))}, near[0])
	}
}
