package infer_test

import (
	"context"
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/lint"
	"github.com/sscript-lang/sscript/internal/simple/contract"
	"github.com/sscript-lang/sscript/internal/simple/infer"
	"github.com/sscript-lang/sscript/internal/simple/load"
	"github.com/sscript-lang/sscript/internal/simple/node"
	"github.com/sscript-lang/sscript/internal/simple/resolve"
	"github.com/sscript-lang/sscript/internal/testkit/generate"
	"github.com/sscript-lang/sscript/internal/testkit/proptest"
	"github.com/sscript-lang/sscript/interp"
	"github.com/sscript-lang/sscript/source"
)

// TestTypesCoverEveryRun checks what the promise about errors rests on:
// each value that a variable or a suffix gives in a run is one that was foreseen.
func TestTypesCoverEveryRun(t *testing.T) {
	t.Run("reckless", func(t *testing.T) { coverRuns(t, 20, generate.Reckless, generate.Plain.Type()) })
	t.Run("tangled", func(t *testing.T) { coverRuns(t, 150, generate.Tangled, generate.TangledType()) })
	t.Run("parts", func(t *testing.T) { coverRuns(t, 20, generate.Parts.Reckless, generate.Parts.Type()) })
}

// A call with @ is a link of its first argument's chain, so the probe leaves a lenient read lenient.
const probe = `{@def probe(z, i) do z.type().saw(i, if z.type() = "vector" then #z elseif z.type() = "record" then 0 else z end); z end}`

func coverRuns(t *testing.T, cases int, write func(seed uint64) generate.Case, dataType *contract.Type) {
	values, tried := 0, 0
	proptest.CheckN(t, cases, func(t *rapid.T) {
		seed := rapid.Uint64().Draw(t, "seed")
		c := write(seed)
		tried++
		files := c.FS()
		loader := load.New(files, source.Limits{})
		main := loader.Open(c.Name)
		require.Empty(t, loader.Faults)
		tree, names := main.Tree, resolve.Files(loader.Files, resolve.Options{})
		results := []*infer.Result{
			infer.Analyze(names.Top(main), names, infer.Options{Editor: true}),
			infer.Analyze(names.Top(main), names, infer.Options{Editor: true, Host: infer.Host{Sample: lint.SampleOf(source.CheckConfig{Samples: []any{c.Data}})}}),
		}
		if seed%2 == 0 {
			c.Data = generate.DataOf(dataType, seed, 3)[2]
			results[1] = infer.Analyze(names.Top(main), names, infer.Options{Editor: true, Host: infer.HostOf(source.CheckConfig{Schema: dataType})})
		}
		var nodes []ast.Node
		var probes []generate.Probe
		ast.Inspect(tree, func(n ast.Node) bool {
			if h, ok := n.(*ast.Hole); ok && h.Name != nil {
				return false // a name with blanks cannot be an argument
			}
			name, _ := n.(*ast.Ident)
			_, isRead := results[0].Reads[name]
			if _, isPostfix := n.(*ast.PostfixExpr); isRead || isPostfix {
				probes = append(probes, generate.Probe{Span: n.Span(), Before: "@probe(", After: fmt.Sprintf(", %d)", len(nodes))})
				nodes = append(nodes, n)
			}
			return !node.Is[*ast.DefExpr](n) // what an editor shows in there is only a guide
		})
		files[c.Name].Data = []byte(generate.WithProbes(c.Source, probes) + probe)
		var wrong []string
		program, err := interp.CompileFS(files, c.Name, interp.WithFunc("saw", func(kind string, i int, measure interp.Value) int {
			values++
			for _, r := range results {
				if why := r.TypeOf(nodes[i]).Excludes(kind, measure.Interface()); why != "" {
					wrong = append(wrong, fmt.Sprintf("%s at %d: %s", tree.File.Slice(nodes[i].Span()), nodes[i].Span().Start, why))
				}
			}
			return 0
		}))
		require.NoError(t, err)
		_, _ = program.Render(context.Background(), c.Data, interp.Seed(seed)) // it may well fail
		require.Empty(t, wrong, c.Source)
	})
	require.Greater(t, values, 10*tried)
}
