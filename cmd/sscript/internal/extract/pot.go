package extract

import (
	"fmt"
	"slices"
	"strings"
)

// header has the words that msginit and Poedit replace. It has no date, so the file changes only with the
// messages. Nor has it Plural-Forms: those tools add the language's own, and msgfmt refuses a placeholder there.
const header = `#, fuzzy
msgid ""
msgstr ""
"Project-Id-Version: PACKAGE VERSION\n"
"PO-Revision-Date: YEAR-MO-DA HO:MI+ZONE\n"
"Last-Translator: FULL NAME <EMAIL@ADDRESS>\n"
"Language-Team: LANGUAGE <LL@li.org>\n"
"Language: \n"
"MIME-Version: 1.0\n"
"Content-Type: text/plain; charset=UTF-8\n"
"Content-Transfer-Encoding: 8bit\n"
`

// writeEntry writes one message with the places of its uses.
func writeEntry(pot *strings.Builder, uses []use) {
	escape := strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`, "\r", `\r`, "\t", `\t`).Replace
	field := func(keyword, text string) { fmt.Fprintf(pot, "%s \"%s\"\n", keyword, escape(text)) }

	var places []string
	for _, u := range uses {
		u.path = escape(u.path)
		if strings.Contains(u.path, " ") { // Blanks part the places, so gettext sets such a name off with these marks.
			u.path = "\u2068" + u.path + "\u2069"
		}
		places = append(places, u.place())
	}
	pot.WriteString("\n#: " + strings.Join(slices.Compact(places), "\n#: ") + "\n")

	m := uses[0]
	if strings.Contains(m.Singular+m.Plural, "{") { // Python writes placeholders and braces as we do.
		pot.WriteString("#, python-brace-format\n")
	}
	if m.Context != "" {
		field("msgctxt", m.Context)
	}
	field("msgid", m.Singular)
	if m.Plural == "" {
		field("msgstr", "")
		return
	}
	field("msgid_plural", m.Plural)
	field("msgstr[0]", "")
	field("msgstr[1]", "")
}
