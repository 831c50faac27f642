package interp_test

import (
	"encoding/csv"
	"io"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/interp"
)

func TestCSVPlaces(t *testing.T) {
	assertDataFiles(t, "t.csv", [][2]string{
		{"<<word>>,<<s>>,<<none>>,<<yes>>,x <<comma>>\r\n", "web,\"a \"\"b\"\"\",,true,\"x Lee, Ann\"\r\n"},
		{"\"<<s>>\",\"a\n\"\"<<word>>\",\"<<formula>>\"", "\"a \"\"b\"\"\",\"a\n\"\"web\",\"'=1+1\""},
		{`"<<word>>", "<<word>>" , "<<comma>>"`, `"web", "web" ,"Lee, Ann"`},
		{`<<formula>>,<<empty>><<formula>>`, `'=1+1,'=1+1`},
		{`<<minus>>,-<<price>>,<<tiny>>,<<minus>> kg`, `-5,-1.50,-1e-7,'-5 kg`},
		{`=SUM(A1:A<<n>>),=<<word>>,=A1`, `=SUM(A1:A5),'=web,=A1`},
		{`<<rec>>`, "!a record cannot be written"},

		// The separator
		{"<<word>>|<<lines>>|a,<<n>>", "web|\"x\ny\"|a,5"},
		{"Name, first;Town\n<<word>>, <<n>>;<<s>>", "Name, first;Town\nweb, 5;\"a \"\"b\"\"\""},
		{"\"a;b\",c\n<<word>>;<<s>>,1", "\"a;b\",c\n\"web;a \"\"b\"\"\",1"},
		{"Sales of <<word>>, 2024\na;b\n<<s>>;1", "Sales of web, 2024\na;b\n\"a \"\"b\"\"\";1"},
		{"a, b\n1, <<word>>|<<s>>", "a, b\n1,\" web|a \"\"b\"\"\""},
		{"<<tab>>\n<<empty>>\n<<none>>\n\n<<comma>>", "\"a\tb\"\n\"\"\n\"\"\n\n\"Lee, Ann\""},
		{"a\n<<for x in nothing do x.csv() ++ \"\\n\" end>>", "a\n"},
		{"a,b\n<<empty>>\n", "a,b\n\n"},
		{`<<"\ufeff">><<comma>><<";">><<s>><<"\u000D\n">>`, "\ufeff\"Lee, Ann\";\"a \"\"b\"\"\"\r\n"},

		// The function csv()
		{"<<[comma, formula].csv()>>,<<s.csv()>>", `"Lee, Ann",'=1+1,"a ""b"""`},
		{"<<[n, comma].csv(\";\")>>\n<<n>>;<<s>>", "5;\"Lee, Ann\"\n5;\"a \"\"b\"\"\""},
		{`<<[n, comma].csv(":")>>`, `5:"Lee, Ann"`},
		{`x <<comma.csv()>>,<<comma.csv()>><<s.csv()>>`, `"x Lee, Ann","Lee, Anna ""b"""`},
		{`"<<comma.csv()>>"`, `"""Lee, Ann"""`},
	})
	assertDataFiles(t, "t.tsv", [][2]string{
		{"a,b\tc\n<<comma>>\t<<tab>>\t<<tab.csv()>>", "a,b\tc\nLee, Ann\t\"a\tb\"\t\"a\tb\""},
	})
}

var csvPlaces = []dataPlace{
	{"t.csv", "<<s>>,<<a>><<b>>,x <<s>>,\"<<a>><<b>>\"\r\n1,\"x\n\"\"<<s>>\"\"\",<<s>>", readCells(','), anyString},
	{"t.csv", "<<s>>\nName, first;Town\nx, <<s>>;<<s.csv()>>\n<<[s, s].csv(\";\")>>;1\n", readCells(';'), anyString},
	{"t.csv", "<<s>>|<<s.csv()>>|x<<s>>\n", readCells('|'), anyString},
	{"t.csv", "name\n<<s>>\n<<a>><<b>>", readCells(','), anyString},
	{"t.tsv", "a,b\tc\n<<s>>\t<<s.csv()>>\n", readCells('\t'), anyString},
}

var formulaStart = regexp.MustCompile(`^([=+@\t\r]|-(?s:.*)[^\d.,])`)

// withoutGuard returns the text that a spreadsheet shows for a cell.
func withoutGuard(cell string) string {
	if formulaStart.MatchString(cell) {
		return "the result of a formula"
	}
	if looksGuarded(cell) {
		return cell[1:]
	}
	return cell
}

func looksGuarded(s string) bool { return strings.HasPrefix(s, "'") && formulaStart.MatchString(s[1:]) }

func readCells(separator rune) reader {
	return func(text string) (cells []string) {
		// Go's reader would drop a CR before an LF, even between quotes.
		r := csv.NewReader(strings.NewReader(keepCRs(text)))
		r.Comma, r.FieldsPerRecord = separator, -1
		rows, err := r.ReadAll()
		if err != nil {
			return []string{err.Error()}
		}
		for _, row := range rows {
			for _, cell := range row {
				cells = append(cells, withoutGuard(strings.ReplaceAll(cell, "\xff", "\r")))
			}
			cells = append(cells, "the end of a row")
		}
		return cells
	}
}

// keepCRs replaces each CR between quotes by a byte that no text has.
func keepCRs(text string) string {
	parts := strings.Split(text, `"`)
	for i := 1; i < len(parts); i += 2 {
		parts[i] = strings.ReplaceAll(parts[i], "\r", "\xff")
	}
	return strings.Join(parts, `"`)
}

func TestCSVIsReadBack(t *testing.T) {
	for _, p := range csvPlaces {
		written := p.rule.documents(t, p.name, angleDelims+p.template)
		readBack(t, slices.DeleteFunc(written, func(d document) bool { return looksGuarded(d.s) }), p.read, unchanged)
	}
}

func FuzzCSV(f *testing.F) { fuzzDataPlaces(f, csvPlaces, looksGuarded) }

func TestTextThatAScannerHoldsCountsAsOutput(t *testing.T) {
	for name, start := range map[string]string{"t.csv": `"`, "t.json": "[1", "t.toml": "a = [1"} {
		p, err := interp.Compile(name, start+"{for i in (1,..50000) do}1\n{end}{@atEnd()}",
			interp.WithLimits(interp.Limits{Output: 1000}),
			interp.WithFunc("atEnd", func() int { t.Errorf("%s ran to its end", name); return 0 }))
		require.NoError(t, err)
		assert.ErrorContains(t, p.Execute(t.Context(), io.Discard, nil), "output")
	}
}
