package esc

import (
	"strings"

	"pgregory.net/rapid"
)

var smallLimits = Limits{Steps: 20_000, Memory: 1 << 20, Output: 1 << 16}

// ended follows each simple statement of a straight program.
const ended = "/* ended */"

// A generator makes programs that parse.
type generator struct {
	t *rapid.T
	// straight keeps to one simple statement a line, all parts of which are evaluated.
	straight bool
}

// expand picks one of the patterns, and fills in each $ mark.
func (g *generator) expand(depth int, patterns ...string) string {
	pieces := strings.Split(rapid.SampledFrom(patterns).Draw(g.t, "pattern"), "$")
	for i, piece := range pieces[1:] {
		fill := map[byte]func(int) string{
			'e': g.expr, 'o': g.operand, 'p': g.place, 'v': g.variable, 's': g.statement, 'c': g.condition, 'b': g.operator,
		}[piece[0]]
		pieces[i+1] = fill(depth-1) + piece[1:]
	}
	return strings.Join(pieces, "")
}

func (g *generator) program() string {
	start := "#:set(&p, v) { p = v; }\n#:init() { .k = 1; }\n"
	return start + g.expand(2, "b = $o;\nc = $o;\n", "b = [1, 2];\nc = 0;\n") + g.expand(4, "$s", "$s$s$s", "$s$s$s$s$s")
}

func (g *generator) variable(int) string { return g.expand(0, "a", "b", "c", "b", "c", ":g") }

func (g *generator) operator(int) string {
	return g.expand(0, "+", "==", "+", "-", "*", "/", "%", "<", "!=", ">=", "<<", ">>", "&", "|", "^")
}

func (g *generator) place(depth int) string {
	return g.expand(depth, "$v", "$v", "$v", "$v[$o]", "$v.k", "$v[]", "($v)", "$v[0:1]", "$v[1, 0]", "($c ? $v : $v)")
}

func (g *generator) condition(depth int) string {
	if depth <= 0 {
		return g.expand(0, "$v", "is_void($v)", "is_number($v)", "is_array($v)", "$v == void", "c == 0", "rand() % 2", "1")
	}
	return g.expand(min(depth, 2), "$c", "$c", "!($c)", "$c && $c", "$c || $c")
}

func (g *generator) operand(depth int) string {
	if depth <= 0 {
		return g.expand(0, "$v", "1", "0", "2", "$v", `"ab"`, "[]", "[1, [2]]", "void", "{}", "0.5", "'x'", `"a" "b"`)
	}
	if !g.straight && rapid.IntRange(0, 3).Draw(g.t, "die") == 3 {
		return g.expand(depth, "@() {}", "@(x, &y, z = $e, ...) { $s }", "@(...) { $s $s }", ".k", "self", "$o[ , ]", "$o[:$o]",
			"$o[$e: $o]", "$o .if", "f($e, @(x) { return $e; })", "f($e, $e, $e)", "(f() ! $p)", "$o[($e)]", "$o[]", "0x1F")
	}
	return g.expand(depth, "$v", "($e)", "[$e, $e]", "{$o: $e}", "count($e)", "$v[1]", "$v[-1]", "$v.k", "$v[1:]", "to_string($e)", "keys($e)")
}

func (g *generator) expr(depth int) string {
	if depth <= 0 {
		return g.operand(0)
	}
	if !g.straight && rapid.IntRange(0, 3).Draw(g.t, "die") == 3 {
		return g.expand(depth, "($e) ? $o : $o", "$o && $o || $o", "- - $o", "+ ++ $o", "$o-- - --$o", "~!$o", "$o $b $o $b $o $b $o")
	}
	return g.expand(depth, "$o", "$o", "$o $b $o", "- $o", "$p = $e", "$p += $o", "$p++", "!$o", "set($p, $e)", "init() ! $p", "$p << $o")
}

func (g *generator) statement(depth int) string {
	if depth <= 0 || rapid.Bool().Draw(g.t, "simple") {
		simple := g.expand(2, "$v = $e;", "$p = $o;", "($e);", "print($e);", "set($v, $o);")
		if g.straight {
			return "{ " + simple + ended + " }\n"
		}
		return simple
	}
	if !g.straight && rapid.Bool().Draw(g.t, "rare") {
		return g.expand(depth, ";", "{}", "return;", "return $e;", "#f(x) { $s }", "#.f() {}", "#:f(...) { $s $s }", "for (;;) $s", "for ($e, $e, $e) $s",
			"for (,,) {}", "for (i : $e) $s", "case $e:", "switch ($e) $s", "switch ($e) { $s default: }", "{ do $s while ($e) }", "if ($e) $s else if ($e) $s")
	}
	return g.expand(depth, "{\n$s$s}\n", "if ($c)\n$s", "if ($c)\n$s else\n$s", "while (rand() % 3 && $c) {\n$s$s}\n", "do {\n$s} while (rand() % 2);\n",
		"for (i = 0; i < 2; i++) {\n$s if ($c) continue;\n$s if ($c) break;\n$s}\n", "for ($v in $v)\n$s",
		"switch (rand() % 3) {\ncase 0:\n$s if ($c) {\n$s case 1:\n$s}\nbreak;\ndefault:\n$s}\n")
}
