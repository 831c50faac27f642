package layout_test

import (
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/sscript-lang/sscript/internal/layout"
	"github.com/sscript-lang/sscript/internal/testkit/formattest"
	"github.com/sscript-lang/sscript/internal/testkit/proptest"
	"github.com/sscript-lang/sscript/source"
)

// toy is a small language like C, for what Simple-Script does not use. Its tree is its tokens.
//
//	statement = "while" operand "{" { statement } "}" | expr [ "=>" expr ] ";"
//	expr      = operand { "+" operand }
//	operand   = name | "-" operand | "(" [ expr ] ")"
var toy = formattest.Language[[]string]{
	Comments: formattest.CComments,
	Formatter: layout.Formatter[[]string]{
		Style: layout.Style{Width: 24, Indent: "\t", Joins: func(l, r string) bool { return l == "-" && r == "-" }},
		Parse: func(_, src string) (tree []string, comments []source.Span, _ error) {
			tokens, comments := scan(src)
			for _, t := range tokens {
				tree = append(tree, src[t.Start:t.End])
			}
			return tree, comments, nil
		},
		Tokens: func(src string) []source.Span { tokens, _ := scan(src); return tokens },
		Write:  func(w *layout.Writer, _ []string) { w.Program(func() { statements(w) }) },
	},
}

var token = regexp.MustCompile(`//.*|(?s:/\*.*?\*/)|\w+|=>|--|[-+(){};]`)

func scan(src string) (tokens, comments []source.Span) {
	for _, m := range token.FindAllStringIndex(src, -1) {
		if span := (source.Span{Start: source.Pos(m[0]), End: source.Pos(m[1])}); src[m[0]] == '/' {
			comments = append(comments, span)
		} else {
			tokens = append(tokens, span)
		}
	}
	return tokens, comments
}

func statements(w *layout.Writer) {
	w.Align(func() {
		for w.Peek() != "}" && w.Peek() != "" {
			w.Gap(layout.Hard)
			w.Group(func() { statement(w) })
		}
	})
}

func statement(w *layout.Writer) {
	if w.Peek() == "while" {
		w.Token()
		w.Space()
		operand(w)
		w.Gap(layout.Space)
		w.Token()
		w.Block(layout.Hard, func() { statements(w) })
	} else if expr(w); w.Peek() == "=>" {
		w.Mark()
		w.Space()
		w.Token()
		w.Space()
		expr(w)
	}
	w.Token()
}

func expr(w *layout.Writer) {
	w.Group(func() {
		operand(w)
		w.Indent(func() {
			for w.Peek() == "+" {
				w.Operator(layout.Space)
				operand(w)
			}
		})
	})
}

func operand(w *layout.Writer) {
	switch w.Peek() {
	case "-":
		w.Token()
		operand(w)
	case "(":
		w.Brackets(func() {
			if w.Peek() != ")" {
				expr(w)
			}
		})
	default:
		w.Token()
	}
}

func TestLayout(t *testing.T) {
	for name, c := range map[string]struct{ src, want string }{
		"nothing":            {" \n\n", ""},
		"only comments":      {"\n\n/* a */ // b\n\n\n// c", "/* a */ // b\n\n// c\n"},
		"comments at ends":   {"\n// a\n\n\n/* b */x;// c\n\n\n// d\n\n", "// a\n\n/* b */ x; // c\n\n// d\n"},
		"blocks":             {"while a{\n\nb;\n\n\nwhile c{d;}\n\n}e;", "while a {\n\tb;\n\n\twhile c {\n\t\td;\n\t}\n}\ne;\n"},
		"empty block":        {"while a{\n\n}", "while a {\n}\n"},
		"comment in a block": {"while a{\n\n// b\n\n}while c{// d\n}", "while a {\n\t// b\n}\nwhile c { // d\n}\n"},
		"comment before {":   {"while a // b\n{c;}", "while a // b\n{\n\tc;\n}\n"},
		"filled lines":       {"aaaaaa+bbbbbb+cccc+dddddd+eeeeee+fffff;", "aaaaaa + bbbbbb + cccc +\n\tdddddd + eeeeee +\n\tfffff;\n"},
		"joining tokens":     {"- - a;", "- -a;\n"},
		"lined up":           {"a=>b;ccc+d=>e;while f{gg=>h;i=>j;}", "a       => b;\nccc + d => e;\nwhile f {\n\tgg => h;\n\ti  => j;\n}\n"},
		"mark and CRLF":      {"\uFEFFa;b;// c\r\nd;", "\uFEFFa;\r\nb; // c\r\nd;\r\n"},
		"mixed line ends":    {"a;\nb;\r\nc;d;\n", "a;\nb;\r\nc;\r\nd;\n"},
	} {
		t.Run(name, func(t *testing.T) { require.Equal(t, c.want, toy.Promises(t, c.src)) })
	}
}

func TestPromises(t *testing.T) {
	parts := []string{"a;", "- -a;", "();", "aaaaaaaaaaaa+(bbbbbbbb+-c+(dddddddddd))+e;", "while(a+b){}", "while a{while(){b;}c+d;}"}
	proptest.CheckN(t, 500, func(t *rapid.T) {
		toy.Promises(t, toy.Sprinkle(t, strings.Join(rapid.SliceOfN(rapid.SampledFrom(parts), 1, 3).Draw(t, "parts"), "")))
	})
}

func TestWalkOutOfStep(t *testing.T) {
	for _, taken := range []int{1, 3} {
		tokens, _ := scan("a b")
		w := layout.NewWriter(layout.Style{}, source.NewFile("", "a b"), tokens, nil)
		w.Tokens(taken)
		_, err := w.Bytes(100)
		require.ErrorIs(t, err, layout.ErrOutOfStep)
	}
}
