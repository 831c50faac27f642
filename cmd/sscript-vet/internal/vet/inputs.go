package vet

import (
	"errors"
	"fmt"
	"text/tabwriter"

	"github.com/sscript-lang/sscript/cmd/internal/cli"
	"github.com/sscript-lang/sscript/dialect"
)

// Inputs writes what the sources that paths name expect of their data.
func (j Job) Inputs(c *cli.Command, paths []string) error {
	if j.Format != "text" && j.Format != "json" {
		return errors.New("--inputs lists no findings, so its --format is text or json")
	}
	done, _ := j.each(c, paths, false, func(_ string, src *cli.Source, config dialect.CheckConfig) (o outcome) {
		o.inputs, o.err = src.Language.Inputs(src.Name, src.Text, config)
		return o
	})
	// The command reports a failed write when it ends.
	if j.Format == "json" {
		_ = encodeJSON(c.Stdout, flatInputs(done))
		return nil
	}
	w := tabwriter.NewWriter(c.Stdout, 0, 0, 2, ' ', 0)
	for _, o := range done {
		if len(o.inputs) == 0 {
			fmt.Fprintf(w, "%s: no inputs\n", o.name)
			continue
		}
		fmt.Fprintf(w, "%s:\n", o.name)
		for _, input := range o.inputs {
			if input.Optional {
				input.Type += ", optional"
			}
			fmt.Fprintf(w, "  %s\t%s\n", input.Name, input.Type)
		}
	}
	_ = w.Flush()
	return nil
}

type flatInput struct {
	File     string `json:"file"`
	Name     string `json:"name"`
	Type     string `json:"type"`
	Optional bool   `json:"optional"`
}

func flatInputs(done []outcome) []flatInput {
	flat := []flatInput{}
	for _, o := range done {
		for _, input := range o.inputs {
			flat = append(flat, flatInput{o.name, input.Name, input.Type, input.Optional})
		}
	}
	return flat
}
