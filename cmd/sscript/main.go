// Command sscript renders templates, runs programs and evaluates expressions.
// Run "sscript --help", or see docs/commands.md.
package main

import (
	"os"
	"slices"

	"github.com/alecthomas/kong"

	"github.com/sscript-lang/sscript/cmd/internal/cli"
	"github.com/sscript-lang/sscript/grammar"
)

// A command is a subcommand. Its flags are also what it does with them.
type command struct {
	name     string
	flags    interface{ do(*cli.Command) error }
	help     string
	examples string
}

func commands() []command {
	return []command{
		{"run", new(runCommand), "Render a template, or run a program.", `
			sscript run invoice.html.sscript --data order.json --out invoice.html
			sscript run hosts.conf.sscript --data hosts=machines.csv --set port=8080
			sscript run app.yaml.sscript --data base.yaml --merge prod.yaml --set db.port=5432
			sscript run site/pages/about.html.sscript --root site
			sscript run letter.txt.sscript --each customers.csv --out 'letters/{name}.txt'
			sscript run reminder.docx --each invoices.xlsx --group-by Customer --out all.pdf
			echo '{a := 1; b := 2}{a} plus {b} is {a + b}' | sscript run -`},
		{"preview", new(previewCommand), "Show a template's result in the browser, and follow its files.", `
			sscript preview invoice.html.sscript --data order.json
			sscript preview letter.txt.sscript --each customers.csv --port 8080`},
		{"eval", new(evalCommand), "Print the value of one expression.", `
			sscript eval '-1 + 2'
			sscript eval '(price * 1.2).fixed(2)' --set price=9.5
			sscript eval 'name.upper()' --each customers.csv`},
		{"repl", new(replCommand), "Evaluate expressions as you type them.", `
			sscript repl
			sscript repl --data customers.csv`},
		{"extract", new(extractCommand), "Write the messages of templates as a .pot file, for translators.", `
			sscript extract --out locales/messages.pot
			sscript extract mails pages/home.html.sscript`},
		{"convert", new(convertCommand), "Convert templates of Go's text/template and html/template.", `
			sscript convert templates/ --out converted/
			sscript convert mail.tmpl --data sample.json`},
		{"ast", new(astCommand), "Print the tree of a file.", "echo '{1 + 2 * 3}' | sscript ast -"},
	}
}

func main() {
	// The parser is built on first use. That takes as long as reading the flags, so another core does it meanwhile.
	go grammar.Parse("", "{a}")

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
	args, offered := shieldExpression(os.Args[1:]), commands()
	// Reading the flags of them all would take longer than a short template does.
	if i := slices.IndexFunc(offered, func(c command) bool { return len(args) > 0 && args[0] == c.name }); i >= 0 {
		offered, app.Examples = offered[i:i+1], offered[i].examples
	}
	for _, c := range offered {
		app.Options = append(app.Options, kong.DynamicCommand(c.name, c.help, "", c.flags))
	}
	os.Exit(app.Main(args, func(c *cli.Command) error {
		i := slices.IndexFunc(offered, func(sub command) bool { return sub.name == c.Selected })
		return offered[i].flags.do(c)
	}))
}
