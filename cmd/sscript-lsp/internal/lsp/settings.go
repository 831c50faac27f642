package lsp

import (
	"cmp"
	"context"
	"path/filepath"

	"github.com/sscript-lang/sscript/cmd/internal/dataflags"
	"github.com/sscript-lang/sscript/cmd/internal/files"
	"github.com/sscript-lang/sscript/cmd/internal/project"
	"github.com/sscript-lang/sscript/cmd/internal/schema"
	"github.com/sscript-lang/sscript/dialect"
)

// settings are what .sscript.toml, the schema and the sample data say about a document. They never change.
type settings struct {
	dialect.CheckConfig
	root     *project.Root // nil if the document is no file
	excluded bool
	files    *project.Watcher // those that they are made from
	trouble  []diagnostic     // the faults in those files, shown at the start of the document
}

// config returns the settings for a check that reads the given files.
func (s *settings) config(ctx context.Context, files *overlay) dialect.CheckConfig {
	config := s.CheckConfig
	config.Context, config.Files = ctx, files
	return config
}

// settings returns the document's settings, and reads them again if one of their files has changed.
func (d *document) settings() *settings {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.lastSettings == nil || d.lastSettings.files.Changed() {
		d.lastSettings = d.readSettings()
	}
	return d.lastSettings
}

// readSettings goes on without a file that cannot be read, and says so.
func (d *document) readSettings() *settings {
	s, path := &settings{files: new(project.Watcher)}, d.path
	if d.file == "" {
		s.Path = filepath.Base(path)
		return s
	}
	report := func(severity int, err error) {
		if err != nil {
			d := diagnostic{Severity: severity, Source: diagnosticSource, Message: err.Error()}
			s.trouble = append(s.trouble, d)
		}
	}
	finder := project.NewFinder(project.RuleNames())
	s.files.Add(finder.Candidates(path)...)
	data := dataflags.Options{Warn: func(f *files.Error) { report(severityWarning, f) }}
	config, settingsErr := finder.For(path)
	s.CheckConfig = cmp.Or(config, &project.Config{}).CheckConfig()
	s.root, s.Path = findRoot(path, d.folders, finder)
	s.excluded, _ = finder.Excluded(path) // its error is settingsErr
	if s.excluded {
		return s
	}
	report(severityError, settingsErr)
	if settingsErr == nil { // This root knows no current folder, so it names the catalogues by absolute paths.
		s.Translations = finder.Translations(&project.Root{Dir: s.root.Dir, Watch: s.files}, s.Path)
	}
	if schemaPath := finder.Schema(path); schemaPath != "" {
		read, files, err := schema.Read(schemaPath, data)
		s.files.Add(files...)
		report(severityError, err)
		if err == nil {
			s.Schema = read.Type
			return s
		}
	}
	samples, err := data.ReadSample(project.Sample(path))
	s.Samples = samples
	report(severityError, err)
	return s
}

// findRoot finds a template's root as the commands do, but the editor's workspace, if it holds the template,
// stands for the current folder.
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
