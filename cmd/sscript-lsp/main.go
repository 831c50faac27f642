// Sscript-lsp is the language server for templates and the other languages' programs.
package main

import (
	"os"

	"github.com/sscript-lang/sscript/cmd/internal/cli"
	"github.com/sscript-lang/sscript/cmd/internal/files"
	"github.com/sscript-lang/sscript/cmd/sscript-lsp/internal/lsp"
)

type flags struct {
	Stdio  bool `help:"Talk on standard input and output, as is done anyway; many editors pass this."`
	Editor int  `name:"clientProcessId" placeholder:"PID" help:"The editor's process; the server ends when that has gone."`
}

func main() {
	var f flags
	os.Exit(cli.App{
		Name: "sscript-lsp",
		Summary: "Give an editor diagnostics, formatting, completion and more, " +
			"by the Language Server Protocol on standard input and output.",
		Examples: `
			sscript-lsp           the command to give your editor, for files that end in .sscript
			sscript-lsp --stdio   the same`,
		Flags: &f,
	}.Main(os.Args[1:], f.run))
}

func (f *flags) run(c *cli.Command) error {
	if cli.IsTerminal(os.Stdin) {
		c.Warn("sscript-lsp is meant to be started by an editor, and is waiting for one; Ctrl-C ends it")
	}
	orderly, err := lsp.Serve(os.Stdin, os.Stdout, cli.Version(), f.Editor)
	if err != nil {
		return files.Failure("read", "standard input", err)
	}
	if !orderly {
		c.Fail(cli.Fault) // the protocol asks for 1 after an exit without a shutdown
	}
	return nil
}
