package date_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/internal/simple/cldr"
	"github.com/sscript-lang/sscript/internal/simple/date"
)

var (
	english = cldr.English()
	now     = time.Date(2027, 6, 15, 12, 0, 0, 0, time.UTC)
)

func parse(t *testing.T, s string) *date.Date {
	d, err := date.ParseDayOrTime(s)
	require.NoError(t, err)
	return &d
}

// moved shows a copy of d after a move.
func moved[T any](d *date.Date, move func(*date.Date, T) error, by T) string {
	own := *d
	err := move(&own, by)
	return shown(own, err)
}

// shown returns a result as a string, or its error after a "!".
func shown(d date.Date, err error) string {
	if err != nil {
		return "!" + err.Error()
	}
	return d.String()
}

// assertResult compares a result with want, or an error with the part of it that follows a "!".
func assertResult(t *testing.T, want, got string) {
	t.Helper()
	if part, isError := strings.CutPrefix(want, "!"); isError && strings.HasPrefix(got, "!") {
		assert.Contains(t, got, part)
	} else {
		assert.Equal(t, want, got)
	}
}

func TestADateKeepsItsSpelling(t *testing.T) {
	for _, s := range []string{
		"2027-03-05", "0001-01-01", "9999-12-31T23:59:59-23:59", "2028-02-29T14:07", "2027-03-05 14:07:09", "2027-03-05t14:07:09.250z",
		"2027-03-05T14:07+01", "2027-03-05 14:07:09 -0500",
	} {
		assert.Equal(t, s, shown(date.Parse(s)))
	}
}

func TestWhatIsNoDateIsRefused(t *testing.T) {
	for _, s := range []string{
		"", "24:00", "14:3", ":30", "1:", "a:30", "14:30 ", "2027", "2027-3-5", "05.03.2027", "20270305", " 2027-03-05", "2027-03-05 ", "2027-03-05Z", "2027-02-29", "2027-13-01", "2027-00-10", "0000-01-01",
		"2027-03-05T14", "2027-03-05T24:00", "2027-03-05T14:60", "2027-03-05T14:07:60", "2027-03-05T14:07:09.", "2027-03-05T14:07 ", "2027-03-05T14:07+24:00",
		"2027-03-05T14:07+1", "2027-03-05T14:07+01:", "2027-03-05T14:07Z+01", "2027-03-05T14:07:09." + strings.Repeat("0", 99),
	} {
		assertResult(t, "!date", shown(date.ParseDayOrTime(s)))
	}
}

func TestArithmetic(t *testing.T) {
	d := parse(t, "2028-01-31 23:30-05:00")
	for n, want := range map[int]string{0: "2028-01-31", 1: "2028-02-29", 2: "2028-03-31", 13: "2029-02-28", -2: "2027-11-30", -24324: "0001-01-31"} {
		assert.Equal(t, want+" 23:30-05:00", moved(d, (*date.Date).AddMonths, n))
	}
	assert.Equal(t, "2028-03-01 23:30-05:00", moved(d, (*date.Date).AddDays, 30))
	for _, n := range []int{math.MinInt, -3_000_000, 3_000_000, math.MaxInt} {
		assertResult(t, "!1 to 9999", moved(d, (*date.Date).AddDays, n))
		assertResult(t, "!1 to 9999", moved(d, (*date.Date).AddMonths, n))
		assertResult(t, "!1 to 9999", moved(d, (*date.Date).AddMonths, n/30))
	}
	assert.Equal(t, 1, d.DaysUntil(parse(t, "2028-02-01T00:10Z")))
	assert.Equal(t, -3652058, parse(t, "9999-12-31").DaysUntil(parse(t, "0001-01-01T23:00")))
}

func TestAddSeconds(t *testing.T) {
	for _, c := range []struct {
		from string
		n    float64
		want string
	}{
		{"2027-12-31 23:59-05:00", 60, "2028-01-01 00:00-05:00"}, {"2027-03-05T14:07Z", 30, "2027-03-05T14:07:30Z"},
		{"2027-03-05", 86400, "2027-03-06T00:00:00"}, {"2027-03-05", -0.25, "2027-03-04T23:59:59.75"},
		{"2027-03-05T14:07:09.50", 0.5, "2027-03-05T14:07:10.00"}, {"2027-03-05T14:07:09", 0.1 * 30, "2027-03-05T14:07:12"},
		{"2027-03-05T14:07:09.1234567891", 1, "2027-03-05T14:07:10.1234567891"}, {"23:30", 3600, "00:30"}, {"9:05:00", -1, "09:04:59"},
		{"0001-01-01", 315537897599, "9999-12-31T23:59:59"}, {"0001-01-01", -1, "!1 to 9999"}, {"2027-03-05", 1e300, "!1 to 9999"},
		{"12:00", -86400 * 1e6, "12:00"},
	} {
		assertResult(t, c.want, moved(parse(t, c.from), (*date.Date).AddSeconds, c.n))
	}
}

func TestSecondsUntil(t *testing.T) {
	for _, c := range [][3]string{
		{"2027-03-05T14:00+01:00", "2027-03-05T14:00Z", "3600"}, {"2027-03-05", "2027-03-04 23:59", "-60"}, {"9:00", "17:30:00", "30600"},
		{"2027-03-05T00:00:00.9", "2027-03-05T00:00:01.2", "0.3"}, {"0001-01-01", "9999-12-31", "315537811200"},
		{"2027-03-05T14:00", "2027-03-05T14:00Z", `!(x ++ "Z")`}, {"2027-03-05T14:00+01:00", "2027-03-06", `!(x ++ "T00:00+01:00")`},
		{"14:00", "2027-03-05", "!without a day"}, {"2027-03-05", "14:00", "!without a day"},
	} {
		seconds, err := parse(t, c[0]).SecondsUntil(parse(t, c[1]))
		got := strconv.FormatFloat(seconds, 'f', -1, 64)
		if err != nil {
			got = "!" + err.Error()
		}
		assertResult(t, c[2], got)
	}
}

func TestATimeWithoutADay(t *testing.T) {
	for pattern, want := range map[string]string{"h:mm:ss.SSS a z": "2:30:09.999 PM GMT-3:30", "short": "!without a day", "E H": "!without a day"} {
		assertResult(t, want, format(parse(t, "14:30:09.9999-03:30"), pattern))
	}
	assertResult(t, "!without a day", shown(date.Parse("14:30")))
}

func TestWeeksAreThoseOfISOWhereTheLocaleHasItsRules(t *testing.T) {
	iso := english.Calendar
	iso.FirstDay, iso.FirstWeekDays = time.Monday, 4
	p, err := iso.Pattern("y w E")
	require.NoError(t, err)
	for day := now; day.Year() < 2040; day = day.AddDate(0, 0, 1) {
		year, week := day.ISOWeek()
		written, err := iso.Append(nil, parse(t, day.Format(time.DateOnly)), &p)
		require.NoError(t, err)
		require.Equal(t, fmt.Sprint(year, week, " ", day.Format("Mon")), string(written))
		require.Equal(t, day.Format(time.DateOnly), shown(iso.Read(string(written), &p, now)))
	}
	assert.Equal(t, "2026-12-31 1", format(parse(t, "2026-12-31"), "y-M-d w"))
}

func TestMoments(t *testing.T) {
	for seconds, want := range map[float64]string{
		0: "1970-01-01T00:00:00Z", -1: "1969-12-31T23:59:59Z", 253402300799: "9999-12-31T23:59:59Z",
		1804255200000: "!milliseconds", 1e300: "!1 to 9999", -1e300: "!1 to 9999",
	} {
		assertResult(t, want, shown(date.FromUnix(seconds)))
	}
	for s, want := range map[string]string{
		"2027-03-05T01:00:00Z": "2027-03-04T21:30:00-03:30", "2027-03-05 14:07+0100": "2027-03-05 09:37-03:30",
		"2027-03-05T14:07:09.25Z": "2027-03-05T10:37:09.25-03:30", "0001-01-01T00:00Z": "!1 to 9999", "2027-03-05T14:07": "!no offset", "2027-03-05": "!no time",
	} {
		assertResult(t, want, moved(parse(t, s), (*date.Date).MoveTo, time.FixedZone("", -(3*3600+30*60+52))))
	}
}

func format(d *date.Date, format string) string {
	p, err := english.Pattern(format)
	if err != nil {
		return shown(*d, err)
	}
	s, err := english.Append(nil, d, &p)
	if err != nil {
		return shown(*d, err)
	}
	return string(s)
}

var formats = map[string]string{
	"y yy yyyy": "987 87 0987", "M MM MMM MMMM": "3 03 Mar March", "d dd E EEE EEEE": "5 05 Mon Mon Monday",
	"H HH h hh mm ss a xxx": "0 00 12 12 07 09 AM +00:00", "h 'o''clock', ''yy": "12 o'clock, '87", "y年M月": "987年3月", "yyyy-MM-01 HH:00": "0987-03-01 00:00",
	"medium": "Mar 5, 987", "'%d 2006' d": "%d 2006 5", "d%": "5%",

	"YYYY-MM-DD": `!write "yyyy-MM-dd"`, "DD.MM.YY": `!write "dd.MM.yy"`, "dddd, MMMM Do h:mm A": `!write "EEEE, MMMM d h:mm a"`,
	"yyyy-MM-ddTHH:mm:ssZ": `!write "yyyy-MM-dd'T'HH:mm:ssxxx"`, "d MMM y at HH:mm": `!write "d MMM y 'at' HH:mm"`, "YYYY": `!write "yyyy"`, "DD": `!write "dd"`,
	"%Y-%m-%d": `!write "yyyy-MM-dd"`, "%d": `!write "dd"`, "%a, %-d %b at %I:%M %p": `!write "E, d MMM 'at' hh:mm a"`, "%j": "!strftime; write one of",
	"2006-01-02": `!write "yyyy-MM-dd"`, "2006": `!write "yyyy"`, "Mon, Jan 2 3:04 PM": `!write "E, MMM d h:mm a"`, "15:04": `!write "HH:mm"`,
	"2006-01-02T15:04:05Z07:00": `!write "yyyy-MM-dd'T'HH:mm:ssxxx"`,
	"%G-W%V":                    `!write "yyyy-'W'ww"`, "%OB %T.%3N %Z": `!write "LLLL HH:mm:ss.SSS z"`, "15:04:05.000 MST": `!write "HH:mm:ss.SSS z"`,
	"[Q]Q yyyy": `!write "'Q'Q yyyy"`, "QQQ y": `!write "'Q'Q y"`, "YYYY-Www": `!write "yyyy-'W'ww", whose weeks are the locale's`, "%M": "!the minute alone",
	"HH:MM:SS": `!write "HH:mm:ss"`, "d/m/yyyy": `!write "d/M/yyyy"`, "DD/mm/YYYY h:m": `!write "dd/MM/yyyy h:mm"`,

	"dd/mm/yyyy": `!write "dd/MM/yyyy"`, "yyyymmdd": `!write "yyyyMMdd"`, "mm": `!write "MM"`, "d MMM mm": `!write "d MMM HH:mm"`, "MM:ss": `!write "mm:ss"`,
	"HH:MM": `!write "HH:mm"`, "h.M a": `!write "h.mm a"`, "yyyyMMddHHMM": `!write "yyyyMMddHHmm"`, "HH:MM d MMM": `!write "HH:mm d MMM"`,
	"yyyy-mm-dd HH:mm:ss": `!write "yyyy-MM-dd HH:mm:ss"`, "dd/mm/yy HH:MM": `!write "dd/MM/yy HH:mm"`, "HH:mm mm/dd": `!write "HH:mm MM/dd"`,
	"mm:ss": "07:09", "HH MM/dd": "00 03/05", "H 'h' mm, d": "0 h 07, 5", "yyyy:MM:dd HH:mm": "0987:03:05 00:07",

	"short": "3/5/87", "Q w ww LLL LLLL SSS z": "1 10 10 Mar March 000 UTC",
	"tiny": "!write short, medium, long or full", "": "!no format", "G": "!no format", "yyy": "!yyyy", "d 'of": "!not closed", strings.Repeat("d ", 501): "!1,000 bytes",
}

func TestFormat(t *testing.T) {
	for pattern, want := range formats {
		assertResult(t, want, format(parse(t, "0987-03-05T00:07:09Z"), pattern))
	}
	for pattern, want := range map[string]string{"HH:mm": "00:00", "z": "!no time", "HH xxx": "!no offset"} {
		assertResult(t, want, format(parse(t, "2027-03-05"), pattern))
	}
}

func read(s, format string) string {
	p, err := english.Pattern(format)
	if err != nil {
		return shown(date.Date{}, err)
	}
	return shown(english.Read(s, &p, now))
}

var readings = [][3]string{
	{"5/3/27", "d/M/yy", "2027-03-05"}, {"1.1.69", "dd.MM.yy", "1969-01-01"}, {"31.12.68", "dd.MM.yy", "1968-12-31"}, {"20270305", "yyyyMMdd", "2027-03-05"},
	{" MARCH\u00a0 5, 2027 ", "long", "2027-03-05"}, {"5 Sept 2027", "d MMM y", "2027-09-05"}, {"fri 5 march 2027", "EEEE d MMM y", "2027-03-05"},
	{"March 2027", "MMMM y", "2027-03-01"}, {"2027", "y", "2027-01-01"},
	{"3/5/2027 12:07 am", "M/d/y h:mm a", "2027-03-05T00:07:00"}, {"3/5/2027 12:07PM", "M/d/y h:mm a", "2027-03-05T12:07:00"},
	{"5.3.2027 14:07:09 -0530", "d.M.y H:mm:ss xxx", "2027-03-05T14:07:09-05:30"}, {"2027-03-05T14Z", "yyyy-MM-dd'T'HHxxx", "2027-03-05T14:00:00Z"},
	{"15.6.47", "d.M.yy", "2047-06-15"}, {"16.6.47", "d.M.yy", "1947-06-16"}, {"29.2.00", "d.M.yy", "2000-02-29"}, {"1827 27", "y yy", "1827-01-01"},
	{"3/5/27", "short", "2027-03-05"}, {"Q3 2027", "'Q'Q y", "2027-07-01"}, {"march 2027", "LLLL y", "2027-03-01"},
	{"2027 1", "y w", "2026-12-27"}, {"2027 10 Fri", "y w E", "2027-03-05"}, {"2:30 pm", "h:mm a", "14:30:00"}, {"1:02:03.040", "H:mm:ss.SSS", "01:02:03.040"},
	{"2027 1 UTC", "y H z", "2027-01-01T01:00:00Z"}, {"2027 1 GMT-3:30", "y H z", "2027-01-01T01:00:00-03:30"}, {"1 UTC+0100 2027", "H z y", "2027-01-01T01:00:00+01:00"},

	{"2027 1 CST", "y H z", "!can stand for several"}, {"2027 5", "y Q", "!in place of Q"}, {"2027 2 3", "y Q M", "!March is in quarter 1"}, {"2027 53", "y w", "!no week 53"},
	{"2027-03-05 9", "y-M-d w", "!is in week 10"}, {"2027 3 9", "y M w", "!no day"}, {"2027 28", "y yy", "!years differ"}, {"1 5", "H SSS", "!no second"},
	{"31/2/2027", "d/M/y", "!February 2027 has no day 31"}, {"3/25/2027", "d/M/y", "!no month 25"}, {"5/3/27", "d/M/y", "!one of two is yy"},
	{"5/3/2027", "d/M/yy", `!"27" is left over`}, {"5-3-2027", "d/M/y", `!in place of "/"`}, {"", "d/M/y", "!is empty"}, {"5/", "d/M/y", "!ends before M"}, {"5 Ju 2027", "d MMM y", "!in place of MMM"},
	{"Mon 5 Mar 2027", "E d MMM y", "!is a Friday"}, {"2027 2028", "y y", "!differs"}, {"2027 13 PM", "y h a", "!hour 13"}, {"2027 2 PM", "y H a", "!hour 2"},
	{"2027-03-05", "yyyy-mm-dd", `!write "yyyy-MM-dd"`}, {"5 Mar", "d MMM", "!no year"}, {"2027 5", "y d", "!no month"}, {"2027 2", "y h", "!no a"},
	{"2027 Z", "y xxx", "!no hour"}, {strings.Repeat("1", 1<<17), "y", "!too long"},
}

func TestRead(t *testing.T) {
	for _, c := range readings {
		assertResult(t, c[2], read(c[0], c[1]))
	}
}

// No pattern panics, a date keeps its spelling, and whatever a pattern reads is a date.
func FuzzPatterns(f *testing.F) {
	for pattern := range formats {
		f.Add("2027-03-05T14:07:09+01:00", pattern)
	}
	for _, c := range readings[:len(readings)-1] {
		f.Add(c[0], c[1])
	}
	f.Fuzz(func(t *testing.T, s, pattern string) {
		if d, err := date.Parse(s); err == nil {
			require.Equal(t, s, d.String())
			require.NotEmpty(t, format(&d, pattern))
		}
		date.Advice(s, &english.Calendar, &english.Calendar)
		if result := read(s, pattern); !strings.HasPrefix(result, "!") {
			require.Equal(t, result, shown(date.ParseDayOrTime(result)))
		}
	})
}

func TestSetAgreesWithTheTextOfATime(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 5000 {
		nanos := random.Int64N(1e9) / []int64{1, 1e3, 1e8, 1e9}[random.IntN(4)] * []int64{1, 10, 1000}[random.IntN(3)] % 1e9
		east := []int{0, 3600, -12600, 30, 24 * 3600}[random.IntN(5)]
		moment := time.Unix(random.Int64N(4e11)-1e11, nanos).In(time.FixedZone("", east))
		text, _ := moment.MarshalText()
		_, err := date.Parse(string(text))
		var d date.Date
		require.Equal(t, err == nil && east != 30, d.Set(&moment), moment)
		if d.Set(&moment) {
			require.Equal(t, string(text), d.String())
		}
	}
}
