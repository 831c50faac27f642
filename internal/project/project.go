// Package project says which settings and sample data apply to the check of a file.
// It serves sscript-vet and the language server alike.
package project

import (
	"fmt"
	"slices"

	"github.com/sscript-lang/sscript/dialect"
	"github.com/sscript-lang/sscript/internal/config"
	"github.com/sscript-lang/sscript/internal/datafile"
	"github.com/sscript-lang/sscript/internal/files"
	"github.com/sscript-lang/sscript/internal/host"
)

// A Project reads each folder's settings once. It is safe for concurrent use.
type Project struct {
	Settings *config.Finder
	options  datafile.Options
}

// New returns a project that reads sample data with the encoding and the warnings of options.
func New(options datafile.Options) *Project {
	return &Project{config.NewFinder(RuleNames()), datafile.Options{Encoding: options.Encoding, Warn: options.Warn}}
}

// RuleNames returns the names of the rules of all languages, each once.
func RuleNames() (names []string) {
	for _, language := range dialect.All() {
		for _, r := range language.Rules() {
			if !slices.Contains(names, r.Name) {
				names = append(names, r.Name)
			}
		}
	}
	return names
}

// CheckConfig returns the settings for the file at path, with the sample data
// beside it. After an error it has as much as could be read.
func (p *Project) CheckConfig(path string) (dialect.CheckConfig, error) {
	c, err := p.SettingsFor(path)
	if err == nil {
		c.Samples, err = p.SampleFor(path)
	}
	return c, err
}

// SettingsFor returns what the nearest .sscript.toml above path says.
func (p *Project) SettingsFor(path string) (dialect.CheckConfig, error) {
	s, err := p.Settings.For(path)
	if err != nil {
		return dialect.CheckConfig{}, err
	}
	return dialect.CheckConfig{Enable: slices.Clone(s.Enable), Disable: slices.Clone(s.Disable), Functions: slices.Clone(s.Functions)}, nil
}

// SampleFor returns the sample data beside the file at path, or none.
func (p *Project) SampleFor(path string) ([]any, error) {
	sample := config.Sample(path)
	if sample == "" || path == files.Stdin {
		return nil, nil
	}
	data, err := p.options.Read(sample)
	if err != nil {
		return nil, err
	}
	if _, ok := data.(*host.Record); !ok && data != nil {
		return nil, fmt.Errorf("cannot use %s as sample data: it must hold a record, whose fields are the variables", sample)
	}
	return []any{data}, nil
}
