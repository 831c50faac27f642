package esc

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/sscript-lang/sscript/internal/testkit/proptest"
)

// linear is loops of n passes, none of which may cost a copy of what has n items.
var linear = map[string]string{
	"set":                  `a = [0] * n; for (i = 0; i < n; i++) a[i] = i;`,
	"append":               `a = []; for (i = 0; i < n; i++) a[] = i;`,
	"put":                  `for (i = 0; i < n; i++) m[i] = i;`,
	"put and remove":       `for (i = 0; i < n; i++) m[i] = i; for (i = 0; i < n; i++) { m[-1] = 1; m[-1] = void; m[i] = void; }`,
	"shift":                `s = ""; for (i = 0; i < n; i++) s << "a" << "b";`,
	"plus assign":          `o.s = ""; for (i = 0; i < n; i++) o.s += "a";`,
	"assign sum":           `s = ""; o.s = ""; for (i = 0; i < n; i++) { s = s + "a" + "b"; o.s = o.s + "a"; }`,
	"count":                `a = []; while (count(a) < n) a[count(a)] = 1;`,
	"for in":               `a = [0] * n; for (i in a) a[i]++; for (i in a) m[i] = 1; for (k in m) m[k]++;`,
	"pop":                  `a = [0] * n; while (a) a[-1:] = [];`,
	"for in a result":      `for (i = 0; i < n; i++) m[i] = 1; for (i in keys(m)) ;`,
	"pop the front":        `a = [0] * n; while (a) a[0, 1] = [];`,
	"slice off the front":  `a = [[0]] * n; while (a) a = a[1:];`,
	"slice off the end":    `:o.s = "a" * n; while (:o.s) :o.s = :o.s[:-1];`,
	"slice by mid":         `s = "a" * n; while (count(s) > 1) s = mid(s, 1, count(s) - 2);`,
	"slice in recursion":   `#:f(a) { return a ? a[0] + f(a[1:]) : 0; } f([1] * n);`,
	"every tail":           `s = "a" * n; for (i in s) { t = s[i:]; u = s[:i]; }`,
	"slice, then change":   `a = [0] * n; for (i = 0; i < n / 4; i++) { t = a[i, 20]; a[i] = 1; }`,
	"queue":                `q = [0] * n; for (i = 0; i < n; i++) { q = q[1:]; q[] = i; }`,
	"queue by methods":     stack + `Stack() ! :s; :s.items = [0] * n; :s.take = @() { .items = .items[1:]; }; for (i = 0; i < n; i++) { :s.take(); :s.push(i); }`,
	"nested":               `g = [[0] * n] * 2; for (i = 0; i < n; i++) g[i % 2][i] = g[0][0];`,
	"pass, then change":    `#f(x, ...) { t = [x]; return x[0]; } a = [0] * n; for (i in a) { f(a, a, {1: a}); a[i] = 1; }`,
	"pass and take back":   `#f(x) { x[] = 1; return x; } a = []; for (i = 0; i < n; i++) a = f(a);`,
	"in-out":               `#:f(&x) { x[] = 1; } #g(&x) { f(x.list); } o.list = []; for (i = 0; i < n; i++) g(o);`,
	"in-out twice":         `#f(&x, &y) { x[] = 1; y[] = 2; } a = [[], []]; for (i = 0; i < n; i++) f(a[0], a[1]);`,
	"in-out and a new key": `#f(&k, &x) { k = 1; x[] = 1; } m = {}; :a = []; for (i = 0; i < n; i++) f(m[i], :a);`,
	"in-out global":        `#f(&x) { x[] = 1; x[0]++; } :a = []; for (i = 0; i < n; i++) { f(:a); count(:a); }`,
	"method":               stack + `Stack() ! s; for (i = 0; i < n; i++) s.push(i); while (s.items) s.pop();`,
	"method of a global":   stack + `Stack() ! :s; for (i = 0; i < n; i++) :s.push(i); while (:s.items) :s.pop();`,
	"method of a part":     stack + `Stack() ! :o; Stack() ! :o.in; :o.f = @() { .in.push(1); .push(2); }; for (i = 0; i < n; i++) :o.f();`,
	"method of self":       `o.a = []; o.n = @() {}; o.f = @() { self.n(); .a[] = 1; }; for (i = 0; i < n; i++) o.f();`,
	"wide instance":        `:o.f = @(k) { .f2(); .n = k; }; :o.f2 = @() {}; for (i = 0; i < n; i++) { :o[i] = i; :o.f(i); }`,
	"bind":                 `#f() { .list[] = 1; } o.list = []; for (i = 0; i < n; i++) f() ! o;`,
	"reading method":       `o.p.f = @() { return 1; }; for (i = 0; i < n; i++) o[i] = 1; #g(x) { x.p.f(); } for (i = 0; i < n; i++) g(o);`,
	"one long global call": `:o.a = [0] * n; :o.f = @(n) { for (i = 0; i < 3 * n; i++) .a[i % n]++; }; :o.f(n);`,
}

const stack = `#:Stack() { .items = []; #.push(v) { .items[] = v; grew(); } #.grew() { .top = count(.items); } #.pop() { .items[-1:] = []; } } `

// Steps and memory count every copy, so limits that are linear in n show that there is none.
func TestNoCopyEachPass(t *testing.T) {
	n := 5000
	if testing.Short() {
		n = 1000
	}
	for name, src := range linear {
		limits := WithLimits(Limits{Steps: 150 * n, Memory: 500 * n})
		_, err := execute(src, map[string]int{"n": n}, limits)
		require.NoError(t, err, name)
		if name != "pass and take back" { // a session's variables must outlive a failure
			_, err = NewSession(map[string]int{"n": n}, limits).Eval(context.Background(), nil, "", src)
			require.NoError(t, err, name)
		}
	}
}

func TestSlicesAreValues(t *testing.T) {
	const start = `a = []; for (i = 0; i < 40; i++) a[] = [i]; b = a[1:-1]; `
	expect(t, map[string]string{
		start + `a[1][0] = 7; print([a[1], b[0]]);`:                            "[[7], [1]]",
		start + `b[0][0] = 7; b[] = 8; print([a[1], a[-1], b[-1]]);`:           "[[1], [39], 8]",
		start + `c = b[1:]; a = b = 0; c[38] = 1; print(c[36:]);`:              "[[38], void, 1]",
		start + `print([(b + [1])[-1], a[-1]]);`:                               "[1, [39]]",
		start + `#f(&x) { x[] = 1; } f(b[0]); print([a[1], b[0]]);`:            "[[1], [1, 1]]",
		`s = "abcdefghijklmnopqrstuvwxyz"; t = s[1:-1]; t << "!"; say(s + t);`: "abcdefghijklmnopqrstuvwxyzbcdefghijklmnopqrstuvwxy!",
	})
	_, err := execute(`kept = []; for (;;) kept[] = ([0] * 1000)[400:];`, nil, WithLimits(Limits{Memory: 1 << 20, Steps: 200_000}))
	require.ErrorContains(t, err, "memory")
}

func TestForInEvaluatesAgainOnlyWhatIsStored(t *testing.T) {
	expect(t, map[string]string{
		`#f() { print(9); return [1, 2]; } for (i in f()) print(i);`:    "9|0|1",
		`a = [1]; for (i in a + [2]) a[] = 1; print(count(a));`:         "3",
		`a = [1]; for (:i in 1 ? a : a) a[] = 1; print(count(a));`:      "2",
		`o.a = [1]; for (i in (o).a) if (i < 3) o.a[] = 1; print(o.a);`: "[1, 1, 1, 1]",
	})
}

func TestFailedCopyBackLeavesLaterArgumentsAlone(t *testing.T) {
	for _, call := range []string{
		`@(&x, &y) { x = 5; y[0] = 9; y = 0; }(a[0:1], b)`,
		`@(&x, &y) { x = 5; y[] = 9; }(a[0:1], :b)`,
		`@(&x, &y) { :a = 5; y[0] = 9; }(:a[0], b)`,
		`@(&w, &x, &y) { w = 5; y[0] = 9; }(a, a[0], b)`,
		`@(&x) { x = 5; .k = 9; }(a[0:1]) ! m`,
	} {
		s := NewSession(nil)
		_, err := s.Eval(t.Context(), nil, "", `a = [1]; :a = [1]; b = [2]; :b = [2]; m.k = 3; `+call)
		require.ErrorContains(t, err, "run-time error", call)
		v, err := s.Eval(t.Context(), nil, "", `[b, :b, m.k]`)
		require.NoError(t, err)
		assert.Equal(t, "[[2], [2], 3]", v.String(), call)
	}
}

func TestFailedCopyBackAfterARemovalRestoresTheRightEntry(t *testing.T) {
	s := NewSession(nil)
	_, err := s.Eval(t.Context(), nil, "", `a = [1]; for (i = 0; i < 10; i++) m[i] = i; m[10] = [2];
		for (i = 0; i < 9; i++) m[i] = void;
		@(&w, &x, &y) { w = void; x = 5; y[0] = 9; }(m[9], a[0:1], m[10])`)
	require.ErrorContains(t, err, "a slice must be given an array")
	v, err := s.Eval(t.Context(), nil, "", `m`)
	require.NoError(t, err)
	assert.Equal(t, "{10: [2]}", v.String())
}

func TestCalleeSeesTheGlobalAsItWas(t *testing.T) {
	expect(t, map[string]string{
		`:g = [1, [2]]; #f(&x) { x[0] = 5; x[1][] = 6; x[] = 7; print(:g); x[0] = 8; } f(:g); print(:g);`: "[1, [2]]|[8, [2, 6], 7]",
		`:g = {1: 1, 2: 2}; #f(&x) { x[1] = void; x[3] = 3; x[1] = 4; print(:g); } f(:g); print(:g);`:     "{1: 1, 2: 2}|{2: 2, 3: 3, 1: 4}",
		`:g = [1, 2, 3]; #f(&x) { x[0:2] = []; x = void; print(:g); :g = 1; } f(:g); print(:g);`:          "[1, 2, 3]|void",
		`:g = [0]; #f(&x) { for (i = 0; i < 99; i++) x[0]++; print(:g); } f(:g); print(:g);`:              "[0]|[99]",
		`#f(&x, &y) { x = [7]; y[] = 1; } a = [[0]]; f(a[0, 0], a[0]); print(a);`:                         "[[0, 1], [0]]",
		`#f(&x, &y) { y[0] = 5; } a = [[1]]; f(a[0][0], a); print(a);`:                                    "[5]",
	})
}

// The same entries run in two sessions. One keeps a hold on every value before each
// statement, so that it changes nothing in place and lends nothing.
func TestLazyCopiesActAsDeepOnes(t *testing.T) {
	const start = `:g = {0: [1, [2]], 1: {0: [3]}}; :h = [[4], {0: [5]}]; a = [[6, [7]], {0: [8]}]; b = {0: {0: [9]}, 1: [[]]}; :keep = [];`
	proptest.CheckN(t, 100, func(t *rapid.T) {
		entries := []string{start}
		for range 8 {
			entries = append(entries, mutation(t, 3, []string{"a", "b", ":g", ":h"}))
		}
		run := func(keeps bool) string {
			var out strings.Builder
			s, exact := NewSession(nil), true
			for _, entry := range entries {
				keep := ""
				if keeps {
					keep = ":keep[] = [a, b, x, y, :g, :h];"
				}
				entry = strings.NewReplacer("KEEP", keep, "HOLD", strings.Replace(keep, "a,", "self,", 1)).Replace(entry)
				_, err := s.Eval(context.Background(), &out, "", entry+";")
				if err != nil {
					_, message, _ := strings.Cut(err.Error(), "run-time error")
					require.NotEmpty(t, message, "%v\n%s", err, entry)
					require.NotContains(t, message, "panic")
					message, _, _ = strings.Cut(message, "\n") // the places of the calls differ
					message, _, _ = strings.Cut(message, ";")  // a hint may name what only one of the two mentions
					fmt.Fprintln(&out, message)
					exact = false
				}
				checkHolders(t, s, exact && !strings.Contains(strings.Join(entries, ""), "@"), entry)
				for _, v := range []value{s.locals["a"], s.locals["b"], s.r.globals["g"].value, s.r.globals["h"].value} {
					fmt.Fprintln(&out, Value{v})
				}
			}
			return out.String()
		}
		require.Equal(t, run(true), run(false), strings.Join(entries, "\n"))
	})
}

// mutation returns statements that change the variables, also through calls.
func mutation(t *rapid.T, depth int, variables []string) string {
	pick := func(choices ...string) string { return rapid.SampledFrom(choices).Draw(t, "pick") }
	place := func() string { return pick(variables...) + pick("", "", "[0]", "[1]", "[0]", "[0][0]", "[1][0]") }
	operand := func() string {
		return pick(place(), "[1]", "[[2], {0: [3]}]", "{0: [4], 1: [5]}", "["+place()+"]", "void", place()+"[:]")
	}
	body := func(own ...string) string {
		inner := append(own, own...)
		text := ""
		for range rapid.IntRange(1, 4).Draw(t, "statements") {
			text += mutation(t, depth-1, append(inner, pick(":g", ":h")))
		}
		return text
	}
	when := func(test, then string) string {
		p := place()
		return "if (" + test + "(" + p + ")) " + strings.ReplaceAll(then, "$", p)
	}
	keep := "KEEP"
	if variables[0] == ".m" {
		keep = "HOLD"
	}
	switch rapid.IntRange(0, min(7+3*depth, 12)).Draw(t, "statement") {
	case 0, 1:
		return keep + place() + " = " + operand() + ";"
	case 2:
		return keep + place() + "[] = " + operand() + ";"
	case 3:
		return keep + when("is_array", pick("$ << [[1]];", "$ += $;", "$ = $ + [2] + $;", "$[0, 0] = [[3]];", "$[:] = [[4], [5]];", "$[count($) > 1:] = [];",
			"$ += [[8]] * 20;", "$ = ($ + [[9]] * 20)[1:];", "$ = $[count($) > 0:];", "$ = $[:count($) - (count($) > 0)];", "$[0, count($) > 0] = [];"))
	case 4:
		return keep + when("is_map", pick("$[0] = void;", "$[2] = [6];", "$[1] = {0: [7]};"))
	case 5:
		return keep + "print(" + place() + ");"
	case 6:
		return keep + when("is_array", "for (i = 0; i < 40; i++) $[1] = [[i]];")
	case 7:
		return keep + when("is_map", "for (i = 0; i < 40; i++) $[i % 20 + 2] = i % 3 ? i : void;")
	case 8, 9:
		return keep + "@(&x) {" + body("x") + "}(" + place() + ");"
	case 10:
		return keep + "@(&x, " + pick("&", "") + "y) {" + body("x", "y") + "}(" + place() + ", " + place() + pick("", "", "[0:1]") + ");"
	}
	return keep + when("is_map", "{ $.m = [[1], {0: [2]}]; "+keep+" @() {"+body(".m")+"}() ! $; }")
}

// checkHolders tests that no count is too low, and if exact that none is too high.
func checkHolders(t require.TestingT, s *Session, exact bool, entry string) {
	holders := map[*object]int{}
	var visit func(v value)
	visit = func(v value) {
		if o := v.obj; o != nil && !o.frozen {
			if holders[o]++; holders[o] == 1 {
				if o.base != nil {
					visit(o.base.value())
					return
				}
				for i, item := range o.items {
					if visit(item); o.table != nil {
						visit(o.table.keys[i])
					}
				}
			}
		}
	}
	for _, v := range s.locals {
		visit(v)
	}
	for _, c := range s.r.globals {
		visit(c.value)
	}
	for o, n := range holders {
		require.True(t, o.journal == nil && (o.holders == n || o.holders > n && !exact), "%d holders are counted as %d after %s", n, o.holders, entry)
	}
}
