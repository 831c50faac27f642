package docs_test

import (
	"bufio"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

var (
	savedFile     = regexp.MustCompile("(?ms)Save this as `(\\S+)`:\n\n```\\w+\n(.*?)^```$")
	fileOrConsole = regexp.MustCompile(savedFile.String() + "|^```console\n(.*?)^```$")

	// The times that go test prints, and the preview's port, differ from run to run.
	varying = regexp.MustCompile(`(?m)\(\d+\.\d+s\)$|\t\d+\.\d+s$|127\.0\.0\.1:\d+`)
)

// Each page is followed from top to bottom in a folder of its own. A block after "Save this as `NAME`:" is
// written to that file. In a console block, each "$ " line must print the lines after it, but "$ cat" of a new file creates it.
func TestConsoleBlocks(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("there is no sh")
	}
	checkout, err := filepath.Abs("..")
	require.NoError(t, err)
	t.Setenv("CHECKOUT", checkout)
	t.Setenv("GOWORK", "") // a page finds its own workspace
	for _, page := range pages(t) {
		t.Run(filepath.Base(page), func(t *testing.T) {
			dir := folderFor(t, page)
			for _, m := range fileOrConsole.FindAllStringSubmatch(read(t, page), -1) {
				name, text, console := m[1], m[2], m[3]
				if name != "" {
					write(t, filepath.Join(dir, name), text)
				}
				for _, exchange := range strings.Split("\n"+console, "\n$ ")[1:] {
					command, want, _ := strings.Cut(strings.TrimSuffix(exchange, "\n"), "\n")
					tryCommand(t, dir, command, want)
				}
			}
		})
	}
}

// folderFor makes a page's folder. It has a copy of examples/ if the page's commands use that,
// and is a Go module with the files of testdata/PAGE if the page shows only part of its Go code.
func folderFor(t *testing.T, page string) string {
	dir := t.TempDir()
	if strings.Contains(strings.Join(blocks(read(t, page), "console"), ""), "examples") {
		require.NoError(t, os.CopyFS(filepath.Join(dir, "examples"), os.DirFS("../examples")))
	}
	goCode := filepath.Join("testdata", strings.TrimSuffix(filepath.Base(page), ".md"))
	if _, err := os.Stat(goCode); err == nil {
		require.NoError(t, os.CopyFS(dir, os.DirFS(goCode)))
		tryCommand(t, dir, `go mod init shop 2>/dev/null && go work init . "$CHECKOUT"`, "")
	}
	return dir
}

func tryCommand(t *testing.T, dir, command, want string) {
	if createdBy(t, dir, command, want) {
		return
	}
	var got []byte
	if strings.HasPrefix(want, "http://127.0.0.1:") {
		got = visit(t, dir, command)
	} else {
		cmd := exec.Command("sh", "-c", command)
		cmd.Dir = dir
		got, _ = cmd.CombinedOutput() // many show a failure
	}
	steady := func(s string) string { return varying.ReplaceAllString(strings.TrimRight(s, "\n"), "…") }
	require.Equal(t, steady(want), steady(string(got)), command)
}

func createdBy(t *testing.T, dir, command, text string) bool {
	name, isCat := strings.CutPrefix(command, "cat ")
	path := filepath.Join(dir, name)
	if _, err := os.Stat(path); !isCat || strings.ContainsAny(name, " *'") || err == nil {
		return false
	}
	write(t, path, text+"\n")
	return true
}

// visit starts a server, gets the page at the URL that it prints, stops it, and returns that URL.
func visit(t *testing.T, dir, command string) []byte {
	cmd := exec.Command("sh", "-c", "exec "+command)
	cmd.Dir = dir
	stdout, err := cmd.StdoutPipe()
	require.NoError(t, err)
	require.NoError(t, cmd.Start())
	defer func() {
		require.NoError(t, cmd.Process.Kill())
		_ = cmd.Wait() // it reports the kill
	}()
	url, err := bufio.NewReader(stdout).ReadBytes('\n')
	require.NoError(t, err, command)
	response, err := http.Get(strings.TrimSpace(string(url)))
	require.NoError(t, err)
	defer response.Body.Close()
	require.Equal(t, http.StatusOK, response.StatusCode)
	return url
}
