package formattest

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/internal/testkit/golden"
)

// Golden tests that each NAME.input in dir keeps the promises and becomes NAME.golden.
func (l Language[T]) Golden(t *testing.T, dir string) {
	inputs, err := filepath.Glob(filepath.Join(dir, "*.input"))
	require.NoError(t, err)
	require.NotEmpty(t, inputs)
	for _, input := range inputs {
		stem := strings.TrimSuffix(input, ".input")
		t.Run(filepath.Base(stem), func(t *testing.T) {
			src, err := os.ReadFile(input)
			require.NoError(t, err)
			golden.Equal(t, stem+".golden", l.Promises(t, string(src)))
		})
	}
}
