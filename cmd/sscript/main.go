// Command sscript renders templates, runs programs and evaluates expressions.
// Run "sscript --help", or see docs/commands.md.
package main

import (
	"os"

	"github.com/sscript-lang/sscript/internal/cli"
)

type commands struct {
	Run  runCommand  `cmd:"" help:"Render a template, or run a program."`
	Eval evalCommand `cmd:"" help:"Print the value of one expression."`
	Repl replCommand `cmd:"" help:"Evaluate expressions as you type them."`
	Ast  astCommand  `cmd:"" help:"Print the tree of a file."`
}

func main() {
	var flags commands
	app := cli.App{
		Name:    "sscript",
		Summary: "Fill in templates: text with expressions in braces.",
		Flags:   &flags,
		Examples: `
			sscript run letter.txt.sscript --set name=Ann
			sscript run letter.txt.sscript --each customers.csv --out 'letters/{name}.txt'
			sscript eval 'sum 1,..101'
			sscript repl`,
	}
	os.Exit(app.Main(shieldExpression(os.Args[1:]), func(c *cli.Command) error {
		return map[string]func(*cli.Command) error{
			"run": flags.Run.do, "eval": flags.Eval.do, "repl": flags.Repl.do, "ast": flags.Ast.do,
		}[c.Selected](c)
	}))
}
