package builtin

import "github.com/sscript-lang/sscript/internal/simple/picture"

// The functions into which a Word document's own fields are turned.
const (
	MergeField    = "mergeField"
	CompareFields = "compareFields"
)

// wordOnly has the functions that only a Word document has.
var wordOnly = []Func{
	{"image", String, []Param{optional("width", Number)}, String, Traits{},
		"The PNG or JPEG picture at the path x, so many millimetres wide."},
	{"link", String, []Param{required("text", written)}, String, Traits{}, "The text as a link to the URL x."},
	{"pageBreak", 0, nil, String, Traits{}, "A page break."},
	{MergeField, Number | String | Trivial, []Param{
		{Name: "number", Type: String, Optional: true, Check: picture.CheckNumber},
		optional("date", String), optional("language", String), optional("case", String),
		optional("before", String), optional("after", String),
	}, String, Traits{}, "x as a MERGEFIELD with these switches gives it."},
	{CompareFields, Number | String | Trivial,
		[]Param{required("operator", String), required("y", Number|String|Trivial)}, Number, Traits{},
		"1 if an IF field finds the comparison of x and y true, else 0."},
}

// LookupInWord is [Lookup] for a Word document.
func LookupInWord(name string) []*Func { return lookupAmong(wordOnly, name) }
