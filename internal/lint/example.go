package lint

import (
	"embed"
	"encoding/json"
	"fmt"

	"github.com/sscript-lang/sscript/source"
)

// A CheckFunc is a language's checker.
type CheckFunc func(name, src string, config source.CheckConfig) []source.Diagnostic

// Demonstrate returns what r finds in its own example, in a file
// that has the given name unless the example needs another.
// The caller reads the ExampleCatalog into t, so that a checker does not link the reader.
func Demonstrate(r source.Rule, check CheckFunc, name string, t source.Translations) ([]source.Diagnostic, error) {
	config := source.CheckConfig{Enable: []string{r.Name}, Translations: t, Files: embed.FS{}} // an empty folder
	if r.ExampleSample != "" {
		var sample any
		if err := json.Unmarshal([]byte(r.ExampleSample), &sample); err != nil {
			return nil, fmt.Errorf("the sample data of rule %s: %w", r.Name, err)
		}
		config.Samples = []any{sample}
	}
	if r.ExampleFile != "" {
		name = r.ExampleFile
	}
	var own []source.Diagnostic
	for _, d := range check(name, r.Example, config) {
		if d.Rule == r.Name {
			own = append(own, d)
		}
	}
	return own, nil
}
