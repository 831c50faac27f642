package interp_test

import (
	"testing"

	"github.com/sscript-lang/sscript/internal/testkit/conformance"
	"github.com/sscript-lang/sscript/interp"
)

func TestConformance(t *testing.T) {
	for _, c := range conformance.Load(t, "simple-script") {
		t.Run(c.Name, func(t *testing.T) {
			out, err := interp.Render(c.Source, c.Variables(t), interp.WithName(c.File))
			c.Expect(t, out, err)
		})
	}
}
