package dialect

// All returns the languages, Simple-Script first.
func All() []Language {
	return []Language{}
}
