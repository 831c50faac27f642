package interp_test

import (
	"encoding/hex"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/interp"
)

// A writtenCase is a template with the value of x. It gives a text, or is refused if want starts with "refused: ".
type writtenCase struct {
	template string
	x        any
	want     string
}

func checkWritten(t *testing.T, name string, cases []writtenCase) {
	t.Helper()
	for _, c := range cases {
		got, err := renderFS(files(name, c.template), name, map[string]any{"x": c.x})
		if message, isRefused := strings.CutPrefix(c.want, "refused: "); isRefused {
			assert.ErrorContains(t, err, message, "%s with %q gave %q", c.template, c.x, got)
		} else if assert.NoError(t, err, c.template) {
			assert.Equal(t, c.want, got, "%s with %q", c.template, c.x)
		}
	}
}

func TestPlacesInConf(t *testing.T) {
	checkWritten(t, "t.conf", []writtenCase{
		{"a {x};\n", `b "c" \.d`, "a b \"c\" \\.d;\n"},
		{"a {x};", nil, "a ;"},
		{"a {x};", true, "a true;"},
		{"a {x};\n", "b;\nroot /", "refused: a line end"},
		{"a {x}; # b\n", "b; root /", "refused: it would end this setting"},
		{"a {x} {\"{\"}\n", "b #", "refused: it would end this setting"},
		{"a = {x}\n", "b; c #d", "a = b; c #d\n"},
		{"{t := do}a\n{x}{end}{t.indent(2)}", "b\nc", "a\n  b\n  c"},
		{"a {x};\n", "b\rc", "refused: a line end"},
		{"# {x}\n", "b\nc", "refused: a line end"},
		{`a "{x}";`, "b\nc", "refused: a line end"},
		{"a {x};", map[string]any{"b": 1}, "refused: a record"},
		{"  {x}\r\n", "a;\nb;", "  a;\nb;\r\n"},
		{"  {@f()}\nc\n{@def f() do x end}", "a\nb\n", "  a\n  b\nc\n"},
		{"a \\\n  {x}\n", "b\nc", "refused: a line end"},
		{`a "{x}" {x};`, `b"\c`, `a "b\"\\c" b"\c;`},
		{`a '{x}';`, `it's "b"`, `a 'it\'s "b"';`},
		{"a \"b\n  {x}\";", `"`, "a \"b\n  \\\"\";"},
		{"# it's \"\na it's {x} {x}'s {x}", `'"`, "# it's \"\na it's '\" '\"'s '\""},
		{"a b; # 'tis\nc {x}", "'", "a b; # 'tis\nc '"},
		{`a "\"{x}"`, `"`, `a "\"\""`},
		{`a "\ {x}"`, `"`, `a "\ \""`},
		{`a "{"\\".raw()}{x}"`, `"`, "refused: the backslash before"},
		{"a {x}\nb", `c\`, "refused: its last backslash"},
		{"a {x};", `c\`, "refused: its last backslash"},
		{"{x}\nb", `c\`, "refused: its last backslash"},
		{"a {x}d", `c\`, `a c\d`},
		{`a{if x then ";\nb" end};`, 1, "a;\nb;"},
		{`a {x.raw()};`, "b;\nc", "a b;\nc;"},
	})
	checkWritten(t, "t.cfg", []writtenCase{
		{`a '{x}'`, `b\c`, `a 'b\c'`},
		{`a '{x}'`, `it's`, "refused: double quotes"},
		{`a = 'tis {x}`, `it's`, `a = 'tis it's`},
	})
	checkWritten(t, "t.ini", []writtenCase{
		{"a = {x}\nb = 1", `C:\dir\`, "a = C:\\dir\\\nb = 1"},
		{`a = "{x}"`, `b"c`, `a = "b\"c"`},
		{"a = 5\"\nb = {x}", `"`, "a = 5\"\nb = \""},
		{"{x} = 1", "a=b", "refused: a key"},
		{"{x} = 1", "[a]", "refused: a comment or a section"},
		{`{if x then ";" end}a = 1`, 1, ";a = 1"},
	})
}

func TestPlacesInAUnit(t *testing.T) {
	checkWritten(t, "t.service", []writtenCase{
		{"Description={x}\n", `5%h \ $a`, "Description=5%%h \\ $a\n"},
		{`Description="{x}"`, `"`, `Description="""`},
		{"CPUQuota={x}\n", "50%", "CPUQuota=50%\n"},
		{"CPUQuota={x}%\n", 50, "CPUQuota=50%\n"},
		{`User={x.default("%i")}`, nil, "User=%i"},
		{`Environment="A={x}"`, `%"\$`, `Environment="A=%%\"\\$"`},
		{"ExecStart=/bin/a \\\n# b\n  {x} '{x}'", `$b\'`, "ExecStart=/bin/a \\\n# b\n  $$b\\\\' '$$b\\\\\\''"},
		{"ExecStart=/bin/a \\\n  {x}\n", "#", "refused: a comment"},
		{"Description={x}\nUser=a", `b\`, "refused: its last backslash"},
		{"# {x}\n{x}\n", "A=%h", "# A=%h\nA=%h\n"},
	})
}

func TestPlacesInProperties(t *testing.T) {
	checkWritten(t, "t.properties", []writtenCase{
		{"a={x}", `C:\é = "b"\`, `a=C:\\é = "b"\\`},
		{`a="{x}"`, `"`, `a="""`},
		{"a = {x}", " b", `a = \ b`},
		{"a {x}", "=b", `a \=b`},
		{"{x}=1", "#a b:c", `\#a\ b\:c=1`},
		{"a=b,\\\n  {x}", " c", "a=b,\\\n  \\ c"},
		{"# {x}", `a\b`, `# a\b`},
		{"a={x}", "b\nc=d", "refused: a line end"},
		{"{x}\n", "a=b\\t\nc=d", "a=b\\t\nc=d\n"},
	})
}

func TestPlacesInACalendar(t *testing.T) {
	checkWritten(t, "t.ics", []writtenCase{
		{"SUMMARY:{x}\r\n", "a, b; c\\d: \"e\"\r\nEND:VEVENT", `SUMMARY:a\, b\; c\\d: "e"\nEND:VEVENT` + "\r\n"},
		{"Description;ALTREP=\"cid:a\":b\r\n {x}\r\n", "c\nd", "Description;ALTREP=\"cid:a\":b\r\n c\\nd\r\n"},
		{"SUMMARY:a\nRRULE:{x}\n", "FREQ=WEEKLY;BYDAY=MO,TU", "SUMMARY:a\nRRULE:FREQ=WEEKLY;BYDAY=MO,TU\n"},
		{"URL:{x}", "a\nb", "refused: a line end"},
		{`CATEGORIES:{x}{if x? then "," end}c`, "a,b", `CATEGORIES:a\,b,c`},
		{"ATTENDEE;CN={x}:mailto:a@b", "Lee, Ann", `ATTENDEE;CN="Lee, Ann":mailto:a@b`},
		{"ATTENDEE;CN={x}:mailto:a@b", "Ann Lee", `ATTENDEE;CN=Ann Lee:mailto:a@b`},
		{`ATTENDEE;CN="{x}":mailto:a@b`, `a:"b"`, `ATTENDEE;CN="a:^'b^'":mailto:a@b`},
		{"ATTENDEE;CN=Dr {x}:mailto:a@b", "a:b", "refused: double quotes"},
		{"X-{x}:1", "a:b", "refused: the name of a property"},
		{"{x}\n", "BEGIN:VALARM\nEND:VALARM", "BEGIN:VALARM\nEND:VALARM\n"},
	})
}

var oneLine = only(matching(`[\r\n]`).not())

// readByProgram has a program read all documents at once. For each file it prints a line, with its findings in hex.
func readByProgram(t *testing.T, written []document, command ...string) reader {
	t.Helper()
	dir, lineOf := t.TempDir(), map[string]int{}
	for i, d := range written {
		path := filepath.Join(dir, strconv.Itoa(i))
		require.NoError(t, os.WriteFile(path, []byte(d.text), 0o600))
		command, lineOf[d.text] = append(command, path), i
	}
	output, err := exec.CommandContext(t.Context(), command[0], command[1:]...).Output()
	require.NoError(t, err)
	lines := strings.Split(string(output), "\n")
	return func(text string) (found []string) {
		for field := range strings.SplitSeq(strings.TrimSpace(lines[lineOf[text]]), ",") {
			decoded, err := hex.DecodeString(field)
			require.NoError(t, err)
			found = append(found, string(decoded))
		}
		return found
	}
}

const javaReader = `import java.nio.charset.*; import java.nio.file.*; import java.util.*;
public class Read {
	public static void main(String[] paths) throws Exception {
		for (String path : paths) {
			new Properties() {
				public Object put(Object key, Object value) {
					for (Object s : List.of(key, value))
						System.out.print(HexFormat.of().formatHex((s + "").getBytes(StandardCharsets.UTF_8)) + ",");
					return null;
				}
			}.load(Files.newBufferedReader(Path.of(path)));
			System.out.println();
		}
	}
}`

func TestJavaReadsPropertiesBack(t *testing.T) {
	if _, err := exec.LookPath("java"); err != nil || testing.Short() {
		t.Skip("needs java, and takes a few seconds")
	}
	program := filepath.Join(t.TempDir(), "Read.java")
	require.NoError(t, os.WriteFile(program, []byte(javaReader), 0o600))
	written := oneLine.documents(t, "t.properties",
		"a={s}\nb {s}\r\nc : {a}{b}\n{s}k=1\nk{s}:2\n# {s}\nd=\"{s}\"\ne=f\\\r\n  {s}\ng={s}")
	readBack(t, written, readByProgram(t, written, "java", program), unchanged)
}

const pythonReader = `import configparser, sys
for path in sys.argv[1:]:
    ini = configparser.RawConfigParser()
    ini.read(path, encoding="utf-8")
    print(",".join(s.encode().hex() for name in ini.sections() for item in ini.items(name) for s in (name, *item)))`

func TestPythonReadsAnIniBack(t *testing.T) {
	if _, err := exec.LookPath("python3"); err != nil {
		t.Skip("needs python3")
	}
	written := oneLine.documents(t, "t.ini", "[a{s}]\nb = <{s}>\n; {s}\nc: it's {a}{b}.\n")
	readBack(t, written, readByProgram(t, written, "python3", "-c", pythonReader), unchanged)
}

// The readers below are written from the grammars of nginx and of RFC 5545.
var (
	confWord     = regexp.MustCompile(`(?s)#[^\n]*|"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|[^\s;]+|;`)
	confEscape   = regexp.MustCompile(`\\(.)`)
	calendarLine = regexp.MustCompile(`^([\w-]+)(?:;CN=(?:"([^"]*)"|([^";:,]*)))?:((?:[^\\;,]|\\[\\;,n])*)$`)
)

func readConf(text string) (words []string) {
	for _, word := range confWord.FindAllString(text, -1) {
		if word[0] != '#' {
			words = append(words, confEscape.ReplaceAllString(word, "$1"))
		}
	}
	return words
}

func readCalendar(text string) (found []string) {
	inText := strings.NewReplacer(`\\`, `\`, `\;`, ";", `\,`, ",", `\n`, "\n")
	inParameter := strings.NewReplacer("^^", "^", "^'", `"`, "^n", "\n")
	for line := range strings.SplitSeq(strings.ReplaceAll(text, "\r\n ", ""), "\r\n") {
		m := calendarLine.FindStringSubmatch(line)
		if m == nil {
			return append(found, "not a line: "+line)
		}
		found = append(found, m[1], inParameter.Replace(m[2]+m[3]), inText.Replace(m[4]))
	}
	return found
}

const (
	confPlaces     = "a \"{s}\" '{s}' it's; # don't {s}.\nb \"c\n{a}{b}\";\n"
	calendarPlaces = "SUMMARY:{s}\r\nDESCRIPTION:a\r\n {s}\r\nX-A:{s}{s}"
)

func TestLinesAreReadBack(t *testing.T) {
	readBack(t, oneLine.documents(t, "t.conf", confPlaces), readConf, unchanged)
	readBack(t, anyString.documents(t, "t.ics", calendarPlaces), readCalendar, withLF)
	readBack(t, oneLine.documents(t, "t.ics", "A;CN={s}:b\r\nA;CN=\"{a}{b}\":c"), readCalendar, unchanged)
}

// fuzzReadBack checks that any string is read back from a template, or is one that may be refused.
func fuzzReadBack(f *testing.F, name, template string, read reader, seen func(string) string, refusable stringSet) {
	p, err := interp.Compile(name, template)
	require.NoError(f, err)
	for _, s := range marks[:20] {
		f.Add(s)
	}
	f.Fuzz(func(t *testing.T, s string) {
		if !utf8.ValidString(s) {
			return
		}
		var written []document
		for _, s := range []string{harmless, s} {
			text, err := p.Render(t.Context(), map[string]any{"s": s, "a": "", "b": s})
			if err != nil {
				require.True(t, refusable(s), "%v", err)
				return
			}
			written = append(written, document{template, s, text})
		}
		readBack(t, written, read, seen)
	})
}

func FuzzConf(f *testing.F) {
	fuzzReadBack(f, "t.conf", confPlaces, readConf, unchanged, matching(`[\r\n\x00]`))
}

func FuzzCalendar(f *testing.F) {
	fuzzReadBack(f, "t.ics", calendarPlaces, readCalendar, withLF, matching(`\x00`))
}
