package lexicon

// The names that follow @ as part of the language. They are not reserved, so a variable may have one.
const (
	Def     = "def"
	Include = "include"
	Import  = "import"
	Read    = "read"
)

// IsFileForm reports whether @name(…) names a file, and is no call of a function.
func IsFileForm(name string) bool { return name == Include || name == Import || name == Read }

// Done returns the word for a file that the form of that name has used: "included".
func Done(form string) string {
	return map[string]string{Include: "included", Import: "imported", Read: "read"}[form]
}

// Content is the argument that a call's block gives.
const Content = "content"
