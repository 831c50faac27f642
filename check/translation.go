package check

import (
	"path"
	"slices"

	"github.com/sscript-lang/sscript/internal/lint"
	"github.com/sscript-lang/sscript/internal/simple/message"
	"github.com/sscript-lang/sscript/internal/simple/resolve"
	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

// translations compares the messages with the catalogues. It returns the findings that lie in those.
func (p *program) translations() (findings []source.Diagnostic) {
	if len(p.names.Messages) == 0 {
		return nil
	}
	config := p.files[0].Config
	catalogs, faults := message.Read(config.Translations)
	if len(faults) > 0 { // The run is refused, and a catalogue that others lean on may be among the broken ones.
		broken := lint.Findings{Config: config}
		broken.AddErrors(faults)
		return broken.List()
	}
	for _, catalog := range catalogs {
		// What de-AT lacks is taken from de, so only de has to be complete.
		mustBeComplete := len(catalogs.For(catalog.Tag)) == 1 && !isOwnLanguage(catalog, catalogs)
		inCatalog := lint.Findings{File: catalog.File, Config: config}
		for _, m := range p.names.Messages {
			p.poll()
			at := m.Call.Args[0].Span()
			inCatalog.Via = &source.Caller{File: m.File.File, Span: at, What: "used", Next: m.File.Via}
			e := catalog.Entries[m.Key()]
			switch lack := lackOf(e, m.Message, catalog); {
			case e != nil && e.Fault != nil:
				inCatalog.AddErrors(source.ErrorList{e.Fault})
			case lack == "":
				compare(&inCatalog, e, m, catalog)
			case mustBeComplete:
				p.byFile[m.File.File].Add(ruleUntranslated, at,
					lack, wording.Quote(m.Singular), path.Base(catalog.File.Name()))
			}
		}
		findings = append(findings, inCatalog.List()...)
	}
	return findings
}

// isOwnLanguage reports whether a catalogue is for the language that the messages are in already. No template
// names its language, so that is taken to be English, the default locale, unless en.po translates a message.
func isOwnLanguage(catalog *message.Catalog, all message.Catalogs) bool {
	english := message.Catalog{Tag: "en"}
	if !english.Serves(catalog.Tag) {
		return false
	}
	for _, c := range all.For(english.Tag) {
		for _, e := range c.Entries {
			isReworded := func(form string) bool { return form != "" && form != e.Singular && form != e.Plural }
			if !e.IsFuzzy && slices.ContainsFunc(e.Forms, isReworded) {
				return false
			}
		}
	}
	return true
}

// lackOf says why an entry, which may be nil, does not translate m, as a format for the message and the catalogue.
// It is "" if the entry does.
func lackOf(e *message.Entry, m message.Message, catalog *message.Catalog) string {
	switch {
	case e == nil:
		return "%s is not in %s; run sscript extract, and update the catalogue from its result"
	case e.IsFuzzy:
		return "%s is marked as fuzzy in %s, so its translation is not used; review it, and remove the mark"
	case slices.Max(e.Forms) == "":
		return "%s has an empty translation in %s; fill it in"
	case catalog.Find(m) == nil:
		return "%s has another plural in %s, or none; run sscript extract, and update the catalogue from its result"
	}
	return ""
}

// compare reports what is wrong with the translation of a message.
func compare(f *lint.Findings, e *message.Entry, m *resolve.Message, catalog *message.Catalog) {
	text := wording.Quote(m.Singular)
	if m.Plural != "" && len(e.Forms) != catalog.Forms {
		f.Add(ruleMistranslated, e.At, "the translation of %s has the wrong number of forms: %d, "+
			"where the catalogue's Plural-Forms asks for %d", text, len(e.Forms), catalog.Forms)
		return
	}
	for i, form := range e.Forms {
		if form == "" && m.Plural != "" {
			f.Add(ruleMistranslated, e.At, "the translation of %s has an empty form; fill in msgstr[%d]", text, i)
		} else if name := dropped(m.Message, form, i, catalog); name != "" && form != "" {
			f.Add(ruleMistranslated, e.At, "the translation of %s drops {%s}; add it to %s",
				text, wording.Shorten(name), wording.Quote(form))
		}
	}
}

// dropped returns a placeholder of m that form i of its translation needs and lacks, or "".
func dropped(m message.Message, form string, i int, catalog *message.Catalog) string {
	singular, kept := message.Placeholders(m.Singular), message.Placeholders(form)
	needed := singular
	if m.Plural != "" {
		needed = message.Placeholders(m.Plural)
	}
	for _, name := range needed {
		if slices.Contains(kept, name) {
			continue
		}
		isOnlyForMany := name == message.Count || !slices.Contains(singular, name)
		if m.Plural == "" || !isOnlyForMany || isForMany(i, catalog) {
			return name
		}
	}
	return ""
}

// isForMany reports whether a form is used for a number above 2. The others can say their number in words, as
// "one file" does; but the first form of Russian is also for 21. The rules of real languages repeat after 100.
func isForMany(form int, catalog *message.Catalog) bool {
	for n := uint64(3); n < 200; n++ {
		if catalog.Rule(n) == form {
			return true
		}
	}
	return false
}
