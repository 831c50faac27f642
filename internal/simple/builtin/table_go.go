package builtin

var values = Param{Name: "values", Type: Vector, Optional: true, Repeats: true}

var fromGo = []Func{
	{"printf", String, []Param{values}, String, Traits{},
		"The values by the verbs in x, as Go's `fmt` writes them: `@printf(\"%-6s %5.2f\", name, price)`. A value that is missing, left over or wrong for its verb is an error."},
	{"print", Any, []Param{values}, String, Traits{},
		"x and the values, with a blank between two of which neither is a string."},
	{"urlquery", written, nil, String, Traits{Text: AsURL, Writes: true, Encodes: true},
		"x as by `url`, but with `+` for a blank."},
	{"html", written, nil, String, Traits{Writes: true, Encodes: true},
		"x as a plain string with `& < > \" '` as entities. An HTML template needs none."},
	{"js", written, nil, String, Traits{Writes: true, Encodes: true},
		"x as a plain string with the escapes of a JavaScript string. An HTML template needs none."},
	{"call", String | Record, []Param{values}, Any, Traits{},
		"The result of the Go program's function that the string x names. With `WithGoAccess`, `r.call(\"Link\", a)` calls the func in a field."},
}
