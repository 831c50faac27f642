package project

import (
	"slices"

	"github.com/sscript-lang/sscript/dialect"
	"github.com/sscript-lang/sscript/source"
)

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

// CheckConfig returns what the nearest .sscript.toml above path tells a check.
func (f *Finder) CheckConfig(path string) (source.CheckConfig, error) {
	s, err := f.For(path)
	if err != nil {
		return source.CheckConfig{}, err
	}
	return s.CheckConfig(), nil
}

// CheckConfig returns what the settings tell a check.
func (c *Config) CheckConfig() source.CheckConfig {
	return source.CheckConfig{Enable: slices.Clone(c.Enable), Disable: slices.Clone(c.Disable), Functions: slices.Clone(c.Functions)}
}
