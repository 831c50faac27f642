package esc

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestPlainDefinitions(t *testing.T) {
	expect(t, map[string]string{
		`main() { print(twice(4)); }; twice(x) { return 2 * x; }`:      "8",
		`f(&a, b = (2), ...) { a = [b, argv]; } f(x); print(x);`:       "[2, []]",
		`main() { print(1); } print(2);`:                               "2",
		`main() { print(1); } main();`:                                 "1",
		`#:main() { print(1); }`:                                       "",
		`f() { print(1); }`:                                            "",
		`main(x) {}`:                                                   "fails",
		`print(1); { print(2); } do print(3); while (0) { print(4); }`: "1|2|3|4",
		`f() { g() {} }`:                                               "syntax", `if (1) f() {}`: "syntax", `f(1) {}`: "syntax", `m.f() {}`: "syntax", `) {`: "syntax",
	})
}

func TestASessionLeavesMainToItsHost(t *testing.T) {
	p, err := Compile("t", `main() { print(1); }`)
	require.NoError(t, err)
	var out strings.Builder
	s := NewSession(nil)
	_, err = s.Run(t.Context(), &out, p)
	require.NoError(t, err)
	_, err = s.Call(t.Context(), &out, "main")
	require.NoError(t, err)
	require.Equal(t, "1\n", out.String())
}

func TestAnUnclosedBracketHidesNoLaterDefinition(t *testing.T) {
	findings := Check("t", []byte("f(a) { g(a; }\nh(b) { return b; }"), CheckConfig{})
	require.Len(t, findings, 1)
	require.Contains(t, findings[0].Message, "never closed")
}
