package check

import (
	"slices"
	"strconv"
	"strings"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/fault"
	"github.com/sscript-lang/sscript/internal/simple/infer"
	"github.com/sscript-lang/sscript/internal/simple/lexicon"
	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

// faults reports what following the flow has found.
func (p *program) faults() {
	rules := map[infer.Kind]Rule{
		infer.WrongType: ruleType, infer.WrongCall: ruleCall, infer.NoField: ruleField, infer.BadIndex: ruleIndex,
		infer.DivisionByZero: ruleDivZero, infer.MaybeMissing: ruleMaybeMissing, infer.Fuzzy: ruleFuzz, infer.Aliased: ruleAlias, infer.JoinedVectors: ruleVectorJoin,
	}
	type absence struct {
		in      *checker
		at      source.Span
		via     *source.Caller
		subject string
	}
	said := map[absence]bool{} // one test guards against both missing and null, so one warning is enough
	for _, f := range p.flow.Findings {
		c := p.byFile[f.File.File]
		if f.IfSlip && !c.isNearAny(f.Name, f.Candidates) {
			continue
		}
		if this := (absence{c, f.Span, f.Via, f.Absent}); f.Absent != "" {
			if said[this] {
				continue
			}
			said[this] = true
		}
		c.failing[f.Span.Start] = true
		d := c.Add(rules[f.Kind], f.Span, "%s", f.Message)
		if d.Via = f.Via; f.Doubtful {
			d.Severity = source.Warning
		}
		if f.Candidates != nil && c.comparisons > 0 {
			have := "it has"
			if f.Kind == infer.WrongType { // the strings of an enum
				have = "it is one of"
			}
			c.suggestField(d, f.Name, f.Candidates(), have)
		}
	}
}

func (c *checker) suggestField(d *source.Diagnostic, name string, fields []string, have string) {
	written := c.File.Slice(d.Span)
	shown := func(field string) string {
		if written == name && lexicon.IsWord(infer.AsName(field)) {
			return infer.AsName(field)
		}
		return wording.Quote(field)
	}
	switch near := c.nearest(name, fields); {
	case len(near) > 0:
		d.Message += "; did you mean " + shown(near[0]) + "?"
		quoted := written == strconv.Quote(name) && shown(near[0]) == `"`+near[0]+`"`
		if len(near) == 1 && (quoted || written == name && lexicon.IsWord(near[0])) {
			d.Fix = c.File.Replace(d.Span, shown(near[0]))
		}
	default:
		d.Message += fault.ListAdvice(have, fields)
	}
}

// isNearAny reports whether a name that may be missing looks like a slip for one of the known ones.
func (c *checker) isNearAny(name string, known func() []string) bool {
	return c.comparisons > 0 && slices.ContainsFunc(c.nearest(name, known()), func(other string) bool { return isOneSlip(name, other) })
}

// isOneSlip reports whether two names differ by one slip, and are not a series such as line1 and line2.
func isOneSlip(name, other string) bool {
	const digits = "0123456789"
	return wording.Distance(name, other, 1) <= 1 && strings.TrimRight(name, digits) != strings.TrimRight(other, digits)
}

// mostComparisons bounds the search for near spellings, which would
// be quadratic in a template with thousands of misspelt names.
const mostComparisons = 1 << 20

// nearest is wording.Nearest while the allowance lasts.
func (c *checker) nearest(name string, candidates []string) []string {
	if c.comparisons -= len(candidates); c.comparisons < 0 {
		return nil
	}
	return wording.Nearest(name, candidates)
}

// reservedWord finds the one use of a reserved word as a variable that parses.
func (c *checker) reservedWord(n *ast.UnaryExpr) {
	if infer.MisusesReservedWord(n) {
		c.Add(ruleReservedWord, n.OpAt, "%s", lexicon.ReservedWord(string(n.Op), false))
	}
}

// longNumber finds a whole number that is not written out with the digits that it was given.
func (c *checker) longNumber(n *ast.NumberLit) {
	const allExact = 1 << 53 // every whole number below this can be held
	if n.Value < allExact {
		return
	}
	whole, _, _ := strings.Cut(strings.TrimLeft(c.File.Slice(n.At), "0"), ".")
	if held := strconv.FormatFloat(n.Value, 'f', -1, 64); held != whole {
		c.Add(ruleLongNumber, n.At, "a number keeps only about 16 digits, so this becomes %s; to keep them all, put it in quotes", wording.Shorten(held))
	}
}
