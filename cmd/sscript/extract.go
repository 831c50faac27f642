package main

import (
	"io"

	"github.com/sscript-lang/sscript/cmd/internal/cli"
	"github.com/sscript-lang/sscript/cmd/internal/files"
	"github.com/sscript-lang/sscript/cmd/internal/project"
	"github.com/sscript-lang/sscript/cmd/internal/vet"
	"github.com/sscript-lang/sscript/cmd/sscript/internal/extract"
)

type extractCommand struct {
	Paths    []string    `arg:"" optional:"" default:"." name:"path" help:"Templates, and folders to search for them; - is standard input. With none, the current folder."`
	Out      string      `short:"o" placeholder:"FILE" help:"Write to a file, whole or not at all."`
	Root     string      `placeholder:"DIR" help:"$root"`
	Source   sourceFlags `embed:""`
	Encoding string      `placeholder:"NAME" help:"The encoding of the templates, such as windows-1251."`
}

func (e *extractCommand) do(c *cli.Command) error {
	job := vet.Job{
		Root: e.Root, Settings: project.NewFinder(nil), Watch: new(project.Watcher),
		Reader: cli.Reader{Lang: e.Source.Lang, Encoding: e.Encoding, Limits: e.Source.limits()},
	}
	targets := job.Read(e.Paths)
	pot, err := extract.POT(targets)
	if err != nil {
		return err
	}
	if !cli.ToStdout(e.Out) {
		for _, t := range targets {
			job.Watch.Add(t.Path)
			if t.Root != nil {
				job.Watch.Add(job.Settings.CatalogFiles(t.Root, t.Config.Path)...)
			}
		}
		if err := files.NewInputs(job.Watch.Paths()).Guard(e.Out); err != nil {
			return err
		}
	}
	return c.Deliver(c.Interruptible(), e.Out, false, func(w io.Writer) error {
		_, err := io.WriteString(w, pot)
		return err
	})
}
