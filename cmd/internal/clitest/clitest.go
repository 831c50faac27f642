// Package clitest adds to testscript what the tests of the commands need.
package clitest

import (
	"errors"
	"fmt"
	"html"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/sscript-lang/sscript/internal/testkit/conformance"
	"github.com/sscript-lang/sscript/internal/testkit/wordtest"
)

// Run runs the scripts in testdata. $EXAMPLES is the module's examples folder, and there are more commands:
//
//	exits CODE PROGRAM ARG…   runs a program and expects exactly that exit code
//	bytes FILE STRING         writes a file from a quoted Go string
//	docx FILE PARAGRAPH…      writes a Word document
//	wordtext FILE             prints the text of one
func Run(t *testing.T) {
	examples := filepath.Join(conformance.Root(t), "examples")
	commands := map[string]func(*testscript.TestScript, bool, []string){
		"exits": exits, "bytes": writeBytes, "docx": writeDocument, "wordtext": printDocument,
	}
	testscript.Run(t, testscript.Params{
		Dir:                 "testdata",
		RequireExplicitExec: true,
		Setup:               func(env *testscript.Env) error { env.Setenv("EXAMPLES", examples); return nil },
		Cmds:                commands,
	})
}

func exits(ts *testscript.TestScript, _ bool, args []string) {
	code, err := 0, ts.Exec(args[1], args[2:]...)
	if failed, ok := errors.AsType[*exec.ExitError](err); ok {
		code, err = failed.ExitCode(), nil
	}
	ts.Check(err)
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("the exit code is %d, not %s", code, args[0])
	}
}

func writeDocument(ts *testscript.TestScript, _ bool, args []string) {
	var body string
	for _, paragraph := range args[1:] {
		body += `<w:p><w:r><w:t xml:space="preserve">` + html.EscapeString(paragraph) + "</w:t></w:r></w:p>"
	}
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), wordtest.Build(body), 0o666))
}

func printDocument(ts *testscript.TestScript, _ bool, args []string) {
	fmt.Fprint(ts.Stdout(), wordtest.Text([]byte(ts.ReadFile(args[0]))))
}

func writeBytes(ts *testscript.TestScript, _ bool, args []string) {
	data, err := strconv.Unquote(args[1])
	ts.Check(err)
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(data), 0o666))
}
