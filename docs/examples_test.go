package docs_test

import (
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/dialect"
	"github.com/sscript-lang/sscript/internal/testkit/golden"
)

// Each source NAME.EXT in examples/, run on its NAME.sample.* with the seed 7, must print NAME.out.
func TestExamples(t *testing.T) {
	paths, err := filepath.Glob("../examples/*/*")
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	for _, path := range paths {
		language, known := dialect.ForFile(path)
		if !known {
			continue
		}
		t.Run(filepath.Base(path), func(t *testing.T) {
			stem := strings.TrimSuffix(path, language.Extension())
			samples, err := filepath.Glob(stem + ".sample.*")
			require.NoError(t, err)
			args := []string{"run", path, "--seed", "7"}
			for _, sample := range samples {
				args = append(args, "--data", sample)
			}
			out, err := exec.Command("sscript", args...).CombinedOutput()
			require.NoError(t, err, "%s", out)
			golden.Equal(t, stem+".out", string(out))
		})
	}
}
