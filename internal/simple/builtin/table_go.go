package builtin

var values = Param{Name: "values", Type: Vector, Optional: true, Repeats: true}

var formats = []Func{
	{"printf", String, []Param{values}, String, Traits{},
		"The values by the verbs in x, as Go's `fmt` writes them: `@printf(\"%-6s %5.2f\", name, price)`. " +
			"A value that is missing, left over or wrong for its verb is an error."},
}

// goOnly has the functions of Go's templates that only a converted file has. Any other has better ones.
var goOnly = []Func{
	{"print", Any, []Param{values}, String, Traits{},
		"x and the values, with a blank between two of which neither is a string."},
	{"urlquery", written, nil, String, Traits{Text: AsURL, Writes: true, Encodes: true},
		"x as by `url`, but with `+` for a blank."},
	{"html", written, nil, String, Traits{Writes: true, Encodes: true}, "x as a plain string with HTML's escapes."},
	{"js", written, nil, String, Traits{Writes: true, Encodes: true}, "x as a plain string with JavaScript's escapes."},
	{"call", String | Record, []Param{values}, Any, Traits{},
		"The result of the program's function that the string x names, " +
			"or of the func in the field that the first value names."},
}

// NamesFromGo is [Names] for a file that has the directive for Go's rules.
func NamesFromGo() []string {
	names := Names()
	for _, f := range goOnly {
		names = append(names, f.Name)
	}
	return names
}

// LookupFromGo is [Lookup] for a file that has the directive for Go's rules.
func LookupFromGo(name string) []*Func { return lookupAmong(goOnly, name) }

// lookupAmong is [Lookup] with further functions.
func lookupAmong(further []Func, name string) []*Func {
	for i := range further {
		if further[i].Name == name {
			return []*Func{&further[i]}
		}
	}
	return Lookup(name)
}
