package docx_test

import (
	"html"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	w "github.com/sscript-lang/sscript/internal/testkit/wordtest"
	"github.com/sscript-lang/sscript/interp"
)

func merged(code string) string { return w.Field(" MERGEFIELD " + code + " ") }

func TestSwitches(t *testing.T) {
	for _, c := range []struct {
		value          any
		switches, want string
	}{
		{"ann LEE", `\* MERGEFORMAT`, "ann LEE"},
		{"ann LEE", `\* Upper`, "ANN LEE"},
		{"ann LEE", `\*lower`, "ann lee"},
		{"ann LEE", `\* Caps`, "Ann Lee"},
		{"ann lee", `\* FirstCap \* MERGEFORMAT`, "Ann lee"},
		{"Ann", `\b "Dear \"" \f ", "`, `Dear "Ann, `},
		{"", `\b "Dear " \f ", "`, ""},
		{nil, `\# 0.00`, ""},
		{1234.5, `\# "#,##0.00"`, "1,234.50"},
		{1234567.005, `\# "#.##0,00 €"`, "1.234.567,01 €"},
		{1234.5, `\# "#.##0"`, "1.235"},
		{1234.5, `\# "# ##0,00"`, "1 234,50"},
		{1234.5, `\# "#'##0.00"`, "1'234.50"},
		{5, `\# "$#,##0.00"`, "$5.00"},
		{-1234.5, `\# $,0.00`, "-$1,234.50"},
		{-1234.5, `\# "$#,##0.00;($#,##0.00);'nil'"`, "($1,234.50)"},
		{0, `\# "$#,##0.00;($#,##0.00);'nil'"`, "nil"},
		{0, `\# "0;-0;"`, ""},
		{2.5, `\# 0,00`, "2,50"},
		{2.5, `\# #.##`, "2.5"},
		{0.125, `\# 0.00x`, "0.125"},
		{10, `\# +##`, "+10"},
		{33, `\# "##%"`, "33%"},
		{501, `\# 00000`, "00501"},
		{5551234, `\# "000'-'0000"`, "555-1234"},
		{"$1,009.50", `\#0`, "1010"},
		{"2027-03-05", `\@ "dddd, d MMMM yyyy"`, "Friday, 5 March 2027"},
		{"2027-03-05", `\@ "DD.MM.YY" \* Upper`, "05.03.27"},
		{"2027-03-05", `\@ "ddd d 'de' MMM"`, "Fri 5 de Mar"},
		{"2027-03-05T14:07:00", `\@ "h:mm AM/PM"`, "2:07 PM"},
	} {
		code := " MERGEFIELD x " + c.switches
		simple := `<w:fldSimple w:instr="` + html.EscapeString(code) + `">` + w.Run("«x»") + "</w:fldSimple>"
		out, err := try(t, w.Build(w.P(w.Field(code[:7], code[7:]), "|", simple)), record{"x": c.value})
		require.NoError(t, err, c.switches)
		assert.Equal(t, c.want+"|"+c.want+"\n", w.Text(out), c.switches)
		assert.NotContains(t, w.Parts(out)["word/document.xml"], "<w:fld")
	}
}

func TestFields(t *testing.T) {
	code := func(text string) string {
		return `<w:r><w:rPr><w:b/></w:rPr><w:instrText>` + text + "</w:instrText></w:r>"
	}
	name := merged("name")
	checkTexts(t, []textCase{
		{"a name with blanks", w.P(merged(`"First Name"`)), "Annie\n"},
		{"if so", w.P(w.Field(" IF ", name, ` = "Ann" "Hi `, name, code("!"), `" "no" `)), "Hi Ann*!*\n"},
		{"if not", w.P("a", w.Field(`IF "`, name, `"<>"Ann" "yes" \* MERGEFORMAT`), "b"), "ab\n"},
		{"numbers", w.P(w.Field("IF ", merged("amount"), ` < -200 low high`)), "low\n"},
		{"empty", w.P(w.Field("IF ", merged("empty"), `= "" "none" "some"`)), "none\n"},
		{"wildcards", w.P(w.Field("IF ", name, ` = "A?n*" 1 2`)), "1\n"},
		{"a boolean", w.P(w.Field("IF ", merged("paid"), ` = "True" 1 2`)), "1\n"},
		{"nested", w.P(w.Field("IF ", w.Field("IF ", name, " = Bo 1 0"), ` = 0 "`, w.Field("IF ", name, " = Ann x y"), `"`)), "x\n"},
		{"with paragraphs", w.P("a", w.Field("IF ", name, ` = Ann "`, "</w:p><w:p>", `b" ""`), "c"), "a\nbc\n"},
		{"others stay", w.P(name, w.Field("IF ", w.Field("PAGE"), " = 1 a b")), "Ann«shown»«shown»\n"},
	})
}

func TestFieldsThatCannotBeFilled(t *testing.T) {
	for want, field := range map[string]string{
		"the field NEXT":           w.Field(" NEXT "),
		"the field GREETINGLINE":   `<w:fldSimple w:instr="GREETINGLINE \f x"/>`,
		`\* CardText`:              merged(`amount \* CardText`),
		"names no column":          merged(""),
		"inside the field =":       w.Field("= ", merged("amount"), " * 2"),
		"this IF field cannot be":  w.Field("IF ", merged("name"), " = ", w.Field("PAGE"), " a b"),
		"the date format":          merged(`due \@ "TT.MM.JJJJ"`),
		"the number format":        merged(`amount \# x##`),
		"has a number format, but": merged(`name \# 0`),
		"which is greater":         w.Field("IF ", merged("name"), " > 5 a b"),
	} {
		_, err := try(t, w.Build(w.P(field)), data)
		assert.ErrorContains(t, err, want)
	}
}

func TestDatesAreInTheDocumentsLanguage(t *testing.T) {
	styles := w.Part{Name: "styles.xml", Kind: "styles",
		Content: `<w:docDefaults><w:rPrDefault><w:rPr><w:lang w:val="de-DE"/></w:rPr></w:rPrDefault></w:docDefaults>`}
	for tag, want := range map[string]string{"": "5. März\n", "fr": "5. mars\n"} {
		out, err := try(t, w.Build(w.P(merged(`due \@ "d. MMMM"`)), styles), data, interp.Locale(tag))
		require.NoError(t, err)
		assert.Equal(t, want, w.Text(out))
	}
}

func TestAMailMergeDocumentLosesItsDataSourceAndItsBlankLines(t *testing.T) {
	out := fill(t, w.P(merged("name"))+w.P(merged("empty"), " ")+w.P()+w.P("z"),
		w.Part{Name: "settings.xml", Kind: "settings", Content: `<w:mailMerge><w:dataSource r:id="a"/></w:mailMerge><w:zoom/>`},
		w.Part{Name: "_rels/settings.xml.rels", Content: w.Links(
			w.Link("a", "mailMergeSource", "file:///customers.xlsx", true) + w.Link("b", "recipientData", "recipientData.xml", false))},
		w.Part{Name: "recipientData.xml", Content: "<customers/>"})
	assert.Equal(t, "Ann\n\nz\n", w.Text(out))
	for name, content := range w.Parts(out) {
		assert.NotRegexp(t, "mailMerge|customers", content, name)
	}
}
