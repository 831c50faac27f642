package report

import (
	"errors"
	"fmt"
	"text/tabwriter"

	"github.com/sscript-lang/sscript/cmd/internal/cli"
	"github.com/sscript-lang/sscript/cmd/internal/schema"
	"github.com/sscript-lang/sscript/cmd/internal/vet"
	"github.com/sscript-lang/sscript/internal/simple/contract"
	"github.com/sscript-lang/sscript/internal/simple/escape"
	"github.com/sscript-lang/sscript/internal/simple/infer"
	"github.com/sscript-lang/sscript/internal/simple/load"
	"github.com/sscript-lang/sscript/internal/simple/resolve"
)

// Inputs writes what the sources that paths name expect of their data, as text, json or schema.
func Inputs(c *cli.Command, job vet.Job, paths []string, format string) error {
	if format == "schema" {
		return inputsAsSchema(c, job.Read(paths))
	}
	if format != "text" && format != "json" {
		return errors.New("--inputs lists no findings, so its --format is text, json or schema")
	}
	done := each(c, job.Read(paths), false, func(t *vet.Target) {
		t.Inputs, t.Err = t.Language.Inputs(t.Name, t.Text, t.Config)
	})
	if format == "json" {
		encodeJSON(c.Stdout, flatInputs(done))
		return nil
	}
	w := tabwriter.NewWriter(c.Stdout, 0, 0, 2, ' ', 0)
	for _, t := range done {
		if len(t.Inputs) == 0 {
			fmt.Fprintf(w, "%s: no inputs\n", t.Name)
			continue
		}
		fmt.Fprintf(w, "%s:\n", t.Name)
		for _, input := range t.Inputs {
			if input.Optional {
				input.Type += ", optional"
			}
			fmt.Fprintf(w, "  %s\t%s\n", input.Name, input.Type)
		}
	}
	_ = w.Flush()
	return nil
}

func inputsAsSchema(c *cli.Command, targets []*vet.Target) error {
	if len(targets) != 1 {
		return fmt.Errorf("--format schema describes one template, but there are %d; name one", len(targets))
	}
	var data *contract.Type
	done := each(c, targets, false, func(t *vet.Target) { data, t.Err = dataType(t) })
	if len(done) == 1 {
		encodeJSON(c.Stdout, schema.Describing(data))
	}
	return nil
}

// dataType returns the type that a target needs its data to have.
func dataType(t *vet.Target) (*contract.Type, error) {
	if t.Root == nil {
		return nil, fmt.Errorf("--format schema is for Simple-Script, which %s is not", t.Name)
	}
	loader := load.New(t.Config.Files, t.Config.Limits)
	file := loader.Source(t.Name, t.Config.Path, t.Text)
	if err := loader.Faults.Err(); err != nil {
		return nil, err
	}
	names := resolve.Files(loader.Files, resolve.Options{Hosts: t.Config.Functions})
	places := escape.FindAllPlaces(t.Config.Context, loader.Files, escape.Mode(t.Config.Escape))
	return infer.Analyze(names.Top(file), names, infer.Options{Tuples: true, Places: places}).Needs(), nil
}

type flatInput struct {
	File     string `json:"file"`
	Name     string `json:"name"`
	Type     string `json:"type"`
	Optional bool   `json:"optional"`
}

func flatInputs(done []*vet.Target) []flatInput {
	flat := []flatInput{}
	for _, t := range done {
		for _, input := range t.Inputs {
			flat = append(flat, flatInput{t.Name, input.Name, input.Type, input.Optional})
		}
	}
	return flat
}
