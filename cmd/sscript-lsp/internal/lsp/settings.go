package lsp

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"github.com/sscript-lang/sscript/cmd/internal/dataflags"
	"github.com/sscript-lang/sscript/cmd/internal/files"
	"github.com/sscript-lang/sscript/cmd/internal/project"
	"github.com/sscript-lang/sscript/cmd/internal/schema"
	"github.com/sscript-lang/sscript/dialect"
)

// settings are what .sscript.toml, the schema and the sample data say about a document. They never change.
type settings struct {
	dialect.CheckConfig
	root        *project.Root // nil if the document is no file
	excluded    bool
	schemaFiles []string     // the schema and those that it refers to, found or not
	schemaStamp string       // of those, from when they were read
	trouble     []diagnostic // the faults in those files, shown at the start of the document
}

// config returns the settings for a check that reads the given files.
func (s *settings) config(ctx context.Context, files *overlay) dialect.CheckConfig {
	config := s.CheckConfig
	config.Context, config.Files = ctx, files
	return config
}

// A settingsCache reads a document's settings again when their files have changed.
type settingsCache struct {
	path    string // from the document's URI
	isFile  bool
	folders []string // the editor's workspace
	read    memo[string, *settings]
}

func (c *settingsCache) get() *settings {
	if !c.isFile {
		return c.read.get("", func() *settings { return &settings{CheckConfig: dialect.CheckConfig{Path: filepath.Base(c.path)}} })
	}
	read := func() *settings { return readSettings(c.path, c.folders) }
	key := stamp(filesAround(c.path))
	s := c.read.get(key, read)
	if stamp(s.schemaFiles) == s.schemaStamp {
		return s
	}
	c.read.forget()
	return c.read.get(key, read)
}

// filesAround returns the files that may affect the source at path by where they are.
func filesAround(path string) []string {
	files := []string{project.Sample(path), project.OwnSchema(path)}
	for dir := filepath.Dir(path); dir != path; path, dir = dir, filepath.Dir(dir) {
		files = append(files, filepath.Join(dir, project.FileName))
	}
	return files
}

// stamp returns a fingerprint of some files. It changes when any of them does.
func stamp(files []string) string {
	var b strings.Builder
	for _, file := range files {
		if info, err := os.Stat(file); err == nil {
			fmt.Fprintln(&b, file, info.Size(), info.Mode(), info.ModTime().UnixNano())
		}
	}
	return b.String()
}

// readSettings goes on without a file that cannot be read, and says so.
func readSettings(path string, folders []string) *settings {
	s := &settings{}
	report := func(severity int, err error) {
		if err != nil {
			s.trouble = append(s.trouble, diagnostic{Severity: severity, Source: diagnosticSource, Message: err.Error()})
		}
	}
	finder, data := project.NewFinder(project.RuleNames()), dataflags.Options{Warn: func(f *files.Error) { report(severityWarning, f) }}
	var settingsErr, sampleErr error
	s.CheckConfig, settingsErr = finder.CheckConfig(path)
	s.root, s.Path = findRoot(path, folders, finder)
	if s.excluded, _ = finder.Excluded(path); s.excluded { // its error is settingsErr
		return s
	}
	report(severityError, settingsErr)
	if schemaPath := finder.Schema(path); schemaPath != "" {
		read, files, err := schema.Read(schemaPath, data)
		s.schemaFiles, s.schemaStamp = files, stamp(files)
		if report(severityError, err); err == nil {
			s.Type = read.Type
			return s
		}
	}
	s.Samples, sampleErr = data.ReadSample(project.Sample(path))
	report(severityError, sampleErr)
	return s
}

// findRoot finds a template's root as the commands do, but the editor's workspace, if it holds the template, stands for the current folder.
func findRoot(template string, folders []string, finder *project.Finder) (*project.Root, string) {
	if config, err := finder.For(template); err == nil && config.Path == "" {
		for _, folder := range folders {
			if root, path, err := project.FindRoot(template, folder); err == nil {
				return root, path
			}
		}
	}
	root, path, _ := project.FindRoot(template, "") // only a folder that is named can be wrong
	return root, path
}

// A memo keeps the value for the latest key. It is safe for concurrent use.
type memo[K comparable, V any] struct {
	mu    sync.Mutex
	known bool
	key   K
	value V
}

func (m *memo[K, V]) get(key K, compute func() V) V {
	m.mu.Lock()
	defer m.mu.Unlock()
	if !m.known || m.key != key {
		m.value = compute()
		m.key, m.known = key, true
	}
	return m.value
}

func (m *memo[K, V]) forget() {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.known = false
}
