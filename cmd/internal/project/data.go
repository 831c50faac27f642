package project

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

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
		if f.covers(config, rule.Glob, path) {
			return nameFrom(f.workDir, config.locate(rule.Path))
		}
	}
	return ""
}

// Sample returns the path of the sample data for the source at path, or "" if it has none.
// For NAME.sscript it is the first of NAME.sample.json, .yaml, .yml and .toml that exists, also in upper case.
func Sample(path string) string { return firstFile(sampleNames(path)) }

func sampleNames(path string) []string {
	return beside(path, ".sample", ".json", ".yaml", ".yml", ".toml", ".JSON", ".YAML", ".YML", ".TOML")
}

// Candidates returns every path at which the source at path may have its settings, its own schema or its sample.
func (f *Finder) Candidates(path string) []string {
	paths := slices.Concat(schemaNames(path), sampleNames(path))
	for _, folder := range upwards(filepath.Dir(f.absolute(path))) {
		paths = append(paths, filepath.Join(folder, FileName))
	}
	return paths
}

// beside returns the paths that are named like the source at path, with the role and each of the extensions.
func beside(path, role string, extensions ...string) (paths []string) {
	if path == files.Stdin {
		return nil
	}
	for _, extension := range extensions {
		paths = append(paths, strings.TrimSuffix(path, filepath.Ext(path))+role+extension)
	}
	return paths
}

// firstFile returns the first of the paths that is a plain file, or "".
func firstFile(paths []string) string {
	for _, path := range paths {
		if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
			return path
		}
	}
	return ""
}
