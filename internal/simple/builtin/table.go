package builtin

func need(name string, t Type) Param     { return Param{name, t, false} }
func optional(name string, t Type) Param { return Param{name, t, true} }

// written is every type that has a string form.
const written = Any &^ Record

var table = []Func{
	{"abs", Number, nil, Number, "x without its sign."},
	{"sqrt", Number, nil, Number, "The square root."},
	{"exp", Number, nil, Number, "e to the power x."},
	{"ln", Number, nil, Number, "The natural logarithm."},
	{"log10", Number, nil, Number, "The logarithm to base 10."},
	{"sin", Number, nil, Number, "The sine of x radians."},
	{"cos", Number, nil, Number, "The cosine of x radians."},
	{"tan", Number, nil, Number, "The tangent of x radians."},
	{"pow", Number, []Param{need("y", Number)}, Number, "x to the power y."},
	{"min", Number, []Param{need("y", Number)}, Number, "The smaller of x and y."},
	{"max", Number, []Param{need("y", Number)}, Number, "The larger of x and y."},
	{"floor", Number, nil, Number, "The whole number at or below x, allowing for the fuzz."},
	{"ceil", Number, nil, Number, "The whole number at or above x, allowing for the fuzz."},
	{"mod", Number, []Param{need("y", Number)}, Number, "The remainder of x / y, with the sign of y, which must not be 0."},
	{"round", Number, []Param{optional("places", Number)}, Number, "x rounded as it prints, halves away from zero, to -15 to 15 places (0 if left out)."},
	{"fixed", Number, []Param{need("places", Number), optional("thousands", String), optional("point", String)}, String, "x rounded and written with exactly 0 to 15 places, with the given marks between the thousands and before the decimals."},

	{"length", String, nil, Number, "The number of characters."},
	{"upper", String, nil, String, "x in upper case."},
	{"lower", String, nil, String, "x in lower case."},
	{"trim", String, nil, String, "x without white space at either end."},
	{"contains", String, []Param{need("s", String)}, Number, "1 if s occurs in x, else 0."},
	{"startsWith", String, []Param{need("s", String)}, Number, "1 if x starts with s, else 0."},
	{"endsWith", String, []Param{need("s", String)}, Number, "1 if x ends with s, else 0."},
	{"replace", String, []Param{need("old", String), need("new", String)}, String, "x with new in place of every old."},
	{"repeat", String, []Param{need("n", Number)}, String, "x, n times over."},
	{"split", String, []Param{need("sep", String)}, Vector, "The pieces of x between each sep; its characters if sep is empty."},
	{"number", String, nil, Number, "The decimal number that x spells, with optional sign, exponent and blanks around it."},
	{"url", String, nil, String, "x with all but ASCII letters, digits and `-._~` percent-encoded."},

	{"slice", String | Vector, []Param{need("from", Number), optional("to", Number)}, String | Vector, "The part from one position up to another, or to the end; a negative position counts from the end."},

	{"padLeft", Number | String, []Param{need("width", Number), optional("fill", String)}, String, "x with blanks, or the one character fill, before it up to width characters."},
	{"padRight", Number | String, []Param{need("width", Number), optional("fill", String)}, String, "x with blanks, or the one character fill, after it up to width characters."},

	{"length", Vector, nil, Number, "The number of items."},
	{"join", Vector, []Param{need("sep", String)}, String, "The items' strings with sep between them."},
	{"reverse", Vector, nil, Vector, "The items, last first."},
	{"min", Vector, nil, Number, "The smallest of one or more numbers."},
	{"max", Vector, nil, Number, "The largest of one or more numbers."},
	{"contains", Vector, []Param{need("item", Any)}, Number, "1 if an item equals the given one, else 0; two types are just unequal."},
	{"compact", Vector, nil, Vector, "The items that are not trivial."},
	{"sort", Vector, []Param{optional("field", String)}, Vector, "The items in rising order of themselves or of a field, which must be all numbers or all strings; equal ones keep their order."},
	{"pick", Vector, nil, Any, "One item at random."},
	{"shuffle", Vector, nil, Vector, "The items in a random order."},

	{"length", Record, nil, Number, "The number of fields."},
	{"keys", Record, nil, Vector, "The names of the fields."},
	{"values", Record, nil, Vector, "The values of the fields."},
	{"has", Record, []Param{need("name", String)}, Number, "1 if x has the field, else 0."},
	{"get", Record, []Param{need("name", String), need("default", Any)}, Any, "The field, or default if x does not have it."},

	{"type", Any, nil, String, "`number`, `string`, `vector`, `record` or `trivial`."},
	{"default", Any, []Param{need("y", Any)}, Any, "y if x is trivial or the empty string, else x."},
	{"json", Any, nil, String, "x as compact JSON that is also safe inside an HTML script."},

	{"string", written, nil, String, "x as a plain string."},
	{"raw", written, nil, String, "x as markup: a string that is written without escaping."},
	{"csv", written, []Param{optional("sep", String)}, String, "x as one CSV cell, or a vector as one row, guarded against spreadsheet formulas."},
	{"shell", written, nil, String, "x as one quoted shell word, or a vector as several."},
}
