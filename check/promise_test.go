package check_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"slices"
	"strings"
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

func skipIfShort(t *testing.T) {
	if testing.Short() {
		t.Skip("it needs hundreds of templates")
	}
}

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
		case *ast.CallExpr:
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

// A step is where a call starts.
type step struct {
	file string
	at   source.Pos
}

// wayOf returns the calls that lead to a fault. Those that stand behind a probe in the given file are placed as without it.
func wayOf(d *source.Diagnostic, file string, probe generate.Probe) (way []step) {
	for c := d.Via; c != nil && c.What != "imported"; c = c.Next {
		at := c.Span.Start
		if c.File.Name() == file && at > probe.Span.Start {
			if at -= source.Pos(len(probe.Before)); at >= probe.Span.End {
				at -= source.Pos(len(probe.After))
			}
		}
		way = append(way, step{c.File.Name(), at})
	}
	return way
}

// isSpacedName reports whether a span lies in a hole such as {Order count}.
func isSpacedName(tree *ast.Template, at source.Span) (found bool) {
	ast.Inspect(tree, func(n ast.Node) bool {
		h, ok := n.(*ast.Hole)
		found = found || ok && h.Name != nil && h.At.Start <= at.Start && at.End <= h.At.End
		return !found
	})
	return found
}

// keepsPromise runs a template with a probe at each error in turn, and reports whether one was reached.
func keepsPromise(t require.TestingT, c generate.Case, errs []source.Diagnostic, seed uint64) (reached bool) {
	for _, d := range errs {
		tree, err := grammar.Parse("", d.File.Text())
		require.NoError(t, err)
		if isSpacedName(tree, d.Span) { // it cannot stand in parentheses
			continue
		}
		probe := generate.Probe{Span: placeOf(tree, d.Span), Before: "(@reach(); ", After: ")"}
		files := c.FS()
		files[d.File.Name()].Data = []byte(generate.WithProbes(d.File.Text(), []generate.Probe{probe}))
		visits, stopAt := 0, 0
		program, err := interp.CompileFS(files, c.Name, interp.WithFunc("reach", func() (int, error) {
			if visits++; visits == stopAt {
				return 0, errors.New("stop")
			}
			return 0, nil
		}))
		if err != nil && strings.Contains(d.File.Slice(probe.Span), " do") { // a call with a block cannot stand in parentheses
			continue
		}
		require.NoError(t, err)
		_, err = program.Render(context.Background(), c.Data, interp.Seed(seed))
		if reached = reached || visits > 0; err != nil {
			continue
		}
		// The run got past the place, which it may do only by another way. Stopping it there shows the way.
		promised := wayOf(&d, "", probe)
		for stopAt = min(visits, 20); stopAt > 0; stopAt-- {
			visits = 0
			_, err = program.Render(context.Background(), c.Data, interp.Seed(seed))
			taken := wayOf(source.Diagnostics(err)[0], d.File.Name(), probe)
			require.False(t, promised == nil || slices.Equal(promised, taken), "the run got past %v in %s %v", &d, c.Source, c.Files)
		}
	}
	return reached
}

func TestNoRunGetsPastAnError(t *testing.T) {
	tried, reached := 0, 0
	proptest.CheckN(t, 150, func(t *rapid.T) {
		tried++
		seed := rapid.Uint64().Draw(t, "seed")
		write := rapid.SampledFrom([]func(uint64) generate.Case{
			generate.Reckless, generate.OneFault, generate.Tangled, generate.Tangled, generate.Parts.Reckless, generate.Parts.OneFault,
		}).Draw(t, "generator")
		c := write(seed)
		errs := errorsOf(slices.Concat(check.FS(c.FS(), c.Name), check.FS(c.FS(), c.Name, check.WithSample(c.Data))))
		if keepsPromise(t, c, errs, seed) {
			reached++
		}
	})
	if !testing.Short() { // a handful of cases may well have none
		assert.Greater(t, reached, tried/15, "too few errors were reached for the test to show anything")
	}
}

var planted = flag.Int("planted", 80, "how many failing templates TestShareFound measures")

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
	skipIfShort(t)
	t.Run("one file", func(t *testing.T) { measureShare(t, generate.Plain) })
	t.Run("in parts", func(t *testing.T) { measureShare(t, generate.Parts) })
}

func measureShare(t *testing.T, language generate.Language) {
	var all, fixedType, without tally
	for seed := uint64(0); all.all < *planted; seed++ {
		faulty := language.OneFault(seed)
		program, err := interp.CompileFS(faulty.FS(), faulty.Name)
		require.NoError(t, err)
		if _, err := program.Render(t.Context(), faulty.Data, interp.Seed(seed)); err == nil {
			continue // the fault is on a path that is not run, or the value happens to do
		}
		sound := language.WellTyped(seed)
		// A branch for types that the data never has may be wrong in itself, and is found where arguments or data are unknown.
		anyway := check.FS(sound.FS(), sound.Name)
		news := func(c generate.Case) []source.Diagnostic {
			return slices.DeleteFunc(check.FS(c.FS(), c.Name, check.WithSample(c.Data)), func(d source.Diagnostic) bool {
				return language == generate.Parts && slices.ContainsFunc(anyway, func(old source.Diagnostic) bool { return old.Message == d.Message })
			})
		}
		findings := news(faulty)
		if all.add(findings); !faulty.Varies {
			fixedType.add(findings)
		}
		without.add(news(sound))
		require.Zero(t, without.errors+without.warnings, "seed %d", seed)
	}
	t.Logf("all faults: %v\nfaults of a fixed type: %v\nthe same templates without their faults: %v", all, fixedType, without)
	assert.Greater(t, fixedType.share(fixedType.errors+fixedType.warnings), 90.0)
}

func TestConformanceCases(t *testing.T) {
	for _, c := range conformance.SimpleScript(t) {
		errs := func(opts ...check.Option) []source.Diagnostic {
			return errorsOf(check.Source(c.File, []byte(c.Source), append(opts, check.WithFiles(c.FS(), c.File))...))
		}
		if c.Error == "syntax" {
			assert.NotEmpty(t, errs(), c.Source)
		}
		if c.Error == "" {
			assert.Empty(t, errs(), c.Source)
		}
		if c.Error == "" && len(c.Data) > 0 {
			assert.Empty(t, errs(check.WithSample(c.Variables(t))), c.Source)
		}
	}
}
