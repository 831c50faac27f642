package lexicon

import "slices"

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

// GoDirective is the comment with which a file asks for the rules of Go's templates: what a map lacks is null,
// strings can be measured and ordered, and the program's functions do not hide those that StaysBuiltIn names.
const GoDirective = "/* sscript go */"

// StaysBuiltIn reports whether, under the GoDirective, a call with @ or with a dot is of a built-in function even
// if the program has one of that name. These are all that a converted template needs and Go's templates lack.
func StaysBuiltIn(name string, withAt bool) bool {
	if withAt {
		return name == "data"
	}
	return slices.Contains([]string{"call", "contains", "default", "string"}, name)
}
