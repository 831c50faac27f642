// Package locale has the tables for dates, numbers, money and sorting in the locales of CLDR, and
// the time zones. A program that does not import it links none of them, and has English and UTC.
//
// The tables are part of the program: no file of the machine is read, and nothing is loaded before it is used.
package locale

import (
	_ "embed"
	"encoding/json"
	"fmt"
	"strings"
	"sync"

	"golang.org/x/text/language"

	"github.com/sscript-lang/sscript/internal/simple/cldr"
	"github.com/sscript-lang/sscript/internal/simple/option"
	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/interp"
)

// Tables returns the option that gives a template every locale and time zone. The
// option keeps those that have been used, so give the same one to all your templates.
func Tables() interp.Option {
	t := new(tables)
	return func(c *option.Config) { c.Tables = t }
}

// Check returns an error unless the tables have a locale for a tag, such as de, pt-BR or zh_Hant.
// A region for which they have nothing special gets the locale of its language.
func Check(tag string) error {
	if nearestRow(tag) == "" {
		return fmt.Errorf("there is no locale %s; write a tag such as en, de-CH or pt-BR", wording.Quote(tag))
	}
	return nil
}

// table is taken from ICU.
// The Go libraries with such tables lack AM and PM, have other signs for currencies, or are slow to start.
// To update it and the time zones, run go generate with a newer Node.js and a newer Go. Check the result against Intl
// in Node.js, and weeks and quarters, which Intl does not write, against Java.
//
//go:generate node locales.mjs
//go:embed locales.tsv
var table string

// rows has the JSON of each locale by its name, such as de-CH. A region has a row only if it differs from its language.
var rows = sync.OnceValue(func() map[string]string {
	rows := map[string]string{}
	for line := range strings.Lines(table) {
		if name, row, ok := strings.Cut(line, "\t"); ok {
			rows[name] = row
		}
	}
	return rows
})

type tables struct {
	locales sync.Map // by the name of the row, so that there is a bound on their number
	zones   sync.Map

	mu    sync.RWMutex
	byTag map[string]*cldr.Locale // as runs spell it, since parsing a tag allocates
}

// mostTags bounds the spellings that are remembered, as they may come from strangers.
const mostTags = 1000

func (t *tables) Locale(tag string) (*cldr.Locale, error) {
	t.mu.RLock()
	l := t.byTag[tag]
	t.mu.RUnlock()
	if l != nil {
		return l, nil
	}
	l, err := t.find(tag)
	if err != nil {
		return nil, err
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.byTag == nil || len(t.byTag) == mostTags {
		t.byTag = map[string]*cldr.Locale{}
	}
	t.byTag[strings.Clone(tag)] = l
	return l, nil
}

func (t *tables) find(tag string) (*cldr.Locale, error) {
	name := nearestRow(tag)
	if name == "" {
		return nil, Check(tag)
	}
	if l, ok := t.locales.Load(name); ok {
		return l.(*cldr.Locale), nil
	}
	l, err := load(name)
	if err == nil {
		t.locales.Store(name, l)
	}
	return l, err
}

// longestTag is more bytes than a language, a script and a region need.
const longestTag = 32

// nearestRow returns the name of the row for a tag, or "". A region may imply a script: zh-TW has the row zh-Hant.
func nearestRow(tag string) string {
	if len(tag) > longestTag {
		return ""
	}
	if !strings.Contains(tag, "-") && rows()[tag] != "" {
		return tag
	}
	parsed, err := language.Parse(tag)
	base, _, region := parsed.Raw()
	name := base.String()
	if err != nil || len(parsed.Extensions()) > 0 || rows()[name] == "" {
		return ""
	}
	script, _ := parsed.Script()
	for _, part := range [...]string{script.String(), region.String()} {
		if longer := name + "-" + part; rows()[longer] != "" {
			name = longer
		}
	}
	return name
}

// load starts from English, and applies the row of each longer start of the name in turn: de, and then de-CH.
func load(name string) (*cldr.Locale, error) {
	l := cldr.English()
	l.Tag, l.NewCollator = name, func() cldr.Collator { return newCollator(language.Make(name)) }
	parts := strings.Split(name, "-")
	for i := range parts {
		if err := json.Unmarshal([]byte(rows()[strings.Join(parts[:i+1], "-")]), l); err != nil {
			return nil, err
		}
	}
	return l, nil
}
