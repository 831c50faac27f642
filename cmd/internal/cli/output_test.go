package cli

import (
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/source"
)

func TestOnlyAStreamOutlastsAFailure(t *testing.T) {
	defer func(stdout, stderr *os.File) { os.Stdout, os.Stderr = stdout, stderr }(os.Stdout, os.Stderr)
	for stream, want := range map[bool]string{true: "so far\nerror: broken\n", false: "error: broken\n"} {
		both, err := os.Create(filepath.Join(t.TempDir(), "both"))
		require.NoError(t, err)
		os.Stdout, os.Stderr = both, both
		code := App{Name: "x", Flags: &struct{}{}}.Main(nil, func(c *Command) error {
			return c.Deliver(t.Context(), "", stream, func(w io.Writer) error {
				_, _ = io.WriteString(w, "so far\n")
				return &source.Diagnostic{Message: "broken"}
			})
		})
		require.NoError(t, both.Close())
		got, err := os.ReadFile(both.Name())
		require.NoError(t, err)
		assert.Equal(t, want, string(got))
		assert.Equal(t, Fault, code)
	}
}
