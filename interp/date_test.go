package interp_test

import (
	"errors"
	"regexp"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/internal/testkit/model"
	"github.com/sscript-lang/sscript/interp"
	"github.com/sscript-lang/sscript/locale"
	"github.com/sscript-lang/sscript/source"
)

func TestDatesAndAmountsInEnglish(t *testing.T) {
	data := map[string]any{"t": time.Date(2027, 3, 5, 14, 7, 9, 25e7, time.FixedZone("", 3600)), "huge": 1e308}
	expect(t, data, map[string]string{
		`{t.date()}|{t.addDays(-5)}|{t.inZone("UTC")}`:           "March 5, 2027|2027-02-28T14:07:09.25+01:00|2027-03-05T13:07:09.25Z",
		`{(-0.5).fromUnix()} {t.addDays(0.1 * 30).daysUntil(t)}`: "1969-12-31T23:59:59Z -3",
		"{t.addDays(huge)}": fails, "{t.addMonths(-huge)}": fails, "{huge.fromUnix()}": fails, `{t.daysUntil("soon")}`: fails,

		"{1.005.decimal(2)} {(-0.001).decimal(2)} {999.5.decimal(0)} {0.145.percent(0)} {(0).percent(1)} {12.5.percent(0)}": "1.01 0.00 1,000 15% 0.0% 1,250%",
		`{(-2.5).money("JPY")} {1.2345.money("kwd")} {(-0.004).money("USD")}`:                                               "-¥3 KWD\u00a01.235 $0.00",
		"{huge.percent(0).length()}": "415", "{(1).decimal(16)}": fails, "{(1).percent(-1)}": fails,
		`{(0.1 * 10).plural("a", "b")} {(-1).plural("a", "b")} {1.5.plural(1, [2])}`: "a a 2",

		`{["b", null, "a02", "A2", "a2"].sortText().json()}`:                                            `["a02","a2","A2","b",null]`,
		`{[[n: "é"], [n: "f"], [n: "E"]].sortText("n").map("n")} {["b", "A"].sortText(s -> s.lower())}`: "Eéf Ab",
		`{["n" ++ "9".repeat(30), "n1" ++ "0".repeat(30), "n5"].sortText().map(s -> s.length())}`:       "23132",
		`{s := "x".repeat(40000); [s ++ "b", s ++ "A", s].sortText().map(s -> s.slice(-1))}`:            "xAb", "{[2, 1].sortText()}": fails,
	})
	expect(t, nil, map[string]string{`{(1).plural("<b>".raw(), "")} {(2).plural("", "<b>")}`: "<b> &lt;b&gt;"}, interp.WithEscape(interp.EscapeHTML))
}

// Each way that a message offers is tried on its value.
func TestTheAdviceOnWhatIsNoDateReadsIt(t *testing.T) {
	const day = "2027-03-05"
	ways := regexp.MustCompile(`(?:write|with|or|time) (x\.\S*parseDate\(".*?"(?:, "en")?\)|"[-:\d]+"\.add.*?\)(?:$|,)|[(x].*fromUnix\(\))`)
	for x, want := range map[any]string{
		46451: day, "46451": day, 46451.75: day + " " + day + "T18:00:00", "0.604166667": "14:30:00", 20270305: day, "2027": "2027-01-01",
		1804204800: day + "T00:00:00Z", "1804204800000": day + "T00:00:00Z",
		"1/15/2027": "2027-01-15", "15.01.2027": "2027-01-15", "5/3/27": day + " 2027-05-03", "05032027": day + " 2027-05-03", "2027/3/5": day,
		"3/15/2027 2:30 PM": "2027-03-15T14:30:00", "14:30 15-03-2027": "2027-03-15T14:30:00", "2:30pm": "14:30:00", "2027-03": "2027-03-01",
		"Fri, 05 Mar 2027 14:30:00 GMT": day + "T14:30:00Z", "March 5th, 2027": day, "5. März 2027": day, "2027年3月5日": day,
		"soon": "", "31/31/2027": "", "2027-02-30": "", "5 maj 2027": "", "3/5": "",
	} {
		eval := func(src string) (interp.Value, error) {
			p, err := interp.CompileExpr(src, locale.Tables())
			require.NoError(t, err)
			return p.Eval(t.Context(), map[string]any{"x": x}, interp.Locale("de"), interp.Now(model.Now))
		}
		_, err := eval("x.date()")
		require.Error(t, err)
		var got []string
		for _, way := range ways.FindAllStringSubmatch(source.Diagnostics(err)[0].Message, -1) {
			v, err := eval(strings.TrimSuffix(way[1], ","))
			require.NoError(t, err)
			got = append(got, v.String())
		}
		assert.Equal(t, want, strings.Join(got, " "), err)
	}
	for _, x := range []any{nil, "", " "} {
		_, err := interp.Render("{@today().daysUntil(x)}", map[string]any{"x": x})
		assert.ErrorContains(t, err, "the date is empty")
	}
	for x, want := range map[any]string{nil: "is empty", "": "is empty", 46451: "day number", "46451": "day number", "3/25/2027": `"M/d/yyyy"`, day: "a date already"} {
		_, err := interp.Render(`{x.parseDate("d/M/y")}`, map[string]any{"x": x})
		assert.ErrorContains(t, err, want)
	}
}

func TestTheAdviceFitsTheValue(t *testing.T) {
	_, err := interp.Render(`{"2027-02-30".date()}`, nil)
	assert.Regexp(t, "has no day 30$", err)
	_, err = interp.Render(`{"9:00" < "17:30"}`, nil)
	assert.ErrorContains(t, err, "secondsUntil")
}

func TestWithoutTablesTheErrorNamesTheirPackage(t *testing.T) {
	for src, option := range map[string]interp.RunOption{`{(1).decimal(0, "en-GB")}`: {}, `{@now().inZone("Europe/Oslo")}`: {}, "text": interp.Locale("de")} {
		p, err := interp.Compile("t", src)
		require.NoError(t, err)
		_, err = p.Render(t.Context(), nil, option)
		assert.ErrorContains(t, err, "sscript/locale")
	}
}

func TestLocaleAndNowReachEveryKindOfRun(t *testing.T) {
	const src, want = `@now() ++ " " ++ @today().date()`, "2027-03-05T00:30:00+01:00 5. März 2027"
	moment := time.Date(2027, 3, 5, 0, 30, 0, 5e8, time.FixedZone("", 3600))
	ctx, opts := t.Context(), []interp.RunOption{interp.Locale("de"), interp.Now(moment), interp.Seed(1)}
	assert.True(t, opts[1] == interp.Now(moment))

	files := fstest.MapFS{"page": {Data: []byte(`{@include("part")}`)}, "part": {Data: []byte("{" + src + "}")}}
	set, err := interp.CompileSet(files, "page", locale.Tables())
	require.NoError(t, err)
	var text strings.Builder
	require.NoError(t, set.Execute(ctx, &text, "page", nil, opts...))
	assert.Equal(t, want, text.String())

	v, err := interp.NewSession(nil, locale.Tables()).Eval(ctx, "entry", src, opts...)
	require.NoError(t, err)
	assert.Equal(t, want, v.String())

	e, err := interp.CompileExpr(src, locale.Tables())
	require.NoError(t, err)
	v, err = e.Eval(ctx, nil, opts...)
	require.NoError(t, err)
	assert.Equal(t, want, v.String())

	v, err = e.Eval(ctx, nil) // the recycled run has neither
	require.NoError(t, err)
	assert.Regexp(t, `^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ [A-Z][a-z]+ \d+, \d{4}$`, v.String())

	_, err = e.Eval(ctx, nil, interp.Locale("xx"))
	assert.ErrorContains(t, err, `there is no locale "xx"`)
	_, err = e.Eval(ctx, nil, interp.Now(moment.AddDate(9000, 0, 0)))
	assert.ErrorContains(t, err, "1 to 9999")
}

// A chain passes a date on without writing it, and string() in between makes it write one.
func TestAChainOfDatesAgreesWithItsText(t *testing.T) {
	type row struct {
		At, Due time.Time
		Text    string
	}
	var rows []row
	for i, text := range []string{"2027-01-31", "9:05", "2027-03-05t14:07:09.1234567891 +01", "2027-03-05 14:07z", "no"} {
		at := time.Date([]int{2027, 1, 9999, 0, 1880}[i], 12, 31, 23, 59, 0, i%2*5e8, time.FixedZone("", i*3030))
		rows = append(rows, row{at, at.AddDate(0, 0, -40), text})
	}
	moves := []string{"", ".addDays(1)", ".addMonths(-1)", ".addSeconds(0.25)", `.inZone("UTC")`,
		".addDays(x.At.addDays(-3).daysUntil(x.Due.addDays(-1)))"}
	ends := []string{"", `.date("y-MM-dd HH:mm:ss.SSS xxx")`, ".secondsUntil(x.Due)", ".daysUntil(x.Text)", ".length()"}
	result := func(x row, links ...string) string {
		// The first pass finds the fields, and the second reads them in place.
		text, err := interp.Render("{for x in rows do}{"+strings.Join(links, "")+"};{end}", map[string]any{"rows": []row{x, x}})
		if fault, ok := errors.AsType[*source.Diagnostic](err); ok {
			return fault.Message
		}
		return text
	}
	for _, x := range rows {
		for _, start := range []string{"x.At", "x.Text"} {
			for i, first := range moves {
				for j, end := range ends {
					second, cut := moves[(i+j)%len(moves)], ".string()"
					assert.Equal(t, result(x, start, cut, first, cut, second, cut, end), result(x, start, first, second, end))
				}
			}
		}
	}
}
