package main

import (
	"errors"
	"io"
	"strings"

	"github.com/sscript-lang/sscript/cmd/internal/cli"
	"github.com/sscript-lang/sscript/cmd/sscript/internal/render"
	"github.com/sscript-lang/sscript/cmd/sscript/internal/repl"
	"github.com/sscript-lang/sscript/dialect"
	"github.com/sscript-lang/sscript/source"
)

type runCommand struct {
	File string   `arg:"" help:"The template or program; - is standard input."`
	Out  outFlags `embed:""`
	Run  runFlags `embed:""`
}

func (*runCommand) Examples() string {
	return `
		sscript run invoice.html.sscript --data order.json --out invoice.html
		sscript run hosts.conf.sscript --data hosts=machines.csv --set port=8080
		sscript run app.yaml.sscript --data base.yaml --merge prod.yaml --set db.port=5432
		sscript run site/pages/about.html.sscript --root site
		sscript run letter.txt.sscript --each customers.csv --out 'letters/{name}.txt'
		echo '{a := 1; b := 2}{a} plus {b} is {a + b}' | sscript run -`
}

func (r *runCommand) do(c *cli.Command) error {
	request, err := r.Run.request(r.Out)
	if err != nil {
		return err
	}
	return request.File(c, r.File)
}

type evalCommand struct {
	Expr string   `arg:"" name:"expression" help:"What would stand inside a hole."`
	Out  outFlags `embed:""`
	Run  runFlags `embed:""`
}

func (*evalCommand) Examples() string {
	return `
		sscript eval '-1 + 2'
		sscript eval '(price * 1.2).fixed(2)' --set price=9.5
		sscript eval 'name.upper()' --each customers.csv`
}

func (e *evalCommand) do(c *cli.Command) error {
	request, err := e.Run.request(e.Out)
	if err != nil {
		return err
	}
	return request.Expr(c, e.Expr)
}

func (f *runFlags) request(out outFlags) (render.Request, error) {
	if out.Where != nil && out.Each == "" {
		return render.Request{}, errors.New("--where chooses among the rows of --each, so it needs that flag too")
	}
	if out.Where != nil && strings.TrimSpace(*out.Where) == "" {
		return render.Request{}, errors.New("--where needs an expression, such as 'amount > 0'")
	}
	config, err := f.config()
	return render.Request{Lang: f.Source.Lang, Config: config, Data: &f.Data, Root: f.Root, Each: out.Each, Where: out.Where, Out: out.Out, Schema: out.Schema, Timeout: f.Timeout}, err
}

type replCommand struct {
	Run runFlags `embed:""`
}

func (*replCommand) Examples() string {
	return `
		sscript repl
		sscript repl --data customers.csv`
}

func (r *replCommand) do(c *cli.Command) error {
	request, err := r.Run.request(outFlags{})
	if err != nil {
		return err
	}
	session, err := request.Session(c)
	if err != nil {
		return err
	}
	return repl.REPL{
		Command: c, Language: request.Lang.For(""), Session: session,
		Limits: request.Config.Limits, Encoding: r.Run.Data.EncodingOf(""), Timeout: r.Run.Timeout,
	}.Run()
}

type astCommand struct {
	File     string      `arg:"" help:"The template or program; - is standard input."`
	Source   sourceFlags `embed:""`
	Encoding string      `placeholder:"NAME" help:"The encoding of the file, such as windows-1251."`
}

func (*astCommand) Examples() string { return "echo '{1 + 2 * 3}' | sscript ast -" }

func (a *astCommand) do(c *cli.Command) error {
	limits := a.Source.limits()
	src, err := cli.Reader{Lang: a.Source.Lang, Encoding: a.Encoding, Limits: limits}.Read(a.File)
	if err != nil {
		return err
	}
	c.Warn(src.Warning)
	tree, err := src.Language.Parse(src.Name, src.Text, dialect.Config{Limits: limits})
	if err != nil {
		return err
	}
	_, err = io.WriteString(c.Stdout, showTree(tree, source.NewFile(src.Name, src.Text)))
	return err
}
