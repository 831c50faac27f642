package check_test

import (
	"fmt"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"

	"github.com/sscript-lang/sscript/check"
	"github.com/sscript-lang/sscript/locale"
)

func TestTranslations(t *testing.T) {
	const (
		hello   = `{@t("Hello")}`
		files   = `{@t("One file", "{n} files", n: 2)}`
		plural  = "msgid \"One file\"\nmsgid_plural \"{n} files\"\n"
		russian = "msgid \"\"\nmsgstr \"Plural-Forms: nplurals=3; plural=n%10==1 && n%100!=11 ? 0 : n%10<5 ? 1 : 2;\"\n"
	)
	says := func(text string) string { return fmt.Sprintf("msgid \"Hello\"\nmsgstr %q\n", text) }
	forms := func(texts ...string) string {
		entry := plural
		for i, text := range texts {
			entry += fmt.Sprintf("msgstr[%d] %q\n", i, text)
		}
		return entry
	}
	type folder = map[string]string
	for name, c := range map[string]struct {
		src      string
		catalogs folder
		want     string // a pattern for all the findings
	}{
		"complete":         {hello, folder{"de": says("Hallo")}, ""},
		"missing":          {hello, folder{"de": "", "fr": ""}, `a:1:5: .*not in de.po.*\n.*not in fr.po.*`},
		"empty":            {hello, folder{"de": says("")}, `.*empty translation.*`},
		"fuzzy":            {hello, folder{"de": "#, fuzzy\n" + says("Hallo")}, `.*fuzzy.*`},
		"other context":    {`{@t("Hello", context: "phone")}`, folder{"de": says("Hallo")}, `.*not in de.po.*`},
		"region leans":     {hello, folder{"de": says("Hallo"), "de_AT": ""}, ""},
		"language lacks":   {hello, folder{"de": "", "de_AT": ""}, `.*not in de.po.*`},
		"region alone":     {hello, folder{"pt_BR": ""}, `.*not in pt_BR.po.*`},
		"own language":     {hello + files, folder{"en": says("Hello"), "en_GB": says("Hullo")}, ""},
		"into English":     {hello + files, folder{"en": says("Hi")}, `.*"One file" is not in en.po.*`},
		"ignored":          {`{@t("Hello") /* vet:ignore untranslated */}`, folder{"de": ""}, ""},
		"one drops n":      {files, folder{"de": forms("Eine Datei", "{n} Dateien")}, ""},
		"many drop n":      {files, folder{"de": forms("Eine Datei", "Dateien")}, `de.po:1:1: .*drops \{n\}.*`},
		"21 drops n":       {files, folder{"ru": russian + forms("файл", "{n} a", "{n} b")}, `ru.po:3:1: .*drops.*`},
		"too few forms":    {files + files, folder{"ru": russian + forms("{n} a", "{n} b")}, `.*number of forms.*`},
		"empty form":       {files, folder{"de": forms("Eine Datei", "")}, `.*msgstr\[1\].*`},
		"no plural":        {files, folder{"de": "msgid \"One file\"\nmsgstr \"Datei\""}, `.*another plural.*`},
		"ignored at a use": {`{@t("One file", "{n} files", n: 2) /* vet:ignore mistranslated */}`, folder{"de": forms("a")}, ""},
		"broken":           {hello + files, folder{"de": "\nmsgid \"", "de_AT": ""}, `de.po:2:1: error: .*`},
		"broken, unused":   {"{1}", folder{"de": "?"}, ""},
	} {
		fsys := fstest.MapFS{}
		for tag, text := range c.catalogs {
			fsys[tag+".po"] = &fstest.MapFile{Data: []byte(text)}
		}
		var lines []string
		for _, d := range check.Source("a", []byte(c.src), locale.Translations(fsys)) {
			lines = append(lines, d.Heading())
		}
		assert.Regexp(t, "^"+c.want+"$", strings.Join(lines, "\n"), name)
	}
}
