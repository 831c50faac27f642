package dialect

// All returns the languages, Simple-Script first.
func All() []Language {
	return []Language{
		simpleScript{identity{"sscript", ".sscript"}},
		newAdam(), newSimplex(), newSimplexTemplate(), newEsc(), newYASL(),
	}
}
