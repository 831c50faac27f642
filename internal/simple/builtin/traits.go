package builtin

// Traits tell the checker more of a function than its signature does. Their zero value
// tells nothing: the result may then be any value of its types, and any string.
type Traits struct {
	Gives Gives
	Text  Text

	Items     Type // what every item of x must be, if x is a vector; 0 for anything
	NeedsItem bool // an empty vector is an error
	Writes    bool // x is taken in its string form, so no record may be inside it
	Encodes   bool // the result is for another program, so markup with tags is taken as it is written
	Divides   bool // the first argument must not be 0
	Sorts     bool // the items, or their keys, must be of one type apart from trivial ones
	Lenient   bool // x may be missing, and then counts as trivial
	OnDate    bool // x is a date
	OnDecimal bool // if x is a string, it must spell a decimal
	Random    bool // two calls with the same operands may differ
}

// Gives says how a function's result follows from x and the arguments.
type Gives uint8

// The ways for a result to follow.
const (
	Unknown Gives = iota

	Length   // the number of x's items, characters or fields
	TypeName // the name of x's type
	HasField // whether x has the field that the first argument names
	HasItem  // whether the first argument is among x's items
	Exists   // whether x is there and is not trivial
	Nothing  // the run ends

	OrDefault      // x, or the first argument if x is trivial or empty
	FieldOrDefault // the field that the first argument names, or else the second argument
	AnItem         // one of x's items
	AnItemIfAny    // the same, or trivial if x is empty
	Found          // an item that passes the test, or trivial
	AnArgument     // one of the arguments
	ADate          // a date in ISO 8601
	Translation    // the text of a message, whose arguments are those that its placeholders name

	Reordered    // a new vector of all x's items
	Sliced       // a part of x, which is all of it for slice(0)
	Compacted    // a new vector of x's items that are not trivial
	Pieces       // a new vector of strings that are cut from x
	Keys         // a new vector of the names of x's fields
	Values       // a new vector of the values of x's fields
	Mapped       // a new vector of the keys of x's items
	Selected     // a new vector of some of x's items, which pass the test if there is one
	Grouped      // a new vector of records, each with a key and a new vector of x's items
	Concatenated // a new vector of the items of x and of the first argument
	Flattened    // a new vector of x's items and of their items
	Chunked      // a new vector of new vectors of x's items

	WithField    // a copy of x in which the field that the first argument names is the second
	WithoutField // a copy of x without the field that the first argument names
	Merged       // a copy of x with the fields of the first argument
	Data         // the run's data
)

// Text says what a string that a function gives may hold.
type Text uint8

// The ways for a string to come about.
const (
	AnyText Text = iota

	Derived   // a plain string of what x and the arguments hold
	Padded    // the same, with blanks or a mark unless an optional last argument takes their place
	Figure    // the digits of a number, with what the arguments hold
	Words     // only the letters and digits of x, with _ or - between them
	Base64    // only ASCII letters, digits and + / =
	Hex       // only hexadecimal digits
	Indented  // x with blanks after its line ends, which is markup or JSON if x is
	Trimmed   // a part of x, which is markup if x is
	Joined    // the strings of x and the first argument, which is markup if any of them is
	Replaced  // the same for x and the last argument
	AsURL     // x with only what a part of a URL may hold
	Unescaped // markup, whatever x is
	ISODate   // a date in ISO 8601, which has no quote or comma, whatever x is
	Patterned // a date by the pattern in the first argument, which may ask for a locale's words
)

// KeepsMarkup reports whether markup in x is written as it is when the result is.
func (f *Func) KeepsMarkup() bool {
	return f.Text == Indented || f.Text == Trimmed || f.Text == Joined || f.Text == Replaced
}

// ReadsMarkup reports whether the function is given the text that markup reads as.
func (f *Func) ReadsMarkup() bool { return !f.KeepsMarkup() && f.Text != Unescaped && !f.Lenient }

// NamesField reports whether the first argument is the name of a field of x.
func (f *Func) NamesField() bool {
	return f.Gives == HasField || f.Gives == FieldOrDefault || f.Gives == WithField || f.Gives == WithoutField
}
