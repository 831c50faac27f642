package layout

import (
	"errors"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/source"
)

// letters is a language whose tokens are letters. Its one comment is "#", and "!" is a syntax error.
func letters(write func(w *Writer)) Formatter[string] {
	find := func(src, marks string) (spans []source.Span) {
		for i, c := range src {
			if strings.ContainsRune(marks, c) {
				spans = append(spans, source.Span{Start: source.Pos(i), End: source.Pos(i + 1)})
			}
		}
		return spans
	}
	return Formatter[string]{
		Parse: func(_, src string) (string, []source.Span, error) {
			if strings.Contains(src, "!") {
				return "", nil, errors.New("syntax error")
			}
			return strings.NewReplacer(" ", "", "#", "").Replace(src), find(src, "#"), nil
		},
		Tokens: func(src string) []source.Span { return find(src, "ab") },
		Write:  func(w *Writer, _ string) { write(w) },
	}
}

func TestUnsafeOutputIsWithheld(t *testing.T) {
	out, err := letters(func(w *Writer) { w.Tokens(2) }).Source("f", []byte("a  b"))
	require.NoError(t, err)
	require.Equal(t, "ab", string(out))

	for name, write := range map[string]func(*Writer){
		"another tree":    func(w *Writer) { w.Token(); w.Skip("b") },
		"another comment": func(w *Writer) { w.Tokens(2); w.Insert("#") },
		"a syntax error":  func(w *Writer) { w.Tokens(2); w.Insert("!") },
		"a token is left": func(w *Writer) { w.Token() },
	} {
		out, err := letters(write).Source("f", []byte("a  b"))
		require.Nil(t, out, name)
		require.ErrorIs(t, err, ErrUnsafe, name)
		require.Len(t, source.Diagnostics(err), 1, name)
	}
}

func TestSameTree(t *testing.T) {
	type node struct {
		file  *source.File
		at    source.Span
		dot   source.Pos
		value any
		list  []*node
	}
	tree := func(change func(n *node)) *node {
		n := &node{value: 1, list: []*node{{value: "x"}, nil}}
		change(n)
		return n
	}
	plain := tree(func(*node) {})
	require.True(t, SameTree(plain, tree(func(n *node) { n.file, n.at.End, n.list[0].dot = source.NewFile("", ""), 1, 2 })))
	for name, change := range map[string]func(*node){
		"value":  func(n *node) { n.list[0].value = "y" },
		"type":   func(n *node) { n.value = 1.0 },
		"nil":    func(n *node) { n.list[1] = &node{} },
		"length": func(n *node) { n.list = n.list[:1] },
	} {
		require.False(t, SameTree(plain, tree(change)), name)
		require.False(t, SameTree(tree(change), plain), name)
	}
}
