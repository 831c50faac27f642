package locale

import (
	"bytes"
	"maps"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/sscript-lang/sscript/internal/simple/cldr"
	"github.com/sscript-lang/sscript/internal/testkit/proptest"
	"github.com/sscript-lang/sscript/interp"
)

var withTables = Tables()

func render(src string, data map[string]any) string {
	text, err := interp.Render(src, data, withTables)
	if err != nil {
		return err.Error()
	}
	return text
}

// names returns the name of every row.
func names() []string { return slices.Sorted(maps.Keys(rows())) }

// The results are those of ICU 78.2.
func TestLocales(t *testing.T) {
	for src, want := range map[string]string{
		`{1234.5.decimal(2, "es")} {(12345).decimal(0, "es")} {(1234).money("PLN", "pl")}`:                                     "1234,50 12.345 1234,00\u00a0zł",
		`{(-1234.5).money("CHF", "de-CH")} {(5).money("EUR", "de_ch")}`:                                                        "CHF-1'234.50 EUR\u00a05.00",
		`{1234.5.money("EUR", "de-AT")} {1234.5.decimal(1, "de-AT")}`:                                                          "€\u00a01.234,50 1\u00a0234,5",
		`{(5).money("NOK", "de")} {(5).money("USD", "en-GB")} {5.5.money("JPY", "ja")}`:                                        "5,00\u00a0NOK US$5.00 ￥6",
		`{(-0.125).percent(1, "tr")} {(-1).decimal(0, "sv")} {(1234567).decimal(0, "bn")}`:                                     "-%12,5 −1 ১২,৩৪,৫৬৭",
		`{d.date("full", "fi")}|{d.date("medium", "ur")}|{d.date("long", "zh-TW")}`:                                            "perjantai 5. maaliskuuta 2027|5 مارچ، 2027|2027年3月5日",
		`{d.date("MMM E ah:mm", "ja")}|{d.date("h a", "en-GB")}|{d.date("MMMM", "pl")}`:                                        "3月 金 午後2:07|2 pm|marca",
		`{d.date("LLLL LLL", "ru")}|{d.date("LLLL", "pl")}|{d.date("LLL MMM", "de")}`:                                          "март март|marzec|Mär März",
		`{d.date("short", "de")} {d.date("short", "en-GB")} {d.date("short", "ja")}`:                                           "05.03.27 05/03/2027 2027/03/05",
		`{for l in ["en", "de", "en-GB", "pt-PT"] do "2027-01-03".date("y/w ", l) end}`:                                        "2027/2 2026/53 2026/53 2027/1 ",
		`{(d ++ "-03:30").date("z", "fr")} {(d ++ "+01").date("z", "ar-EG")}`:                                                  "UTC−3:30 غرينتش+١",
		`{"marzec 2027".parseDate("MMMM y", "pl")} {"марта 2027".parseDate("LLLL y", "ru")}`:                                   "2027-03-01 2027-03-01",
		`{"5 mars 2027".parseDate("long", "fr")} {"5 Sep 2027".parseDate("medium", "en-GB")} {"1.250,50 €".parseNumber("de")}`: "2027-03-05 2027-09-05 1250.5",
	} {
		assert.Equal(t, want, render(src, map[string]any{"d": "2027-03-05T14:07"}))
	}
}

func TestTags(t *testing.T) {
	for tag, want := range map[string]string{
		"de": "de", "DE_ch": "de-CH", "de-DE": "de", "de-JP": "de", "en-US": "en", "zh-TW": "zh-Hant", "zh-HK": "zh-Hant-HK", "zh-Hans-HK": "zh-HK", "iw": "he",
		"sr-Latn-RS": "sr-Latn", "": "", "xx": "", "und": "", "und-DE": "", "german": "", "C": "", "de-": "", "de_DE.UTF-8": "", "de-u-co-phonebk": "", "de-x-a": "",
	} {
		assert.Equal(t, want, nearestRow(tag), tag)
		assert.Equal(t, want == "", Check(tag) != nil, tag)
	}
}

func TestEveryRowReadsWhatItWrites(t *testing.T) {
	require.Greater(t, len(names()), 500)
	p, err := interp.CompileExpr(`[for f in ["short", "medium", "long", "full", "d LLLL y", "y w E"] do "2027-11-25".date(f).parseDate(f) end, `+
		`(-1234567.5).decimal(1).parseNumber(), (-0.125).percent(1).parseNumber(), #["b", "a"].sortText()].json()`, withTables)
	require.NoError(t, err)
	for _, name := range names() {
		got, err := p.Eval(t.Context(), nil, interp.Locale(name), interp.Now(time.Unix(18e8, 0)))
		if assert.NoError(t, err, name) {
			assert.Equal(t, `[[`+strings.Repeat(`"2027-11-25",`, 5)+`"2027-11-25"],-1234567.5,-0.125,2]`, got.String(), name)
		}
	}
}

func TestDatesAndAmountsAreReadBack(t *testing.T) {
	p, err := interp.CompileExpr(`d := s.fromUnix().inZone(zone); [d, d.date(pattern).parseDate(pattern), n.money(code).parseNumber()]`, withTables)
	require.NoError(t, err)
	proptest.CheckN(t, 300, func(t *rapid.T) {
		pick := func(label string, all ...string) string { return rapid.SampledFrom(all).Draw(t, label) }
		fields := []string{
			pick("year", "y", "yyyy"), pick("day", "d", "dd") + " " + pick("month", "M", "MM", "MMM", "MMMM", "LLL", "LLLL"), pick("weekday", "E", "EEEE", "'on'"),
			pick("hour", "H:mm", "HH mm", "h:mm a", "a hh:mm") + " ss", pick("offset", "xxx", "z"), "Q", "w",
		}
		n := float64(rapid.Int64Range(-1e12, 1e12).Draw(t, "cents")) / 100
		data := map[string]any{
			"s": rapid.Int64Range(-3e10, 25e10).Draw(t, "seconds"), "zone": pick("zone", "Asia/Kathmandu", "America/St_Johns"),
			"pattern": strings.Join(rapid.Permutation(fields).Draw(t, "order"), pick("between", " ", "/", ", ")), "n": n, "code": pick("code", "EUR", "USD", "CHF", "SEK"),
		}
		tag := pick("locale", strings.Fields("en en-GB en-IN de de-CH fr es it nl pl ru pt-BR sv ja fi tr bn")...)
		v, err := p.Eval(t.Context(), data, interp.Locale(tag))
		require.NoError(t, err)
		got := v.Interface().([]any)
		require.Equal(t, []any{got[0], got[0], n}, got)
	})
}

func TestSortText(t *testing.T) {
	for tag, want := range map[string]string{
		"de": "a9 a10 Ärger Ast Öl Ost Zoo", "sv": "Ost Zoo Åsa Ärla Öl", "nb": "Zoo Ærlig Øre Åse", "es": "nube Nuño ñu", "pl": "Lwów Łódź Zoo Źle Żaba",
		"cs": "cena hora chata", "ru": "2 10 ёж жук Яндекс Apple Zoo", "ja": "Zoo あべ さとう",
	} {
		words := strings.Fields(want)
		slices.Reverse(words)
		p, err := interp.Compile("", `{words.sortText().join(" ")}`, withTables)
		require.NoError(t, err)
		got, err := p.Render(t.Context(), map[string]any{"words": words}, interp.Locale(tag))
		require.NoError(t, err)
		assert.Equal(t, want, got, tag)
	}
}

func TestEnglishNeedsNoTables(t *testing.T) {
	assert.Equal(t, "{}\n", rows()["en"]) // so the rest of English is the same value
	english, err := new(tables).Locale("en")
	require.NoError(t, err)
	ours, theirs := cldr.English().NewCollator(), english.NewCollator()
	var all []rune
	for c := rune(' '); c <= 'ž'; c++ {
		if c <= '~' || c >= 'À' && !strings.ContainsRune("ĲĳĿŀŉſ", c) { // those differ from their letters only as a case does
			all = append(all, c)
		}
	}
	all = append(all, []rune("’“”«»–—€£¥§°©¡¿șț")...)
	agree := func(t require.TestingT, a, b string) {
		order := func(c cldr.Collator) int { return bytes.Compare(c.AppendKey(nil, a), c.AppendKey(nil, b)) }
		require.Equal(t, order(theirs), order(ours), "%q and %q", a, b)
	}
	slices.SortFunc(all, func(a, b rune) int { return bytes.Compare(theirs(nil, string(a)), theirs(nil, string(b))) })
	for i := range all[1:] {
		agree(t, string(all[i]), string(all[i+1]))
	}
	proptest.CheckN(t, 500, func(t *rapid.T) {
		word := rapid.StringOfN(rapid.RuneFrom([]rune("aAáÄæeEéèsSßoøœ 019-")), 0, 4, -1)
		agree(t, word.Draw(t, "a"), word.Draw(t, "b"))
	})
}

func TestZones(t *testing.T) {
	for zone, want := range map[string]string{
		"Europe/Oslo": "2027-03-28T01:59:59+01:00 2027-03-28T03:00:00+02:00", "America/New_York": "2027-03-27T20:59:59-04:00 2027-03-27T21:00:00-04:00",
		"UTC": "2027-03-28T00:59:59Z 2027-03-28T01:00:00Z", "europe/olso": "did you mean Europe/Oslo?",
		"Local": "no time zone", "": "no time zone", "Europe": "no time zone", ".": "no time zone", "../UTC": "no time zone",
	} {
		assert.Contains(t, render(`{"2027-03-28T00:59:59Z".inZone(zone)} {"2027-03-28T01:00:00Z".inZone(zone)}`, map[string]any{"zone": zone}), want)
	}
}

func TestOnlyThoseWhoAskLinkTheTables(t *testing.T) {
	out, err := exec.Command("go", "list", "-deps", "../interp", "../check", "../dialect").Output()
	require.NoError(t, err)
	require.Contains(t, string(out), "simple/cldr\n")
	for _, path := range []string{"sscript/locale", "x/text/collate", "time/tzdata"} {
		assert.NotContains(t, string(out), path+"\n")
	}
}
