package docs_test

import (
	"cmp"
	"encoding/json"
	"maps"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/internal/testkit/conformance"
)

const commandCases = "../testdata/commands"

// A commandCase is one line of a .jsonl file in testdata/commands.
type commandCase struct {
	Name  string
	Files map[string]string // written into an empty folder
	Copy  []string          // files beside the cases, copied there too
	Run   string            // for bash

	Exit   int
	Stdout *string // all of standard output; nil for any
	Says   string  // a pattern that standard output has
	Warns  string  // a pattern that standard error has
	Quiet  bool    // standard error is empty
}

func TestCommandCases(t *testing.T) {
	paths, err := filepath.Glob(filepath.Join(commandCases, "*.jsonl"))
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	for _, path := range paths {
		t.Run(strings.TrimSuffix(filepath.Base(path), ".jsonl"), func(t *testing.T) {
			cases := json.NewDecoder(strings.NewReader(read(t, path)))
			cases.DisallowUnknownFields() // a misspelled expectation would test nothing
			for cases.More() {
				var c commandCase
				require.NoError(t, cases.Decode(&c))
				t.Run(c.Name, c.try)
			}
		})
	}
}

func (c commandCase) try(t *testing.T) {
	if _, err := exec.LookPath("bash"); err != nil {
		t.Skip("there is no bash")
	}
	t.Parallel()
	dir := t.TempDir()
	for name, text := range c.Files {
		write(t, filepath.Join(dir, name), text)
	}
	for _, name := range c.Copy {
		write(t, filepath.Join(dir, name), read(t, filepath.Join(commandCases, name)))
	}
	var stdout, stderr strings.Builder
	cmd := exec.Command("bash", "-c", c.Run)
	cmd.Dir, cmd.Stdout, cmd.Stderr = dir, &stdout, &stderr
	err := cmd.Run()
	require.NotNil(t, cmd.ProcessState, err)

	t.Logf("$ %s\n%s%s", c.Run, &stdout, &stderr)
	assert.Equal(t, c.Exit, cmd.ProcessState.ExitCode(), "the exit code")
	if c.Stdout != nil {
		assert.Equal(t, *c.Stdout, stdout.String())
	}
	assert.Regexp(t, c.Says, stdout.String())
	assert.Regexp(t, c.Warns, stderr.String())
	if c.Quiet {
		assert.Empty(t, stderr.String())
	}
}

func TestConformanceThroughTheCommands(t *testing.T) {
	for _, c := range slices.Concat(conformance.Load(t, "parts"), conformance.Load(t, "everyday"), conformance.Load(t, "locale")) {
		files := map[string]string{"data.json": cmp.Or(string(c.Data), "{}"), c.Path(): c.Source}
		maps.Copy(files, c.Files)
		run := commandCase{Files: files, Run: "sscript run --data data.json " + c.Path(), Stdout: &c.Output, Quiet: true}
		if c.Locale != "" {
			run.Run += " --locale " + c.Locale
		}
		if c.Now != "" {
			run.Run += " --now " + c.Now
		}
		if c.Error != "" {
			label := map[string]string{"syntax": "error", "runtime": "run-time error"}[c.Error]
			run.Exit, run.Stdout, run.Quiet, run.Warns = 1, nil, false, `^\S+:\d+:\d+: `+label+": "
		}
		t.Run(c.Name, run.try)

		// With blanks in its tags, a file gives the formatter something to do.
		run.Files = maps.Clone(files)
		run.Files[c.Path()] = strings.ReplaceAll(c.Source, "{@", "{ @")
		if c.Error == "syntax" {
			run.Run = "sscript-fmt -w . 2>/dev/null; " + run.Run
		} else {
			run.Run = "sscript-fmt -w . && sscript-fmt -l . && " + run.Run
		}
		t.Run(c.Name+"-formatted", run.try)
	}
}
