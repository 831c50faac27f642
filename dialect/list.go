package dialect

import "slices"

// All returns the languages, Simple-Script first.
func All() []Language {
	return slices.Concat(
		[]Language{simpleScript{identity{"sscript", ".sscript"}}},
		adamLanguages(), simplexLanguages(), escLanguages(), yaslLanguages(),
	)
}
