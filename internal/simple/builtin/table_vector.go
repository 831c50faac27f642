package builtin

var vectors = []Func{
	{"length", Vector, nil, Number, Traits{Gives: Length}, "The number of items."},
	{"join", Vector, []Param{required("sep", String)}, String, Traits{Text: Joined, Writes: true}, "The items' strings with sep between them."},
	{"reverse", Vector, nil, Vector, Traits{Gives: Reordered}, "The items, last first."},
	{"min", Vector, nil, Number, Traits{Items: Number, NeedsItem: true}, "The smallest of one or more numbers."},
	{"max", Vector, nil, Number, Traits{Items: Number, NeedsItem: true}, "The largest of one or more numbers."},
	{"contains", Vector, []Param{required("item", Any)}, Number, Traits{Gives: HasItem}, "1 if an item equals the given one, else 0; two types are just unequal."},
	{"compact", Vector, nil, Vector, Traits{Gives: Compacted}, "The items that are not trivial."},
	{"sort", Vector, []Param{optionalKey(written)}, Vector, Traits{Gives: Reordered, Sorts: true}, "The items in rising order of themselves or of their keys: all numbers, all strings, or all vectors, which are compared item by item. Trivial ones go last, and equal ones keep their order."},
	{"map", Vector, []Param{key(Any)}, Vector, Traits{Gives: Mapped}, "The key of each item."},
	{"where", Vector, []Param{test}, Vector, Traits{Gives: Selected}, "The items that pass the test."},
	{"find", Vector, []Param{test}, Any, Traits{Gives: Found}, "The first item that passes the test, or the trivial value."},
	{"groupBy", Vector, []Param{key(Any)}, Vector, Traits{Gives: Grouped}, "A record `[key: k, items: […]]` for each key, in the order of first appearance. Numbers are one key only if they are exactly equal."},
	{"unique", Vector, []Param{optionalKey(Any)}, Vector, Traits{Gives: Selected}, "The first of the items that are the same, or have the same key. Numbers are the same only if they are exactly equal."},
	{"first", Vector, nil, Any, Traits{Gives: AnItemIfAny}, "The first item, or the trivial value if there is none."},
	{"last", Vector, nil, Any, Traits{Gives: AnItemIfAny}, "The last item, or the trivial value if there is none."},
	{"concat", Vector, []Param{required("v", Vector)}, Vector, Traits{Gives: Concatenated}, "The items of x, and then those of v."},
	{"flatten", Vector, nil, Vector, Traits{Gives: Flattened}, "The items, with its own items in place of each that is a vector."},
	{"chunk", Vector, []Param{required("n", Number)}, Vector, Traits{Gives: Chunked}, "The items in vectors of n, of which the last may be shorter."},
	{"indexOf", Vector, []Param{required("item", Any)}, Number, Traits{}, "The position of the first item that equals the given one, or -1."},
	{"pick", Vector, nil, Any, Traits{Gives: AnItem, Random: true}, "One item at random."},
	{"shuffle", Vector, nil, Vector, Traits{Gives: Reordered, Random: true}, "The items in a random order."},
}

var records = []Func{
	{"length", Record, nil, Number, Traits{Gives: Length}, "The number of fields."},
	{"keys", Record, nil, Vector, Traits{Gives: Keys}, "The names of the fields."},
	{"values", Record, nil, Vector, Traits{Gives: Values}, "The values of the fields."},
	{"with", Record, []Param{required("name", String), required("value", Any)}, Record, Traits{Gives: WithField}, "A copy with that field set. A new field goes last."},
	{"without", Record, []Param{required("name", String)}, Record, Traits{Gives: WithoutField}, "A copy without that field."},
	{"merge", Record, []Param{required("other", Record)}, Record, Traits{Gives: Merged}, "A copy in which the fields of other win. Two records under one name are merged in turn."},
	{"has", Record | Trivial, []Param{required("name", String)}, Number, Traits{Gives: HasField}, "1 if x has the field, else 0, as for the trivial value."},
	{"get", Record | Trivial, []Param{required("name", String), required("default", Any)}, Any, Traits{Gives: FieldOrDefault}, "The field, or default if x lacks it or x itself is trivial."},
	{"data", 0, nil, Record, Traits{Gives: Data}, "The run's data as a record, which reaches a variable named `count` or `First Name`."},
}
