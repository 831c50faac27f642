package interp_test

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/interp"
)

// files makes a file system of names and texts in turn.
func files(pairs ...string) fstest.MapFS {
	fsys := fstest.MapFS{}
	for pair := range slices.Chunk(pairs, 2) {
		fsys[pair[0]] = &fstest.MapFile{Data: []byte(pair[1])}
	}
	return fsys
}

func renderFS(fsys fs.FS, name string, data any, opts ...interp.Option) (string, error) {
	p, err := interp.CompileFS(fsys, name, opts...)
	if err != nil {
		return "", err
	}
	return p.Render(context.Background(), data)
}

func TestAnImportInAScriptWritesNothing(t *testing.T) {
	fsys := files("page.html", `<script>{@import("lib")}f({@one()})</script>`, "lib", `{@def one() do 1 end}`)
	got, err := renderFS(fsys, "page.html", nil)
	require.NoError(t, err)
	assert.Equal(t, `<script>f(1)</script>`, got)
}

func TestAnErrorListsTheWayToIt(t *testing.T) {
	fsys := files(
		"page", "\n{@include(\"parts/foot\", n: 3)}",
		"parts/foot", `{@import("../lib")}{k := 1}{n.down()}`,
		"lib", "{@def down(n) do if n then @down(n - 1) else k end end}",
	)
	_, err := renderFS(fsys, "page", nil)
	require.EqualError(t, err, "lib:1:46: run-time error: k is not set; a function or an included file does not see the variables of the code that calls it, so pass it as an argument\n"+
		"  called at lib:1:28 (3 times)\n  called at parts/foot:1:31\n  included at page:2:2")

	fsys["lib"].Data = []byte("{1 +}")
	_, err = renderFS(fsys, "page", nil)
	require.EqualError(t, err, "lib:1:4: error: + needs a value after it\n  imported at parts/foot:1:2\n  included at page:2:2")
}

func TestATemplateWithoutFilesReadsNone(t *testing.T) {
	for _, form := range []string{"include", "import", "read"} {
		_, err := interp.Compile("parts_test.go", "{@"+form+`("doc.go")}`)
		require.ErrorContains(t, err, "was given no files")
	}
}

func TestPathsStayInTheRoot(t *testing.T) {
	dir := t.TempDir()
	require.NoError(t, os.CopyFS(dir, files("secret", "no", "root/.env", "no", "root/sub/a", "yes")))
	root := filepath.Join(dir, "root")
	for link, target := range map[string]string{"out": "../secret", "up": "..", "absolute": filepath.Join(dir, "secret"), "hidden": ".env", "loop": "loop", "in": "sub/a"} {
		if err := os.Symlink(target, filepath.Join(root, link)); err != nil {
			t.Skip("there are no symbolic links:", err)
		}
	}
	read := func(path string) (string, error) {
		return interp.Render(fmt.Sprintf("{@read(%q)}", path), nil, interp.WithFiles(os.DirFS(root), "t"))
	}
	for path, why := range map[string]string{
		"../secret": "outside the root", "sub/../../secret": "outside the root", "out": "outside the root", "up/secret": "outside the root",
		"absolute": "absolute", "/etc/hosts": "absolute", "C:/a": "absolute", `sub\a`: "written with /",
		".env": "hidden", "hidden": "hidden", "loop": "circle", "sub": "a folder", "": "a folder", "sub/b": "no such file",
	} {
		_, err := read(path)
		require.ErrorContains(t, err, why, path)
	}
	for _, path := range []string{"in", "sub/a", "./sub/../sub/a"} {
		got, err := read(path)
		require.NoError(t, err)
		require.Equal(t, "yes", got)
	}
}

// doubling returns files of which each includes the next twice.
func doubling(n int) fstest.MapFS {
	fsys := files(fmt.Sprint(n), "")
	for i := range n {
		fsys[fmt.Sprint(i)] = &fstest.MapFile{Data: fmt.Appendf(nil, `{@include("%d")}{@include("%[1]d")}`, i+1)}
	}
	return fsys
}

func TestOneBudgetHoldsForAllFiles(t *testing.T) {
	_, err := renderFS(doubling(40), "0", nil, interp.WithLimits(interp.Limits{Steps: 100_000}))
	require.ErrorIs(t, err, interp.ErrLimit)

	_, err = renderFS(doubling(3), "0", nil, interp.WithLimits(interp.Limits{Source: 90}))
	require.NoError(t, err)
	_, err = renderFS(doubling(3), "0", nil, interp.WithLimits(interp.Limits{Source: 89}))
	require.ErrorIs(t, err, interp.ErrLimit)
}

func TestAFileIsCompiledOnceHoweverManyWaysLeadToIt(t *testing.T) {
	fsys := doubling(40)
	fsys["page"] = &fstest.MapFile{Data: []byte(`{if 0 then @include("0") else "done" end}`)}
	got, err := renderFS(fsys, "page", nil)
	require.NoError(t, err)
	require.Equal(t, "done", got)
}

func TestACircleOfIncludesIsRefusedWithItsWay(t *testing.T) {
	for way, fsys := range map[string]fstest.MapFS{
		"a → a":         files("a", `{@include("./a")}`),
		"a → b → c → a": files("a", `{@include("b")}`, "b", `{@include("c")}`, "c", `{if 0 then @include("a") end}`),
	} {
		_, err := interp.CompileFS(fsys, "a")
		require.ErrorContains(t, err, "includes itself: "+way)
	}
}

func TestEndlessRecursionIsRefused(t *testing.T) {
	for _, defs := range []string{
		"{@def f() do @f() end}",
		"{@def f() do}\na\n  {@f()}\n{end}",
		"{@def f(x: @f()) do x end}",
		"{@def f(content: 0) do}{@f() do}{@f()}{end}{end}",
		`{@import("lib")}{@def f() do @g() end}`,
	} {
		_, err := renderFS(files("t", defs+"{@f()}", "lib", `{@import("t")}{@def g() do @f() end}`), "t", nil)
		require.ErrorIs(t, err, interp.ErrLimit, defs)
		require.ErrorContains(t, err, "nested over 1,000 deep", defs)
		require.Less(t, strings.Count(err.Error(), "\n"), 4, "repeats are folded")
	}
}

// The model interpreter asks the parser which tags are alone on their lines, so that is tested here.
func TestWhichTagsAreAloneOnTheirLines(t *testing.T) {
	const defs = `{@def f(content: "x\ny") do content end}` + "\n"
	expect(t, nil, map[string]string{
		defs + "\t {@f()} \t\nz":                  "\t x\n\t y \t\nz",
		defs + "  {@f()}":                         "  x\n  y",
		defs + "  {/* c */ @f();\n}\nz":           "  x\n  y\nz",
		defs + "  {@f()}.\nz":                     "  x\ny.\nz",
		defs + "  {@f()}{@f()}\nz":                "  x\nyx\ny\nz",
		defs + "  {(@f())}\nz":                    "  x\ny\nz",
		defs + "  {1; @f()}\nz":                   "  x\ny\nz",
		defs + "  {\"x\\ny\".f()}\nz":             "  x\ny\nz",
		defs + "  {@f() -}\nz":                    "x\nyz",
		defs + "  {@f() do}\na\n\nb\n  {end}\nz":  "  a\n\n  b\nz",
		defs + "  {@f() do}\n  {end}\nz":          "z",
		defs + "  {@f() do}\na\n\n{end} \nz":      "  a\nz",
		defs + "- {@f() do}\na\n  {end}\nz":       "- \na\nz",
		defs + "  {@f() do}\na\n  {end}.\nz":      "  a\n  .\nz",
		"  {@def g() do}a\n{end}  \n[{@g()}]":     "[a]",
		"a {@def g() do}\nb\n{end}\n[{@g()}]":     "a \n[\nb]",
		"{@def g() do}\ra\rb\r{end}\r  {@g()}\rz": "  a\r  b\rz",
	})
}

// BenchmarkDoubling shows the time until the default limits refuse 2^40 includes. Run it with -benchtime=1x.
func BenchmarkDoubling(b *testing.B) {
	for b.Loop() {
		_, err := renderFS(doubling(40), "0", nil)
		require.ErrorIs(b, err, interp.ErrLimit)
	}
}

func TestCallsNestAThousandDeep(t *testing.T) {
	lifted := interp.WithLimits(interp.Limits{Steps: -1, Memory: -1, Nesting: -1})
	const down = "{@def f(n) do if n > 1 then %s@f(n - 1)%s else 7 end end}{@f(%d)}"
	got, err := interp.Render(fmt.Sprintf(down, "", "", 1000), nil, lifted)
	require.NoError(t, err)
	require.Equal(t, "7", got)
	for _, src := range []string{fmt.Sprintf(down, "", "", 1001), fmt.Sprintf(down, strings.Repeat("[0 + -", 600), strings.Repeat("][0]", 600), 1000)} {
		_, err = interp.Render(src, nil, lifted)
		require.ErrorIs(t, err, interp.ErrLimit)
		require.ErrorContains(t, err, "nested")
	}
}

func TestCallsAllocateNothing(t *testing.T) {
	for _, name := range []string{"page", "page.html"} {
		p, err := interp.CompileFS(files(
			name, "{@def row(i, mark: \"-\") do}\n{mark} {i}\nb\n{end}\n{for i in 0,..N do}\n  {@row(i)}\n  {@include(\"foot"+filepath.Ext(name)+"\", i: i)}\n{i.twice()}{x := @row(i)}{@box() do}{x}{end}{end}{@def box(content) do}[{content}]{end}{@def twice(x) do 2 * x end}",
			"foot"+filepath.Ext(name), "{i}\n",
		), name)
		require.NoError(t, err)
		data := &struct{ N int }{2000}
		require.Less(t, allocations(t, p, data), 50.0, name) // under the race detector a pool drops runs now and then
	}
}

func TestAPageInPartsAllocatesNothing(t *testing.T) {
	if build, _ := debug.ReadBuildInfo(); slices.Contains(build.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		t.Skip("under the race detector a pool drops runs now and then")
	}
	p, err := interp.CompileFS(files(
		"page.html", "{@def card(p) do}\n<a href=\"{p.URL}\">{p.Name}</a>\n{end}\n{@include(\"layout.html\") do}\n{for p in Links do}\n  {@card(p)}\n{end}\n{end}\n",
		"layout.html", "{@include(\"menu.html\")}\n<main>\n{content}\n</main>\n",
		"menu.html", "<nav>{Links[0].Name}</nav>\n",
	), "page.html")
	require.NoError(t, err)
	type link struct{ URL, Name string }
	data := &struct{ Links []link }{slices.Repeat([]link{{"/nuts", "Nuts & bolts"}}, 200)}
	require.Zero(t, allocations(t, p, data))
}

// allocations returns how often a run allocates, on average. Every run must succeed.
func allocations(t *testing.T, p *interp.Program, data any) float64 {
	return testing.AllocsPerRun(20, func() {
		if err := p.Execute(t.Context(), io.Discard, data); err != nil {
			t.Fatal(err)
		}
	})
}

// A firstWrite notes how much a run had done when its writer was first called.
type firstWrite struct{ done, at int }

func (w *firstWrite) Write(p []byte) (int, error) {
	w.at = cmp.Or(w.at, w.done)
	return len(p), nil
}

func TestAnIncludeWritesAsItGoes(t *testing.T) {
	for _, name := range []string{"t.html", "t.yaml"} {
		w, rows := &firstWrite{}, "rows"+filepath.Ext(name)
		fsys := files(name, "  {@include(\""+rows+"\")}\n", rows, "{for i in 0,..100000 do}\n{@tick()}{i}\n{end}\n")
		p, err := interp.CompileFS(fsys, name, interp.WithFunc("tick", func() { w.done++ }))
		require.NoError(t, err)
		require.NoError(t, p.Execute(t.Context(), w, nil))
		require.Less(t, w.at, 10_000, name)
	}
}

// Text that is captured is indented all at once, and text that goes to the writer piece by piece.
func TestIndentingDoesNotDependOnPieces(t *testing.T) {
	const defs = "{@def inner(s) do}\n{s}\n{end}\n{@def outer(s) do}\n{s}\n\t{@inner(s)}\n{@inner(s).length()}\n   {@inner(\"\")}\n {@inner(s)}\n{end}\n"
	const calls = "{pad}\n  {@outer(s)}\n {@inner(s)}\nend"
	direct, err := interp.Compile("t", defs+calls)
	require.NoError(t, err)
	captured, err := interp.Compile("t", defs+"{x := do}"+calls+"{end}{x}")
	require.NoError(t, err)
	random := rand.New(rand.NewPCG(1, 2))
	for range ifShort(6, 60) {
		s := make([]byte, random.IntN(40_000))
		for i := range s {
			s[i] = "ab\n\n\r"[random.IntN(5)]
		}
		data := map[string]any{"s": string(s), "pad": strings.Repeat("-", random.IntN(20_000))}
		want, err := captured.Render(t.Context(), data)
		require.NoError(t, err)
		got, err := direct.Render(t.Context(), data)
		require.NoError(t, err)
		require.True(t, want == got, "%d bytes in place of %d", len(got), len(want))
	}

	const wide = "{@def f() do}{\"a\\n\".repeat(20000)}{end}\n        {@f()}\n"
	got, err := interp.Render(wide, nil, interp.WithLimits(interp.Limits{Output: 200_000}))
	require.NoError(t, err)
	require.Len(t, got, 200_000)
	_, err = interp.Render(wide, nil, interp.WithLimits(interp.Limits{Output: 199_999}))
	require.ErrorIs(t, err, interp.ErrLimit)
}

func TestTheValuesOfPartsOutliveTheirRun(t *testing.T) {
	var kept, want []string
	p, err := interp.Compile("t", "{@def f(i) do}<{i}>{end}{@def g(content) do}{content}{@keep(content)}{end}{@def box(content) do}{content}{end}"+
		"{for i in 0,..3000 do}{@keep(@f(i + n))}{@g() do}{i + n}{end}{x := @box() do}-{i + n}{end}{@keep(x)}{end}",
		interp.WithFunc("keep", func(s string) { kept = append(kept, s) }))
	require.NoError(t, err)
	for n := range 3 {
		require.NoError(t, p.Execute(t.Context(), io.Discard, map[string]any{"n": n}))
		for i := range 3000 {
			want = append(want, fmt.Sprintf("<%d>", i+n), fmt.Sprint(i+n), fmt.Sprint("-", i+n))
		}
	}
	require.Equal(t, want, kept)
}

func TestWhatIsTakenBackIsNoOutput(t *testing.T) {
	got, err := interp.Render("{@def f() do}\nabc\n{end}\n{@def g() do}{end}\n{@f()}{1}\n      {@g()}\n", nil, interp.WithLimits(interp.Limits{Output: 5}))
	require.NoError(t, err)
	require.Equal(t, "abc1\n", got)
}

func TestHostFunctionsWithAt(t *testing.T) {
	expect(t, nil, map[string]string{
		"{@answer()} {@minus(5, 3)} {(5).minus(3)}": "42 2 2", "{@def answer() do 1 end}{@answer()}": "1",
	}, interp.WithFunc("answer", func() int { return 42 }), interp.WithFunc("minus", func(a, b int) int { return a - b }))
	for src, want := range map[string]string{
		"{(1).f()}": "write @f()", "{@f(1)}": "f takes no arguments, not 1", "{@f(a: 1)}": "takes its arguments in order",
		"{@upper()}": "upper cannot take 0 arguments; write @upper(x)",
	} {
		_, err := interp.Compile("t", src, interp.WithFunc("f", func() {}))
		require.ErrorContains(t, err, want)
	}
}

func TestTheTextOfAPartOutsideText(t *testing.T) {
	const defs = `{@def b(x) do}<b>{x}</b>{end}{@def each(x) do for i in [1] do}{x}{end end}{@def glue(x) do "".raw() ++ x end}`
	data := map[string]any{"s": `a&"`, "u": "javascript:go()"}
	expect(t, data, map[string]string{
		defs + `<p title="{@b(s)}">{@b(s)}`:      `<p title="&lt;b&gt;a&amp;&#34;&lt;/b&gt;"><b>a&amp;&#34;</b>`,
		defs + `<script>"{@b(s)}"</script>`:      `<script>"\u003cb\u003ea\u0026\u0022\u003c/b\u003e"</script>`,
		defs + `<p id="{@b("a").raw()}">`:        `<p id="<b>a</b>">`,
		defs + `<a href="{@each(u)}">`:           fails,
		defs + `<a href="{@glue(u)}">`:           fails,
		defs + `<a href="{@each(u) ++ "/"}">`:    fails,
		defs + `<a href="{@each(u).join("")}">`:  fails,
		`{t := do}{u}{end}<a href="{t.trim()}">`: fails,
	}, interp.WithEscape(interp.EscapeHTML))
}

func TestSessionKeepsFunctions(t *testing.T) {
	s := interp.NewSession(nil, interp.WithFiles(files("lib", "{@def half(x) do x / 2 end}"), ""))
	for _, entry := range [][2]string{
		{`@import("lib"); @def f(x, y: 2) do x.half() + y end; k := 8`, ""}, {"@f(k)", "6"}, {"@f(y: 1, x: 2) + @half(k)", "6"}, {"@def f() do 0 end", ""}, {"@f()", "0"},
	} {
		v, err := s.Eval(t.Context(), "entry", entry[0])
		require.NoError(t, err, entry[0])
		require.Equal(t, entry[1], v.String(), entry[0])
	}
}

func TestSet(t *testing.T) {
	fsys := files("pages/a", `a{@include("../foot")}`, "pages/deep/b", `b{@include("../../foot")}`, "pages/.draft", "{", "foot", ".")
	run := func(s *interp.Set, name string) string {
		var out strings.Builder
		if err := s.Execute(t.Context(), &out, name, nil); err != nil {
			return err.Error()
		}
		return out.String()
	}
	fixed, err := interp.CompileSet(fsys, "pages/**")
	require.NoError(t, err)
	live, err := interp.CompileSet(fsys, "pages/**", interp.WithReload())
	require.NoError(t, err)
	require.Equal(t, []string{"pages/a", "pages/deep/b"}, fixed.Names())

	var group sync.WaitGroup
	for _, s := range []*interp.Set{fixed, live, fixed, live} {
		group.Go(func() { assert.Equal(t, "a.b.", run(s, "pages/a")+run(s, "pages/deep/b")) })
	}
	group.Wait()

	err = fixed.Execute(t.Context(), io.Discard, "foot", nil)
	require.ErrorIs(t, err, fs.ErrNotExist)
	_, err = interp.CompileSet(fsys, "*.sscript")
	require.ErrorIs(t, err, fs.ErrNotExist)

	fsys["foot"].Data = []byte("{")
	require.Contains(t, run(live, "pages/a"), "foot:1:1: error")
	fsys["foot"].Data, fsys["pages/c"] = []byte("!"), &fstest.MapFile{Data: []byte("c")}
	require.Equal(t, "a!c", run(live, "pages/a")+run(live, "pages/c"))
	require.Equal(t, "a.", run(fixed, "pages/a"))
}
