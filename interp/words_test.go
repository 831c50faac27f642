package interp_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/check"
	"github.com/sscript-lang/sscript/format"
	"github.com/sscript-lang/sscript/interp"
)

func TestNameWithBlanks(t *testing.T) {
	for _, name := range []string{
		"First Name", "Date of birth", "Address 2", "2024 Sales", "Flat 2b", "Order count", "average price",
		"Date in", "Amount in EUR", "Week end", "To do", "Terms and Conditions", "Größe der Tür",
	} {
		src := "<{" + name + "}>{@def f() do}{" + name + "}{end}{@f()}"
		data := map[string]any{name: "it", "First": 1, "Name": 2, "Address": 3, "Sales": 4}
		p, err := interp.Compile("t", src)
		require.NoError(t, err, name)
		var out strings.Builder
		require.NoError(t, p.Execute(t.Context(), &out, data), name)
		assert.Equal(t, "<it>it", out.String(), name)

		formatted, err := format.Source("t", []byte(src))
		require.NoError(t, err, name)
		assert.Equal(t, src, string(formatted))
		assert.Empty(t, check.Source("t", []byte(src), check.WithSample(data)), name)
		assert.Empty(t, check.Source("t", []byte(src)), name)
		inputs, err := check.Inputs("t", []byte(src))
		require.NoError(t, err, name)
		if name != "average price" {
			require.Len(t, inputs, 1, name)
			assert.Equal(t, name, inputs[0].Name)
		}
	}
}

func TestWordsThatAreNoName(t *testing.T) {
	p, err := interp.Compile("t", "{a b} {a; b} {sum v} {if a then b end}")
	require.NoError(t, err)
	var out strings.Builder
	require.NoError(t, p.Execute(t.Context(), &out, map[string]any{"a": 1, "b": 2, "v": []int{3, 4}}))
	assert.Equal(t, "2 2 7 2", out.String())

	for _, src := range []string{"{x in v}", "{x end}", "{End if}", "{For x in v}"} {
		_, err := interp.Compile("t", src)
		assert.Error(t, err, src)
	}
}
