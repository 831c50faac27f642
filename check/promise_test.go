package check_test

import (
	"context"
	"flag"
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/check"
	"github.com/sscript-lang/sscript/grammar"
	"github.com/sscript-lang/sscript/internal/testkit/conformance"
	"github.com/sscript-lang/sscript/internal/testkit/generate"
	"github.com/sscript-lang/sscript/internal/testkit/proptest"
	"github.com/sscript-lang/sscript/interp"
	"github.com/sscript-lang/sscript/source"
)

func errorsOf(findings []source.Diagnostic) []source.Diagnostic {
	return slices.DeleteFunc(findings, func(d source.Diagnostic) bool { return d.Severity != source.Error })
}

// placeOf returns the expression that a run has to start on to reach a finding.
func placeOf(tree *ast.Template, at source.Span) (place source.Span) {
	targets := map[ast.Node]bool{}
	ast.Inspect(tree, func(n ast.Node) bool {
		if n == nil || n.Span().Start > at.Start || n.Span().End < at.End {
			return false
		}
		if _, ok := n.(ast.Expr); ok && !targets[n] {
			place = n.Span()
		}
		switch n := n.(type) {
		case *ast.AssignExpr:
			targets[n.Name] = true
		case *ast.Field:
			targets[n.Name] = true
		case *ast.Call:
			targets[n.Name] = true
		case *ast.ChainExpr: // a relation is reached with its right operand
			if i := slices.IndexFunc(n.Rest, func(o ast.Operation) bool { return o.OpAt == at }); i >= 0 {
				place = n.Rest[i].Y.Span()
			}
		}
		return true
	})
	return place
}

// keepsPromise runs a template with a probe at each error, and reports whether one was reached.
func keepsPromise(t require.TestingT, c generate.Case, seed uint64) (reached bool) {
	tree, err := grammar.Parse("", c.Source)
	require.NoError(t, err)
	var probes []generate.Probe
	errs := errorsOf(slices.Concat(check.Source("", []byte(c.Source)), check.Source("", []byte(c.Source), check.WithSample(c.Data))))
	for _, d := range errs {
		probes = append(probes, generate.Probe{Span: placeOf(tree, d.Span), Before: "((0).reach(); ", After: ")"})
	}
	if probes == nil {
		return false
	}
	program, err := interp.Compile("", generate.WithProbes(c.Source, probes), interp.WithFunc("reach", func(int) int {
		reached = true
		return 0
	}))
	require.NoError(t, err)
	_, err = program.Render(context.Background(), c.Data, interp.Seed(seed))
	require.False(t, reached && err == nil, "the run got past one of %v in %s", errs, c.Source)
	return reached
}

func TestNoRunGetsPastAnError(t *testing.T) {
	reached := 0
	proptest.CheckN(t, 150, func(t *rapid.T) {
		seed := rapid.Uint64().Draw(t, "seed")
		write := rapid.SampledFrom([]func(uint64) generate.Case{generate.Reckless, generate.OneFault, generate.Tangled, generate.Tangled}).Draw(t, "generator")
		if keepsPromise(t, write(seed), seed) {
			reached++
		}
	})
	assert.Greater(t, reached, 10, "too few errors were reached for the test to show anything")
}

var planted = flag.Int("planted", 40, "how many failing templates TestShareFound measures")

// A tally counts the faults that were planted, and how they were reported.
type tally struct{ all, errors, warnings int }

func (n *tally) add(findings []source.Diagnostic) {
	switch n.all++; {
	case slices.ContainsFunc(findings, func(d source.Diagnostic) bool { return d.Severity == source.Error }):
		n.errors++
	case slices.ContainsFunc(findings, func(d source.Diagnostic) bool { return d.Rule == "type" || d.Rule == "field" }):
		n.warnings++
	}
}

func (n tally) share(part int) float64 { return 100 * float64(part) / float64(n.all) }

func (n tally) String() string {
	return fmt.Sprintf("of %d, %.1f%% found and %.1f%% as an error", n.all, n.share(n.errors+n.warnings), n.share(n.errors))
}

// TestShareFound measures the figures in the manual.
func TestShareFound(t *testing.T) {
	var all, fixedType, without tally
	for seed := uint64(0); all.all < *planted; seed++ {
		faulty := generate.OneFault(seed)
		program, err := interp.Compile("", faulty.Source)
		require.NoError(t, err)
		if _, err := program.Render(t.Context(), faulty.Data, interp.Seed(seed)); err == nil {
			continue // the fault is on a path that is not run, or the value happens to do
		}
		findings := check.Source("", []byte(faulty.Source), check.WithSample(faulty.Data))
		if all.add(findings); !faulty.Varies {
			fixedType.add(findings)
		}
		sound := generate.WellTyped(seed)
		without.add(check.Source("", []byte(sound.Source), check.WithSample(sound.Data)))
		require.Zero(t, without.errors+without.warnings, sound.Source)
	}
	t.Logf("all faults: %v\nfaults of a fixed type: %v\nthe same templates without their faults: %v", all, fixedType, without)
	assert.Greater(t, fixedType.share(fixedType.errors+fixedType.warnings), 90.0)
}

func TestConformanceCases(t *testing.T) {
	for _, c := range conformance.Load(t, "simple-script") {
		if c.Error == "syntax" {
			assert.NotEmpty(t, errorsOf(check.Source(c.File, []byte(c.Source))), c.Source)
		}
		if c.Error == "" {
			assert.Empty(t, errorsOf(check.Source(c.File, []byte(c.Source))), c.Source)
		}
		if c.Error == "" && len(c.Data) > 0 {
			assert.Empty(t, errorsOf(check.Source(c.File, []byte(c.Source), check.WithSample(c.Variables(t)))), c.Source)
		}
	}
}
