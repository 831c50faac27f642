package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/sscript-lang/sscript/cmd/internal/cli"
	"github.com/sscript-lang/sscript/cmd/internal/files"
	"github.com/sscript-lang/sscript/cmd/sscript/internal/preview"
	"github.com/sscript-lang/sscript/cmd/sscript/internal/repl"
	"github.com/sscript-lang/sscript/dialect"
	"github.com/sscript-lang/sscript/source"
)

type runCommand struct {
	File string   `arg:"" help:"The template or program; - is standard input."`
	Out  outFlags `embed:""`
	Run  runFlags `embed:""`
}

func (r *runCommand) do(c *cli.Command) error {
	request, err := r.Run.request(r.File, r.Out)
	if err != nil {
		return err
	}
	return request.Run(c)
}

type previewCommand struct {
	File string   `arg:"" help:"The template or program."`
	Port int      `placeholder:"N" help:"The port to listen on, at 127.0.0.1 (default a free one)."`
	Rows rowFlags `embed:""`
	Run  runFlags `embed:""`
}

func (p *previewCommand) do(c *cli.Command) error {
	request, err := p.Run.request(p.File, outFlags{Rows: p.Rows})
	if err != nil {
		return err
	}
	// Ctrl-C is how a preview is meant to end, so it is no failure.
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	server, err := preview.Listen(request, p.Port)
	if err != nil {
		return err
	}
	fmt.Fprintln(c.Stdout, server.URL())
	if cli.IsTerminal(os.Stderr) {
		c.Warn("Open this URL in a browser to see " + p.File + ". Ctrl-C ends the preview.")
	}
	_ = c.Flush() // Main reports a failure
	return server.Serve(ctx)
}

type evalCommand struct {
	Expr string   `arg:"" name:"expression" help:"What would stand inside a hole."`
	Out  outFlags `embed:""`
	Run  runFlags `embed:""`
}

func (e *evalCommand) do(c *cli.Command) error {
	request, err := e.Run.request(files.Stdin, e.Out)
	if err != nil {
		return err
	}
	request.Expr = &e.Expr
	return request.Run(c)
}

type replCommand struct {
	Run runFlags `embed:""`
}

func (r *replCommand) do(c *cli.Command) error {
	request, err := r.Run.request(files.Stdin, outFlags{})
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

func (a *astCommand) do(c *cli.Command) error {
	limits := a.Source.limits()
	src, err := cli.Reader{Lang: a.Source.Lang, Encoding: a.Encoding, Limits: limits}.Read(a.File)
	if err != nil {
		return err
	}
	tree, err := src.Language.Parse(src.Name, src.Text, dialect.Config{Limits: limits})
	if err != nil {
		return err
	}
	_, err = io.WriteString(c.Stdout, showTree(tree, source.NewFile(src.Name, src.Text)))
	return err
}
