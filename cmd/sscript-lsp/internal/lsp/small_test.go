package lsp

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/cmd/sscript-lsp/internal/assist"
	"github.com/sscript-lang/sscript/dialect"
	"github.com/sscript-lang/sscript/internal/editor"
	"github.com/sscript-lang/sscript/source"
)

const smallSample = `{"n": 3, "user": {"name": "Ann", "first name": "A"}, "rows": [{"price": 1.5}]}`

// smallWorkspace has a host's function, and sample data for the files that are named a.
func smallWorkspace(t *testing.T) *workspace {
	return newWorkspace(t, "{}", tree{".sscript.toml": "functions = ['money']", "a.sample.json": smallSample})
}

func TestSmallHighlights(t *testing.T) {
	s := smallWorkspace(t)
	for _, c := range [][3]string{
		{"a.adam", `{k: f(@x, d.e)} + 1 // c`, "k:property f:function @:string x:string d:variable e:property +:operator 1:number // c:comment"},
		{"a.simplex", `true && s.trim() + 'a`, "true:keyword &&:operator s:variable trim:function +:operator 'a:string"},
		{"a.simplext", `if 1 ${a} "b" ${c.`, "${:macro a:variable }:macro ${:macro c:variable"},
		{"a.esc", `#f(p) { for (k in p) /* c`, "#:operator f:function p:parameter for:keyword k:variable in:keyword p:variable /* c:comment"},
		{"a.yasl", `x lt? 1 => print "a{t.b}\{ {y`, `x:variable lt:function ?:operator 1:number =>:operator print:keyword "a:string {:macro t:variable b:property }:macro \{ :string {:macro y:variable`},
	} {
		s.edit(c[0], c[1])
		var got []string
		column := uint32(0)
		for token := range slices.Chunk(ask[semanticTokens](s.client, "semanticTokens/full", object{}).Data, 5) {
			column += token[1]
			got = append(got, c[1][column:column+token[2]]+":"+assist.TokenTypes[token[3]])
		}
		assert.Equal(t, c[2], strings.Join(got, " "))
	}
}

func TestSmallCompletion(t *testing.T) {
	s := smallWorkspace(t)
	// The list is in any order. If it has "…" there may be more, but none of the names after that.
	for _, c := range [][3]string{
		{"a.adam", "slip + ‸", "n,user,rows,money,round,empty,…,slip"},
		{"b.adam", "w * (h + ‸", "w,h,…"},
		{"a.adam", "user.na‸", "name"},
		{"a.adam", "rows[n - 1][@‸", "price"},
		{"a.adam", "@‸", ""},
		{"a.adam", "1.‸", ""},
		{"a.adam", "'us‸", ""},
		{"a.simplex", "user['‸']", "name,first name"},
		{"a.simplex", "user['name'].‸", "length,toUpper,toLower,trim,substring,contains"},
		{"a.simplex", "rows[0].‸", "length,contains,get,keys,values"},
		{"a.simplex", "n // ‸", ""},
		{"a.simplext", "${n} us‸", ""},
		{"a.simplext", "${n}‸${n}", ""},
		{"a.simplext", "a ${us‸", "user,money,…"},
		{"a.esc", "top = 1; #:g() { hidden = 1; } #f(p, &q, ...) { own = 1; print(‸", "p,q,argv,own,g,money,sort,while,…,top,hidden,user,f"},
		{"a.esc", "top = 1; f = @(p) { own = 1; }; ‸", "top,f,user,…,p,own"},
		{"a.esc", "#f(p) { if (p) :‸", "user,…,p"},
		{"a.esc", "#f(p) { p[:‸", "p,…,user"},
		{"a.esc", "#:A() { .x = 1; #.m() { .‸ } } #:B() { .y = 1; }", "x,m"},
		{"a.esc", "#:A() { #.push(x) {} } A() ! s; s.size = 1; s.‸", "push,size"},
		{"a.esc", "#f() { :rows[0].‸", "price"},
		{"a.esc", "#f(a, ‸", ""},
		{"a.esc", "#:‸() {}", ""},
		{"a.esc", `say("a ‸`, ""},
		{"a.esc", "/* ‸", ""},
		{"a.yasl", "top := 1\nfunction f p\n    own := 1\n    print ‸", "p,own,f,floor,money,loop,…,top,user"},
		{"a.yasl", "function f p\n    own := 1\n    end f\nprint \"{‸", "f,user,…,p,own"},
		{"a.yasl", "print rows[].‸", "price,$nrow,…"},
		{"a.yasl", "print rows.‸", "price,…"},
		{"a.yasl", "print \"{n} ‸", ""},
		{"a.yasl", "// ‸", ""},
	} {
		got := labels(s.complete(c[0], c[1]))
		list := func(names string) []string { return strings.FieldsFunc(names, func(c rune) bool { return c == ',' }) }
		wanted, unwanted, isOpen := strings.Cut(c[2], "…")
		if assert.Subset(t, got, list(wanted), c[1]); !isOpen {
			assert.Len(t, got, len(list(wanted)), c[1])
		}
		for _, name := range list(unwanted) {
			assert.NotContains(t, got, name, c[1])
		}
	}
	assert.Equal(t, textEdit{between(0, 6, 8), "first name"}, s.complete("a.simplex", "user['fi‸']")[1].TextEdit)
	assert.Equal(t, "array", s.complete("b.esc", "v = [1];\nif (v) {\n\tprint(‸\n}")[0].Detail, "the type outlasts a broken line")
}

func TestSmallHover(t *testing.T) {
	s := smallWorkspace(t)
	for _, c := range [][3]string{
		{"a.adam", "‸user +", "user: dictionary\n\nAn input: it comes from the data."},
		{"b.adam", "‸w * 2", "w: number"},
		{"a.adam", "‸money(", "money\n\nA function of the Go program."},
		{"a.adam", "'‸user'", ""},
		{"a.simplext", "${rows[0]['pr‸ice']}", "price: float"},
		{"a.simplex", "rows.jo‸in(", "join(s)\n\nthe text of the items with s between"},
		{"a.esc", "v = 1; v = [v]; print(‸v);", "v: array"},
		{"a.esc", "‸v = 1; v = [v];", "v: number"},
		{"a.esc", "reverse = 1; ‸reverse([]);", "reverse(a)\n\nthe array backwards"},
		{"a.esc", "x = 1; // Not this.\n// Twice\n// as much.\n#:f(a, b = 2) {}\n‸f(", "f(a, b = 2)\n\nTwice\nas much."},
		{"a.yasl", "// Adds.\nfunction add a b\n    end add\nprint <‸add 1", "<add a b>\n\nAdds."},
		{"a.yasl", "print rows[1].‸price", "price: number"},
		{"a.yasl", "print <‸floor n>", "<floor x>\n\nx rounded down, exactly"},
	} {
		assert.Equal(t, c[2], ask[hover](s.client, "hover", s.edit(c[0], c[1])).Contents.Value, c[1])
	}
}

func TestSmallDefinition(t *testing.T) {
	s := smallWorkspace(t)
	for name, sources := range map[string][]string{ // » stands before the definition, if there is one
		"a.adam": {"‸user"},
		"a.esc": {
			"x = 1; #f(»x) { return ‸x; }", "#f(x) { x = 2; } »x = 1; ‸x", "x = 1; #f() { return ‸x; }",
			"x = 1; :»x = 2; #f(x) { return c ? x : :‸x", ":»x = 2; #f(x, y = ‸x) {}", "#:g() { ‸f(); } #:»f() {}", "»f(a) {} main() { ‸f(1); }",
			"for (»k in m) print(‸k);", "A() ! »s; ‸s", "»m.a.b = 1; ‸m", "m.»a = 1; o.a = 2; m.‸a", "#:A() { #.»push(x) {} } s.‸push(1);",
		},
		"a.yasl": {
			"x := 1\nfunction f »x\n  print ‸x", "function f\n  x := 1\n  end f\n»x := 2\nprint \"{‸x}\"", "x := 1\nfunction f\n  print ‸x",
			"print 1 ‸f? 2\nfunction »f a b", "loop »i = [1]\n  print ‸i", "[1, 2] -> a, »b\nprint ‸b", "set »t = u\nprint ‸t", "t[1].»a := 1\nprint t[].‸a",
		},
	} {
		for _, src := range sources {
			var got, want []position
			if before, _, ok := strings.Cut(strings.Replace(src, "‸", "", 1), "»"); ok {
				want = append(want, newText("", before).position(source.Pos(len(before))))
			}
			for _, l := range ask[[]location](s.client, "definition", s.edit(name, strings.Replace(src, "»", "", 1))) {
				assert.Equal(t, s.uri, l.URI)
				got = append(got, l.Range.Start)
			}
			assert.Equal(t, want, got, src)
		}
	}
}

func TestSmallLanguagesTakeAnySource(t *testing.T) {
	pieces := strings.Split("( ) [ ] { } ${ \" ' \\ . : , ; # @ = := -> < > ? $ ! ... /* // \n \r \t é \xff \uFEFF 1 a a user rows f( function\t for self", " ")
	random, config := rand.New(rand.NewPCG(1, 2)), source.CheckConfig{Samples: []any{object{"user": object{"a": 1}, "rows": []any{nil}}}}
	for _, language := range dialect.All()[1:] {
		for range 500 / stride() {
			small := assist.Small{Language: language.(editor.Describer), Config: config}
			for range random.IntN(12) {
				small.Source += pieces[random.IntN(len(pieces))]
			}
			end := source.Pos(0)
			for _, h := range small.Highlights() {
				require.True(t, end <= h.Span.Start && h.Span.Start < h.Span.End && slices.Contains(assist.TokenTypes[:], h.Class), "%s %q", language.Name(), small.Source)
				end = h.Span.End
			}
			for at := range source.Pos(len(small.Source) + 1) {
				_, from := small.Complete(at)
				require.LessOrEqual(t, from, at, "%s %q", language.Name(), small.Source)
				small.Describe(at)
			}
		}
	}
}
