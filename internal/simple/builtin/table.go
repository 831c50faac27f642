package builtin

func need(name string, t Type) Param     { return Param{name, t, false} }
func optional(name string, t Type) Param { return Param{name, t, true} }

// written is every type that has a string form.
const written = Any &^ Record

// table has one row for each function: its name, the types before the dot, its parameters, its result, its
// traits and its line in the manual. Its body is in package interp, and nothing else knows it by name.
var table = []Func{
	{"abs", Number, nil, Number, Traits{}, "x without its sign."},
	{"sqrt", Number, nil, Number, Traits{}, "The square root."},
	{"exp", Number, nil, Number, Traits{}, "e to the power x."},
	{"ln", Number, nil, Number, Traits{}, "The natural logarithm."},
	{"log10", Number, nil, Number, Traits{}, "The logarithm to base 10."},
	{"sin", Number, nil, Number, Traits{}, "The sine of x radians."},
	{"cos", Number, nil, Number, Traits{}, "The cosine of x radians."},
	{"tan", Number, nil, Number, Traits{}, "The tangent of x radians."},
	{"pow", Number, []Param{need("y", Number)}, Number, Traits{}, "x to the power y."},
	{"min", Number, []Param{need("y", Number)}, Number, Traits{}, "The smaller of x and y."},
	{"max", Number, []Param{need("y", Number)}, Number, Traits{}, "The larger of x and y."},
	{"floor", Number, nil, Number, Traits{}, "The whole number at or below x, allowing for the fuzz."},
	{"ceil", Number, nil, Number, Traits{}, "The whole number at or above x, allowing for the fuzz."},
	{"mod", Number, []Param{need("y", Number)}, Number, Traits{Divides: true}, "The remainder of x / y, with the sign of y, which must not be 0."},
	{"round", Number, []Param{optional("places", Number)}, Number, Traits{}, "x rounded as it prints, halves away from zero, to -15 to 15 places (0 if left out)."},
	{"fixed", Number, []Param{need("places", Number), optional("thousands", String), optional("point", String)}, String, Traits{Text: Derived}, "x rounded and written with exactly 0 to 15 places, with the given marks between the thousands and before the decimals."},

	{"length", String, nil, Number, Traits{Gives: Length}, "The number of characters."},
	{"upper", String, nil, String, Traits{Text: Derived}, "x in upper case, in which ß is SS."},
	{"lower", String, nil, String, Traits{Text: Derived}, "x in lower case."},
	{"trim", String, nil, String, Traits{Text: Trimmed}, "x without white space at either end."},
	{"contains", String, []Param{need("s", String)}, Number, Traits{}, "1 if s occurs in x, else 0."},
	{"startsWith", String, []Param{need("s", String)}, Number, Traits{}, "1 if x starts with s, else 0."},
	{"endsWith", String, []Param{need("s", String)}, Number, Traits{}, "1 if x ends with s, else 0."},
	{"replace", String, []Param{need("old", String), need("new", String)}, String, Traits{Text: Replaced}, "x with new in place of every old. If x or new is markup, the other is escaped and the result is markup."},
	{"repeat", String, []Param{need("n", Number)}, String, Traits{Text: Derived}, "x, n times over."},
	{"split", String, []Param{need("sep", String)}, Vector, Traits{Gives: Pieces}, "The pieces of x between each sep; its characters if sep is empty."},
	{"number", String, nil, Number, Traits{}, "The decimal number that x spells, with optional sign, exponent and blanks around it."},
	{"url", String, nil, String, Traits{Text: Encodes, Safe: URL}, "x with all but ASCII letters, digits and `-._~` percent-encoded."},

	{"slice", String | Vector, []Param{need("from", Number), optional("to", Number)}, String | Vector, Traits{Gives: Sliced}, "The part from one position up to another, or to the end; a negative position counts from the end."},

	{"padLeft", Number | String, []Param{need("width", Number), optional("fill", String)}, String, Traits{Text: Padded}, "x with blanks, or the one character fill, before it up to width characters."},
	{"padRight", Number | String, []Param{need("width", Number), optional("fill", String)}, String, Traits{Text: Padded}, "x with blanks, or the one character fill, after it up to width characters."},

	{"length", Vector, nil, Number, Traits{Gives: Length}, "The number of items."},
	{"join", Vector, []Param{need("sep", String)}, String, Traits{Text: Joined, Writes: true}, "The items' strings with sep between them."},
	{"reverse", Vector, nil, Vector, Traits{Gives: Reordered}, "The items, last first."},
	{"min", Vector, nil, Number, Traits{Items: Number, NeedsItem: true}, "The smallest of one or more numbers."},
	{"max", Vector, nil, Number, Traits{Items: Number, NeedsItem: true}, "The largest of one or more numbers."},
	{"contains", Vector, []Param{need("item", Any)}, Number, Traits{Gives: HasItem}, "1 if an item equals the given one, else 0; two types are just unequal."},
	{"compact", Vector, nil, Vector, Traits{Gives: Compacted}, "The items that are not trivial."},
	{"sort", Vector, []Param{optional("field", String)}, Vector, Traits{Gives: Reordered, Sorts: true}, "The items in rising order of themselves or of a field, which must be all numbers or all strings; equal ones keep their order."},
	{"pick", Vector, nil, Any, Traits{Gives: AnItem, Random: true}, "One item at random."},
	{"shuffle", Vector, nil, Vector, Traits{Gives: Reordered, Random: true}, "The items in a random order."},

	{"length", Record, nil, Number, Traits{Gives: Length}, "The number of fields."},
	{"keys", Record, nil, Vector, Traits{Gives: Keys}, "The names of the fields."},
	{"values", Record, nil, Vector, Traits{Gives: Values}, "The values of the fields."},
	{"has", Record, []Param{need("name", String)}, Number, Traits{Gives: HasField}, "1 if x has the field, else 0."},
	{"get", Record, []Param{need("name", String), need("default", Any)}, Any, Traits{Gives: FieldOrDefault}, "The field, or default if x does not have it."},

	{"type", Any, nil, String, Traits{Gives: TypeName}, "`number`, `string`, `vector`, `record` or `trivial`."},
	{"default", Any, []Param{need("y", Any)}, Any, Traits{Gives: OrDefault}, "y if x is trivial or the empty string, else x."},
	{"json", Any, nil, String, Traits{Text: Encodes, Safe: JSON}, "x as compact JSON that is also safe inside an HTML script. A flag is `true` or `false`, and a number of the data keeps all its digits."},

	{"string", written, nil, String, Traits{Text: Derived, Writes: true}, "x as a plain string."},
	{"raw", written, nil, String, Traits{Text: Unescaped, Writes: true}, "x as markup: a string that is written without escaping."},
	{"csv", written, []Param{optional("sep", String)}, String, Traits{Text: Encodes, Safe: CSV, Writes: true}, "x as one CSV cell, or a vector as one row, guarded against spreadsheet formulas."},
	{"shell", written, nil, String, Traits{Text: Encodes, Safe: Shell, Writes: true}, "x as one quoted shell word, or a vector as several."},
}

// A Constant is what a name means where no variable of that name is set.
type Constant struct {
	Type  Type    // Number for a flag, or Trivial
	Value float64 // of a flag
}

// Constants has them by name.
var Constants = map[string]Constant{"true": {Number, 1}, "false": {Number, 0}, "null": {Type: Trivial}}
