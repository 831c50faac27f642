package esc

import (
	"context"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/internal/testkit/conformance"
)

// execute returns what a source prints, also if it fails.
func execute(src string, data any, opts ...Option) (string, error) {
	p, err := Compile("test.esc", src, opts...)
	if err != nil {
		return "", err
	}
	var out strings.Builder
	err = p.Execute(context.Background(), &out, data, Seed(1))
	return out.String(), err
}

func TestConformance(t *testing.T) {
	for _, c := range conformance.Load(t, "esc") {
		t.Run(c.Name, func(t *testing.T) {
			out, err := execute(c.Source, c.Variables(t))
			if c.Expect(t, out, err); c.Error == "syntax" {
				return
			}
			formatted, err := Format("test.esc", []byte(c.Source))
			require.NoError(t, err)
			out, err = execute(string(formatted), c.Variables(t))
			c.Expect(t, out, err)
		})
	}
}
