// Package linttest runs a checker on fixtures that mark each expected finding on its line.
//
// A fixture file holds cases with a line of "---" between them. A mark runs from "###"
// to the next mark or the line's end, and is cut out before the check:
//
//	{x == 1}     ### syntax "is not an operator" fix "{x = 1}"
//	{x / 0; y}   ### div-zero warning ### no-effect
//
// It has the rule, then if wanted the severity (else the rule's own), a part of the message
// as a Go string, and the line as the finding's fix leaves it. A missing finding fails the
// test, and so does a surplus one. A line that starts with one of these sets up its case:
//
//	### note: why the case is here
//	### file: page.html
//	### sample: {"name": "Ann"}
//	### row: {"First Name": "Ann"}
//	### enable: extension
//	### disable: unused, type
//	### functions: money
//
// Each sample and row adds the variables of one run; a row is as from a table.
//
// A line such as "-- footer --" starts another file, which the source may use. In a mark,
// via "called at fixture:2:2, included at page:1:2" is the whole way to the finding.
package linttest

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/lint"
	"github.com/sscript-lang/sscript/internal/simple/option"
	"github.com/sscript-lang/sscript/internal/testkit/conformance"
	"github.com/sscript-lang/sscript/locale"
	"github.com/sscript-lang/sscript/source"
)

// A Case is one source of a fixture file.
type Case struct {
	Place  string // the fixture file and line
	File   string
	Source string // without its marks
	Config source.CheckConfig
	marks  []mark
}

type mark struct {
	line                                 int
	file, rule, severity, message, fixed string
	via                                  *string // nil if any way will do
}

// Run checks every case of the fixture files that match a glob.
func Run(t *testing.T, glob string, rules []source.Rule, check lint.CheckFunc) {
	t.Helper()
	for _, c := range Load(t, glob) {
		findings := check(c.File, c.Source, c.Config)
		for _, d := range findings {
			Inside(t, d.File.Text(), []source.Diagnostic{d})
		}
		for _, complaint := range c.Compare(rules, findings) {
			t.Errorf("%s: %s\n%s", c.Place, complaint, c.Source)
		}
	}
}

// Examples checks that each rule has a description, and finds something of its own severity in its example.
func Examples(t *testing.T, rules []source.Rule, check lint.CheckFunc) {
	t.Helper()
	require.NotEmpty(t, rules)
	for _, r := range rules {
		assert.NotEmpty(t, r.Doc, r.Name)
		findings, err := Demonstrate(r, check)
		require.NoError(t, err)
		if assert.NotEmpty(t, findings, "%s finds nothing in %s", r.Name, r.Example) {
			assert.Equal(t, r.Severity, findings[0].Severity, r.Name)
		}
	}
}

// Inside checks that the spans of findings and of their fixes lie in src, the edits in order.
func Inside(t require.TestingT, src string, findings []source.Diagnostic) {
	within := func(s source.Span, from source.Pos) bool {
		return from <= s.Start && s.Start <= s.End && int(s.End) <= len(src)
	}
	for _, d := range findings {
		require.True(t, within(d.Span, 0), "%q: %v is at %v", src, &d, d.Span)
		require.NotEmpty(t, d.Rule, "%q: %v", src, &d)
		if d.Fix == nil {
			continue
		}
		var from source.Pos
		for _, e := range d.Fix.Edits {
			require.True(t, within(e.Span, from), "%q: %v edits %v", src, &d, e.Span)
			from = e.Span.End
		}
	}
}

// Load reads the cases of the fixture files that match a glob.
func Load(t testing.TB, glob string) (cases []Case) {
	paths, err := filepath.Glob(glob)
	require.NoError(t, err)
	require.NotEmpty(t, paths, glob)
	for _, path := range paths {
		text, err := os.ReadFile(path)
		require.NoError(t, err)
		line := 1
		for chunk := range strings.SplitSeq(string(text), "\n---\n") {
			cases = append(cases, Parse(t, fmt.Sprintf("%s:%d", path, line), chunk))
			line += strings.Count(chunk, "\n") + 2
		}
	}
	return cases
}

// Parse reads one case.
func Parse(t testing.TB, place, text string) Case {
	c := Case{Place: place, File: "fixture"}
	file, lines := "", map[string][]string{}
	for line := range strings.SplitSeq(text, "\n") {
		if name := fileLine.FindStringSubmatch(line); name != nil {
			file = name[1]
			continue
		}
		if setting, ok := strings.CutPrefix(line, "### "); ok {
			if key, value, ok := strings.Cut(setting, ": "); ok && !strings.Contains(key, " ") {
				c.set(t, key, value)
				continue
			}
		}
		parts := strings.Split(line, "### ")
		if len(parts) > 1 {
			line = strings.TrimRight(parts[0], " \t")
		}
		lines[file] = append(lines[file], line)
		for _, part := range parts[1:] {
			c.marks = append(c.marks, parseMark(t, place, mark{file: file, line: len(lines[file])}, part))
		}
	}
	others := fstest.MapFS{}
	for name, text := range lines {
		others[cmp.Or(name, c.File)] = &fstest.MapFile{Data: []byte(strings.Join(text, "\n"))}
	}
	c.Source, c.Config.Files, c.Config.Path = strings.Join(lines[""], "\n"), others, c.File
	return c
}

var fileLine = regexp.MustCompile(`^-- (\S+) --$`)

func (c *Case) set(t testing.TB, key, value string) {
	names := strings.Split(value, ", ")
	switch key {
	case "note":
	case "file":
		c.File = value
	case "sample", "row":
		data := conformance.Case{Data: []byte(value)}.Variables(t)
		if key == "row" {
			row := data.(*host.Record)
			row.Header = host.NewTableHeader(row.Header.Names())
		}
		c.Config.Samples = append(c.Config.Samples, data)
	case "enable":
		c.Config.Enable = names
	case "disable":
		c.Config.Disable = names
	case "functions":
		c.Config.Functions = names
	default:
		t.Fatalf("%s: unknown setting %s", c.Place, key)
	}
}

func parseMark(t testing.TB, place string, m mark, text string) mark {
	m.rule, text, _ = strings.Cut(text, " ")
	into := &m.message
	for text = strings.TrimSpace(text); text != ""; text = strings.TrimSpace(text) {
		if quoted, err := strconv.QuotedPrefix(text); err == nil {
			*into, _ = strconv.Unquote(quoted)
			text = text[len(quoted):]
			continue
		}
		var word string
		word, text, _ = strings.Cut(text, " ")
		switch word {
		case "fix":
			into = &m.fixed
		case "via":
			m.via = new(string)
			into = m.via
		case "error", "warning":
			m.severity = word
		default:
			t.Fatalf("%s: cannot read %s in a mark", place, word)
		}
	}
	return m
}

// Compare returns a complaint for each mark without a finding, and each finding without a mark.
func (c Case) Compare(rules []source.Rule, findings []source.Diagnostic) (complaints []string) {
	left := slices.Clone(findings)
	for _, m := range c.marks {
		rule := slices.IndexFunc(rules, func(r source.Rule) bool { return r.Name == m.rule })
		if rule >= 0 && m.severity == "" {
			m.severity = rules[rule].Severity.String()
		}
		m.file = cmp.Or(m.file, c.File)
		if i := slices.IndexFunc(left, m.matches); i >= 0 {
			left = slices.Delete(left, i, i+1)
		} else {
			complaints = append(complaints, fmt.Sprintf("%s:%d: missing %s [%s] %q %s",
				m.file, m.line, m.severity, m.rule, m.message, m.fixed))
		}
	}
	for _, d := range left {
		complaints = append(complaints, fmt.Sprintf("surplus %v [%s] %s", &d, d.Rule, fixedLine(d)))
	}
	return complaints
}

func (m mark) matches(d source.Diagnostic) bool {
	way := strings.ReplaceAll(strings.TrimSpace(d.Trail()), "\n ", ",")
	return d.File.Name() == m.file && (m.via == nil || *m.via == way) &&
		d.File.Position(d.Span.Start).Line == m.line && d.Rule == m.rule && d.Severity.String() == m.severity &&
		strings.Contains(d.Message, m.message) && (m.fixed == "" || m.fixed == fixedLine(d))
}

// fixedLine returns the line of a finding after its fix, or "" if it has none.
func fixedLine(d source.Diagnostic) string {
	if d.Fix == nil {
		return ""
	}
	text := d.File.Text()
	for _, e := range slices.Backward(d.Fix.Edits) {
		text = text[:e.Span.Start] + e.NewText + text[e.Span.End:]
	}
	fixed := source.NewFile("", text)
	return fixed.Slice(fixed.Line(d.File.Position(d.Span.Start).Line))
}

// Demonstrate returns what a rule finds in its own example.
func Demonstrate(r source.Rule, check lint.CheckFunc) ([]source.Diagnostic, error) {
	catalogs := locale.Translations(fstest.MapFS{"de.po": {Data: []byte(r.ExampleCatalog)}})
	return lint.Demonstrate(r, check, "example", option.Apply([]option.Option{catalogs}).Translations)
}
