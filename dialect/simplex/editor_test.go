package simplex

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/sscript-lang/sscript/dialect/internal/editor"
)

func TestEveryBuiltinIsDescribed(t *testing.T) {
	names := []string{"length"}
	for _, m := range methods() {
		names = append(names, m.name)
	}
	slices.Sort(names)
	var got []string
	for _, s := range editor.Builtins(described) {
		got = append(got, s.Name)
	}
	assert.ElementsMatch(t, slices.Compact(names), got)
}
