package locale

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/internal/simple/message"
)

func withHeader(line string) string { return "msgid \"\"\nmsgstr \"\"\n\"" + line + "\\n\"\n" }
func withRule(rule string) string   { return withHeader("Plural-Forms: nplurals=2; plural=" + rule) }

// soundFiles has what each file makes of the message "a".
var soundFiles = map[string]string{
	"msgid \"a\"\rmsgstr \"b\"\r":                            "b",
	"\ufeffmsgid \"a\"\r\nmsgstr \"b\"\r\n":                  "b",
	"msgid \"\"\n\"a\"\nmsgstr \"b\" \"c\" # d\n\n  \"e\"":   "bce",
	`msgid "a"` + "\n" + `msgstr "\t\"\\\n\101\x42\303\244"`: "\t\"\\\nABä",

	"#, c-format, fuzzy\n#| msgid \"z\"\nmsgid \"a\"\nmsgstr \"{z}\"":               "",
	"#, fuzzy\n#~ msgid \"a\"\n#~ msgstr \"z\"\n\nmsgid \"a\"\nmsgstr \"b\"":        "b",
	"msgctxt \"c\"\nmsgid \"a\"\nmsgstr \"z\"\nmsgid \"a\"\nmsgstr \"b\"":           "b",
	"msgid \"a\"\nmsgid_plural \"as\"\nmsgstr[0] \"b\"\nmsgstr [1] \"{n}\"":         "b",
	"msgid \"{x} %s\"\nmsgstr \"{y} %s\"\nmsgid \"{x|y} {\"\nmsgstr \"{z}\"":        "",
	"#, sh-format\nmsgid \"a\"\nmsgstr \"${HOME}\"":                                 "",
	"\xff\xfem\x00s\x00g\x00i\x00d\x00\"\x00a\x00\"\x00\n\x00" + utf16(`msgstr"b"`): "b",

	withHeader("Content-Type: text/plain; charset=ISO-8859-2") + "msgid \"a\"\nmsgstr \"\xb3\"":    "ł",
	withHeader("Content-Type: text/plain; charset=Shift_JIS") + "msgid \"a\"\nmsgstr \"\x95\\\"":   "表",
	withHeader("Content-Type: text/plain; charset=CP1251") + "msgid \"a\"\nmsgstr \"\xe4\"":        "д",
	withHeader("Content-Type: text/plain; charset=CHARSET") + "msgid \"a\"\nmsgstr \"ł\"":          "ł",
	withHeader("Plural-Forms: nplurals=INTEGER; plural=EXPRESSION;") + "msgid \"a\"\nmsgstr \"b\"": "b",
}

func utf16(ascii string) string { return strings.Join(strings.Split(ascii, ""), "\x00") + "\x00" }

func TestSoundCatalogues(t *testing.T) {
	for text, want := range soundFiles {
		c, fault := readCatalog("de.po", text)
		require.Nil(t, fault, text)
		got := ""
		if e := c.Find(message.Message{Singular: "a"}); e != nil {
			got = e.Forms[0]
		}
		assert.Equal(t, want, got, text)
	}
}

// brokenFiles has the line and the start of the message for each file.
var brokenFiles = map[string]string{
	"msgid \"a\"\nmsgstr \"b":                            "2: this text has no closing quote",
	"msgid \"a\"\nmsgstr \"b\"c\"":                       "2: this line has text outside",
	"msgid \"a\"\nmsgstr \"\\d\"":                        "2: this text has a backslash",
	"msgid \"a\"\nmsgstr \"\xe4\"":                       "2: this text is neither UTF-8",
	"\n<<<<<<< HEAD":                                     "2: a line of a catalogue starts",
	"\"a\"":                                              "1: a line of a catalogue starts",
	"msgid \"a\"\n\nmsgid \"b\"\nmsgstr \"\"":            "1: this entry has no msgstr",
	"msgid \"a\"\nmsgstr \"\"\nmsgstr \"\"":              `3: "msgstr" cannot stand here; write msgid`,
	"msgid \"a\"\nmsgstr[0] \"\"":                        `2: "msgstr[0]" cannot stand here; write msgstr`,
	"msgid \"a\"\nmsgid_plural \"b\"\nmsgstr[1] \"\"":    `3: "msgstr[1]" cannot stand here; write msgstr[0]`,
	"msgid \"a\"\nmsgstr \"\"\nmsgid \"a\"\nmsgstr \"\"": `3: the message "a" is already on line 1`,
	"msgid \"{name}\"\nmsgstr \"{Name}\"":                "2: the translation has the placeholder {Name}",
	"#, no-c-format\nmsgid \"5% {a}\"\nmsgstr \"{b}\"":   "3: the translation has the placeholder {b}",
	"msgid \"{é}\"\nmsgstr \"{a\u0301}\"":                "2: the translation has the placeholder {á}",
	withHeader("Plural-Forms: nplurals=0; plural=0;"):    "3: Plural-Forms needs nplurals",
	withRule("1 % (n - 7) > 1"):                          "3: Plural-Forms divides by zero if n is 7",
	withRule("n"):                                        "3: Plural-Forms picks msgstr[2] if n is 2",
	withRule("n = 1"):                                    `3: Plural-Forms has "="`,
	withRule("(n > 1 ? 1"):                               "3: Plural-Forms has no complete rule",
	withRule(strings.Repeat("(", 900)):                   "3: Plural-Forms has no complete rule",
	withRule(strings.Repeat("!", 2000) + "n"):            "3: Plural-Forms is longer",
}

func TestBrokenCatalogues(t *testing.T) {
	for text, want := range brokenFiles {
		_, fault := readCatalog("de.po", text)
		if assert.NotNil(t, fault, text) {
			assert.Contains(t, fmt.Sprint(fault.File.Position(fault.Span.Start).Line, ": ", fault.Message), want)
		}
	}
}

func TestPluralRules(t *testing.T) {
	for rule, want := range map[string]string{ // for 0, 1, 2, 3, 2000 and 2001
		"n != 1":                          "101111",
		"!(n <= 1) + (n >= 3)":            "001222",
		"n == 0 || 6 / n == 3 && n":       "101000",
		"n < 2 ? n ? 1 : 2 : 1 + 2*n % 2": "211111",
		"n - 1 > 5":                       "100011",
		"n > 1000 ? n / (n - 2000) : 1":   "111100",
	} {
		_, pick, err := readPluralForms("nplurals = 3; plural = " + rule + ";")
		require.NoError(t, err, rule)
		assert.Equal(t, want, fmt.Sprintf("%d%d%d%d%d%d", pick(0), pick(1), pick(2), pick(3), pick(2000), pick(2001)), rule)
	}
}

func FuzzCatalog(f *testing.F) {
	for _, files := range []map[string]string{soundFiles, brokenFiles} {
		for text := range files {
			f.Add(text)
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		c, fault := readCatalog("de.po", text)
		if fault != nil {
			require.LessOrEqual(t, int(fault.Span.End), len(fault.File.Text()))
			return
		}
		require.Less(t, c.Rule(math.MaxUint64), c.Forms)
		for _, e := range c.Entries {
			if found := c.Find(e.Message); found != nil {
				require.Empty(t, e.Lacks(found.Forms...))
			}
		}
	})
}
