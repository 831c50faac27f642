package formattest

import (
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

var update = flag.Bool("update", false, "write the .golden files anew")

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
			got := l.Promises(t, string(src))
			if *update {
				require.NoError(t, os.WriteFile(stem+".golden", []byte(got), 0o666))
			}
			want, err := os.ReadFile(stem + ".golden")
			require.NoError(t, err, "go test -update writes it")
			require.Equal(t, string(want), got)
		})
	}
}
