package grammar_test

import (
	"errors"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/grammar"
	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/internal/testkit/conformance"
	"github.com/sscript-lang/sscript/internal/testkit/golden"
	"github.com/sscript-lang/sscript/internal/testkit/proptest"
	"github.com/sscript-lang/sscript/source"
)

func parseError(name, src string) error {
	_, err := grammar.Parse(name, src)
	return err
}

func TestMessages(t *testing.T) { golden.Messages(t, "testdata/errors", parseError) }

func TestManualHasTheGrammar(t *testing.T) {
	manual, err := os.ReadFile("../docs/language.md")
	require.NoError(t, err)
	before, rest, _ := strings.Cut(string(manual), "```ebnf\n")
	_, after, _ := strings.Cut(rest, "\n```")
	golden.Equal(t, "../docs/language.md", before+"```ebnf\n"+grammar.EBNF()+"\n```"+after)
}

// outline lists the nodes of a tree with their source.
func outline(tree *ast.Template) (lines []string) {
	ast.Inspect(tree, func(n ast.Node) bool {
		if n != nil && n != ast.Node(tree) {
			lines = append(lines, fmt.Sprintf("%s %s", strings.TrimPrefix(fmt.Sprintf("%T", n), "*ast."), tree.File.Slice(n.Span())))
		}
		return true
	})
	return lines
}

func TestNodesHaveTheirSpans(t *testing.T) {
	tree, err := grammar.Parse("t", "a{v[0] := -x.f(1).end /* c */ + (2); if 1 < 2 then}b{end}")
	require.NoError(t, err)
	require.Equal(t, []string{
		"Text a",
		"Hole {v[0] := -x.f(1).end /* c */ + (2); if 1 < 2 then}b{end}",
		"SeqExpr v[0] := -x.f(1).end /* c */ + (2); if 1 < 2 then}b{end",
		"AssignExpr v[0] := -x.f(1).end /* c */ + (2)", "Ident v", "Index [0]", "NumberLit 0",
		"BinaryExpr -x.f(1).end /* c */ + (2)", "UnaryExpr -x.f(1).end", "PostfixExpr x.f(1).end", "Ident x",
		"Call .f(1)", "Ident f", "NumberLit 1", "Field .end", "Ident end", "ParenExpr (2)", "NumberLit 2",
		"IfExpr if 1 < 2 then}b{end", "ChainExpr 1 < 2", "NumberLit 1", "NumberLit 2", "TextBlock }b{", "Text b",
	}, outline(tree))
	require.Equal(t, []ast.Comment{{At: source.Span{Start: 22, End: 29}, Text: "/* c */"}}, tree.Comments)
}

func TestBrokenSourceKeepsItsValidParts(t *testing.T) {
	tree, err := grammar.Parse("t", "{for x in xs. do}{x +}{x}")
	require.Len(t, source.Diagnostics(err), 2)
	require.Equal(t, []string{
		"Hole {for x in xs. do}{x +}{x}", "ForExpr for x in xs. do}{x +}{x}", "Ident x", "BadExpr  in xs. do",
		"TextBlock }{x +}{x}", "Hole {x +}", "BadExpr x +", "Hole {x}", "Ident x",
	}, outline(tree))
}

func TestABrokenLoopKeepsItsVariablesAndItsElse(t *testing.T) {
	for head, want := range map[string]string{"for i, x in + do": "ForExpr", "for i, x of v do": "ForExpr", "for in v do": "IfExpr"} {
		tree, err := grammar.Parse("t", "{"+head+"}{a}{else}{b}{end}")
		require.Len(t, source.Diagnostics(err), 1, head)
		nodes := strings.Join(outline(tree), "\n")
		require.Regexp(t, "(?s)"+want+".*Ident a\n.*Ident b$", nodes)
		require.Equal(t, want == "ForExpr", strings.Contains(nodes, "Ident i\nIdent x\n"), head)
	}
}

func TestFixesRemoveTheError(t *testing.T) {
	for _, src := range []string{"{a==b}", "{a<=b}", "{a>=b}", "{a!=b}", "{a&&b}", "{a||b}", "{'a b'}", "{if a then}{endif}",
		"{if a then}{else if b then}{end}", "{if a do 1 end}", "{if a then}{end if}", "{$a}", "{1\u00A0+ 2}", "{a\u200Bb}", "{a \u2212 b}"} {
		edit := source.Diagnostics(parseError("t", src))[0].Fix.Edits[0]
		require.NoError(t, parseError("t", src[:edit.Span.Start]+edit.NewText+src[edit.Span.End:]), src)
	}
}

func TestNestingLimit(t *testing.T) {
	if testing.Short() {
		t.Skip("it reads sources beyond the limits")
	}
	for _, shape := range [][2]string{
		{"(", ")"}, {"[", "]"}, {"v[", "]"}, {"x.f(", ")"}, {"-", ""}, {"~", ""}, {"sum ", ""}, {"a := ", ""}, {"a => ", ""},
		{"if 1 then ", " end"}, {"while ", " do 1 end"}, {"for x in v do}{", "}{end"},
		{"[a: ", "]"}, {`[end: 1, "b": `, "]"}, {"v.f(x -> ", ")"}, {"@f(v, x -> ", ")?"}, {"(", "?)"}, {"for i, x in ", " do 1 end"},
		{"for x in v do 1 else ", " end"}, {"for i, x in v do}{else}{", "}{end"},
	} {
		nested := func(n int) error {
			return parseError("t", "{"+strings.Repeat(shape[0], n)+"1"+strings.Repeat(shape[1], n)+"}")
		}
		require.NoError(t, nested(200), shape)
		require.ErrorIs(t, nested(201), source.ErrLimit, shape)
		require.ErrorIs(t, nested(20_000), source.ErrLimit, shape)
	}
}

func TestWhatDoesNotNestIsNotCounted(t *testing.T) {
	for _, link := range []string{"a := 1 ", "a := -1; ", "-a + ", `~a /\ `, "#a ", "sum a * ", "a.f(1) ", "a := b => c ", "a := (1) ", "a := 1}{",
		"a? ", "-a? - ", "[a: -1]; ", "v.f(x -> -x) + ", "for i, x in v do ~1 else ~2 end ",
	} {
		require.NoError(t, parseError("t", "{"+strings.Repeat(link, 300)+"1}"), link)
	}
	require.NoError(t, parseError("t", "{v.f("+strings.Repeat("x -> ~a, ", 300)+"["+strings.Repeat("~a?, ", 300)+"])}"))
	require.NoError(t, parseError("t", "{if a then 1"+strings.Repeat(" elseif a then 1", 300)+" end}"))
}

func TestLiftedNestingKeepsACeiling(t *testing.T) {
	if testing.Short() {
		t.Skip("it reads sources beyond the limits")
	}
	lifted := grammar.WithLimits(source.Limits{Nesting: -1})
	_, err := grammar.ParseExpr("t", strings.Repeat("(", 2000)+"1"+strings.Repeat(")", 2000), lifted)
	require.NoError(t, err)
	_, err = grammar.ParseExpr("t", strings.Repeat("(", 200_000), lifted)
	require.ErrorIs(t, err, source.ErrLimit)
}

func TestSourceLimit(t *testing.T) {
	if testing.Short() {
		t.Skip("it reads sources beyond the limits")
	}
	_, err := grammar.Parse("t", "12345", grammar.WithLimits(source.Limits{Source: 4}))
	require.ErrorIs(t, err, source.ErrLimit)
	require.ErrorContains(t, err, "source limit of 4 bytes; raise it with --max-source")
	require.ErrorContains(t, parseError("t", "{"+strings.Repeat("a ", 500_001)+"}"), "500,000 tokens")
}

func TestUnfinishedExpressions(t *testing.T) {
	for src, unfinished := range map[string]bool{
		"1 +": true, "if a then": true, "if a then 1": true, "for x in v do": true, "for x": true, "(1": true, "[1,": true, "[a:": true, "[:": true, "v.f(x ->": true, "for i,": true, "for x in v do 1 else": true,
		`"a`: true, "/* a": true,
		"1 + )": false, "a == b": false, "count": false, "1}": false, "": false,
	} {
		_, err := grammar.ParseExpr("t", src)
		require.Error(t, err, src)
		require.Equal(t, unfinished, errors.Is(err, syntax.ErrUnfinished), "%s: %v", src, err)
	}
}

// Random tokens reach far more kinds of broken source than random bytes do.
func TestAnyTokensAreReadOrExplained(t *testing.T) {
	words := strings.Fields(`{ { { } } } }{ }{ -} a a 1 "s" if then elseif else end end while do for in count ( ) [ ] , ; . := + - ~ = ,.. == " /* // endif : # range $ {# ? -> => a: [a: .f(`)
	words = append(words, "for a, b in", "for a in v do}")
	proptest.CheckN(t, 3000, func(t *rapid.T) {
		checkParse(t, "{"+strings.Join(rapid.SliceOfN(rapid.SampledFrom(words), 0, 14).Draw(t, "tokens"), " ")+"}")
	})
}

func FuzzParse(f *testing.F) {
	for _, c := range conformance.SimpleScript(f) {
		f.Add(c.Source)
	}
	f.Fuzz(func(t *testing.T, src string) { checkParse(t, src) })
}

func checkParse(t require.TestingT, src string) {
	inside := func(s source.Span) {
		require.True(t, 0 <= s.Start && s.Start <= s.End && int(s.End) <= len(src), "span %v", s)
	}
	for _, parse := range []func(string, string, ...grammar.Option) (*ast.Template, error){grammar.Parse, grammar.ParseExpr} {
		tree, err := parse("t", src)
		for _, d := range source.Diagnostics(err) {
			inside(d.Span)
			require.NotContains(t, d.Message, "cannot be read from here on", "every fault has words of its own")
			require.NotEmpty(t, d.Excerpt())
		}
		if !errors.Is(err, source.ErrLimit) && len(tree.Tags) > 0 && len(source.Diagnostics(err)) <= 1000 {
			require.NotEmpty(t, tree.Items, "even a broken source has a tree")
		}
		ast.Inspect(tree, func(n ast.Node) bool {
			if n != nil {
				inside(n.Span())
				_, bad := n.(*ast.BadExpr)
				require.False(t, bad && err == nil)
			}
			return true
		})
	}
	end := source.NewFile("", src).Start()
	for _, token := range grammar.Tokens(src) {
		inside(token.Span)
		require.LessOrEqual(t, end, token.Span.Start, "tokens overlap")
		end = token.Span.End
	}
}
