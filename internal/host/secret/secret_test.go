package secret_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/host/secret"
	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/interp"
	"github.com/sscript-lang/sscript/source"
)

type object = map[string]any

func data() object {
	return object{
		"db":      object{"password": " plum-42 ", "host": "example.org"},
		"secrets": object{"main": "damson", "pin": 90817, "digit": 7, "day": "2027-13-05"},
		"tokens":  []string{"greengage", "x9"},
		"env":     object{"PORT": "8443", "USER": "ann", "LEVEL": "1"},
		"longKey": strings.Repeat("sloe \"berry\" ", 9),
		"name":    "Ann", "qty": 3, "items": []object{{"kind": "plum"}, {"kind": "pear"}},
	}
}

// messageOf returns the message of a failed run, with ● for each value that it hides.
func messageOf(t *testing.T, err error) string {
	t.Helper()
	require.Error(t, err)
	d := source.Diagnostics(err)[0]
	require.Equal(t, source.RuntimeError, d.Severity, d.Message)
	assert.Equal(t, d.Message, d.Err.Error())
	return strings.ReplaceAll(d.Message, wording.Hidden, "●")
}

func TestMessages(t *testing.T) {
	for src, want := range map[string]string{
		`{db.password + 1}`:                                           "db.password is the string ●",
		`{db.password = qty}`:                                         "the string ● cannot be compared with the number 3",
		`{secrets.main.number()}`:                                     "● is not a number; one is written like -12, 1.5 or 2e3",
		`{secrets.day.addDays(1)}`:                                    "● is not a date",
		`{"a".matches(secrets.main ++ "(")}`:                          "● is not",
		`{items[0][secrets.main]}`:                                    "has no field ●; it has kind",
		`{items[secrets.digit]}`:                                      "the index ● is past the end of items, which has 2 items",
		`{[a: 1].with(secrets.main, 2).b}`:                            "it has a, ●",
		`{secrets.pin.upper()}`:                                       "the number ●",
		`{secrets.pin / 0}`:                                           "● cannot be divided",
		`{n := secrets.pin * 2}{n.upper()}`:                           "the number ●",
		`{p := db.password.base64()}{q := p}{q + 1}`:                  "q is the string ●",
		`{@def f(x) do}{x.upper() + 1}{end}{@f(db.password)}`:         "the string ●",
		`{@def f(x) do}{x + 1}{end}{@f(name ++ ":" ++ secrets.main)}`: "the string ●",
		`{@def f(x) do}{x + 1}{end}{@f(db.password.base64())}`:        "x is the string ●",
		`{@def f() do}{db.password.base64()}{end}{x := @f()}{x + 1}`:  "x is the string ●",
		`{x := do}{db.password}{end}{x.base64() + 1}`:                 "the string ●",
		`{for x in tokens.reverse() do x + 1 end}`:                    "the string ●",
		`{sum tokens}`:                                                "item 0 is the string ●",
		`{db.json() + 1}`:                                             "the string ●",
		`{env.PORT + 1}`:                                              "the string ●",
		`{longKey + 1}`:                                               "the string ●",
		`{@fail(secrets.main)}`:                                       "damson",

		`{db.password}{db.host + 1}`:                          `the string "example.org"`,
		`{db.password}{(name ++ "e") + 1}`:                    `the string "Anne"`,
		`{env.PORT}{name + 1}`:                                `the string "Ann"`,
		`{env.PORT}{1.0.upper()}`:                             `the number 1`,
		`{db.password ++ (qty + "two")}`:                      `the string "two"`,
		`{db.pasword}`:                                        "db has no field pasword; did you mean password?",
		`{for g in items.groupBy("kind") do g.key + 1 end}`:   `g.key is the string "plum"`,
		`{for key in db.keys() do (key ++ " name") + 1 end} `: `the string "host name"`,
	} {
		t.Run(src, func(t *testing.T) {
			_, err := interp.Render(src, data())
			got := messageOf(t, err)
			assert.Contains(t, got, want)
			assert.NotRegexp(t, `(?i)plum-|gage|x9|sloe|90817|8443|\b13\b`, got)
			assert.Equal(t, want == "damson", strings.Contains(got, "damson"), got)
		})
	}
}

func TestALetterWithShortSecrets(t *testing.T) {
	row := object{"Token": 1, "Key account": "no", "Qty": 1, "Name": "Nora"}
	for src, want := range map[string]string{
		`Token: {Token} {Qty.upper()}`:                 "Qty is the number 1",
		`{Key account} {Name.upper() + 1}`:             `the string "NORA"`,
		`{(Name ++ Token).fixed(2)}`:                   `such as "-1234.50", but (Name ++ Token) is the string ●`,
		`{Key acount}`:                                 `nor is "Key acount"`,
		`{Token.upper()}`:                              "Token is the number ●",
		`{@def f(x) do}{x + 1}{end}{@f("#" ++ Token)}`: "x is the string ●",
		`{for x in [Token] do}{x.upper()}{end}`:        "x is the number ●",
	} {
		_, err := interp.Render(src, row)
		assert.Contains(t, messageOf(t, err), want, src)
	}
}

func TestOtherFilesAndEarlierEntries(t *testing.T) {
	files := fstest.MapFS{
		"page.html": {Data: []byte(`{@include("part.html", x: secrets.main ++ " x")}`)},
		"part.html": {Data: []byte(`<a {x}="1">`)},
	}
	p, err := interp.CompileFS(files, "page.html")
	require.NoError(t, err)
	_, err = p.Render(t.Context(), data())
	assert.Contains(t, messageOf(t, err), "the string ● cannot be written")

	s := interp.NewSession(data())
	_, err = s.Eval(t.Context(), "1", "x := db.password")
	require.NoError(t, err)
	_, err = s.Eval(t.Context(), "2", "x + 1")
	assert.Contains(t, messageOf(t, err), "the string ●")
	_, err = s.Eval(t.Context(), "3", "y := x.base64()")
	require.NoError(t, err)
	_, err = s.Eval(t.Context(), "4", "y + 1")
	assert.Contains(t, messageOf(t, err), "the string ●")
}

func TestGoData(t *testing.T) {
	type lazy struct{}
	type account struct {
		APIKey string
		Self   *account
		Lazy   lazy
	}
	a, refused, converted := &account{APIKey: "plum-42"}, errors.New("refused"), false
	a.Self = a
	_, err := interp.Render("{@dial(Self.APIKey)}", a,
		interp.WithFunc("dial", func(_ context.Context, s string) (int, error) {
			return 0, fmt.Errorf("db://ann:%s@host: %w", s, refused)
		}),
		interp.WithConverter(func(lazy) int { converted = true; return 0 }))
	assert.Contains(t, messageOf(t, err), "db://ann:●@host: refused")
	assert.ErrorIs(t, err, refused)
	assert.False(t, converted, "a field that the template does not name was read")
}

func TestMarks(t *testing.T) {
	card := host.NewRecord([]string{"number"}, []any{&host.Spelled{Text: "1.204,50", Number: 1204.5}})
	vars := host.NewRecord([]string{"card", "pin", "city"}, []any{card, "0042", "Oslo"})
	vars.MarkSecret(card, vars.Values[1])
	for src, want := range map[string]string{
		"{card.number.upper()}": "the number ●", "{pin + 1}": "the string ●", "{pin}{city + 1}": `"Oslo"`,
	} {
		_, err := interp.Render(src, &host.Record{Header: host.NewHeader(nil), Under: vars})
		assert.Contains(t, messageOf(t, err), want)
	}
}

func TestLastLine(t *testing.T) {
	for text, want := range map[string]string{
		"password: a: b":                              "password: ***",
		"password plum":                               "password ***",
		`{"a": 1, "apiKey": "p\"q", "b": x}`:          `{"a": 1, "apiKey": ***, "b": x}`,
		`{"token": "p"q", "b": 1}`:                    `{"token": ***`,
		`  "token" "p:q"`:                             `  "token" ***`,
		"db.password = plum":                          "db.password = ***",
		"secrets:\n  a:\n    - b: x\n\n      c: plum": "      c: ***",
		"tokens:\n- plum":                             "***",
		"key: |\n  abc\ndef==":                        "***",
		"[secrets]\na = 1\nb = plum":                  "b = ***",
		"key = \"\"\"\nplum":                          "***",
		"{\"a\": {\"keys\": {\n  \"b\": plum":         `  "b": ***`,

		"secrets:\n  a: 1\nname: Ann":  "name: Ann",
		"- key: a\n  value: b":         "  value: b",
		"[secrets]\n[db]\nhost = here": "host = here",
		"title: the key to it":         "title: the key to it",
		"keyboard: plum":               "keyboard: plum",
		`"secrets": {`:                 `"secrets": {`,
	} {
		assert.Equal(t, want, secret.LineAt(text, len(text)).Text, text)
	}
}

func TestHideCells(t *testing.T) {
	const message = `"a b" in the column "%s" is no number; give --missing n/a, or --text "%[1]s"`
	got := strings.ReplaceAll(secret.HideCells(fmt.Sprintf(message, "API key")), wording.Hidden, "●")
	assert.Equal(t, `● in the column "API key" is no number; give --missing ●, or --text "API key"`, got)
	assert.Equal(t, fmt.Sprintf(message, "price"), secret.HideCells(fmt.Sprintf(message, "price")))
}
