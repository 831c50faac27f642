package main

import (
	"errors"
	"os"
	"os/exec"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"sscript-fmt": main}) }

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{Dir: "testdata", Cmds: map[string]func(*testscript.TestScript, bool, []string){
		// exit CODE ARG… runs the command and expects that exit code.
		"exit": func(ts *testscript.TestScript, _ bool, args []string) {
			code, err := 0, ts.Exec("sscript-fmt", args[1:]...)
			if failed, ok := errors.AsType[*exec.ExitError](err); ok {
				code, err = failed.ExitCode(), nil
			}
			if ts.Check(err); strconv.Itoa(code) != args[0] {
				ts.Fatalf("the exit code is %d", code)
			}
		},
		// bytes FILE STRING writes a file from a quoted Go string.
		"bytes": func(ts *testscript.TestScript, _ bool, args []string) {
			data, err := strconv.Unquote(args[1])
			ts.Check(err)
			ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(data), 0o666))
		},
	}})
}
