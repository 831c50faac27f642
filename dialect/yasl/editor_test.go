package yasl

import (
	"maps"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/sscript-lang/sscript/dialect/internal/editor"
)

func TestEveryBuiltinIsDescribed(t *testing.T) {
	var got []string
	for _, s := range editor.Builtins(described) {
		got = append(got, s.Name)
	}
	assert.ElementsMatch(t, slices.Collect(maps.Keys(builtins())), got)
}
