package check_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/check"
	"github.com/sscript-lang/sscript/internal/host"
)

func TestCellsOfASample(t *testing.T) {
	header := host.NewTableHeader([]string{"price", "token"})
	header.Explain(1, `column "token" of a.csv is text because "plum" on line 3 is not a number`, false)
	row := &host.Record{Header: header, Values: []any{&host.Spelled{Text: "3,5", Number: 3.5}, "12"}}
	found := check.Source("t.csv", []byte(`{price},{token + 1}`), check.WithSample(row))
	require.Len(t, found, 1)
	assert.Contains(t, found[0].Message, "because (secret, not shown) on line 3")
}
