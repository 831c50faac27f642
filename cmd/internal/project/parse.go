package project

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/sscript-lang/sscript/cmd/internal/charset"
	"github.com/sscript-lang/sscript/cmd/internal/datafile"
	"github.com/sscript-lang/sscript/cmd/internal/files"
	"github.com/sscript-lang/sscript/cmd/internal/structured"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/wording"
)

// A reader fills a Config from a file of settings.
type reader struct {
	*structured.Document
	rules  []string // the names that enable and disable may have; nil for any
	config Config
}

func parse(name string, data []byte, rules []string) (*Config, error) {
	file := &datafile.File{Name: name, Format: datafile.TOML}
	file.Bytes = io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data)))
	if e, ok := errors.AsType[*files.Error](file.SetEncoding("")); ok {
		e.Message, _, _ = strings.Cut(e.Message, charset.FlagAdvice) // --encoding is not for the settings.
		return nil, e
	}
	doc, err := structured.ReadDocument(file)
	if err != nil {
		return nil, err
	}
	r, settings := reader{Document: doc, rules: rules}, doc.Value.(*host.Record)
	for i, key := range settings.Header.Names() {
		if err := r.setting(key, settings.Values[i]); err != nil {
			return nil, err
		}
	}
	return &r.config, nil
}

func (r *reader) setting(key string, value any) error {
	switch key {
	case "enable":
		return r.list(key, value, &r.config.Enable)
	case "disable":
		return r.list(key, value, &r.config.Disable)
	case "exclude":
		return r.list(key, value, &r.config.Exclude)
	case "functions":
		return r.list(key, value, &r.config.Functions)
	case "schemas":
		return r.schemas(value)
	case "translations":
		r.config.Translations, _ = value.(string)
		if r.config.Translations == "" {
			return r.Errorf([]string{key}, `translations must name a folder, as in translations = "po"`)
		}
		return nil
	}
	hint := wording.Hint(key, []string{"enable", "disable", "exclude", "functions", "translations", "schemas"})
	hint = cmp.Or(hint, "; the keys are enable, disable, exclude, functions, translations and schemas")
	return r.Errorf([]string{key}, "unknown key %s%s", wording.Quote(key), hint)
}

// list reads a setting that is a list of strings.
func (r *reader) list(key string, value any, into *[]string) error {
	items, ok := value.([]any)
	if !ok || slices.ContainsFunc(items, func(item any) bool { _, ok := item.(string); return !ok }) {
		return r.Errorf([]string{key}, `%s must be a list of strings, as in %[1]s = ["a", "b"]`, key)
	}
	for i, item := range items {
		text, at := item.(string), []string{key, strconv.Itoa(i)}
		switch {
		case key == "exclude" && !doublestar.ValidatePattern(text):
			return r.Errorf(at, notGlob, wording.Quote(text))
		case (key == "enable" || key == "disable") && r.rules != nil && !slices.Contains(r.rules, text):
			hint := cmp.Or(wording.Hint(text, r.rules), "; sscript-vet --explain lists the rules")
			return r.Errorf(at, "unknown rule %s%s", wording.Quote(text), hint)
		}
		*into = append(*into, text)
	}
	return nil
}

const (
	notGlob        = "%s is not a glob; close each [ and {, and write / between folders"
	schemasExample = `under [schemas], a line looks like "mails/*.sscript" = "order.schema.json"`
)

// schemas reads the table of globs and the paths of their schemas.
func (r *reader) schemas(value any) error {
	rules, ok := value.(*host.Record)
	if !ok {
		return r.Errorf([]string{"schemas"}, "schemas must be a table; %s", schemasExample)
	}
	for i, glob := range rules.Header.Names() {
		at := []string{"schemas", glob}
		path, _ := rules.Values[i].(string)
		switch {
		case path == "":
			return r.Errorf(at, "%s; other settings go above it", schemasExample)
		case !doublestar.ValidatePattern(glob):
			return r.Errorf(at, notGlob, wording.Quote(glob))
		}
		r.config.Schemas = append(r.config.Schemas, SchemaRule{Glob: glob, Path: path})
	}
	return nil
}
