package workbook

import (
	"archive/zip"
	"bytes"
	"fmt"
	"html"
	"maps"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"

	"github.com/sscript-lang/sscript/cmd/internal/files"
)

const sheetPart = "xl/worksheets/sheet1.xml"

// parts are the files of a workbook that a test makes.
type parts map[string]string

func sheetOf(rows string) string { return "<worksheet><sheetData>" + rows + "</sheetData></worksheet>" }

func bookOf(inside string) string {
	return `<workbook xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main" xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships">` + inside + `</workbook>`
}

func withRows(rows string) parts {
	return parts{
		"_rels/.rels":     `<Relationships><Relationship Type="x/officeDocument" Target="xl/workbook.xml"/></Relationships>`,
		"xl/workbook.xml": bookOf(`<sheets><sheet name="One" r:id="a"/></sheets>`),
		"xl/_rels/workbook.xml.rels": `<Relationships><Relationship Id="a" Type="x/worksheet" Target="worksheets/sheet1.xml"/>
			<Relationship Id="b" Type="x/worksheet" Target="/xl/B.xml"/><Relationship Id="c" Type="x/worksheet" Target="c.xml"/>
			<Relationship Id="d" Type="x/chartsheet" Target="d.xml"/>
			<Relationship Type="x/styles" Target="styles.xml"/><Relationship Type="x/sharedStrings" Target="strings.xml"/></Relationships>`,
		"xl/styles.xml":  stylesOf("0"),
		"xl/strings.xml": `<sst><si><t>007</t></si><si><r><t>a </t></r><r><t>b</t></r><rPh><t>guide</t></rPh></si></sst>`,
		sheetPart:        sheetOf(rows),
	}
}

// stylesOf gives style 1 a format: a code, or a built-in one such as "id 14".
func stylesOf(format string) string {
	id, builtIn := strings.CutPrefix(format, "id ")
	if !builtIn {
		id = "164"
	}
	return `<styleSheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"><numFmts><numFmt numFmtId="164" formatCode="` +
		html.EscapeString(format) + `"/></numFmts><cellXfs><xf/><xf numFmtId="` + id + `"/></cellXfs></styleSheet>`
}

func (p parts) with(name, text string) parts {
	p = maps.Clone(p)
	p[name] = text
	return p
}

func (p parts) zip(t testing.TB, more ...*zip.FileHeader) []byte {
	var file bytes.Buffer
	w := zip.NewWriter(&file)
	for _, name := range slices.Sorted(maps.Keys(p)) {
		part, err := w.CreateHeader(&zip.FileHeader{Name: name})
		require.NoError(t, err)
		fmt.Fprint(part, p[name])
	}
	for _, header := range more {
		part, err := w.CreateRaw(header)
		require.NoError(t, err)
		fmt.Fprint(part, sheetOf("<row><c><v>1</v></c></row>"))
	}
	require.NoError(t, w.Close())
	return file.Bytes()
}

type contents struct {
	*Sheet
	rows     map[int][]any
	warnings []*files.Error
}

func read(file []byte, name string) (c contents, err error) {
	if c.Sheet, err = Open(bytes.NewReader(file), int64(len(file)), name); err != nil {
		return c, err
	}
	c.rows = map[int][]any{}
	c.warnings, err = c.Rows(func(number int, cells []any) bool {
		c.rows[number] = slices.Clone(cells)
		return true
	})
	return c, err
}

func TestFormats(t *testing.T) {
	for _, c := range []struct {
		format, stored string
		want           any
		date1904       bool
	}{
		{format: "General", stored: "1.1000000000000001", want: 1.1},
		{format: "0%", stored: "0.25", want: 0.25},
		{format: "0.00E+00", stored: "1E3", want: 1000.0},
		{format: `[Red]#,##0.00 "days";\d`, stored: "3", want: 3.0},
		{format: `_-* #,##0\ [$USD]_-`, stored: "3", want: 3.0},
		{format: `"TRUE";"TRUE";"FALSE"`, stored: "0", want: false},
		{format: "0 m", stored: "3", want: 3.0},
		{format: "00000", stored: "1234", want: "01234"},
		{format: "00000", stored: "1234567", want: "1234567"},
		{format: "00000", stored: "1.5", want: 1.5},
		{format: `"Nº "000\-00`, stored: "1234", want: "Nº 012-34"},
		{format: "id 14", stored: "46451", want: "2027-03-05"},
		{format: "id 14", stored: "46451.5", want: "2027-03-05T12:00:00"},
		{format: "id 14", stored: "46451.9999999999", want: "2027-03-06"},
		{format: "id 14", stored: "44989", want: "2027-03-05", date1904: true},
		{format: "id 14", stored: "0", want: "1904-01-01", date1904: true},
		{format: "id 22", stored: "46451", want: "2027-03-05T00:00:00"},
		{format: "id 31", stored: "46451", want: "2027-03-05"},
		{format: "id 20", stored: "0.604166666666667", want: "14:30:00"},
		{format: "id 46", stored: "1.5", want: "36:00:00"},
		{format: "[h]:mm", stored: "0.25", want: "06:00:00"},
		{format: "h:mm AM/PM", stored: "0", want: "00:00:00", date1904: true},
		{format: "mm:ss.00", stored: "0.00001736111", want: "00:00:01.5"},
		{format: "[$-409]MMMM;@", stored: "1", want: "1900-01-01"},
		{format: "dd.mm.yyyy", stored: "59", want: "1900-02-28"},
		{format: "dd.mm.yyyy", stored: "60", want: 60.0},
		{format: "dd.mm.yyyy", stored: "61", want: "1900-03-01"},
		{format: "dd.mm.yyyy", stored: "2958465", want: "9999-12-31"},
		{format: "dd.mm.yyyy", stored: "2958466", want: 2958466.0},
		{format: "dd.mm.yyyy", stored: "-1", want: -1.0},
	} {
		book := withRows(`<row><c s="1"><v>`+c.stored+`</v></c></row>`).with("xl/styles.xml", stylesOf(c.format)).
			with("xl/workbook.xml", bookOf(fmt.Sprintf(`<workbookPr date1904="%t"/><sheets><sheet name="One" r:id="a"/></sheets>`, c.date1904)))
		got, err := read(book.zip(t), "")
		require.NoError(t, err)
		assert.Equal(t, []any{c.want}, got.rows[1], "%s as %s", c.stored, c.format)
	}
}

func TestCellsAndWarnings(t *testing.T) {
	got, err := read(withRows(`
		<row r="2"><c t="s"><v>0</v></c><c r="C2" t="s"><v>1</v></c><c t="inlineStr"><is><t>x_x000D_&#10;_x005F_x0041_</t></is></c><c s="1"/></row>
		<row hidden="1"><c s="99"/></row>
		<row hidden="1"><c t="b"><v>0</v></c><c><f>1+1</f><v>2</v></c><c t="str"><f>A1</f><v>12</v></c><c t="str"><f>""</f><v/></c></row>
		<row r="1048576"><c t="e"><v>#N/A</v></c><c t="e"><v>#REF!</v></c><c><f>A1</f><v/></c><c t="d"><v>2027-03-05T00:00:00Z</v></c></row>`).zip(t), "")
	require.NoError(t, err)
	assert.Equal(t, map[int][]any{2: {"007", nil, "a b", "x\n_x0041_"}, 4: {false, 2.0, "12"}, 1048576: {NoValue{}, NoValue{}, NoValue{}, "2027-03-05"}}, got.rows)
	require.Len(t, got.warnings, 3)
	assert.Regexp(t, `^:4: .*this row is hidden[^(]*$`, got.warnings[0].Error())
	assert.Regexp(t, `^:1048576: .*the cell A1048576 holds the error "#N/A".*1 more`, got.warnings[1].Error())
	assert.Regexp(t, `the formula in C1048576 has no stored result[^(]*$`, got.warnings[2].Error())
}

func TestChoiceOfSheet(t *testing.T) {
	file := withRows(`<row><c><v>1</v></c></row>`).with("xl/b.xml", sheetOf(`<row><c><v>2</v></c></row>`)).with("xl/c.xml", sheetOf(`<row><c s="1"/></row>`)).
		with("xl/workbook.xml", bookOf(`<sheets><sheet name="Chart" r:id="d"/><sheet name="Old" state="hidden" r:id="a"/><sheet name="New" r:id="b"/><sheet name="Blank" r:id="c"/></sheets>`)).zip(t)
	got, err := read(file, "")
	require.NoError(t, err)
	assert.Equal(t, []any{2.0}, got.rows[1])
	assert.Equal(t, []string{"Old"}, got.Others)

	got, err = read(file, "old")
	require.NoError(t, err)
	assert.Equal(t, []any{1.0}, got.rows[1])
	assert.Empty(t, got.Others)

	_, err = read(file, "Nope")
	assert.EqualError(t, err, `error: there is no sheet "Nope"; the workbook has "Old", "New", "Blank"`)
}

func TestRefusals(t *testing.T) {
	good := withRows(`<row><c><v>12345</v></c></row>`)
	noSheet := maps.Clone(good)
	delete(noSheet, sheetPart)
	for name, c := range map[string]struct {
		file []byte
		want string
	}{
		"empty":         {nil, "not an .xlsx workbook"},
		"xls":           {[]byte("\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1"), "encrypted workbook, or an old"},
		"ods":           {parts{"mimetype": "", "META-INF/manifest.xml": ""}.zip(t), "OpenDocument"},
		"zip":           {parts{"a.csv": "a"}.zip(t), "zip archive"},
		"cut":           {good.zip(t)[:500], "damaged"},
		"changed":       {bytes.Replace(good.zip(t), []byte("12345"), []byte("12346"), 1), "checksum"},
		"large":         {good.zip(t, &zip.FileHeader{Name: "a", UncompressedSize64: 1 << 29}, &zip.FileHeader{Name: "b", UncompressedSize64: 1 << 29}), "over 1 GiB"},
		"false size":    {noSheet.zip(t, &zip.FileHeader{Name: sheetPart, CompressedSize64: 72, UncompressedSize64: 9}), "not a valid zip"},
		"no sheet":      {noSheet.zip(t), `lacks the sheet "One"`},
		"cut sheet":     {good.with(sheetPart, "<worksheet><sheetData><row/>").zip(t), "unexpected EOF"},
		"bad styles":    {good.with("xl/styles.xml", "<a").zip(t), "damaged"},
		"row number":    {withRows(`<row r="99999999999"/>`).zip(t), "over 1048576"},
		"row order":     {withRows(`<row r="2"/><row r="1"/>`).zip(t), "out of order"},
		"column":        {withRows(`<row><c r="ZZZZZZZZZZZZZZZ1"/></row>`).zip(t), "beyond column"},
		"sparse":        {withRows(strings.Repeat(`<row><c r="XFD"><v>1</v></c></row>`, 2000)).zip(t), "too many empty cells"},
		"shared string": {withRows(`<row><c t="s"><v>2</v></c></row>`).zip(t), "A1 is missing"},
		"number":        {withRows(`<row><c><v>NaN</v></c></row>`).zip(t), `"NaN" for a number`},
	} {
		if name == "sparse" && testing.Short() {
			continue
		}
		_, err := read(c.file, "")
		assert.ErrorContains(t, err, c.want, name)
		assert.IsType(t, &files.Error{}, err, name)
	}
}

func TestSavedByLibreOffice(t *testing.T) {
	file, err := os.ReadFile("testdata/libreoffice.xlsx")
	require.NoError(t, err)
	got, err := read(file, "")
	require.NoError(t, err)
	assert.Equal(t, map[int][]any{
		1: {"Name", "Day", "Time", "Both", "Share", "Paid", "Twice", "Broken"},
		2: {"Zoë", "2027-03-05", "14:30:00", "2027-03-05T08:15:00", 0.25, true, 0.5, NoValue{}},
	}, got.rows)
	require.Len(t, got.warnings, 1)
	assert.Contains(t, got.warnings[0].Message, "#DIV/0!")
}

func FuzzSheet(f *testing.F) {
	f.Add(`<row r="2"><c r="B2" s="1"><v>61.5</v></c><c t="s"><v>1</v></c></row>`, `[h]"x"\-00;0`)
	f.Fuzz(func(t *testing.T, rows, format string) {
		if _, err := read(withRows(rows).with("xl/styles.xml", stylesOf(format)).zip(t), ""); err != nil {
			assert.IsType(t, &files.Error{}, err)
		}
	})
}

func TestCellNames(t *testing.T) {
	for column := 1; column <= lastColumn; column++ {
		name, err := excelize.CoordinatesToCellName(column, 7)
		require.NoError(t, err)
		require.Equal(t, name, cellName{column, 7}.String())
		require.Equal(t, column, columnOf(name))
	}
}

func TestCommandsDoNotLinkExcelize(t *testing.T) {
	if testing.Short() {
		t.Skip("it runs go list")
	}
	out, err := exec.Command("go", "list", "-deps", "../../sscript", "../../sscript-fmt", "../../sscript-vet", "../../sscript-lsp").Output()
	require.NoError(t, err)
	assert.NotContains(t, string(out), "excelize")
}
