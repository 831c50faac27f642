package esc

import (
	"errors"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/internal/testkit/golden"
	"github.com/sscript-lang/sscript/source"
)

// expect runs each source. What is wanted is the lines printed, with | between them, and then "syntax" or "fails" for an error.
func expect(t *testing.T, cases map[string]string) {
	t.Helper()
	for src, want := range cases {
		got, err := execute(src, nil)
		if d, ok := errors.AsType[*source.Diagnostic](err); ok {
			got += map[source.Severity]string{source.Error: "syntax", source.RuntimeError: "fails"}[d.Severity]
		}
		assert.NotErrorIs(t, err, engine.ErrPanic, src)
		assert.Equal(t, want, strings.ReplaceAll(strings.TrimSuffix(got, "\n"), "\n", "|"), "%s\n%v", src, err)
	}
}

// One group for each point at which the original implementation does something else.
func TestWhereTheOriginalDiffers(t *testing.T) {
	for point, cases := range map[string]map[string]string{
		"parsing": {`print(1); f = @() { 1 +; };`: "syntax", `print(1); /* open`: "syntax", `/*/`: "syntax"},
		"numbers": {`m[2] = 1; print(m[4 / 2]); print(9007199254740993); m[-0] = 2; print([m[0], {[-0]: 3}[[0]]]);`: "1|9007199254740992|[2, 3]"},
		"literals": {
			`print([1e3, 0x100000000, 040000000000, 0b100000000000000000000000000000000]);`: "[1000, 4294967296, 4294967296, 4294967296]",
			`print(0x20000000000003);`: "9007199254740996", `1e309;`: "syntax", `0x1` + strings.Repeat("0", 256) + `;`: "syntax",
			`08;`: "syntax", `.5;`: "syntax", `017.5;`: "syntax", `0x;`: "syntax", `print(1e-400);`: "0",
		},
		"escapes": {
			`print("\xe9\351\x20ac" "a" /**/ "\uD83D\uDE00\8");`: "[233, 233, 8364, 97, 128512, 56]", `print('\uD83D\uDE00');`: "128512",
			`"\uD83D";`: "syntax", `"\xD800";`: "syntax", `"\x110000";`: "syntax", `"\UFFFFFFFF";`: "syntax", `"\x";`: "syntax", `"\u12";`: "syntax",
			"\"\x01\";": "syntax", "\"\xff\";": "syntax", "print(\"\t\");": "[9]", `'';`: "syntax", "\"a\\\n\";": "syntax",
			`if = 1;`: "syntax", `#while() {}`: "syntax", `:void = 1;`: "syntax", `in = [5]; m.if = 2; for (i in in) print(m.if);`: "2",
		},
		"subscript of a string": {`print("abc"[0]);`: "97"},
		"/=":                    {`x = 8; x /= 2; print(x);`: "4"},
		"chained assignment":    {`a = b = 1; a += b += 1; print([a, b]);`: "[3, 2]", `(x = 2) = 3;`: "fails", `x = 1; ++x = 7;`: "fails"},
		"order of reading": {
			`x = 1; print(x - x++);`: "0", `a = []; a[99];`: "fails", `x = 1; x += x++; print(x);`: "2",
			`a = [1]; print(a + (a[0] = [2])); a = [1]; a += (a = [5]); print(a);`: "[1, 2]|[1, 5]", `a = [1]; a = a + (a << [2]) + a; print(a);`: "[1, 1, 2, 1, 2]",
		},
		"negative indexes and padding": {`a = [[0]]; a[-1][0] = 1; a[2][5] = 1; print(a); print([1, 2, 3][-2:]);`: "[[1], void, {5: 1}]|[2, 3]"},
		"odd subscripts": {
			`x[] = 7; x[] = 8; print(x);`: "{0: 7, 1: 8}", `a = []; a[void] = 1;`: "fails", `[1]["a":];`: "fails", `print([1, 2][void:void]);`: "[1, 2]",
		},
		"count of a copied map":   {`a = {1: 1}; b = a; b[2] = 2; b[1] = void; print([count(b), !b]);`: "[1, 0]"},
		"map order":               {`m = {3: 1, 1: 1, 2: 1}; m[3] = 2; m[1] = void; m[1] = 3; print(m);`: "{3: 2, 2: 1, 1: 3}"},
		"local named as function": {`count = 5; print(count([count]));`: "1"},
		"instance of a subscript": {`m.v = 1; m.f = @() { return .v; }; print(m["f"]()); m.list = [m.f]; m.list[0]();`: "1|fails"},
		"self":                    {`o.f = @() { s = self; s.x = 1; print(.x); self = s; }; o.f();`: "void|fails"},
		"defaults":                {`:a = 5; #f(a, b = a, x = [1, 2]) { print([b, x]); } f(1); f(1, void);`: "[5, [1, 2]]|[void, [1, 2]]", `o.f = @(x = .y) {}; o.f();`: "fails"},
		"lambdas": {
			`#f() { return @() {}; } print([f() == f(), @() {} == @() {}, f == 1, :sin == :sin, :len == :count]); say(to_string(f));`: "[1, 0, 0, 1, 0]|lambda",
		},
		"both spellings": {`for (i = 0, i < 2, i++) print(i); for (,,) break; do print(5); while (0) print(6);`: "0|1|5|6", `for (;,) ;`: "syntax"},
		"undocumented":   {`for (k : {7: 1}) { print(+k); continue; } print(void < 0); return; print(1);`: "7|1"},
		"leaving a loop": {
			`for (i = 0; i < 5; i++) break; print(i); for (k in [1]) break; print(2); do { break; print(0); } while (print(0)); print(3);`: "0|2|3",
		},
		"without braces": {`if (0) do ; while (1); if (0) #f() {} if (0) for (i in [1]) print(0); for (i in [1, 1]) for (j in [1]) print([i, j]);`: "[0, 0]|[1, 0]"},
		"for-in": {
			`a = [1]; for (i in a) if (i < 2) a[] = 1; print(i); for (i in void) print(0); print(i); for (i in []) ; print(i);`: "3|3|0",
			`for (i in "abcde") print(i++);`: "0|2|4", `for (i in 1) ;`: "fails", `for (i in @() {}) ;`: "fails", `for (i in [1]) i = "a";`: "fails",
			`#:f() { print(9); return [1]; } for (i in f()) print(i);`: "9|0", `a = [1, 1, 1]; for (i in a) { print(i); a = 5; }`: "0",
		},
		"switch": {
			`switch (3) { default: print(0); case 1: case 2: case 3: print(3); }`:                                        "3",
			`i = 0; switch (1) while (i < 2) { print(8); if (0) { case 1: print(i); } i++; }`:                            "0|8",
			`switch (1) { switch (2) { case 1: print(0); } f = @() { case 1: }; default: print(1); default: print(2); }`: "1|2",
			`switch (1) for (i in [1]) { case 1: }`:                                                                      "fails",
			`switch (0) { case 0: for (i in [1]) { case print(9): print(i); } }`:                                         "0",
			`print(1); case 1:`: "1|fails", `switch (1) print(0); print(1);`: "1",
		},
		"continue in a switch": {`switch (1) { case 1: continue; }`: "fails", `for (i in "ab") { switch (i) { case 0: continue; } print(i); }`: "1", `while (1) @() { break; }();`: "fails"},
		"empty results":        {`print([keys({}), values({}), reverse([]), sort([]), order([])]);`: "[[], [], [], [], []]"},
		"to_number": {
			`print([to_number("3.5"), to_number("1e3"), to_number("\n-.5e"), to_number("0x1F"), to_number("1e+x"), to_number("5.")]);`: "[3.5, 1000, -0.5, 0, 1, 5]",
			`print([to_number("."), to_number("- 1"), to_number("inf"), to_number(5), to_number(['7', []])]);`:                         "[void, void, void, void, 7]",
		},
		"to_string": {
			`say(to_string(["é\"", [65.5], [31], [256], []])); m = {1: 1, 2: 2}; m[1] = void; say(to_string(m)); print(count(to_string([1] * 200)));`: `[ "é"", [ 65.5 ], [ 31 ], [ 256 ], "" ]|{ 2:2 }|602`,
			`say(to_string([1e-7, 1e19, 123456789.5, 10000000.1, -0, 1e18, sqrt(-1), log(0)]));`:                                                      "[ 1e-07, 1e+19, 1.2345679e+08, 10000000, 0, 1000000000000000000, nan, -inf ]",
		},
		"int and rand": {`print(int(1e12 + 0.5)); for (i = 0; i < 2000; i++) { r = rand(); top = r > top ? r : top; } print(top > 32000 && top < 32768);`: "1000000000000|1"},
		"ties and NaN": {
			`print(order([1, 0] * 8)); n = sqrt(-1); print([n <= 1, [n] >= [n], [n] == [n], [0, n] < [1, n], !n]);`: "[1, 3, 5, 7, 9, 11, 13, 15, 0, 2, 4, 6, 8, 10, 12, 14]|[0, 0, 0, 1, 0]",
			`sqrt("a");`: "fails", `1e19 | 0;`: "fails", `[1][sqrt(-1)];`: "fails", `[] * 1e19;`: "fails", `a = [sqrt(-1)]; print(a == a);`: "0",
		},
		"further functions": {
			`say(ToUpper("aé") + ToLower("AÉ") + replace("aaa", "aa", "b") + replace("aabab", "ab", "") + replace("x", "", "y") + mid("abc", 1, 1));`: "AÉaébaaxb",
			`mid("abc", -1, 1);`: "fails", `OpenFileIn("a");`: "fails", `exists([], 0);`: "fails", `ToUpper([[]]);`: "fails",
		},
		"limits": {`#:f(n) { return n ? 1 + f(n - 1) : 0; } print(f(10000));`: "10000"},
	} {
		t.Run(point, func(t *testing.T) { expect(t, cases) })
	}
}

func TestPlaces(t *testing.T) {
	expect(t, map[string]string{
		`(0 ? a : b) = 1; (b) += 1; (1 ? m : 5).x = 2; print([a, b, m.x]); (1 ? 5 : a) = 1;`: "[void, 2, 2]|fails",
		`a = [1]; (a << [2])[0] = 5; print(a); (a << [3]) = 7; print(a);`:                    "[5, 2]|7",
		`x = 1; (x << 1) = 3;`:                                 "fails",
		`a = [1, 2]; a[0, 1] << [7]; a[2:] += [8]; print(a);`:  "[1, 7, 2, 8]",
		`a = [1]; a[-1] = (a = [1, 2])[0] + 4; print(a);`:      "[1, 5]",
		`a = []; a[] = a[] = 1; print(a); a[0] = a; print(a);`: "[1, 1]|[[1, 1], 1]",
		`a = [1]; a << (a = [2]); print(a); a << a; print(a);`: "[2, 2]|[2, 2, 2, 2]",
		`a = [[1]]; a[0:1][0] = 2;`:                            "fails", `a = [1]; a[0:1] = 2;`: "fails", `x[0:0] = [];`: "fails", `x = 1; x[0] = 1;`: "fails",
		`a = [1]; a[];`: "fails", `a = [1]; a[] += 1;`: "fails", `x = {}[0:0];`: "fails", `x++;`: "fails", `a = [1]; a *= 2;`: "fails",
		`x[1] = void; print(x); a = [1]; a[0] = void; print(a);`:                                                                       "{}|[void]",
		`a = [1, 2, 3]; print(a[-2, 1]); print(a[:-1]); a[1, -1];`:                                                                     "[2]|[1, 2]|fails",
		`m[{1: 1, 2: 2}] = 5; print(m[{2: 2, 1: 1}]); k = [1]; m = {k: 1}; k[0] = 2; m[(:sin)] = 3; print([m[[1]], m[k], m[(:sin)]]);`: "5|[1, void, 3]",
		`void + [];`: "fails", `[1] << 1;`: "fails", `[1] >> [1];`: "fails", `1 % 0.5;`: "fails", `{} < {};`: "syntax", `x = {} < {};`: "fails",
		`print([1 << 64, 1 << -1, -1 >> 70, ~5.5, (1 << 63) % -1]);`: "[1, -9223372036854776000, -1, -6, 0]",
	})
}

func TestCalls(t *testing.T) {
	expect(t, map[string]string{
		`o.n = 1; o.f = @(x) { return .n; }; print(o.f(o.n = 2));`:                         "2",
		`#:g() { return .n; } o.n = 1; o.f = @() { return g(); }; o.f();`:                  "fails",
		`o.g = @() { .n = 5; }; o.f = @() { g = 1; g(); h = .g; print(.n); h(); }; o.f();`: "5|fails",
		`o.f = @() { .n = 1; }; p = {}; o.f() ! p; print([o.n, p.n]);`:                     "[void, 1]",
		`#f() {} f() ! 1;`: "fails", `#f() {} f() ! x.y;`: "fails", `count([]) ! x; print(x);`: "{}",
		`o.f = @(&x) { x = 1; .k = 2; }; o.f(o.j); print([o.j, o.k]);`:       "[void, 2]",
		`:o.f = @() { :o = 1; }; :o.f(); print(is_map(:o));`:                 "1",
		`#f(a, b = print(2), ...) { print(argv); } f(print(1)); f(1, 2, 3);`: "1|2|[]|[3]",
		`#f(a) {} f(print(1), print(2));`:                                    "1|2|fails",
		`#f(a = 1, b) {}`:                                                    "syntax", `#f(..., a) {}`: "syntax", `#f(a,) {}`: "syntax", `[1,];`: "syntax",
		`f(); #f() {}`: "fails", `#.f() {}`: "fails", `self;`: "fails", `#f(x = (y = 3)) {} f(); print(:y);`: "3",
		`#f(&s) { s = "xyz"; } s = "abc"; f(s[1, 1]); say(s);`: "axyzc",
		`#f(x) { return [x]; } a = [1]; a = f(a); print(a);`:   "[[1]]",
	})
}

func TestLibrary(t *testing.T) {
	expect(t, map[string]string{
		`print([count(void), count(5), len(:len), int(void)]);`:                                    "[0, 1, 1, void]",
		`d = {"year": [], "month": 0, "day": 0}; print([IsDate(d), IsTime(d), IsDate(1)]);`:        "[1, 0, 0]",
		`k = keys(GetSysTime()); for (i in k) say(k[i]);`:                                          "year|month|day|hour|minute|second",
		`print([log10(1000), log10(0.001), log2(8), cbrt(27), pow(2, 10), atan2(0, 1), exp(0)]);`:  "[3, -3, 3, 3, 1024, 0, 1]",
		`print([pow(10, 308) == 1e308, pow(1.1, 10), int(log(5e-324)), int(exp(709.7) / 1e307)]);`: "[1, 2.5937424601000023, -744, 16]",
		`print(sin(3.141592653589793));`:                                                           "0.00000000000000012246467991473532",
		`print(sort([2, void, 1])); sort([1, "a"]);`:                                               "[void, 1, 2]|fails",
		`say([0xD800]);`: "fails", `say([1.5]);`: "fails", `say(1);`: "fails", `rand(1);`: "fails", `print(print(-0));`: "0|void",
		`m = {}; for (i = 0; i < 100; i++) m[i] = i; for (i = 0; i < 98; i++) m[i] = void; m[5] = 1; print(m); print(m == {5: 1, 99: 99, 98: 98});`: "{98: 98, 99: 99, 5: 1}|1",
	})
}

func TestMessages(t *testing.T) {
	golden.Messages(t, "testdata/messages", func(name, src string) error {
		p, err := Compile(name, src)
		if err != nil {
			return err
		}
		return p.Execute(t.Context(), nil, nil)
	})
}
