package builtin

func required(name string, t Type) Param { return Param{Name: name, Type: t} }
func optional(name string, t Type) Param { return Param{Name: name, Type: t, Optional: true} }

func named(name string) Param { return Param{Name: name, Type: Any, Optional: true, NeedsName: true} }

func key(gives Type) Param { return Param{Name: "key", Type: String, Key: gives} }

func optionalKey(gives Type) Param {
	return Param{Name: "key", Type: String, Optional: true, Key: gives}
}

var test = Param{Name: "test", Type: String, Key: Any, IsTest: true}

// written is every type that has a string form.
const written = Any &^ Record

// A Topic is a section of the manual's list of functions.
type Topic struct {
	Title string
	Funcs []Func
}

// Topics returns the table by topic. A function's row has its name, the types before the dot, its parameters,
// its result, its traits and its line in the manual. Its body is in package interp; nothing else knows it by name.
func Topics() []Topic {
	return []Topic{
		{"On a number", numbers},
		{"On a string", texts},
		{"On a string's words", words},
		{"On a string's lines and columns", layout},
		{"On a string, with a pattern", patterns},
		{"On a format", formats},
		{"On a string or a vector", sequences},
		{"On a number or a string", padding},
		{"On a vector", vectors},
		{"On a record", records},
		{"Dates", dates},
		{"Amounts and text in a locale", localized},
		{"On any value", anything},
		{"On any value but a record", encodings},
	}
}

var table = func() (all []Func) {
	for _, topic := range Topics() {
		all = append(all, topic.Funcs...)
	}
	return all
}()

// A Constant is what a name means where no variable of that name is set.
type Constant struct {
	Type  Type    // Number for a boolean, or Trivial
	Value float64 // of a boolean
}

// Constants has them by name.
var Constants = map[string]Constant{"true": {Number, 1}, "false": {Number, 0}, "null": {Type: Trivial}}

// The fields of a record that groupBy gives.
const (
	GroupKey   = "key"
	GroupItems = "items"
)
