package vet

import (
	"errors"
	"fmt"
	"text/tabwriter"

	"github.com/sscript-lang/sscript/cmd/internal/cli"
	"github.com/sscript-lang/sscript/cmd/internal/schema"
	"github.com/sscript-lang/sscript/internal/simple/contract"
	"github.com/sscript-lang/sscript/internal/simple/infer"
	"github.com/sscript-lang/sscript/internal/simple/load"
	"github.com/sscript-lang/sscript/internal/simple/resolve"
)

// Inputs writes what the sources that paths name expect of their data.
func (j Job) Inputs(c *cli.Command, paths []string) error {
	if j.Format == "schema" {
		return j.inputsAsSchema(c, paths)
	}
	if j.Format != "text" && j.Format != "json" {
		return errors.New("--inputs lists no findings, so its --format is text, json or schema")
	}
	done, _ := each(c, j.read(paths), false, func(t *target) { t.inputs, t.err = t.Language.Inputs(t.Name, t.Text, t.config) })
	// The command reports a failed write when it ends.
	if j.Format == "json" {
		_ = encodeJSON(c.Stdout, flatInputs(done))
		return nil
	}
	w := tabwriter.NewWriter(c.Stdout, 0, 0, 2, ' ', 0)
	for _, t := range done {
		if len(t.inputs) == 0 {
			fmt.Fprintf(w, "%s: no inputs\n", t.Name)
			continue
		}
		fmt.Fprintf(w, "%s:\n", t.Name)
		for _, input := range t.inputs {
			if input.Optional {
				input.Type += ", optional"
			}
			fmt.Fprintf(w, "  %s\t%s\n", input.Name, input.Type)
		}
	}
	_ = w.Flush()
	return nil
}

func (j Job) inputsAsSchema(c *cli.Command, paths []string) error {
	targets := j.read(paths)
	if len(targets) != 1 {
		return fmt.Errorf("--format schema describes one template, but there are %d; name one", len(targets))
	}
	var needs *contract.Type
	if _, failed := each(c, targets, false, func(t *target) { needs, t.err = t.needs() }); failed {
		return nil
	}
	return encodeJSON(c.Stdout, schema.Describing(needs))
}

// needs returns what the target needs of its data.
func (t *target) needs() (*contract.Type, error) {
	if t.root == nil {
		return nil, fmt.Errorf("--format schema is for Simple-Script, which %s is not", t.Name)
	}
	loader := load.New(t.config.Files, t.config.Limits)
	file := loader.Source(t.Name, t.config.Path, t.Text)
	if err := loader.Faults.Err(); err != nil {
		return nil, err
	}
	names := resolve.Files(loader.Files, resolve.Options{Hosts: t.config.Functions})
	return infer.Analyze(names.Top(file), names, infer.Options{}).Needs(), nil
}

type flatInput struct {
	File     string `json:"file"`
	Name     string `json:"name"`
	Type     string `json:"type"`
	Optional bool   `json:"optional"`
}

func flatInputs(done []*target) []flatInput {
	flat := []flatInput{}
	for _, t := range done {
		for _, input := range t.inputs {
			flat = append(flat, flatInput{t.Name, input.Name, input.Type, input.Optional})
		}
	}
	return flat
}
