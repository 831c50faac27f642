package escape

import (
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/source"
)

// A Value is what a hole has written in a scanned mode. It is a copy, which the run cannot change any more.
type Value struct {
	Kind Kind

	IsLiteral  bool  // it is a string in the template's own source, as in {if more then "," end}
	IsIndented bool  // it comes from indent(n)
	Indent     uint8 // that n
	IsURL      bool  // it comes from url()
	IsAlone    bool  // it comes from a call such as {@read("key.pem")} that has a line to itself

	// Text is what the hole would write without a mode. For a record, which has no such form, it is Inline.
	Text string
	// Inline is the value on one line with its type: true, 2.5 for the data's 2,5, or [1,2]. It is TOML in that mode,
	// and JSON in the others. It is empty for a string and for null.
	Inline string
	// Block is the result of yaml() for a list or a record in that mode. In TOML it has a record's fields, one a line.
	Block string
	// Items are the items of a list, with those of inner lists in their place. Their own Block is empty.
	Items []Value
	// Format is that of a string from a function such as json(), or from an included file. Otherwise it is None.
	Format Mode

	File *source.File
	At   source.Span
}

// A Kind is the type of a [Value].
type Kind uint8

// The kinds. The result of a test is a Boolean whose Text is 1 or 0.
const (
	Null Kind = iota
	Boolean
	Number
	String
	List
	Record

	// These two are commands in a Word document. Their Inline is the command, and they have no Text.
	Formatting
	Object // it shows, as a picture does
)

func (v *Value) hasRecord() bool {
	isRecord := func(item Value) bool { return item.Kind == Record }
	return v.Kind == Record || v.Kind == List && slices.ContainsFunc(v.Items, isRecord)
}

// withoutOwnLineEnd returns text that v writes on several lines. If v is alone on its line, the line's end
// takes the place of the last one of the text.
func (v *Value) withoutOwnLineEnd(text string) string {
	if !v.IsAlone {
		return text
	}
	return strings.TrimSuffix(strings.TrimSuffix(text, "\n"), "\r")
}
