package check

import (
	"strconv"

	"github.com/sscript-lang/sscript/internal/simple/fault"
	"github.com/sscript-lang/sscript/internal/simple/infer"
	"github.com/sscript-lang/sscript/internal/simple/lexicon"
	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

// flowFaults reports the faults that package infer has found.
func (p *program) flowFaults() {
	rules := map[infer.Kind]source.Rule{
		infer.WrongType: ruleType, infer.WrongCall: ruleCall, infer.NoField: ruleField, infer.BadIndex: ruleIndex,
		infer.DivisionByZero: ruleDivZero, infer.MaybeMissing: ruleMaybeMissing, infer.Fuzzy: ruleFuzz,
		infer.Aliased: ruleAlias, infer.JoinedVectors: ruleVectorJoin,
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
		d.Via = f.Via
		if f.Doubtful {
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

// suggestField ends a message with the field that is spelt most like name, or else with all the fields if they are few.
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
