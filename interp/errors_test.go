package interp_test

import (
	"math"
	"testing"

	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/testkit/golden"
	"github.com/sscript-lang/sscript/interp"
)

func TestMessages(t *testing.T) {
	columns := host.NewTableHeader([]string{"Zip", "Price (€)", "A B", "a_b"})
	columns.Explain(0, `the column Zip is text because of "01234" in line 2`, false)
	data := map[string]any{
		"name": "Ada", "n": 3, "items": []int{1, 2}, "odd": []float64{1, math.NaN()}, "evil": "javascript:go('x')",
		"user": map[string]any{"name": "Ada", "note": nil, "tags": []string{"x"}, "callback": func() {}},
		"row":  &host.Record{Header: columns, Values: []any{"12345", 1.5, 1, 2}},
	}
	golden.Messages(t, "testdata/errors", func(name, src string) error {
		p, err := interp.Compile(name, src,
			interp.WithFunc("twice", func(n int) int { return 2 * n }),
			interp.WithLimits(interp.Limits{Steps: 100_000, Memory: 1 << 20, Output: 64 << 10}))
		if err == nil {
			_, err = p.Render(t.Context(), data)
		}
		return err
	})
}
