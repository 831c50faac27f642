package builtin

var texts = []Func{
	{"length", String, nil, Number, Traits{Gives: Length}, "The number of characters."},
	{"upper", String, nil, String, Traits{Text: Derived}, "x in upper case, in which ß is SS."},
	{"lower", String, nil, String, Traits{Text: Derived}, "x in lower case."},
	{"trim", String, nil, String, Traits{Text: Trimmed}, "x without white space at either end."},
	{"contains", String, []Param{need("s", String)}, Number, Traits{}, "1 if s occurs in x, else 0."},
	{"indexOf", String, []Param{need("s", String)}, Number, Traits{}, "The position, in characters, at which s first occurs in x, or -1."},
	{"startsWith", String, []Param{need("s", String)}, Number, Traits{}, "1 if x starts with s, else 0."},
	{"endsWith", String, []Param{need("s", String)}, Number, Traits{}, "1 if x ends with s, else 0."},
	{"replace", String, []Param{need("old", String), need("new", String)}, String, Traits{Text: Replaced}, "x with new in place of every old. If x or new is markup, the other is escaped and the result is markup."},
	{"repeat", String, []Param{need("n", Number)}, String, Traits{Text: Derived}, "x, n times over."},
	{"split", String, []Param{need("sep", String)}, Vector, Traits{Gives: Pieces}, "The pieces of x between each sep; its characters if sep is empty."},
	{"number", String, nil, Number, Traits{}, "The decimal number that x spells, with optional sign, exponent and blanks around it."},
	{"fail", String, nil, 0, Traits{Gives: Nothing}, "Ends the run with an error whose message is x."},
	{"url", String, nil, String, Traits{Text: Encodes, Safe: URL}, "x with all but ASCII letters, digits and `-._~` percent-encoded."},
}

var sequences = []Func{
	{"slice", String | Vector, []Param{need("from", Number), optional("to", Number)}, String | Vector, Traits{Gives: Sliced}, "The part from one position up to another, or to the end; a negative position counts from the end."},
}

var padding = []Func{
	{"padLeft", Number | String, []Param{need("width", Number), optional("fill", String)}, String, Traits{Text: Padded}, "x with blanks, or the one character fill, before it up to width characters."},
	{"padRight", Number | String, []Param{need("width", Number), optional("fill", String)}, String, Traits{Text: Padded}, "x with blanks, or the one character fill, after it up to width characters."},
}
