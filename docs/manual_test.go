// Package docs_test runs the examples in the README, the manual and examples/, and
// checks what the manual promises of the packages as a whole.
package docs_test

import (
	"encoding/json"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"text/template"

	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/testkit/golden"
	"github.com/sscript-lang/sscript/interp"
)

// TestMain builds the commands and puts them on PATH.
func TestMain(m *testing.M) {
	bin, err := os.MkdirTemp("", "sscript-docs")
	if err != nil {
		panic(err)
	}
	defer os.RemoveAll(bin)
	if out, err := exec.Command("go", "build", "-o", bin, "../cmd/...").CombinedOutput(); err != nil {
		panic(string(out))
	}
	os.Setenv("PATH", bin+string(os.PathListSeparator)+os.Getenv("PATH"))
	m.Run()
}

func read(t *testing.T, path string) string {
	text, err := os.ReadFile(path)
	require.NoError(t, err)
	return string(text)
}

func write(t *testing.T, path, text string) {
	require.NoError(t, os.MkdirAll(filepath.Dir(path), 0o777))
	require.NoError(t, os.WriteFile(path, []byte(text), 0o666))
}

func pages(t *testing.T) []string {
	manual, err := filepath.Glob("*.md")
	require.NoError(t, err)
	return append(manual, "../README.md", "../CHANGELOG.md")
}

// blocks returns the contents of a page's fenced blocks of one kind.
func blocks(page, kind string) (found []string) {
	for _, m := range regexp.MustCompile("(?ms)^```"+kind+"\n(.*?)^```$").FindAllStringSubmatch(page, -1) {
		found = append(found, m[1])
	}
	return found
}

// A Go block must be an excerpt of an example that the tests run, unless it is a file of its page's own.
func TestGoBlocks(t *testing.T) {
	unindent := func(s string) string { return regexp.MustCompile(`(?m)^\s+`).ReplaceAllString(s, "") }
	var code strings.Builder
	require.NoError(t, filepath.WalkDir("..", func(path string, _ fs.DirEntry, err error) error {
		if err == nil && strings.HasSuffix(path, ".go") {
			code.WriteString(unindent(read(t, path)))
		}
		return err
	}))
	for _, page := range pages(t) {
		for _, block := range blocks(savedFile.ReplaceAllString(read(t, page), ""), "go") {
			require.True(t, strings.Contains(code.String(), unindent(block)), "%s has code that is not run:\n%s", page, block)
		}
	}
}

func TestLinks(t *testing.T) {
	code, link := regexp.MustCompile("(?s)```.*?```|`[^`\n]*`"), regexp.MustCompile(`\]\(([^):#]*)(?:#([^)]*))?\)`)
	for _, page := range pages(t) {
		for _, m := range link.FindAllStringSubmatch(code.ReplaceAllString(read(t, page), ""), -1) {
			target := page
			if m[1] != "" {
				target = filepath.Join(filepath.Dir(page), m[1])
			}
			_, err := os.Stat(target)
			require.NoError(t, err, page)
			if m[2] != "" {
				heading := `(?im)^#+ \W*` + strings.ReplaceAll(m[2], "-", `\W+`) + `\W*$`
				require.True(t, regexp.MustCompile(heading).MatchString(read(t, target)), "%s links to %s#%s", page, m[1], m[2])
			}
		}
		if filepath.Dir(page) == "." {
			require.True(t, strings.Contains(read(t, "../README.md"), "(docs/"+page+")"), "the README does not list %s", page)
		}
	}
}

func TestFunctionsPageHasTheTable(t *testing.T) {
	const mark = "-update -->\n"
	page, _, found := strings.Cut(read(t, "functions.md"), mark)
	require.True(t, found)
	page += mark
	for _, topic := range builtin.Topics() {
		page += fmt.Sprintf("\n## %s\n\n| Function | Gives |\n|---|---|\n", topic.Title)
		for _, f := range topic.Funcs {
			call := "x." + f.Signature()
			if f.On == 0 {
				call = "@" + f.Signature()
			}
			page += fmt.Sprintf("| `%s` | %s |\n", call, f.Doc)
		}
	}
	golden.Equal(t, "functions.md", page)
}

// Each row of the comparison gives its result in Simple-Script, and in text/template where that has a form.
func TestComingFrom(t *testing.T) {
	page, rows := read(t, "coming-from.md"), 0
	var data map[string]any
	require.NoError(t, json.Unmarshal([]byte(blocks(page, "json")[0]), &data))
	for line := range strings.Lines(page) {
		cells := strings.Split(strings.ReplaceAll(line, `\|`, ""), "|")
		if len(cells) != 7 || !strings.Contains(cells[4], "`") {
			continue
		}
		code := func(i int) string { return strings.Trim(strings.TrimSpace(cells[i]), "`") }
		ours, err := interp.Render(code(4), data)
		require.NoError(t, err)
		require.Equal(t, code(5), ours, code(4))
		rows++
		if code(1) != "" {
			var theirs strings.Builder
			require.NoError(t, template.Must(template.New("").Parse(code(1))).Execute(&theirs, data))
			require.Equal(t, code(5), theirs.String(), code(1))
		}
	}
	require.Greater(t, rows, 20)
}
