package interp_test

import (
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/sscript-lang/sscript/interp"
)

// The readback tests write awkward strings into every kind of place, and read the result with a
// real reader. It must find what it finds for a harmless word, with the string in place of that word.
// Each test also says which strings are refused, so refusing too much fails as well.

// harmless is a word that means nothing to any reader.
const harmless = "zqz"

// marks mean something to some reader.
var marks = append(strings.Fields(`
	< > & " ' \ / : ; , = + - _ @ # ? % $ ^ ( ) [ ] { } * ~ ! | . -- // /* */ ${ $(id) \\ \" \u0041 \41
	--> --!> <!-- <b> <script> </script> </style> </title> </textarea> /script script ]] ]> ]]>
	&amp; &#60; &quot; amp; apos; quot copy region #39 #39; #x22; onload= ');f(' ");f(" %41 %4 %zz a=1&b=2
	javascript: JavaScript: vbscript: data: data:text/html, data:image/svg+xml, data:image/png;base64, DATA:image/webp,
	http: HTTPS://example.test/ mailto: tel: sms: cid: ftp: java script: a: url( url= 0;url= 10:30
	a1 1st B-2.c #fff 50% rgb(1,2,3) hsl(120,50%,50%) rgb( expression(1) !important é µ 日本`),
	"`", " ", "\t", "\n", "\r", "\r\n", "\f", "\x01", "\x7f", "\u0085", "\u00a0", "\u2028", "\u2029", "\ufeff", "\uffff", "\U0001F600",
	"Ann O'Lee", "0 4px", "rgb(0 0 0 / 50%)", "red; top: 0", " javascript:", "java\tscript:", "a.png 1x, javascript:", "/script ")

// awkward draws text full of marks. It has no NUL, which HTML and the shell cannot hold.
func awkward() *rapid.Generator[string] {
	mark := rapid.SampledFrom(marks)
	return rapid.Map(rapid.SliceOfN(rapid.OneOf(mark, mark, mark, rapid.StringN(0, 2, -1)), 0, 5), func(pieces []string) string {
		return strings.ReplaceAll(strings.Join(pieces, ""), "\x00", "")
	})
}

// samples are the empty string, each mark alone, and awkward strings from fixed seeds.
var samples = sync.OnceValue(func() []string {
	all, generator := append([]string{""}, marks...), awkward()
	for seed := range ifShort(10, 150) {
		all = append(all, generator.Example(seed))
	}
	slices.Sort(all)
	return slices.Compact(all)
})

// A stringSet reports whether it holds a string.
type stringSet func(string) bool

func matching(pattern string) stringSet { return regexp.MustCompile(pattern).MatchString }

func (in stringSet) not() stringSet { return func(s string) bool { return !in(s) } }

// A placeRule says which strings a place must take and which it must refuse. It may do either with the rest.
type placeRule struct{ takes, refuses stringSet }

func only(takes stringSet) placeRule { return placeRule{takes, takes.not()} }

var (
	anyString  = only(matching(``))
	plainWords = only(matching(`^[\w.#-]*$`))
)

// A document is what a template gave for the string s.
type document struct{ template, s, text string }

// documents renders a template for the harmless word, and then for each sample that it takes.
// The template finds the string in s, its two halves in a and b, and yes and no for its conditions.
func (rule placeRule) documents(t *testing.T, name, template string) []document {
	t.Helper()
	return rule.documentsOf(t, name, template, samples())
}

// documentsOf is documents for other strings than the samples.
func (rule placeRule) documentsOf(t *testing.T, name, template string, values []string) (written []document) {
	t.Helper()
	p, err := interp.Compile(name, template)
	require.NoError(t, err)
	for _, s := range append([]string{harmless}, values...) {
		chars := []rune(s)
		a, b := string(chars[:len(chars)/2]), string(chars[len(chars)/2:])
		text, err := p.Render(t.Context(), map[string]any{"s": s, "a": a, "b": b, "yes": 1, "no": 0})
		if s == harmless {
			require.NoError(t, err, template)
		}
		if err == nil && rule.refuses(s) {
			t.Errorf("%s\nmust refuse %q, but gave %q", template, s, text)
			break
		}
		if err != nil && (rule.takes(s) || !strings.Contains(err.Error(), "cannot be written")) {
			t.Errorf("%s\nmust take %q: %v", template, s, err)
			break
		}
		if err == nil {
			written = append(written, document{template, s, text})
		}
	}
	return written
}

// A reader lists what it finds in a document.
type reader func(text string) []string

// readBack checks the documents of one template. Seen gives a string as the reader is bound to see it.
func readBack(t *testing.T, written []document, read reader, seen func(string) string) {
	t.Helper()
	model := read(written[0].text)
	require.Contains(t, strings.Join(model, " "), harmless, "the reader misses the hole in %s", written[0].template)
	for _, d := range written[1:] {
		var want []string
		for _, part := range model {
			want = append(want, strings.ReplaceAll(part, harmless, seen(d.s)))
		}
		if !assert.Equal(t, want, read(d.text), "%s\nwith %q gave %q", d.template, d.s, d.text) {
			return
		}
	}
}

func unchanged(s string) string { return s }

// withLF gives s with the line ends that HTML and XML readers turn all others into.
var withLF = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace
