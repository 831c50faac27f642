package message

import (
	"io/fs"
	"slices"

	"github.com/sscript-lang/sscript/source"
)

// Rule is the checker's rule for a fault in a catalogue.
const Rule = "translation"

// A Catalog is the translations into one language. It does not change once it is read.
type Catalog struct {
	Tag     string // from the name of the file: pt-BR for pt_BR.po
	File    *source.File
	Entries map[Key]*Entry     // without the header and the obsolete ones
	Forms   int                // how many forms a plural has
	Rule    func(n uint64) int // picks one of them
}

// An Entry is a message with its translation, which has one form unless the message has a plural.
type Entry struct {
	Message
	Forms   []string
	IsFuzzy bool
	At      source.Span // the line of its msgid
	// Fault is a wrong placeholder in what looks like another program's message. It counts if a template uses that.
	Fault *source.Diagnostic
}

// Find returns the translation of m. It is nil if that is missing, empty or fuzzy, or if it
// is of a message that has the same key, but lacks m's plural or has other placeholders.
func (c *Catalog) Find(m Message) *Entry {
	e := c.Entries[m.Key()]
	if e == nil || e.IsFuzzy || slices.Max(e.Forms) == "" || m.Plural != "" && e.Plural == "" {
		return nil
	}
	used := e.Forms
	if m.Plural == "" && e.Plural != "" {
		used = []string{e.Forms[min(c.Rule(1), len(e.Forms)-1)]}
	}
	if m.Lacks(used...) != "" {
		return nil
	}
	return e
}

// Serves reports whether c is for the locale, or for one that the locale falls back to, as de is for de-AT.
func (c *Catalog) Serves(tag string) bool {
	n := len(c.Tag)
	if len(tag) < n || len(tag) > n && tag[n] != '-' && tag[n] != '_' {
		return false
	}
	for i := range n {
		if tag[i]|0x20 != c.Tag[i]|0x20 && (tag[i] != '_' || c.Tag[i] != '-') { // The bit makes a letter lower case.
			return false
		}
	}
	return true
}

// Catalogs are those of one folder, in the order of their files' names.
type Catalogs []*Catalog

// For returns the catalogues that serve a locale, the nearest first.
func (cs Catalogs) For(tag string) Catalogs {
	found := slices.DeleteFunc(slices.Clone(cs), func(c *Catalog) bool { return !c.Serves(tag) })
	slices.SortFunc(found, func(a, b *Catalog) int { return len(b.Tag) - len(a.Tag) })
	return found
}

// Nearest returns the position of the first catalogue that [Catalogs.For] gives, or -1. It allocates nothing.
func (cs Catalogs) Nearest(tag string) (nearest int) {
	nearest = -1
	for i, c := range cs {
		if c.Serves(tag) && (nearest < 0 || len(c.Tag) > len(cs[nearest].Tag)) {
			nearest = i
		}
	}
	return nearest
}

// A Reader reads a folder, and returns its sound catalogues and the faults of the others. While a file
// stays as it is, so does the pointer to its catalogue. It is safe for concurrent use.
type Reader func() (Catalogs, source.ErrorList)

// IsTranslations makes a Reader the [source.Translations] of a configuration.
func (Reader) IsTranslations() {}

// Read reads the catalogues of a configuration, which may have none.
func Read(t source.Translations) (Catalogs, source.ErrorList) {
	if read, ok := t.(Reader); ok {
		return read()
	}
	return nil, nil
}

// A Folder is a folder of catalogues with the name by which messages about its files call it.
type Folder struct {
	fs.FS
	Name string
}
