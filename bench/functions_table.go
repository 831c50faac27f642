package main

import (
	"cmp"
	"crypto/sha256"
	"encoding/base64"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/pelletier/go-toml/v2"
	"github.com/rivo/uniseg"
	"go.yaml.in/yaml/v3"
	"golang.org/x/text/cases"
	"golang.org/x/text/collate"
	"golang.org/x/text/feature/plural"
	"golang.org/x/text/language"
	"golang.org/x/text/message"
	"golang.org/x/text/number"
)

// This file has a row for each built-in function. What Go can prepare once, it does.

var (
	inEnglish, inGerman = message.NewPrinter(language.English), message.NewPrinter(language.German)
	toTitle             = cases.Title(language.Und, cases.NoLower)
	dictionary          = collate.New(language.English, collate.Numeric)
	vowels, aNumber     = regexp.MustCompile(`[aeiou]+`), regexp.MustCompile(`\d+`)
	twoWords, aFox      = regexp.MustCompile(`(\w+) (\w+)`), regexp.MustCompile(`fox \w+ zebra`)
	oslo                = must(time.LoadLocation("Europe/Oslo"))
	endings             = map[plural.Form]string{
		plural.One: "st", plural.Two: "nd", plural.Few: "rd", plural.Other: "th",
	}
)

var numberCalls = []call{
	floatCall(`x.Price`, func(x *sample) float64 { return x.Price }),
	floatCall(`x.Price.abs()`, func(x *sample) float64 { return math.Abs(x.Price) }),
	mathCall(`x.Price.sqrt()`, func(x *sample) float64 { return math.Sqrt(x.Price) }),
	mathCall(`x.Share.exp()`, func(x *sample) float64 { return math.Exp(x.Share) }),
	mathCall(`x.Price.ln()`, func(x *sample) float64 { return math.Log(x.Price) }),
	mathCall(`x.Price.log10()`, func(x *sample) float64 { return math.Log10(x.Price) }),
	mathCall(`x.Price.sin()`, func(x *sample) float64 { return math.Sin(x.Price) }),
	mathCall(`x.Price.cos()`, func(x *sample) float64 { return math.Cos(x.Price) }),
	mathCall(`x.Share.tan()`, func(x *sample) float64 { return math.Tan(x.Share) }),
	mathCall(`x.Price.pow(x.Share)`, func(x *sample) float64 { return math.Pow(x.Price, x.Share) }),
	intCall(`x.Count.min(10)`, func(x *sample) int { return min(x.Count, 10) }),
	intCall(`x.Count.max(10)`, func(x *sample) int { return max(x.Count, 10) }),
	intCall(`x.Price.floor()`, func(x *sample) int { return int(math.Floor(x.Price)) }),
	intCall(`x.Price.ceil()`, func(x *sample) int { return int(math.Ceil(x.Price)) }),
	intCall(`x.Count.mod(7)`, func(x *sample) int { return x.Count % 7 }),
	intCall(`x.Price.round()`, func(x *sample) int { return int(math.Round(x.Price)) }),
	floatCall(`x.Price.round(1)`, func(x *sample) float64 { return math.Round(x.Price*10) / 10 }),
	{`x.Price.fixed(2)`, func(buf []byte, x *sample) []byte { return strconv.AppendFloat(buf, x.Price, 'f', 2, 64) }},
	textCall(`x.Price.fixed(2, ",")`, func(x *sample) string { return inEnglish.Sprintf("%.2f", x.Price) }),
	textCall(`x.Price.decimal(2, "de")`, func(x *sample) string { return inGerman.Sprintf("%.2f", x.Price) }),
	textCall(`x.Price.money("USD")`, func(x *sample) string { return inEnglish.Sprintf("$%.2f", x.Price) }),
	textCall(`x.Share.percent(1)`, func(x *sample) string {
		return inEnglish.Sprint(number.Percent(x.Share, number.Scale(1)))
	}),
	textCall(`x.Count.plural("day", "days")`, func(x *sample) string {
		if plural.Cardinal.MatchPlural(language.English, x.Count, 0, 0, 0, 0) == plural.One {
			return "day"
		}
		return "days"
	}),
	textCall(`x.Count.ordinal("st", "th", two: "nd", few: "rd")`, func(x *sample) string {
		return endings[plural.Ordinal.MatchPlural(language.English, x.Count, 0, 0, 0, 0)]
	}),
	textCall(`@t("{n} left", n: x.Count)`, func(x *sample) string { return inEnglish.Sprintf("%d left", x.Count) }),
	floatCall(`x.Digits.number()`, func(x *sample) float64 { return must(strconv.ParseFloat(x.Digits, 64)) }),
	floatCall(`x.Amount.parseNumber()`, func(x *sample) float64 {
		return must(strconv.ParseFloat(strings.ReplaceAll(strings.TrimPrefix(x.Amount, "$"), ",", ""), 64))
	}),
	{`x.Count.padLeft(5, "0")`, func(buf []byte, x *sample) []byte { return fmt.Appendf(buf, "%05d", x.Count) }},
	{`"%-12s %5d %8.2f".printf(x.Day, x.Count, x.Price)`, func(buf []byte, x *sample) []byte {
		return fmt.Appendf(buf, "%-12s %5d %8.2f", x.Day, x.Count, x.Price)
	}},
	textCall(`x.Count.string()`, func(x *sample) string { return strconv.Itoa(x.Count) }),
	textCall(`x.Count.type()`, func(*sample) string { return "number" }),
	testCall(`x.Count.exists()`, func(x *sample) bool { return x != nil }),
	textCall(`x.Day.default("none")`, func(x *sample) string { return cmp.Or(x.Day, "none") }),
	textCall(`x.Day.default("no day".fail())`, func(x *sample) string { return cmp.Or(x.Day, "no day") }),
	textCall(`x.Day.raw()`, func(x *sample) string { return x.Day }),
	testCall(`@data().exists()`, func(x *sample) bool { return x != nil }),
}

func parsed(s string) time.Time { return must(time.Parse(time.RFC3339, s)) }

var dateCalls = []call{
	timeCall(`x.When`, time.RFC3339, func(x *sample) time.Time { return x.When }),
	timeCall(`x.When.date()`, "January 2, 2006", func(x *sample) time.Time { return x.When }),
	timeCall(`x.When.date("dd.MM.yyyy HH:mm")`, "02.01.2006 15:04", func(x *sample) time.Time { return x.When }),
	timeCall(`x.When.date("medium", "de")`, "02.01.2006", func(x *sample) time.Time { return x.When }),
	timeCall(`x.When.addDays(14).date("d MMM y")`, "2 Jan 2006", func(x *sample) time.Time {
		return x.When.AddDate(0, 0, 14)
	}),
	timeCall(`x.ISO.date("d MMM y")`, "2 Jan 2006", func(x *sample) time.Time { return parsed(x.ISO) }),
	timeCall(`x.ISO.addDays(14).date("d MMM y")`, "2 Jan 2006", func(x *sample) time.Time {
		return parsed(x.ISO).AddDate(0, 0, 14)
	}),
	timeCall(`x.Day.date("full")`, "Monday, January 2, 2006", func(x *sample) time.Time {
		return must(time.Parse(time.DateOnly, x.Day))
	}),
	timeCall(`x.German.parseDate("dd.MM.yyyy")`, time.DateOnly, func(x *sample) time.Time {
		return must(time.Parse("02.01.2006", x.German))
	}),
	timeCall(`x.When.date().parseDate("long")`, time.DateOnly, func(x *sample) time.Time {
		return must(time.Parse("January 2, 2006", x.When.Format("January 2, 2006")))
	}),
	timeCall(`x.When.addSeconds(90)`, time.RFC3339, func(x *sample) time.Time { return x.When.Add(90 * time.Second) }),
	timeCall(`x.When.addMonths(1)`, time.RFC3339, func(x *sample) time.Time {
		t := x.When.AddDate(0, 1, 0)
		if t.Day() != x.When.Day() {
			return t.AddDate(0, 0, -t.Day())
		}
		return t
	}),
	intCall(`x.ISO.secondsUntil("2030-01-01T00:00:00Z")`, func(x *sample) int {
		return int(1893456000 - parsed(x.ISO).Unix())
	}),
	intCall(`x.When.daysUntil(x.Due)`, func(x *sample) int {
		return int(midnight(x.Due).Sub(midnight(x.When)).Hours() / 24)
	}),
	timeCall(`x.When.inZone("Europe/Oslo")`, time.RFC3339, func(x *sample) time.Time { return x.When.In(oslo) }),
	timeCall(`x.Unix.fromUnix()`, time.RFC3339, func(x *sample) time.Time { return time.Unix(x.Unix, 0).UTC() }),
	timeCall(`@now()`, time.RFC3339, func(*sample) time.Time { return aMoment }),
	timeCall(`@today()`, time.DateOnly, func(*sample) time.Time { return aMoment }),
}

func midnight(t time.Time) time.Time {
	year, month, day := t.Date()
	return time.Date(year, month, day, 0, 0, 0, 0, time.UTC)
}

var stringCalls = []call{
	intCall(`x.Text.length()`, func(x *sample) int { return utf8.RuneCountInString(x.Text) }),
	textCall(`x.Text.upper()`, func(x *sample) string {
		return strings.ReplaceAll(strings.ToUpper(x.Text), "ß", "SS")
	}),
	textCall(`x.Text.lower()`, func(x *sample) string { return strings.ToLower(x.Text) }),
	textCall(`x.Padded.trim()`, func(x *sample) string { return strings.TrimSpace(x.Padded) }),
	textCall(`x.Text.trimPrefix("The")`, func(x *sample) string { return strings.TrimPrefix(x.Text, "The") }),
	textCall(`x.Text.trimSuffix("fox")`, func(x *sample) string { return strings.TrimSuffix(x.Text, "fox") }),
	intCall(`x.Text.compare(x.Lines)`, func(x *sample) int { return strings.Compare(x.Text, x.Lines) }),
	testCall(`x.Text.contains("zebra")`, func(x *sample) bool { return strings.Contains(x.Text, "zebra") }),
	intCall(`x.Text.indexOf("fox")`, func(x *sample) int {
		if i := strings.Index(x.Text, "fox"); i >= 0 {
			return utf8.RuneCountInString(x.Text[:i])
		}
		return -1
	}),
	testCall(`x.Text.startsWith("The")`, func(x *sample) bool { return strings.HasPrefix(x.Text, "The") }),
	testCall(`x.Text.endsWith("fox")`, func(x *sample) bool { return strings.HasSuffix(x.Text, "fox") }),
	textCall(`x.Text.replace(" ", ", ")`, func(x *sample) string { return strings.ReplaceAll(x.Text, " ", ", ") }),
	textCall(`x.Text.repeat(3)`, func(x *sample) string { return strings.Repeat(x.Text, 3) }),
	textsCall(`x.Text.split(" ")`, func(x *sample) []string { return strings.Split(x.Text, " ") }),
	textCall(`x.Text.url()`, func(x *sample) string { return strings.ReplaceAll(url.QueryEscape(x.Text), "+", "%20") }),
	textCall(`x.Text.safeUrl("#")`, func(x *sample) string {
		if scheme, _, ok := strings.Cut(x.Text, ":"); ok && scheme != "http" && scheme != "https" {
			return "#"
		}
		return x.Text
	}),
	{`x.Text.base64()`, func(buf []byte, x *sample) []byte {
		return base64.StdEncoding.AppendEncode(buf, []byte(x.Text))
	}},
	{`x.Text.sha256()`, func(buf []byte, x *sample) []byte {
		sum := sha256.Sum256([]byte(x.Text))
		return hex.AppendEncode(buf, sum[:])
	}},
	textCall(`x.Text.capitalize()`, func(x *sample) string {
		start := max(0, strings.IndexFunc(x.Text, isWordChar))
		return x.Text[:start] + capitalized(x.Text[start:])
	}),
	textCall(`x.Text.title()`, func(x *sample) string { return toTitle.String(x.Text) }),
	textCall(`x.Text.snake()`, func(x *sample) string { return strings.Join(smallWords(x.Text, math.MaxInt), "_") }),
	textCall(`x.Text.kebab()`, func(x *sample) string { return strings.Join(smallWords(x.Text, math.MaxInt), "-") }),
	textsCall(`x.Text.camel()`, func(x *sample) []string { return smallWords(x.Text, 1) }),
	textsCall(`x.Text.pascal()`, func(x *sample) []string { return smallWords(x.Text, 0) }),
	textsCall(`x.Lines.lines()`, func(x *sample) []string { return strings.Split(x.Lines, "\n") }),
	textCall(`x.Lines.indent(2)`, func(x *sample) string { return strings.ReplaceAll(x.Lines, "\n", "\n  ") }),
	intCall(`x.Text.width()`, func(x *sample) int { return uniseg.StringWidth(x.Text) }),
	textCall(`x.Text.align(40, "right")`, func(x *sample) string {
		return strings.Repeat(" ", max(0, 40-uniseg.StringWidth(x.Text))) + x.Text
	}),
	textCall(`x.Text.truncate(16)`, func(x *sample) string {
		if len(firstChars(x.Text, 16)) == len(x.Text) {
			return x.Text
		}
		return firstChars(x.Text, 15) + "…"
	}),
	{`x.Text.wrap(16)`, func(buf []byte, x *sample) []byte {
		column := 0
		for word := range strings.SplitSeq(x.Text, " ") {
			width := utf8.RuneCountInString(word)
			if column > 0 && column+1+width > 16 {
				buf, column = append(buf, '\n'), 0
			} else if column > 0 {
				buf, column = append(buf, ' '), column+1
			}
			buf, column = append(buf, word...), column+width
		}
		return buf
	}},
	testCall(`x.Text.matches("fox \\w+ zebra")`, func(x *sample) bool { return aFox.MatchString(x.Text) }),
	textCall(`x.Text.extract("\\d+")`, func(x *sample) string { return aNumber.FindString(x.Text) }),
	textCall(`x.Text.replaceMatches("[aeiou]+", "_")`, func(x *sample) string {
		return vowels.ReplaceAllString(x.Text, "_")
	}),
	textCall(`x.Text.replaceMatches("(\\w+) (\\w+)", "$2 $1")`, func(x *sample) string {
		return twoWords.ReplaceAllString(x.Text, "$2 $1")
	}),
	textCall(`x.Text.slice(0, 10)`, func(x *sample) string { return firstChars(x.Text, 10) }),
	{`x.Text.padRight(40)`, func(buf []byte, x *sample) []byte { return fmt.Appendf(buf, "%-40s", x.Text) }},
	textCall(`x.Text.json()`, func(x *sample) string { return string(must(json.Marshal(x.Text))) }),
	textCall(`x.Text.csv()`, func(x *sample) string {
		if strings.ContainsAny(x.Text, ",;\"\r\n") {
			return `"` + strings.ReplaceAll(x.Text, `"`, `""`) + `"`
		}
		return x.Text
	}),
	textCall(`x.Text.shell()`, func(x *sample) string { return "'" + strings.ReplaceAll(x.Text, "'", `'\''`) + "'" }),
}

func isWordChar(c rune) bool { return unicode.IsLetter(c) || unicode.IsDigit(c) }

func capitalized(s string) string {
	c, n := utf8.DecodeRuneInString(s)
	return string(unicode.ToTitle(c)) + s[n:]
}

// smallWords returns the words of s in lower case, with a capital from a position on.
func smallWords(s string, capitalFrom int) []string {
	words := strings.FieldsFunc(strings.ToLower(s), func(c rune) bool { return !isWordChar(c) })
	for i := capitalFrom; i < len(words); i++ {
		words[i] = capitalized(words[i])
	}
	return words
}

func firstChars(s string, n int) string {
	for i := range s {
		if n == 0 {
			return s[:i]
		}
		n--
	}
	return s
}

var vectorCalls = []call{
	intCall(`x.Words.length()`, func(x *sample) int { return len(x.Words) }),
	textCall(`x.Words.join(", ")`, func(x *sample) string { return strings.Join(x.Words, ", ") }),
	textsCall(`x.Words.slice(1)`, func(x *sample) []string { return x.Words[1:] }),
	textsCall(`x.Words.reverse()`, func(x *sample) []string { return changed(x.Words, slices.Reverse) }),
	intCall(`x.Numbers.min()`, func(x *sample) int { return slices.Min(x.Numbers) }),
	intCall(`x.Numbers.max()`, func(x *sample) int { return slices.Max(x.Numbers) }),
	testCall(`x.Words.contains("zebra")`, func(x *sample) bool { return slices.Contains(x.Words, "zebra") }),
	intCall(`x.Numbers.indexOf(3)`, func(x *sample) int { return slices.Index(x.Numbers, 3) }),
	intCall(`x.Optional.compact().length()`, func(x *sample) int {
		return len(slices.DeleteFunc(slices.Clone(x.Optional), func(s *string) bool { return s == nil }))
	}),
	intsCall(`x.Numbers.sort()`, func(x *sample) []int { return changed(x.Numbers, slices.Sort) }),
	textsCall(`x.Words.sort()`, func(x *sample) []string { return changed(x.Words, slices.Sort) }),
	textsCall(`x.Words.sortText()`, func(x *sample) []string { return changed(x.Words, dictionary.SortStrings) }),
	textsCall(`x.Products.map("Name")`, func(x *sample) []string {
		names := make([]string, len(x.Products))
		for i := range x.Products {
			names[i] = x.Products[i].Name
		}
		return names
	}),
	intCall(`x.Products.where(p -> p.Price > 2).length()`, func(x *sample) int {
		return len(slices.DeleteFunc(slices.Clone(x.Products), func(p product) bool { return p.Price <= 2 }))
	}),
	textCall(`x.Products.find(p -> p.Price = 3).Name`, func(x *sample) string {
		return x.Products[slices.IndexFunc(x.Products, func(p product) bool { return p.Price == 3 })].Name
	}),
	intCall(`x.Products.groupBy("Name").length()`, func(x *sample) int {
		groups := map[string][]*product{}
		for i := range x.Products {
			p := &x.Products[i]
			groups[p.Name] = append(groups[p.Name], p)
		}
		return len(groups)
	}),
	textsCall(`x.Words.unique()`, func(x *sample) (first []string) {
		seen := map[string]bool{}
		for _, word := range x.Words {
			if !seen[word] {
				seen[word], first = true, append(first, word)
			}
		}
		return first
	}),
	textCall(`x.Words.first()`, func(x *sample) string { return x.Words[0] }),
	textCall(`x.Words.last()`, func(x *sample) string { return x.Words[len(x.Words)-1] }),
	textsCall(`x.Words.concat(x.Words)`, func(x *sample) []string { return slices.Concat(x.Words, x.Words) }),
	intsCall(`x.Nested.flatten()`, func(x *sample) []int { return slices.Concat(x.Nested...) }),
	intCall(`x.Words.chunk(3).length()`, func(x *sample) int { return len(slices.Collect(slices.Chunk(x.Words, 3))) }),
	testCall(`x.Words.pick().exists()`, func(x *sample) bool { return x.Words[rand.IntN(len(x.Words))] != "" }),
	intCall(`x.Words.shuffle().length()`, func(x *sample) int {
		return len(changed(x.Words, func(s []string) {
			rand.Shuffle(len(s), func(i, j int) { s[i], s[j] = s[j], s[i] })
		}))
	}),
	textsCall(`x.Fields.keys()`, func(x *sample) []string { return slices.Sorted(maps.Keys(x.Fields)) }),
	intsCall(`x.Fields.values()`, func(x *sample) (values []int) {
		for _, name := range slices.Sorted(maps.Keys(x.Fields)) {
			values = append(values, x.Fields[name])
		}
		return values
	}),
	intCall(`x.Fields.with("b", 1).length()`, func(x *sample) int {
		return len(edited(x, func(m map[string]int) { m["b"] = 1 }))
	}),
	intCall(`x.Fields.without("a").length()`, func(x *sample) int {
		return len(edited(x, func(m map[string]int) { delete(m, "a") }))
	}),
	intCall(`x.Fields.merge(x.Fields).length()`, func(x *sample) int {
		return len(edited(x, func(m map[string]int) { maps.Copy(m, x.Fields) }))
	}),
	testCall(`x.Fields.has("key1")`, func(x *sample) bool { _, ok := x.Fields["key1"]; return ok }),
	intCall(`x.Fields.get("key1", 0)`, func(x *sample) int { return x.Fields["key1"] }),
	textCall(`x.Products.json()`, func(x *sample) string { return string(must(json.Marshal(x.Products))) }),
	textCall(`x.Numbers.yaml()`, func(x *sample) string {
		return strings.TrimSpace(string(must(yaml.Marshal(x.Numbers))))
	}),
	textCall(`x.Fields.toml()`, func(x *sample) string {
		return strings.TrimSpace(string(must(toml.Marshal(x.Fields))))
	}),
}

func changed[T any](s []T, change func([]T)) []T {
	s = slices.Clone(s)
	change(s)
	return s
}

func edited(x *sample, edit func(map[string]int)) map[string]int {
	fields := maps.Clone(x.Fields)
	edit(fields)
	return fields
}
