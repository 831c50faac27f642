package builtin

var anything = []Func{
	{"type", Any, nil, String, Traits{Gives: TypeName}, "`number`, `string`, `vector`, `record`, or `trivial` for null."},
	{"default", Any, []Param{required("y", Any)}, Any, Traits{Gives: OrDefault, Lenient: true},
		"y if x is missing, null or the empty string, else x. If y is not needed, it may be missing too."},
	{"exists", Any, nil, Number, Traits{Gives: Exists, Lenient: true},
		"0 if x is missing or null, else 1."},
	{"json", Any, []Param{optional("indent", Number)}, String, Traits{Encodes: true},
		"x as JSON: compact, or with indent blanks a level if that is above 0. A boolean or an answer is `true` or `false`, and a number of the data keeps its spelling if JSON has that."},
	{"yaml", Any, nil, String, Traits{Encodes: true},
		"x as YAML in block style, with no last line end. Booleans, answers and numbers are as in `json`, but without an exponent."},
}

var encodings = []Func{
	{"string", written, nil, String, Traits{Text: Derived, Writes: true, Encodes: true}, "x as a plain string."},
	{"raw", written, nil, String, Traits{Text: Unescaped, Writes: true},
		"x as markup: a string that is written without escaping."},
	{"csv", written, []Param{optional("sep", String)}, String, Traits{Writes: true, Encodes: true},
		"x as one CSV cell, or a vector as one row, guarded against spreadsheet formulas."},
	{"shell", written, nil, String, Traits{Writes: true, Encodes: true},
		"x as one quoted shell word, or a vector as several."},
}
