package lsp

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"github.com/sscript-lang/sscript/cmd/internal/datafile"
	"github.com/sscript-lang/sscript/cmd/internal/project"
	"github.com/sscript-lang/sscript/dialect"
)

// settings are what .sscript.toml and the sample data say about a document. They never change.
type settings struct {
	dialect.CheckConfig
	excluded bool
	trouble  []diagnostic // the faults in those files, shown at the start of the document
}

// A settingsCache reads a document's settings again when their files have changed.
type settingsCache struct {
	path string // empty if the document is no file
	read memo[string, *settings]
}

func (c *settingsCache) get() *settings {
	if c.path == "" {
		return c.read.get("", func() *settings { return &settings{} })
	}
	return c.read.get(stamp(c.path), func() *settings { return readSettings(c.path) })
}

// stamp returns a fingerprint of the files that may affect the source at path. It changes when any of
// them does.
func stamp(path string) string {
	var b strings.Builder
	add := func(file string) {
		if info, err := os.Stat(file); err == nil {
			fmt.Fprintln(&b, file, info.Size(), info.Mode(), info.ModTime().UnixNano())
		}
	}
	add(project.Sample(path))
	for dir := filepath.Dir(path); dir != path; path, dir = dir, filepath.Dir(dir) {
		add(filepath.Join(dir, project.FileName))
	}
	return b.String()
}

// readSettings goes on without a file that cannot be read, and says so.
func readSettings(path string) *settings {
	s := &settings{}
	report := func(severity int, err error) {
		if err != nil {
			s.trouble = append(s.trouble, diagnostic{Severity: severity, Source: diagnosticSource, Message: err.Error()})
		}
	}
	finder, data := project.NewFinder(project.RuleNames()), datafile.Options{Warn: func(f *datafile.Fault) { report(severityWarning, f) }}
	var settingsErr, sampleErr error
	s.CheckConfig, settingsErr = finder.CheckConfig(path)
	if s.excluded, _ = finder.Excluded(path); s.excluded { // its error is settingsErr
		return s
	}
	s.Samples, sampleErr = data.ReadSample(project.Sample(path))
	report(severityError, settingsErr)
	report(severityError, sampleErr)
	return s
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
