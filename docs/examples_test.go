package docs_test

import (
	"io"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"go.yaml.in/yaml/v3"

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

// In YAML the indentation is the meaning, so the manifests are also read back.
func TestManifestsAreYAML(t *testing.T) {
	type metadata struct{ Labels map[string]any }
	type manifest struct {
		Kind     string
		Metadata metadata
		Spec     struct {
			Template struct {
				Metadata metadata
				Spec     struct{ Containers []map[string]any }
			}
		}
	}
	var kinds []string
	var manifests []manifest
	documents := yaml.NewDecoder(strings.NewReader(read(t, "../examples/kubernetes/shop.yaml.out")))
	for {
		var m manifest
		err := documents.Decode(&m)
		if err == io.EOF {
			break
		}
		require.NoError(t, err)
		kinds, manifests = append(kinds, m.Kind), append(manifests, m)
	}
	require.Equal(t, []string{"Deployment", "Service", "Deployment"}, kinds)

	web, service, mailer := manifests[0].Spec.Template, manifests[1], manifests[2].Spec.Template
	labels := map[string]any{"app.kubernetes.io/name": "web", "app.kubernetes.io/part-of": "shop", "app.kubernetes.io/version": "1.10"}
	require.Equal(t, labels, web.Metadata.Labels)
	require.Equal(t, labels, service.Metadata.Labels)
	require.Equal(t, []map[string]any{{"name": "web", "image": "example.com/shop/web:1.10", "env": []any{
		map[string]any{"name": "GREETING", "value": "Welcome: tea & cake"},
		map[string]any{"name": "WORKERS", "value": "4"},
	}}}, web.Spec.Containers)
	require.Equal(t, []map[string]any{{"name": "mailer", "image": "example.com/shop/mailer:1.10"}}, mailer.Spec.Containers)
}
