// Package contract describes all the data that a template may be given. A sample shows one
// case, and a contract shows all. It is read from a Go type here, and from a JSON Schema by the commands.
package contract

import (
	"reflect"

	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
)

// A Type is all the values that one place of the data may have. Types may refer to each other in
// circles, and never change once they are made. A nil *Type is unknown: nothing is said of its uses.
type Type struct {
	// Kinds has Trivial if the value may be null. With builtin.Any the kind is unknown,
	// though the other fields still say what a vector or a record would be like.
	Kinds builtin.Type

	Strings  []string // all that a string may be; nil for any
	HasForm  bool     // a string is not just any text: it has a pattern or a format, or a Go type writes it
	IsMarkup bool     // a string is written without escaping
	HasText  bool     // a number or a vector is written by a Go String method

	// Behind is the Go struct that the value is read from, if that keeps its fields, as sql.NullString keeps Valid.
	Behind *Type

	First []*Type // the first items of a vector, as far as it has them
	Items *Type   // the items after those
	Least int     // how many items it has at least

	Records []*Record // a record is like one of these; with none it is unknown

	Methods, Original *host.MethodSet // of its Go type, and of the one that was converted to it; may be nil

	Doc        string // for an editor; may be empty
	Unreadable string // if Kinds is 0: what the host has there, such as "a Go func()"
}

// IsSchema makes a Type a source.Schema.
func (*Type) IsSchema() {}

// A Record is the fields of one kind of record.
type Record struct {
	Fields   []Field
	Aliases  []Field // can be read, but are not listed: the Go name of a field that has a tag
	HasText  bool    // it is written by a Go String method
	Unlisted Unlisted
	Others   *Type        // what an unlisted field holds, if it is [Mapped]
	Struct   reflect.Type // nil unless the record is a Go struct
}

// A Field is a field that a record lists.
type Field struct {
	Name     string
	Type     *Type
	Required bool
}

// Unlisted says what to make of a field that a record does not list.
type Unlisted uint8

// The ways to take a field that is not listed.
const (
	Refused Unlisted = iota // there is none, so to read one is an error
	Doubted                 // there may be one, but to read it is more likely a slip
	Allowed                 // there may be one, and nothing is said of it
	Mapped                  // the record is a map: there may be any, and each may be missing
)
