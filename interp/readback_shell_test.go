package interp_test

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"pgregory.net/rapid"
)

func TestShellPlaces(t *testing.T) {
	two := []any{"a b", "c"}
	checkWritten(t, "a.sh", []writtenCase{
		{`cp {x} /srv/{x} --to={x}`, "é/a-1.0~rc#2", `cp é/a-1.0~rc#2 /srv/é/a-1.0~rc#2 --to=é/a-1.0~rc#2`},
		{`f {x} "{x}" '{x}' $'{x}'`, `it's $a`, `f 'it'\''s $a' "it's \$a" 'it'\''s $a' $'it\047s $a'`},
		{`f {x} a{x} {x}/b {x}#; X={x}`, "", `f '' a /b ''#; X=`},
		{`f {x} {x}`, true, `f true true`},
		{`f {x}`, "a\x00", "refused: U+0000"},
		{`f {x}`, map[string]any{"a": 1}, "refused: a record"},

		{`f {x}; X={x} Y=({x}) g >{x}`, two, `f 'a b' c; X='a b c' Y=('a b' c) g >'a b c'`},
		{`export X={x}; for a in {x}; do`, two, `export X='a b c'; for a in 'a b' c; do`},
		{`f {x} b`, []any{}, `f  b`},
		{`f {x.shell()} "{x[1].shell()}"`, two, `f 'a b' 'c' "'c'"`},
		{`X={x.shell()}`, two, "refused: leave out shell()"},

		{`ls /srv/{x}`, nil, "refused: null cannot"},
		{`ls {x}`, []any{"a", nil}, "refused: outside quotes"},
		{`echo "/srv/{x}" '{x}'`, nil, `echo "/srv/" ''`},
		{`rm -r "/srv/{x}"`, nil, "refused: after rm"},
		{`sudo /bin/rm -r /srv/{x}/*`, "", "refused: after rm"},
		{`rm -r "{x}"/bin`, "", "refused: after rm"},
		{`rm -r /srv/{x}`, []any{}, "refused: after rm"},
		{`rm /a/{x}b.log; sed s/a/{x}/`, "", `rm /a/b.log; sed s/a//`},

		{`{x}=1; export {x}_B=2 "{x}=3"`, "A", `A=1; export A_B=2 "A=3"`},
		{`{x}=1`, "a b", "refused: name of a variable"},
		{`export {x}=1`, "a=b", "refused: name of a variable"},
		{`if true; then local "{x}=1"`, "1a", "refused: name of a variable"},
		{`f {x}=1`, "a b", `f 'a b'=1`},
		{`{x} {x}; A=1 >log {x}`, "a=b", `'a=b' a=b; A=1 >log 'a=b'`},
		{`{x} {x} && {x}x`, "done", `'done' done && donex`},
		{`{x}ne`, "do", `'do'ne`},
		{`echo {x}>f {x} >&{x}`, 2, `echo '2'>f 2 >&2`},
		{`f {"{"}a,{x}}`, "b,c", `f {a,'b,c'}`},

		{`f() {"{"} echo "${"{"}A:-{x}}"; }`, "a }", `f() { echo "${A:-"a }"}"; }`},
		{`f ${"{"}{x}}`, "A", `f ${A}`},
		{`f ${"{"}{x}}`, "A:-b", "refused: name of a variable"},
		{`f ${"{"}A:{x}} $((1-{x})) $[{x}]`, -1, `f ${A: -1} $((1- -1)) $[-1]`},
		{`f $(("{x}"))`, "a", "refused: only a number"},
		{`for ((i = 0; i < {x}; i++))`, "010", "refused: only a number"},
		{`[[ {x} -eq 1 ]]`, "a", "refused: only a number"},
		{`[[ 1 -lt "{x}" ]]`, "a", "refused: only a number"},
		{`[[ {x} -lt 1 && a < {x} ]]`, "-5", `[[ -5 -lt 1 && a < -5 ]]`},
		{`[[ {x} && a =~ ^{x} ]]`, "-f", `[[ '-f' && a =~ ^'-f' ]]`},
		{`m[{x}]=1`, "a b", `m['a b']=1`},
		{`m["{x}"]=1`, "$(echo ran)", "refused: as a subscript"},
		{`m=([{x}]=1)`, "$(echo ran)", "refused: as a subscript"},
		{`f "${x}"`, "HOME", "refused: straight after $"},
		{`f \{x}`, " ", "refused: after a backslash"},
		{`f $A{x} "$A{x}"`, "b", `f $A'b' "$A""b"`},

		{"#!{x}\nf # it's {x}\nf {x}", "/bin/env sh", "#!/bin/env sh\nf # it's /bin/env sh\nf '/bin/env sh'"},
		{"# {x}", "a\nb", "refused: in a comment"},
		{"f <<A <<'B'\n{x}\nA\n{x}\nB\nf {x}", "$B", "f <<A <<'B'\n\\$B\nA\n$B\nB\nf '$B'"},
		{"f <<A\r\n{x}\r\nA\r\nf {x}\r\n", "$B", "f <<A\r\n\\$B\r\nA\r\nf '$B'\r\n"},
		{"f <<EOF\n{x}\nEOF\n", "a\nEOF\nb", "refused: another end word"},
		{"f <<EOF\nE{x}F\nEOF\n", "O", "refused: another end word"},
		{"f <<EOF\nE\\\n{x}\nEOF\n", "OF", "refused: another end word"},
		{"f <<-EOF\n\tEOF{x}", "", "refused: another end word"},
		{"a=$(f <<'EOF'\n{x}\nEOF\n)", "EOF) b", "refused: another end word"},
		{"f <<-EOF\n\t{x}\nEOF\n", "a\n\tb", "refused: drop the tab"},
		{"f <<E\n  {@g()}\nE\n{@def g() do x end}", "a\n$b\n", "f <<E\n  a\n  \\$b\nE\n"},
		{"f <<{x}\n", "EOF", "refused: as the end word"},
		{"f <<{\"E\"}\n{x}\n{\"E\"}\nf {x}", "a b", "f <<E\na b\nE\nf 'a b'"},
		{"f {if x then \"\\\\\" end}\n  b {if x then \"&&\" end} g", 1, "f \\\n  b && g"},
	})
}

func TestEnvPlaces(t *testing.T) {
	checkWritten(t, ".env", []writtenCase{
		{"A={x}\nexport B=db://{x}@h # {x}\n", "a.b", "A=a.b\nexport B=db://a.b@h # a.b\n"},
		{"A={x}\r\nB=db://{x}@h # c\r\n", "p $w", "A='p $w'\r\nB='db://p $w@h' # c\r\n"},
		{`A={x} # it's`, `it's "$"`, `A="it's \"\$\"" # it's`},
		{`A='{x}'`, `it's`, `A="it's"`},
		{`A="{x}"`, `"$`, `A="\"\$"`},
		{`A=${"{"}B}/{x}`, "a b", `A="${B}/a b"`},
		{`A= # {x}`, "a b", `A= # a b`},
		{"A=$HOME{x}", "a b", `A="${HOME}a b"`},
		{"A=Hello {x}", "Ann", "A='Hello Ann'"},
		{"A=it's\nB={x}", "a b", "A=it's\nB='a b'"},
		{"A={x}", `a\`, `A="a\\"`},
		{"A={x}", "a#b", "A='a#b'"},
		{"A={x}", "", "A="},
		{"A={x}", []any{"a", 1}, "A='a 1'"},
		{"A={x}", nil, "refused: null cannot"},
		{"{x}=1", "a\nB", "refused: name of a variable"},
		{"{x}=1", "", "refused: name of a variable"},
		{"A=$(f {x})", "a b", "A=$(f 'a b')"},
	})
}

// shellPrelude defines p, which prints its arguments, and c, which prints its input. No other program can be found.
const shellPrelude = `PATH=; p() { printf '%s\0' "$@"; }
c() { while IFS= read -r l; do printf '%s\n' "$l"; done; }
`

// shellValues are harmless even if they run.
var shellValues = []string{
	"$(echo ran)", "`echo ran`", "'; echo ran; '", `"; echo ran; "`, "a\necho ran", "\\\n", "$HOME", "~",
	"a=b", "{a,b}", "$(", "esac", "-f", "]]", "EOF", "\nEOF\n", "EOF)", "\tEOF",
	`\'`, "\\`", "'}", `"}`, "2", "E", "&", "#", "",
}

var (
	noBrace     = only(matching(`\{`).not())
	noEndWord   = placeRule{matching(`(?m)^\t*EOF`).not(), matching(`(?m)^EOF$`)}
	noFirstTabs = placeRule{matching(`(?m)^(\t|EOF)`).not(), matching(`(?m)^\t`)}
)

// shellPlaces has scripts in which « stands for a brace. Those that start with a colon need bash.
var shellPlaces = []struct {
	script string
	rule   placeRule
}{
	{`p {s} x{s}y {a}{b} {s}# {[s, s]} {s.shell()}`, anyString},
	{`p "{s}" '{s}' "{a}"{b} '{a}{b}' "\\{s}" \\{s} $U{s}x "$U{a}{b}x"`, anyString},
	{`X={s} Y={a}{b}~; export Z={[s, s]}; p "$X" "$Y" "$Z"`, anyString},
	{`p "$(p1() «  printf %s. "$1"; }; p1 {s}; p1 "{s}")"`, anyString},
	{`p "$(case a in b|case) ;; (c) ;; a) printf %s. {s};; esac) {s}" {s}`, anyString},
	{"X=`printf %s. {s} \"{s}\" '{s}'`; p \"$X\" \"`printf %s. {s} \"{s}\"`\"", noBrace},
	{`p "$«U:-{s}}" "$«U:-"{s}"}"; X=$«U:-{s}}; p "$X" {s}`, noBrace},
	{`X={s}.{s}; p "$«X#{s}}" "$«X%"{s}"}" $«#U}{s}`, noBrace},
	{`X={s}.; p "$«X#'{s}'}" {s}`, only(matching("[{$`\"]").not())},
	{`case {s} in {s}x) p no;; {s}) p {s};; esac`, anyString},
	{"p $((1 << (2))) {s} # it's\n( p {s} ) 2>&1", anyString},
	{"p {s} # {s}", oneLine},
	{"c <<EOF; c <<'E F'\n{s}\n'{a}{b}\"\nEOF\n.{s}\nE F\np {s}", noEndWord},
	{"c <<\\EOF\n{s}\nEOF", noEndWord},
	{"c <<-EOF\n\t{s}\n\tEOF", noFirstTabs},
	{"p \"$(c <<EOF\n{s}.\nEOF\n)\" {s}", placeRule{noEndWord.takes, matching(`(?m)^EOF\n`)}},
	{"c <<EOF\n$(printf %s. {s}) $«U:-{s}} {s}\nEOF", only(matching(`[{\n]`).not())},
	{`:; p $'{s}' $'\x4{s}' $'\\{s}\''`, anyString},
	{`:; X=({s} {[s, s]}); X+=({s}); p "$«X[@]}"; X=a.b; p "$«X/./{s}}"`, noBrace},
	{`:; [[ {s} == {s} && x{s} =~ ^x{s}$ && ! {s}x == {s} ]] && ((1 < 2)) && p {s}`, anyString},
	{`:; c < <(printf '%s\n' {s}); c <<< {s}`, anyString},
	{`:; declare -A m=(); m[k{s}]=1; p "$«!m[@]}" "$«m[k{s}]}"`, only(matching("[$`\\[\\]\\\\'\"\n{]").not())},
}

var envPlaces = []string{`X={s}`, `X='{s}'`, `X="{s}"`, `export X=a:{a}{b}@c # d`, `X=$U{s}`, `X=a b {s}`}

func shellTemplate(script string) string { return strings.ReplaceAll(script, "«", `{"{"}`) + "\n" }

// runShell runs scripts in one shell, and returns what each has printed.
func runShell(t *testing.T, shell string, scripts []string) []string {
	t.Helper()
	cmd := exec.Command(shell)
	cmd.Dir, cmd.Env = t.TempDir(), []string{"LC_ALL=C.UTF-8"}
	cmd.Stdin = strings.NewReader(shellPrelude + strings.Join(scripts, "printf '\\0next\\0'\n"))
	out, _ := cmd.CombinedOutput() // A failure shows in the output.
	return strings.Split(string(out), "\x00next\x00")
}

// readBackInShells checks documents, each followed by the text after, in the shells that are installed.
func readBackInShells(t *testing.T, written []document, after string) {
	t.Helper()
	// Bash uses U+0001 and U+007F to mark its own quoting, and loses or doubles them at some places.
	written = slices.DeleteFunc(written, func(d document) bool { return strings.ContainsAny(d.s, "\x01\x7f") })
	var scripts []string
	for _, d := range written {
		scripts = append(scripts, d.text+after)
	}
	for _, shell := range []string{"bash", "dash"} {
		if _, err := exec.LookPath(shell); err != nil || shell == "dash" && written[0].template[0] == ':' {
			continue
		}
		printed := runShell(t, shell, scripts)
		readBack(t, written, func(text string) []string {
			return []string{shell, printed[min(slices.Index(scripts, text+after), len(printed)-1)]}
		}, unchanged)
	}
}

func skipWithout(t testing.TB, program string) {
	if _, err := exec.LookPath(program); err != nil {
		t.Skip("there is no " + program)
	}
}

func TestShellScriptsReadBack(t *testing.T) {
	skipWithout(t, "bash")
	values := slices.Clone(shellValues)
	piece := rapid.OneOf(rapid.SampledFrom(shellValues), rapid.SampledFrom(marks))
	for seed := range ifShort(5, 40) {
		values = append(values, strings.Join(rapid.SliceOfN(piece, 1, 4).Example(seed), ""))
	}
	checkShell(t, values)
}

func FuzzShellReadsBack(f *testing.F) {
	skipWithout(f, "bash")
	f.Add("$(echo ran) it's \"\\\n")
	f.Fuzz(func(t *testing.T, s string) {
		if utf8.ValidString(s) && !strings.Contains(s, "\x00") {
			checkShell(t, []string{s})
		}
	})
}

func checkShell(t *testing.T, values []string) {
	for _, place := range shellPlaces {
		readBackInShells(t, place.rule.documentsOf(t, "a.sh", shellTemplate(place.script), values), "")
	}
	for _, place := range envPlaces {
		readBackInShells(t, anyString.documentsOf(t, ".env", place+"\n", values), "p \"$X\"\n")
	}
}
