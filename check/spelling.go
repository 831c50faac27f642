package check

import (
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

// mostComparisons bounds the search for near spellings, which would
// be quadratic in a template with thousands of misspelt names.
const mostComparisons = 1 << 20

// mayCompare counts n comparisons of names, and reports whether the check is still within [mostComparisons].
func (c *checker) mayCompare(n int) bool {
	c.comparisons -= n
	return c.comparisons >= 0
}

// nearest is [wording.Nearest] within [mostComparisons].
func (c *checker) nearest(name string, candidates []string) []string {
	if !c.mayCompare(len(candidates)) {
		return nil
	}
	return wording.Nearest(name, candidates)
}

// suggest ends a message with the first of the nearest spellings, if any. If there is only one, it is also the fix.
func (c *checker) suggest(d *source.Diagnostic, near []string) {
	if len(near) > 0 {
		d.Message += "; did you mean " + wording.Shorten(near[0]) + "?"
	}
	if len(near) == 1 {
		d.Fix = c.File.Replace(d.Span, near[0])
	}
}

// isNearAny reports whether a name that may be missing is one letter away from one of the known ones.
func (c *checker) isNearAny(name string, known func() []string) bool {
	return c.comparisons > 0 && slices.ContainsFunc(c.nearest(name, known()), func(other string) bool {
		return wording.Distance(name, other, 1) <= 1 && !isSeries(name, other)
	})
}

// isSeries reports whether two names differ only in a number at their end, as line1 and line2 do.
func isSeries(a, b string) bool {
	const digits = "0123456789"
	return strings.TrimRight(a, digits) == strings.TrimRight(b, digits)
}
