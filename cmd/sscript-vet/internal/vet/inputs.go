package vet

import (
	"errors"
	"fmt"
	"text/tabwriter"

	"github.com/sscript-lang/sscript/cmd/internal/cli"
)

// Inputs writes what the sources that paths name expect of their data.
func (j Job) Inputs(c *cli.Command, paths []string) error {
	if j.Format != "text" && j.Format != "json" {
		return errors.New("--inputs lists no findings, so its --format is text or json")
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
