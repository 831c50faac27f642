package dataflags

import (
	"archive/zip"
	"bytes"
	"io"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"

	"github.com/sscript-lang/sscript/cmd/internal/files"
)

// testBook returns a workbook with a sheet for each thing that a sheet can have.
func testBook(t *testing.T) string {
	book := excelize.NewFile()
	for name, rows := range map[string]map[string][]any{
		"Sheet1": {
			"A1": {"Orders"}, "B3": {"Code", "Sum", "Price", "Id"},
			"B4": {" 12 ", 3, "$1.50", 7}, "B6": {"007", "NA", 2.5},
		},
		"No #1":  {"A1": {"n"}, "A2": {1}},
		"Hidden": {"A1": {"Title"}, "A2": {"n", "m"}, "A3": {1, 2}, "A4": {3, 4}},
		"Tall":   {"A1": {"Name", "Address"}, "B2": {"Street", "City"}, "A3": {"Ann", "Lane", "Oslo"}},
		"Totals": {"A1": {"Name", "Sum"}, "A2": {"Ann", 5}, "A3": {"Mean", 4}},
	} {
		_, err := book.NewSheet(name)
		require.NoError(t, err)
		for cell, cells := range rows {
			require.NoError(t, book.SetSheetRow(name, cell, &cells))
		}
	}
	require.NoError(t, book.SetCellFormula("Sheet1", "E6", "1+1"))
	require.NoError(t, book.SetRowVisible("Sheet1", 1, false))
	require.NoError(t, book.SetRowVisible("Sheet1", 5, false))
	require.NoError(t, book.SetColVisible("Sheet1", "C", false))
	require.NoError(t, book.SetRowVisible("Hidden", 3, false))
	require.NoError(t, book.MergeCell("Tall", "A1", "A2"))
	require.NoError(t, book.AddTable("Totals", &excelize.Table{Range: "A1:B3"}))
	file, err := book.WriteToBuffer()
	require.NoError(t, err)

	// excelize cannot declare a totals row.
	parts, err := zip.NewReader(bytes.NewReader(file.Bytes()), int64(file.Len()))
	require.NoError(t, err)
	var edited strings.Builder
	w := zip.NewWriter(&edited)
	for _, part := range parts.File {
		from, _ := part.Open()
		text, _ := io.ReadAll(from)
		to, _ := w.Create(part.Name)
		to.Write(bytes.Replace(text, []byte("<table "), []byte(`<table totalsRowCount="1" `), 1))
	}
	require.NoError(t, w.Close())
	return edited.String()
}

func TestSheets(t *testing.T) {
	book := testBook(t)
	inFolder(t, "b.xlsx", book, "c#.xlsx", book, "t.csv", "n\n1", "t.csv#2.csv", "n\n2")
	const (
		both, last = "[{n:1 m:2} {n:3 m:4}]", "[{n:3 m:4}]"
		twice      = "--sheet is given twice for one file"
	)
	for _, c := range []struct{ args, want, fault, warning string }{
		{
			args: "-d b.xlsx --missing NA --number price --text id", warning: `only the sheet "Sheet1" was read`,
			want: `{b:[{Code:"12" Sum:3 Price:1.5 Id:"7"} {Code:"007" Sum:nil Price:2.5 Id:broken(is a formula with no stored result in the cell E6 of the sheet "Sheet1" in b.xlsx; open the workbook in a spreadsheet program and save it)}]}`,
		},
		{args: "-d b.xlsx#Hidden", fault: "b.xlsx#Hidden:3: error: this row is hidden or filtered out; give --hidden-rows"},
		{args: "-d b.xlsx#Hidden --hidden-rows keep", want: "{Hidden:" + both + "}"},
		{args: "-d x=-#hidden --hidden-rows=-=skip", want: "{x:" + last + "}"},
		{
			args: "-d x=b.xlsx#Hidden -d y=c#.xlsx#Hidden --hidden-rows b.xlsx=skip --hidden-rows keep",
			want: "{x:" + last + " y:" + both + "}",
		},
		{args: "--hidden-rows all", fault: "--hidden-rows must be keep or skip"},
		{args: "--hidden-rows d.xlsx=keep", fault: "names no file that this command reads"},
		{args: "-d b.xlsx#Tall", fault: "--header-line 2"},
		{
			args: "-d b.xlsx#Tall -d b.xlsx#Totals --header-line b.xlsx#Tall=2", warning: "b.xlsx#Totals:3: .*totals row",
			want: `{Tall:[{Name:"Ann" Street:"Lane" City:"Oslo"}] Totals:[{Name:"Ann" Sum:5}]}`,
		},
		{args: "-d b.xlsx#Totals --totals-row keep", want: `{Totals:[{Name:"Ann" Sum:5} {Name:"Mean" Sum:4}]}`},
		{args: "-d b.xlsx#Totals --totals-row skip", want: `{Totals:[{Name:"Ann" Sum:5}]}`, warning: "^$"},
		{args: "-d x=t.csv#2.csv", want: "{x:[{n:2}]}"},
		{args: "-d t.csv#One", fault: "only a workbook has sheets"},
		{args: "-d b.xlsx#Nope", fault: `there is no sheet "Nope"`},
		{args: "-d x=b.xlsx --sheet Tall -d y=b.xlsx --sheet Totals", fault: twice},
		{args: "-d x=b.xlsx --sheet b.xlsx=Tall -d y=b.xlsx --sheet Totals", fault: twice},
		{args: "-d b.xlsx -d c#.xlsx --sheet b.xlsx=Tall --sheet ./b.xlsx=Totals", fault: twice},
		{
			args: "-d b.xlsx -d c#.xlsx --sheet b.xlsx=Totals --sheet Hidden --hidden-rows skip",
			want: `{b:[{Name:"Ann" Sum:5}] c:` + last + "}",
		},
	} {
		t.Run(c.args, func(t *testing.T) {
			flags, warnings := parseFlags(t, c.args), ""
			flags.Stdin, flags.Warn = strings.NewReader(book), func(f *files.Error) { warnings += f.Error() + "\n" }
			vars, _, err := flags.Load("")
			if c.fault != "" {
				assert.ErrorContains(t, err, c.fault)
				return
			}
			require.NoError(t, err)
			assert.Equal(t, c.want, show(vars.Record()))
			assert.Regexp(t, c.warning, warnings)
		})
	}

	rows, err := openRows(Options{}, "c#.xlsx#No #1")
	require.NoError(t, err)
	assert.Equal(t, "{n:1}", show(collect(t, rows)[0].Fields))

	// These are the files that --out must not overwrite, and that the preview waits for.
	require.NoError(t, os.Remove("b.xlsx"))
	assert.Equal(t, []string{"c#.xlsx", "b.xlsx"}, parseFlags(t, "--merge x=c#.xlsx#Tall").Paths("b.xlsx#No #1"))
}

func TestTotalWithoutResult(t *testing.T) {
	book := excelize.NewFile()
	require.NoError(t, book.SetSheetCol("Sheet1", "A1", &[]any{"name", "Ann", "Bo", "Total"}))
	require.NoError(t, book.SetSheetCol("Sheet1", "B1", &[]any{"n", 1, 2}))
	require.NoError(t, book.SetCellFormula("Sheet1", "B4", "SUM(B2:B3)"))
	file, err := book.WriteToBuffer()
	require.NoError(t, err)
	check(t, "xlsx", []example{
		{name: "stop", text: file.String(), fault: "4: error: this row is labelled as a total"},
		{name: "skip", text: file.String(), options: Options{TotalsRow: []string{"skip"}}, want: `[{name:"Ann" n:1} {name:"Bo" n:2}]`},
	})
}
