package project

import (
	"path/filepath"

	"github.com/sscript-lang/sscript/cmd/internal/files"
)

// A SchemaRule is one line under [schemas].
type SchemaRule struct {
	Glob string // as for Exclude
	Path string // from the folder of the settings
}

// OwnSchema returns the path of the schema beside the source at path, or "" if it has none.
// For NAME.sscript it is the first of NAME.schema.json, .yaml and .yml that exists, also in upper case.
func OwnSchema(path string) string { return firstFile(schemaNames(path)) }

func schemaNames(path string) []string {
	return beside(path, ".schema", ".json", ".yaml", ".yml", ".JSON", ".YAML", ".YML")
}

// Schema returns the path of the schema for the source at path, or "" if it has none.
// It is the source's own, or else that of the first glob that matches. Faulty settings give none.
func (f *Finder) Schema(path string) string {
	if own := OwnSchema(path); own != "" || path == files.Stdin {
		return own
	}
	config, err := f.For(path)
	if err != nil {
		return ""
	}
	for _, rule := range config.Schemas {
		if !f.covers(config, rule.Glob, path) {
			continue
		}
		schema := filepath.FromSlash(rule.Path)
		if !filepath.IsAbs(schema) {
			schema = filepath.Join(filepath.Dir(config.Path), schema)
		}
		if rel, found := Within(f.workDir, schema); found {
			return rel
		}
		return schema
	}
	return ""
}
