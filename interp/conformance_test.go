package interp_test

import (
	"testing"

	"github.com/sscript-lang/sscript/internal/testkit/conformance"
	"github.com/sscript-lang/sscript/interp"
	"github.com/sscript-lang/sscript/locale"
)

func TestConformance(t *testing.T) {
	for _, c := range conformance.SimpleScript(t) {
		t.Run(c.Name, func(t *testing.T) {
			out := ""
			p, err := interp.CompileFS(c.FS(), c.Path(), locale.Tables())
			if err == nil {
				out, err = p.Render(t.Context(), c.Variables(t), interp.Locale(c.Locale), interp.Now(c.Moment(t)))
			}
			c.Expect(t, out, err)
		})
	}
}
