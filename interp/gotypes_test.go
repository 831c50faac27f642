package interp_test

import (
	"bytes"
	"cmp"
	"context"
	"database/sql"
	"database/sql/driver"
	"encoding/json"
	"errors"
	"fmt"
	"html/template"
	"io/fs"
	"iter"
	"log/slog"
	"maps"
	"math/big"
	"net"
	"net/http"
	"net/mail"
	"net/netip"
	"net/url"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/check"
	"github.com/sscript-lang/sscript/interp"
	"github.com/sscript-lang/sscript/source"
)

// renderGo runs a template whose variable v is x. The name picks the escape mode.
func renderGo(t *testing.T, name, src string, x any) (string, error) {
	t.Helper()
	program, err := interp.Compile(name, src)
	require.NoError(t, err)
	return program.Render(t.Context(), map[string]any{"v": x})
}

// writes checks the text of a template for x, and that the checker finds no error with x as a sample or as a type.
func writes[T any](t *testing.T, x T, src, want string) {
	t.Helper()
	got, err := renderGo(t, "t", src, x)
	assert.NoError(t, err, "%s for %T", src, x)
	assert.Equal(t, want, got, "%s for %T", src, x)
	type data struct {
		V T `json:"v" sscript:",required"`
	}
	for _, d := range check.Source("t", []byte(src), check.WithSample(data{x})) {
		assert.NotEqual(t, source.Error, d.Severity, "%s for a sample %T: %s", src, x, d.Message)
	}
	assert.Empty(t, check.Source("t", []byte(src), check.WithType[data]()), "%s for %T", src, x)
}

// isWritten checks a value by itself, by pointer, and as an item, and that json() agrees with encoding/json.
func isWritten[T any](t *testing.T, x *T, want string) {
	t.Helper()
	writes(t, *x, `{v}|{"" ++ v}|{v.string()}`, want+"|"+want+"|"+want)
	writes(t, x, `{v}{if v? then "!" end}`, want+"!")
	writes(t, []*T{x, nil}, `{v}|{v.join("")}`, want+"|"+want)
	writes(t, map[string]T{"k": *x}, `{v.values()[0]}`, want)
	writes(t, (*T)(nil), `{if v? then "!" end}{v.json()}`, "null")
	agreesWithJSON(t, x)
	agreesWithJSON(t, []*T{x})
}

func agreesWithJSON(t *testing.T, x any) {
	t.Helper()
	want, err := json.Marshal(x)
	require.NoError(t, err)
	got, err := renderGo(t, "t", "{v.json()}", x)
	require.NoError(t, err, "%T", x)
	assert.Equal(t, string(want), got, "%T", x)
}

func TestTypesOfTheStandardLibrary(t *testing.T) {
	var builder strings.Builder
	builder.WriteString("built")
	isWritten(t, new(time.Date(2027, 3, 5, 10, 0, 0, 0, time.UTC)), "2027-03-05T10:00:00Z")
	isWritten(t, new(90*time.Second), "1m30s")
	isWritten(t, new(9000*time.Hour), "9000h0m0s")
	isWritten(t, new(time.March), "March")
	isWritten(t, new(time.Friday), "Friday")
	isWritten(t, time.FixedZone("CET", 3600), "CET")
	isWritten(t, &url.URL{Scheme: "https", User: url.User("ann"), Host: "a.example"}, "https://ann@a.example")
	isWritten(t, new(net.IPv4(192, 0, 2, 1)), "192.0.2.1")
	isWritten(t, new(netip.MustParsePrefix("192.0.2.0/24")), "192.0.2.0/24")
	isWritten(t, &mail.Address{Address: "ann@a.example"}, "<ann@a.example>")
	isWritten(t, new(big.Int).Lsh(big.NewInt(1), 70), "1180591620717411303424")
	isWritten(t, big.NewRat(1, 3), "1/3")
	isWritten(t, big.NewFloat(1234567.890625), "1.234567890625e+06")
	isWritten(t, new(fs.FileMode(0o644)), "-rw-r--r--")
	isWritten(t, new(slog.LevelWarn), "WARN")
	isWritten(t, new(json.RawMessage(`{"b":1,"a":[1.50]}`)), `{"b":1,"a":[1.50]}`)
	isWritten(t, regexp.MustCompile("a+"), "a+")
	isWritten(t, &builder, "built")
	isWritten(t, bytes.NewBufferString("held"), "held")

	writes(t, 90*time.Second, `{v / 1000000000} {v > 0} {v = "1m30s"} {v.fixed(0)}`, "90 1 1 90000000000")
	writes(t, net.HardwareAddr{1, 2}, "{v}", "01:02")
	writes(t, url.URL{Host: "a.example"}, "{v.Host}", "a.example")
	writes(t, url.Values{"q": {"a"}}, `{v.q.default("")}`, "a")
	writes(t, http.Header{"Accept": {"a"}}, `{v.json()}`, `{"Accept":["a"]}`)
	writes(t, json.Number(""), "{v + 1}", "1")
	writes(t, time.Time{}, `{v?} {v.default("never")} {v.date("yyyy")}`, "0 never 0001")
	writes(t, struct{ time.Time }{}, `{v?}`, "0")
	writes(t, map[int]string{10: "b", 2: "a", -1: "c"}, "{v.keys()} {v.json()}", `-1210 {"-1":"c","10":"b","2":"a"}`)
	writes(t, map[float64]bool{10: true, 2.5: false}, `{for k, b in v do k ++ b end}`, "2.5false10true")
}

// cents is nullable, and has more than one field for its value.
type cents struct {
	Whole, Part int64
	Valid       bool
}

func (c cents) Value() (driver.Value, error) { return 100*c.Whole + c.Part, nil }

func TestNullableTypesAndErrors(t *testing.T) {
	const src = `{v?} {v.default("-")} {v.Valid} {v.json()}`
	writes(t, sql.NullString{String: "a", Valid: true}, src+" {v.String}", `1 a true "a" a`)
	writes(t, sql.NullString{String: "old"}, src, "0 - false null")
	writes(t, &sql.NullInt16{Int16: 3, Valid: true}, src, "1 3 true 3")
	writes(t, sql.NullBool{Valid: true}, src, "0 false true false")
	writes(t, sql.NullTime{}, src, "0 - false null")
	writes(t, sql.Null[time.Month]{V: time.May, Valid: true}, src, "1 May true 5")
	writes(t, sql.Null[mail.Address]{V: mail.Address{Name: "Ann"}, Valid: true}, "{v.Name} {v.Valid}", "Ann true")
	writes(t, cents{1, 5, true}, src, "1 105 true 105")
	writes(t, errors.New("lost"), "{v?} {v} {v.json()}", `1 lost "lost"`)
	writes(t, error(nil), "{v?}", "0")
	writes(t, &fs.PathError{Op: "open", Path: "a", Err: fs.ErrNotExist}, "{v.upper()} {v.Path}",
		"OPEN A: FILE DOES NOT EXIST a")

	type page struct{ Note sql.NullString }
	findings := check.Source("t", []byte("{Note.upper()}"), check.WithType[page]())
	require.Len(t, findings, 1)
	assert.Contains(t, findings[0].Message, "may be null")

	type list struct{ Notes []sql.NullString }
	for _, found := range []string{"first()", "last()", "find(n -> n?)"} {
		src := "{note := Notes." + found + "}"
		assert.NotEmpty(t, check.Source("t", []byte(src+"{note.Valid}"), check.WithType[list]()), found)
		assert.Empty(t, check.Source("t", []byte(src+"{if note? then note.String end}"), check.WithType[list]()), found)
	}
}

func TestJSONOfAStructAgrees(t *testing.T) {
	type Inner struct{ Deep int }
	type all struct {
		*Inner
		A int             `json:"a,omitempty"`
		B []int           `json:",omitempty"`
		C time.Time       `json:"c,omitzero"`
		D *int            `json:"d,omitzero"`
		E int64           `json:"e,string"`
		F string          `json:"-" sscript:"f"`
		G json.RawMessage `json:"g" sscript:"raw"`
		H []byte
		I []any
		J map[string]int
		K time.Month `json:",string"`
	}
	agreesWithJSON(t, all{})
	agreesWithJSON(t, all{&Inner{1}, 1, []int{1}, time.Unix(0, 0), new(0), 5, "f", []byte("[1]"), []byte("h"), []any{}, map[string]int{}, 2})
	writes(t, all{A: 1}, "{v.a}{v.A} {#v.keys().where(k -> k.lower() = \"a\")}", "11 1")

	type handler struct {
		Name  string
		Run   func()
		Done  chan int
		Hooks map[string]func()
	}
	writes(t, handler{Name: "a"}, "{v.json()} {for k, x in v do k ++ x end} {v.Name = v.Name}", `{"Name":"a"} Namea 1`)
	assert.Empty(t, check.Source("t", []byte("{for k, x in @data() do x.upper() end}{@data() = @data()}"), check.WithType[handler]()))
	assert.NotEmpty(t, check.Source("t", []byte("{Run}"), check.WithType[handler]()))
	got, err := interp.Render("[{Name}]", (*handler)(nil))
	require.NoError(t, err)
	assert.Equal(t, "[]", got)
}

type (
	stringSecret string
	jsonSecret   string
	bytesSecret  []byte
	listSecret   []string
	structSecret struct{ key string }
	maskedLogin  struct{ Key string }
)

func (stringSecret) String() string              { return "***" }
func (jsonSecret) MarshalJSON() ([]byte, error)  { return []byte(`"***"`), nil }
func (bytesSecret) String() string               { return "***" }
func (listSecret) String() string                { return "***" }
func (listSecret) MarshalJSON() ([]byte, error)  { return []byte(`["***"]`), nil }
func (structSecret) String() string              { return "***" }
func (maskedLogin) MarshalJSON() ([]byte, error) { return []byte(`{"Key":"***"}`), nil }

func TestASecretStaysHidden(t *testing.T) {
	const key = "hunter2"
	for _, secret := range []any{
		stringSecret(key), new(stringSecret(key)), jsonSecret(key), bytesSecret(key), listSecret{key}, structSecret{key},
		maskedLogin{key}, sql.Null[stringSecret]{V: key, Valid: true},
	} {
		written := 0
		for _, x := range []any{secret, []any{secret}, map[string]any{"k": secret}, struct{ K any }{secret}} {
			for _, name := range []string{"t", "t.html", "t.js", "t.yaml", "t.json", "t.toml", "t.csv", "t.sh", "t.sql"} {
				for _, hole := range []string{"{v}", `{"" ++ v}`, "{v.json()}", "{v.yaml()}", "{[k: v].toml()}", "{v + 1}", "{v.csv()}"} {
					src := map[string]string{"t.html": "<script>a = §</script>", "t.yaml": "a: §", "t.toml": "a = §"}[name]
					got, err := renderGo(t, name, strings.Replace(cmp.Or(src, "§"), "§", hole, 1), x)
					assert.NotContains(t, fmt.Sprint(got, err), key, "%s in %s for %#v", hole, name, x)
					written += strings.Count(got, "***")
				}
			}
		}
		expr, err := interp.CompileExpr("[v]")
		require.NoError(t, err)
		result, err := expr.Eval(t.Context(), map[string]any{"v": secret})
		require.NoError(t, err)
		assert.NotContains(t, result.String(), key)
		if _, hasNoFields := secret.(structSecret); !hasNoFields {
			assert.Greater(t, written, 50, "%T", secret)
		}
	}
}

func TestMethodsOfSuchValues(t *testing.T) {
	type event struct {
		Wait time.Duration
		At   sql.NullTime
		Link *url.URL `sscript:",required"`
	}
	const src = `{Wait.Minutes} {if At? then At.Year end} {At.Value()?} {Link.Hostname}`
	at := sql.NullTime{Time: time.Date(2027, 3, 5, 0, 0, 0, 0, time.UTC), Valid: true}
	got, err := interp.Render(src, event{90 * time.Second, at, &url.URL{Host: "a.example:80"}}, interp.WithGoAccess())
	require.NoError(t, err)
	assert.Equal(t, "1.5 2027 1 a.example", got)
	assert.Empty(t, check.Source("t", []byte(src), check.WithType[event](), interp.WithGoAccess()))
}

func TestAWholeValueInAFormat(t *testing.T) {
	link := &url.URL{Scheme: "https", Host: "a.example"}
	for _, c := range []struct {
		name, src string
		x         any
		want      string
	}{
		{"t.yaml", "a: {v}", time.Minute, "a: 1m0s"},
		{"t.yaml", "a: {v}", link, "a: https://a.example"},
		{"t.yaml", "a: {v}", []int(nil), "a: []"},
		{"t.json", "[{v}]", json.RawMessage(`{"a":1}`), `[{"a":1}]`},
		{"t.toml", "a = {v}", []slog.Level{slog.LevelWarn}, `a = ["WARN"]`},
		{"t", "{v.toml()}", struct{ A []int }{}, "A = []"},
		{"t", "{v.yaml()}", struct{ A json.RawMessage }{[]byte(`{"b":[1]}`)}, "A:\n  b:\n    - 1"},
		{"t.html", `<a href="{v}"><script>a = {v}</script>`, link, `<a href="https://a.example"><script>a = "https://a.example"</script>`},

		{"t.html", `{v}<p title="{v}">`, template.HTML("<b>&amp;"), `<b>&amp;<p title="&lt;b&gt;&amp;amp;">`},
		{"t.xml", `<a>{v}</a>`, template.HTML("<b>"), `<a>&lt;b&gt;</a>`},
		{"t.html", `<a href="{v}">{v}`, template.URL(`app:"<`), `<a href="app:&#34;&lt;">app:&#34;&lt;`},
		{"t.html", `<a href="/?{v}">`, template.URL(`a=1&b=2`), `<a href="/?a=1&amp;b=2">`},
		{"t.html", `<script>{v}</script><p onclick="{v}">{v}`, template.JS(`a<b`), `<script>a<b</script><p onclick="a&lt;b">a&lt;b`},
		{"t.html", `<script>a = {v}</script>`, template.URL(`b`), `<script>a = "b"</script>`},
		{"t.html", `<style>{v}</style><p style="{v}">`, template.CSS(`a>b;`), `<style>a>b;</style><p style="a&gt;b;">`},
		{"t.html", `<p {v}>{v}`, template.HTMLAttr(`id="a"`), `<p id="a">id=&#34;a&#34;`},
	} {
		got, err := renderGo(t, c.name, c.src, c.x)
		assert.NoError(t, err, "%s for %T", c.src, c.x)
		assert.Equal(t, c.want, got, "%s for %T", c.src, c.x)
	}
	for src, x := range map[string]any{
		`<a href="{v}">`: template.JS("javascript:a()"), `<p {v}>`: template.HTML(`id="a"`), `<{v}>`: template.HTMLAttr(`p id="a"`),
		`<p style="{v}">`: template.URL("a;b"),
	} {
		_, err := renderGo(t, "t.html", src, x)
		assert.ErrorContains(t, err, "cannot be written", "%s for %T", src, x)
	}
}

type (
	brokenNumber int
	brokenStruct struct{ A int }
)

func (brokenNumber) String() string               { panic("oops") }
func (brokenStruct) String() string               { panic("oops") }
func (brokenStruct) MarshalJSON() ([]byte, error) { panic("oops") }

func TestAPanicInAMethodIsAnError(t *testing.T) {
	for _, x := range []any{brokenNumber(1), brokenStruct{}, iter.Seq[int](func(func(int) bool) { panic("oops") })} {
		for _, src := range []string{"{v}", "{v.json()}"} {
			_, err := renderGo(t, "t", src, x)
			assert.ErrorContains(t, err, "v is a Go "+reflect.TypeOf(x).String())
			assert.ErrorContains(t, err, "panicked: oops")
		}
	}
}

func TestIterators(t *testing.T) {
	writes(t, slices.Values([]time.Month{1, 2}), "{for m in v do m end} {#v}", "JanuaryFebruary 2")
	writes(t, slices.All([]string{"a", "b"}), "{for i, s in v do i ++ s end}", "0a1b")
	writes(t, maps.All(map[string]int{"a": 1}), "{v.json()}", `{"a":1}`)
	writes(t, iter.Seq[int](nil), "{#v}", "0")

	left := 2
	once := func(yield func(int) bool) {
		for ; left > 0 && yield(left); left-- {
		}
	}
	got, err := renderGo(t, "t", "{v.A}{v.A}{v.B}", struct{ A, B iter.Seq[int] }{once, once})
	require.NoError(t, err)
	assert.Equal(t, "212121", got)

	_, err = renderGo(t, "t", "{v.json()}", func(yield func(string, int) bool) { _ = yield("a", 1) && yield("a", 2) })
	assert.ErrorContains(t, err, "the same key twice")

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	endless := map[string]any{"v": func(yield func(int) bool) {
		for i := 0; yield(i); i++ {
			if i == 1000 {
				cancel()
			}
		}
	}}
	program, err := interp.Compile("t", "{#v}")
	require.NoError(t, err)
	_, err = program.Render(ctx, endless)
	assert.ErrorIs(t, err, context.Canceled)
	for _, limits := range []interp.Limits{{Steps: 1000}, {Memory: 1000}} {
		_, err = interp.Render("{#v}", endless, interp.WithLimits(limits))
		assert.ErrorIs(t, err, interp.ErrLimit)
	}
}
