package yasl

import (
	"context"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/internal/testkit/conformance"
)

// execute returns what a program prints, and how it ends.
func execute(src string, data any, opts ...Option) (string, error) {
	p, err := Compile("test.yasl", src, opts...)
	if err != nil {
		return "", err
	}
	var out strings.Builder
	err = p.Execute(context.Background(), &out, data)
	return out.String(), err
}

func TestConformance(t *testing.T) {
	for _, c := range conformance.Load(t, "yasl") {
		t.Run(c.Name, func(t *testing.T) {
			out, err := execute(c.Source, c.Variables(t))
			c.Expect(t, out, err)
			formatted, err := Format("test.yasl", []byte(c.Source))
			if c.Error == "syntax" {
				require.Error(t, err)
				return
			}
			require.NoError(t, err)
			out, err = execute(string(formatted), c.Variables(t))
			c.Expect(t, out, err)
		})
	}
}
