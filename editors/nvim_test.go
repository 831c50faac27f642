// Package editors_test tries the set-ups for editors and for pre-commit with the real programs.
package editors_test

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/dialect"
	"github.com/sscript-lang/sscript/internal/testkit/conformance"
)

func skipWithout(t *testing.T, program string) {
	if _, err := exec.LookPath(program); err != nil {
		t.Skipf("%s is not installed", program)
	}
}

// withEach runs a test with the program on PATH, or with each one that the variable lists as PATH lists folders.
func withEach(t *testing.T, program, variable string, test func(t *testing.T, program string)) {
	if testing.Short() {
		t.Skip("the commands would have to be built")
	}
	programs := filepath.SplitList(os.Getenv(variable))
	if len(programs) == 0 {
		skipWithout(t, program)
		programs = []string{program}
	}
	for _, program := range programs {
		version, _, _ := strings.Cut(must(t, ".", program, "--version"), "\n")
		t.Run(version, func(t *testing.T) { test(t, program) })
	}
}

// repository returns the repository's root. It lists every folder, as go test
// would else reuse a result after a change to a file that only a subprocess reads.
func repository(t *testing.T) string {
	root := conformance.Root(t)
	require.NoError(t, filepath.WalkDir(root, func(_ string, entry os.DirEntry, err error) error {
		if err == nil && entry.IsDir() && entry.Name() == ".git" {
			return filepath.SkipDir
		}
		return err
	}))
	return root
}

// run returns the output of a command, and its exit code.
func run(t *testing.T, dir string, command ...string) (string, int) {
	ctx, cancel := context.WithTimeout(t.Context(), 8*time.Minute)
	defer cancel()
	cmd := exec.CommandContext(ctx, command[0], command[1:]...)
	cmd.Dir, cmd.WaitDelay = dir, time.Second
	out, err := cmd.CombinedOutput()
	require.NotNil(t, cmd.ProcessState, err)
	return string(out), cmd.ProcessState.ExitCode()
}

func must(t *testing.T, dir string, command ...string) string {
	out, code := run(t, dir, command...)
	require.Zero(t, code, "%v: %s", command, out)
	return out
}

func TestNeovim(t *testing.T) { withEach(t, "nvim", "TEST_NVIM", editInNeovim) }

func editInNeovim(t *testing.T, program string) {
	root, bin := repository(t), t.TempDir()
	must(t, root, "go", "build", "-o", bin, "./cmd/sscript-lsp")
	t.Setenv("PATH", bin+string(os.PathListSeparator)+os.Getenv("PATH"))
	for _, folder := range []string{"XDG_CACHE_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME"} {
		t.Setenv(folder, t.TempDir())
	}
	t.Setenv("EDITORS", filepath.Join(root, "editors"))
	nvim := func(args ...string) string {
		start := []string{program, "--headless", "--clean", "-n", "--cmd", `lua vim.opt.runtimepath:append(vim.env.EDITORS .. "/nvim")`}
		return must(t, t.TempDir(), append(start, args...)...)
	}

	assert.Contains(t, nvim("-c", `lua dofile(vim.env.EDITORS .. "/testdata/session.lua")`), "done\n")
	for _, language := range dialect.All() {
		assert.Contains(t, nvim("new"+language.Extension(), "-c", `echo "<" . &filetype . ">"`, "-c", "quit"), "<"+language.Name()+">")
	}
}
