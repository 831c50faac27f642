package generate

import (
	"fmt"
	"strings"
	"unicode"
)

// Tangled returns a short template in which a few vectors and records alias and hold one another, and are
// changed in branches and in loops that may make no pass. Only its last hole can fail.
func Tangled(seed uint64) Case {
	g := newGenerator(seed)
	data := map[string]any{"p": g.IntN(2), "q": g.IntN(3), "w": []any{pick[any](g, 1, "a", []any{1})}}
	last := pick(g, "x * 2", "y.upper()", "u[0] * 2", "v[0].upper()", "#w[0]", "u[1].type()", "v[2].type()", "sum u", "u[0][0] * 2", "v[2] := 1", "r.f[0] * 2", "s.f[0].upper()", "r.g * 2")
	return Case{Source: `{x := 1; y := "a"; u := [1]; v := ["a", 1]; r := [f: u]; s := [f: ["a"], g: 1]; ` + g.tangle() + "; " + g.tangle() + "; u[0]; v[0]; w[0]; r.f[0]; s.f[0]; x; y; 0}{" + last + "}", Name: plainName, Data: data}
}

// In these A and B stand for the vectors u, v and w, which are never empty, M for x or y,
// R and Q for the records r and s, whose field f is such a vector, E for any value, C for a condition and S for statements.
var (
	tangledValues = []string{"1", "0", `"a"`, "M", "A", "[1]", `["a"]`, "A[0]", "A[#A - 1]", "R", "R.f", "R.f[0]", "R.g.default(M)", "A[2].default(1)"}
	tangledSteps  = []string{
		"A := B", "A := [E]", "A := [E, E]", "A := if C then A else B end", "A := B.reverse()",
		"A := if C then [1] else B end; A[0] := E; B[0]", "for i in 0,..2 do B := A; A := [1]; A[0] := if i then E else E end end; B[0]",
		"A := for i in 0,..2 do E end",
		"A[0] := E", "A[0] := E", "A[#A - 1] := E", "if #A < 4 then A[#A] := E end", "if #A < 4 then A[#A][0] := E end",
		"M := E", "M := A[0]", `if M.type() = "vector" then M[0] := E end`, `if M.type() = "vector" then A := M end`,
		"R := Q", "R := [f: A]", "R := [g: E, f: A]", "A := R.f", "A := R.f; A[0] := E; R.f[0]", "R := [f: B]; B[0] := E; R.f[0]",
		`R := Q.with("f", A)`, `R := Q.with("g", E)`, `R := Q.without("g")`, "R := R.merge(Q)", "R := [f: A, g: R].merge([g: Q])",
		`A := [R, Q].map("f").last()`, "A := B.map(t -> E)", "A := B.map(t -> [f: t].f)", "A := B.where(t -> C).concat(A).slice(0, 4)", "M := A.find(t -> t)",
		"A := B.groupBy(t -> t.type())[0].items", "A := [1].map(t -> B).first()", "A := B.flatten().slice(0, 4)", "A := B.chunk(1)",
		"A := absent.default(B)", "A := for i in 0,..q do E else B end",
	}
	tangledBlocks = []string{
		"if C then S end", "if C then S else S end", "for i in 0,..q do S end", "for i in 0,..2 do S end", "for M in A do S end",
		"for i, M in A do S end", "for i, M in R do S end", "for i in 0,..q do S else S end",
		"K := 0; while K < q do K := K + 1; S end",
	}
	tangledTests = []string{"p", "q = 1", "#A > 1", `M.type() = "number"`, `A[0].type() ~= "string"`, "[0, 1].pick()", "M?", "R.g?", "A[1].exists()"}
)

func (g *generator) tangle() string {
	return g.several(3, "; ", func() string {
		if g.blocks < mostBlocks && g.oneIn(3) {
			g.blocks++
			defer func() { g.blocks-- }()
			return g.untangle(pick(g, tangledBlocks...))
		}
		return g.untangle(pick(g, tangledSteps...)) + g.untangle("; A[0]") // a read, for a probe to see
	})
}

// untangle writes a form. Within it each of A, B, M, R and Q is the same variable throughout.
func (g *generator) untangle(form string) string {
	same := map[rune]string{
		'A': pick(g, "u", "v", "w"), 'B': pick(g, "u", "v", "w"), 'M': pick(g, "x", "y"),
		'R': pick(g, "r", "s"), 'Q': pick(g, "r", "s"), 'K': fmt.Sprint("k", g.blocks),
	}
	var b strings.Builder
	for i, c := range form {
		switch {
		case i > 0 && unicode.IsLower(rune(form[i-1])): // as in groupBy
			b.WriteRune(c)
		case same[c] != "":
			b.WriteString(same[c])
		case c == 'E':
			b.WriteString(g.untangle(pick(g, tangledValues...)))
		case c == 'C':
			b.WriteString(g.untangle(pick(g, tangledTests...)))
		case c == 'S':
			b.WriteString(g.tangle())
		default:
			b.WriteRune(c)
		}
	}
	return b.String()
}
