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
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/unicode"

	"github.com/sscript-lang/sscript/cmd/internal/files"
	"github.com/sscript-lang/sscript/internal/host"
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
	rows map[int][]any
	all  []Row // without their cells
}

func read(file []byte, name string) (c contents, err error) {
	if c.Sheet, err = Open(bytes.NewReader(file), int64(len(file)), name); err != nil {
		return c, err
	}
	c.rows = map[int][]any{}
	err = c.Rows(func(r Row) bool {
		c.rows[r.Number], r.Cells = slices.Clone(r.Cells), nil
		c.all = append(c.all, r)
		return true
	})
	return c, err
}

// number returns the value of a number that is spelled so.
func number(text string) *host.Spelled {
	x, _ := strconv.ParseFloat(text, 64)
	return &host.Spelled{Text: text, Number: x}
}

// shown returns what a broken cell shows, and else the cell.
func shown(cell any) any {
	if broken, ok := cell.(NoValue); ok {
		return broken.Cell + " " + broken.Shown
	}
	return cell
}

func TestFormats(t *testing.T) {
	const (
		zip, phone = `[<=99999]00000;00000\-0000`, `[<=9999999]###\-####;\(###\)\ ###\-####`
		accounts   = `_("$"* #,##0.00_);_("$"* \(#,##0.000\);_("$"* "-"??_);_(@_)`
		none       = "A1 #DATE?"
	)
	for _, c := range []struct {
		format, stored string
		want           any
		date1904       bool
	}{
		{format: "General", stored: "1.1000000000000001", want: number("1.1")},
		{format: "General", stored: "0.30000000000000004", want: number("0.3")},
		{format: "General", stored: "2.9999999999999996", want: int64(3)},
		{format: "General", stored: "0.33333333333333331", want: number("0.3333333333333333")},
		{format: "General", stored: "9007199254740991", want: int64(9007199254740991)},
		{format: "General", stored: "1E-7", want: number("0.0000001")},
		{format: "General", stored: "1E+300", want: number("1e+300")},
		{format: "#,##0.00", stored: "1250.5", want: number("1250.50")},
		{format: "#,##0.00", stored: "1.005", want: number("1.005")},
		{format: "id 4", stored: "20", want: number("20.00")},
		{format: "0.00", stored: "-0", want: number("0.00")},
		{format: "0.0#", stored: "2", want: number("2.0")},
		{format: "#,##0", stored: "2.5", want: number("2.5")},
		{format: accounts, stored: "0", want: number("0.00")},
		{format: accounts, stored: "-1.5", want: number("-1.500")},
		{format: `0.00;-0.00;"nil"`, stored: "0", want: number("0.00")},
		{format: "0.00%", stored: "0.5", want: number("0.5")},
		{format: "0.00E+00", stored: "1E3", want: int64(1000)},
		{format: `0.0,,"M"`, stored: "2000000", want: int64(2000000)},
		{format: "# ??/??", stored: "2", want: int64(2)},
		{format: `[Red]#,##0.00 "days";\d`, stored: "3", want: number("3.00")},
		{format: `_-* #,##0\ [$USD]_-`, stored: "3", want: int64(3)},
		{format: `#\ ##0`, stored: "1234", want: int64(1234)},
		{format: `[>=10000000]##\,##\,##\,##0;[>=100000]##\,##\,##0;##,##0`, stored: "123456", want: int64(123456)},
		{format: `[=1]0" item";0" items"`, stored: "1", want: int64(1)},
		{format: `[=0]"free";0.00`, stored: "0", want: number("0.00")},
		{format: `General" days"`, stored: "3", want: int64(3)},
		{format: "@", stored: "3", want: int64(3)},
		{format: `"TRUE";"TRUE";"FALSE"`, stored: "0", want: false},
		{format: "0 m", stored: "3", want: int64(3)},
		{format: "00000", stored: "1234", want: "01234"},
		{format: "00000", stored: "0", want: "00000"},
		{format: "00000", stored: "1234567", want: "1234567"},
		{format: "00000", stored: "1.5", want: number("1.5")},
		{format: "00000", stored: "-1", want: int64(-1)},
		{format: "00000;;", stored: "-1", want: int64(-1)},
		{format: "000.000.000-00", stored: "1234567890", want: "012.345.678-90"},
		{format: "00/00", stored: "3", want: int64(3)},
		{format: "00000;@", stored: "12", want: "00012"},
		{format: `"Nº "000\-00`, stored: "1234", want: "Nº 012-34"},
		{format: `"#1;"000`, stored: "12", want: "#1;012"},
		{format: zip, stored: "1234", want: "01234"},
		{format: zip, stored: "99999", want: "99999"},
		{format: zip, stored: "12345678", want: "01234-5678"},
		{format: phone, stored: "5551234", want: "555-1234"},
		{format: phone, stored: "2125551234", want: "(212) 555-1234"},
		{format: `0#" "##" "##`, stored: "12345", want: "01 23 45"},
		{format: "0#########", stored: "612345678", want: "0612345678"},
		{format: `\0#`, stored: "612345678", want: "0612345678"},
		{format: `000\.000\.000\-00`, stored: "1234567890", want: "012.345.678-90"},
		{format: `[=1]"Yes";[=0]"No"`, stored: "0", want: "No"},
		{format: `[=1]"Yes";[=0]"No"`, stored: "2", want: int64(2)},
		{format: "id 14", stored: "46451", want: "2027-03-05"},
		{format: "id 14", stored: "46451.5", want: "2027-03-05T12:00:00"},
		{format: "id 14", stored: "46451.9999999999", want: "2027-03-06"},
		{format: "id 14", stored: "44989", want: "2027-03-05", date1904: true},
		{format: "id 14", stored: "0", want: "1904-01-01", date1904: true},
		{format: "id 14", stored: "0", want: none},
		{format: "id 22", stored: "46451", want: "2027-03-05T00:00:00"},
		{format: "id 31", stored: "46451", want: "2027-03-05"},
		{format: "id 20", stored: "0.604166666666667", want: "14:30:00"},
		{format: "id 46", stored: "1.5", want: "36:00:00"},
		{format: "[h]:mm", stored: "0.25", want: "06:00:00"},
		{format: "[h]:mm", stored: "-0.0625", want: "-01:30:00", date1904: true},
		{format: "h:mm AM/PM", stored: "0", want: "00:00:00", date1904: true},
		{format: "mm:ss.00", stored: "0.00001736111", want: "00:00:01.5"},
		{format: "[$-409]MMMM;@", stored: "1", want: "1900-01-01"},
		{format: `[=0]"-";dd.mm.yyyy`, stored: "0", want: "-"},
		{format: `[=0]"-";dd.mm.yyyy`, stored: "46451", want: "2027-03-05"},
		{format: "dd.mm.yyyy;;", stored: "0", want: nil},
		{format: "dd.mm.yyyy", stored: "59", want: "1900-02-28"},
		{format: "dd.mm.yyyy", stored: "60", want: none},
		{format: "dd.mm.yyyy", stored: "61", want: "1900-03-01"},
		{format: "dd.mm.yyyy", stored: "2958465", want: "9999-12-31"},
		{format: "dd.mm.yyyy", stored: "2958466", want: none},
		{format: "dd.mm.yyyy", stored: "-1", want: none},
	} {
		book := withRows(`<row><c s="1"><v>`+c.stored+`</v></c><c><v>1</v></c></row>`).with("xl/styles.xml", stylesOf(c.format)).
			with("xl/workbook.xml", bookOf(fmt.Sprintf(`<workbookPr date1904="%t"/><sheets><sheet name="One" r:id="a"/></sheets>`, c.date1904)))
		got, err := read(book.zip(t), "")
		require.NoError(t, err)
		assert.Equal(t, c.want, shown(got.rows[1][0]), "%s as %s", c.stored, c.format)
	}
}

func TestStrictDates(t *testing.T) {
	for _, c := range [][3]string{
		{"id 22", "2027-03-05T14:29:59.9999997", "2027-03-05T14:30:00"},
		{"id 14", "2027-03-05T23:59:59.9999997", "2027-03-06"},
		{"id 14", "2027-03-05T00:00:00Z", "2027-03-05"},
		{"id 22", "2027-03-05", "2027-03-05T00:00:00"},
		{"id 14", "1850-03-05", "1850-03-05"},
		{"id 20", "14:29:59.9999997", "14:30:00"},
		{"id 20", "1899-12-30T14:29:59.9999997", "14:30:00"},
		{"id 47", "00:00:01.4999997", "00:00:01.5"},
		{"id 46", "PT36H", "36:00:00"},
		{"id 46", "P1DT12H29M59.9999S", "36:30:00"},
		{"id 46", "-PT1H30M", "-01:30:00"},
		{"id 46", "1899-12-31T12:00:00", "36:00:00"},
		{"id 22", "2027-03-05T14:30:00+01:00", "2027-03-05T14:30:00+01:00"},
		{"id 46", "P1M", "P1M"},
	} {
		got, err := read(withRows(`<row><c s="1" t="d"><v>`+c[1]+`</v></c></row>`).with("xl/styles.xml", stylesOf(c[0])).zip(t), "")
		require.NoError(t, err)
		assert.Equal(t, []any{c[2]}, got.rows[1], c)
	}
}

func TestCells(t *testing.T) {
	got, err := read(withRows(`
		<row r="2"><c t="s"><v>0</v></c><c r="C2" t="s"><v>1</v></c><c t="inlineStr"><is><t> x_x000D_&#10;_x005F_x0041_&#160;</t></is></c><c s="1"/></row>
		<row hidden="1"><c s="99"/><c t="str"><v> </v></c></row>
		<row hidden="1"><c t="b"><v>0</v></c><c><f>1+1</f><v>2</v></c><c t="str"><f>A1</f><v>12</v></c><c t="str"><f>""</f><v/></c></row>
		<row r="1048576"><c t="e"><v>#REF!</v></c><c><f>A1</f><v/></c></row>`).zip(t), "")
	require.NoError(t, err)
	assert.Equal(t, []Row{{Number: 2}, {Number: 4, Hidden: true}, {Number: lastRow}}, got.all)
	assert.Equal(t, []any{"007", nil, "a b", "x\n_x0041_"}, got.rows[2])
	assert.Equal(t, []any{false, int64(2), "12"}, got.rows[4])
	assert.Equal(t, "A1048576 #REF!", shown(got.rows[lastRow][0]))
	assert.Contains(t, got.rows[lastRow][1].(NoValue).What, "no stored result")
}

// rowsOf returns rows of texts, which have a letter for each cell, or a dot for an empty one.
func rowsOf(rows ...string) (xml string) {
	for _, row := range rows {
		xml += "<row>"
		for _, c := range row {
			xml += `<c t="str"><v>` + strings.Trim(string(c), ".") + `</v></c>`
		}
		xml += "</row>"
	}
	return xml
}

func TestMergedCells(t *testing.T) {
	// The list of merged cells is found wherever it lies in the reader's buffer.
	for pad := 64<<10 - 700; pad < 64<<10-200; pad += 3 {
		got, err := read(withRows("").with(sheetPart, "<worksheet><sheetData>"+strings.Repeat(" ", pad)+
			rowsOf("a.bc", "..d.", "....", "..e.", "..f")+`</sheetData><x:mergeCells><x:mergeCell ref="D1:D2"/>
			<x:mergeCell ref="A1:B4"/><x:mergeCell ref="C5:D5"/><x:mergeCell ref="?"/></x:mergeCells></worksheet>`).zip(t), "")
		require.NoError(t, err)
		require.Equal(t, map[int][]any{
			1: {"a", nil, "b", "c"}, 2: {"a", nil, "d", "c"}, 4: {"a", nil, "e"}, 5: {nil, nil, "f"},
		}, got.rows)
	}
}

func TestPartsInUTF16(t *testing.T) {
	for _, order := range []unicode.Endianness{unicode.LittleEndian, unicode.BigEndian} {
		book := withRows("").with(sheetPart, "<worksheet><sheetData>"+rowsOf("éb", ".c")+
			`</sheetData><mergeCells><mergeCell ref="A1:A2"/></mergeCells></worksheet>`)
		for name, text := range book {
			book[name], _ = unicode.UTF16(order, unicode.UseBOM).NewEncoder().String(`<?xml version="1.0" encoding="UTF-16"?>` + text)
		}
		got, err := read(book.zip(t), "")
		require.NoError(t, err)
		assert.Equal(t, map[int][]any{1: {"é", "b"}, 2: {"é", "c"}}, got.rows)
	}
}

func TestChoiceOfSheet(t *testing.T) {
	sheets := func(front int, list string) string {
		return bookOf(fmt.Sprintf(`<bookViews><workbookView activeTab="%d"/></bookViews><sheets>%s</sheets>`, front, list))
	}
	book := withRows(rowsOf("ab")).with("xl/b.xml", sheetOf(rowsOf("t", "abc"))).with("xl/c.xml", sheetOf(`<row><c s="1"/></row>`))
	file := book.with("xl/workbook.xml", sheets(0, `<sheet name="Chart" r:id="d"/><sheet name="Blank" r:id="c"/>
		<sheet name="Old" state="hidden" r:id="a"/><sheet name="New" r:id="b"/>`)).zip(t)
	got, err := read(file, "")
	require.NoError(t, err)
	assert.Equal(t, "New", got.Name)
	assert.Empty(t, got.Others)

	got, err = read(file, "old")
	require.NoError(t, err)
	assert.Equal(t, []any{"a", "b"}, got.rows[1])

	_, err = read(file, "Nope")
	assert.EqualError(t, err, `error: there is no sheet "Nope"; the workbook has "Blank", "Old", "New"`)

	const both = `<sheet name="Old" r:id="a"/><sheet name="New" r:id="b"/>`
	_, err = read(book.with("xl/workbook.xml", sheets(1, both)).zip(t), "")
	assert.ErrorContains(t, err, `saved showing "New", which has the same columns; --sheet`)
	for _, plain := range []parts{
		book.with("xl/workbook.xml", sheets(0, both)),
		book.with("xl/workbook.xml", sheets(1, both)).with("xl/b.xml", sheetOf(rowsOf("az"))),
	} {
		got, err = read(plain.zip(t), "")
		require.NoError(t, err)
		assert.Equal(t, []string{"New"}, got.Others)
	}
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
	got.rows[2][7] = shown(got.rows[2][7])
	assert.Equal(t, map[int][]any{
		1: {"Name", "Day", "Time", "Both", "Share", "Paid", "Twice", "Broken"},
		2: {"Zoë", "2027-03-05", "14:30:00", "2027-03-05T08:15:00", number("0.25"), true, number("0.5"), "H2 #DIV/0!"},
	}, got.rows)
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
