package dataflags

import (
	"bytes"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"

	"github.com/sscript-lang/sscript/cmd/internal/files"
	"github.com/sscript-lang/sscript/internal/host"
)

func TestSheetIsATable(t *testing.T) {
	book := excelize.NewFile()
	for cell, cells := range map[string][]any{
		"A1": {"Orders"},
		"B3": {"Code", "Sum", "Price", "Note", "Id"},
		"B4": {"12", 3, "$1.50", "x", 7},
		"B6": {"007", "NA", 2.5, nil, true},
	} {
		require.NoError(t, book.SetSheetRow("Sheet1", cell, &cells))
	}
	require.NoError(t, book.SetCellFormula("Sheet1", "E6", "1+1"))
	require.NoError(t, book.SetRowVisible("Sheet1", 4, false))
	file, err := book.WriteToBuffer()
	require.NoError(t, err)

	var warnings string
	value, err := Options{
		Missing: []string{"NA"}, Number: []string{"price"}, Text: []string{"id", "note"},
		Stdin: bytes.NewReader(file.Bytes()), Warn: func(f *files.Error) { warnings += f.Error() + "\n" },
	}.Read("-")
	require.NoError(t, err)
	rows := value.([]any)
	require.Len(t, rows, 2)
	assert.Equal(t, []string{"Code", "Sum", "Price", "Note", "Id"}, rows[0].(*host.Record).Header.Names())
	assert.Equal(t, []any{"12", int64(3), 1.5, "x", "7"}, rows[0].(*host.Record).Values)
	assert.Equal(t, []any{"007", nil, 2.5, nil, "true"}, rows[1].(*host.Record).Values)
	assert.Regexp(t, `^<stdin>:4: warning: this row is hidden.*\n<stdin>:6: warning: the formula in E6.*\n<stdin>:1: warning: line 1 was skipped.*\n$`, warnings)
}
