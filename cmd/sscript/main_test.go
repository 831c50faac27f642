package main

import (
	"errors"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"sscript": main}) }

func TestScripts(t *testing.T) {
	examples, err := filepath.Abs("../../examples")
	require.NoError(t, err)
	testscript.Run(t, testscript.Params{
		Dir:                 "testdata",
		RequireExplicitExec: true,
		Setup:               func(env *testscript.Env) error { env.Setenv("EXAMPLES", examples); return nil },
		Cmds:                map[string]func(*testscript.TestScript, bool, []string){"exits": exits},
	})
}

// exits is the script command "exits CODE PROGRAM ARG…".
func exits(ts *testscript.TestScript, _ bool, args []string) {
	code := 0
	err := ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		code, err = exit.ExitCode(), nil
	}
	ts.Check(err)
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("the exit code is %d, not %s", code, args[0])
	}
}

func TestShieldExpression(t *testing.T) {
	for args, want := range map[string]string{
		"eval|-1 + 2":                "eval|--|-1 + 2",
		"eval|--1":                   "eval|--|--1",
		"eval|-sum v|-d|a.json":      "eval|-d|a.json|--|-sum v",
		"eval|-sx=1|-x":              "eval|-sx=1|--|-x",
		"eval|-x|-sx=1":              "eval|-sx=1|--|-x",
		"eval|--seed|1|--set=a=1|-a": "eval|--seed|1|--set=a=1|--|-a",
		"eval|-sx=1|x":               "",
		"eval|-z|x":                  "",
		"eval|--|-s":                 "",
		"eval|-h":                    "",
		"run|-x":                     "",
	} {
		if want == "" {
			want = args
		}
		assert.Equal(t, want, strings.Join(shieldExpression(strings.Split(args, "|")), "|"))
	}
}
