// Command sscript renders templates, runs programs and evaluates expressions.
// Run "sscript --help", or see docs/commands.md.
package main

import (
	"os"

	"github.com/alecthomas/kong"

	"github.com/sscript-lang/sscript/cmd/internal/cli"
	"github.com/sscript-lang/sscript/grammar"
)

// A command is the flags of a subcommand, and what it does with them.
type command interface{ do(*cli.Command) error }

func main() {
	// The parser is built on first use. That takes as long as reading the flags, so another core does it meanwhile.
	go grammar.Parse("", "{a}")

	commands := map[string]command{
		"run": new(runCommand), "preview": new(previewCommand), "eval": new(evalCommand),
		"repl": new(replCommand), "ast": new(astCommand),
	}
	app := cli.App{
		Name:    "sscript",
		Summary: "Fill in templates: text with expressions in braces.",
		Flags:   &struct{}{},
		Examples: `
			sscript run letter.txt.sscript --set name=Ann
			sscript run letter.txt.sscript --each customers.csv --out 'letters/{name}.txt'
			sscript preview letter.txt.sscript --each customers.csv
			sscript eval 'sum (1,..101)'
			sscript repl`,
	}
	args := shieldExpression(os.Args[1:])
	for _, c := range []struct{ name, help string }{
		{"run", "Render a template, or run a program."},
		{"preview", "Show a template's result in the browser, and follow its files."},
		{"eval", "Print the value of one expression."},
		{"repl", "Evaluate expressions as you type them."},
		{"ast", "Print the tree of a file."},
	} {
		// Reading the flags of them all would take longer than a short template does.
		if len(args) == 0 || commands[args[0]] == nil || args[0] == c.name {
			app.Options = append(app.Options, kong.DynamicCommand(c.name, c.help, "", commands[c.name]))
		}
	}
	os.Exit(app.Main(args, func(c *cli.Command) error { return commands[c.Selected].do(c) }))
}
