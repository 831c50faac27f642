package source

import (
	"context"
	"io/fs"
	"reflect"
	"strings"
)

// A CheckConfig is what a check knows beside the source. The zero value checks with
// the usual rules and no sample data. A language ignores the fields that it has no use for.
type CheckConfig struct {
	// Samples are the variables of typical runs, each as for interp.Program: one for
	// a data file, or one for each row of a mail merge. If there are any, the inputs
	// are exactly their names, of their types. Their values are not relied on.
	Samples []any
	// Type is the Go type of the data, or nil. With it, Samples only add the names that it lacks.
	// Only Simple-Script reads it.
	Type reflect.Type
	// Schema takes the place of Type if that is nil. It may be nil too.
	Schema Schema
	// Enable and Disable name rules; a rule in both is off. Names that the
	// language has no rule for are ignored.
	Enable, Disable []string
	// Functions are the names of the functions that the host adds.
	Functions []string
	// Funcs are host functions by name, as Go funcs, so that their parameters and results are checked too.
	// Only Simple-Script reads them.
	Funcs map[string]any
	// Converters are the funcs that say how Go types are read, each as for interp.WithConverter.
	Converters []any
	// GoAccess says that the run has interp.WithGoAccess.
	GoAccess bool
	// Translations are the catalogues for @t; nil for none. Only Simple-Script reads them.
	Translations Translations
	// Escape names the escape mode of the run, as interp.Escape does. If it is
	// empty, the source's name or text picks the mode. A language without escaping ignores it.
	Escape string
	// Files is the root of the files that the source may include, import and read; nil for none.
	Files fs.FS
	// Path is where the source stands in Files, with "/" between its folders.
	Path string
	// Document is the Word document whose text the source is; nil for any other source.
	Document Document
	// Uses says how other templates import and include each file, by its path in Files. It may be nil.
	// It keeps a file that is checked alone from getting findings that only its users could rule out.
	Uses map[string]FileUse
	// Limits bound the source. Only Source and Nesting matter to a check.
	Limits Limits
	// Context stops the check when it ends; it may be nil. The only finding is then an error that wraps the context's.
	Context context.Context
}

// A Schema is the type of the data as the commands read it from a JSON Schema. Only this module makes one.
type Schema interface{ IsSchema() }

// Translations are the catalogues that the option locale.Translations gives. Only this module makes them.
type Translations interface{ IsTranslations() }

// A FileUse says how other templates use one file.
type FileUse struct {
	Imported  bool     // one of them imports it, so none of its functions counts as unused
	Arguments []string // the named arguments with which they include it, which count as inputs
}

// A Rule is one kind of fault that a checker looks for.
type Rule struct {
	Name     string   // as findings, flags and vet:ignore comments spell it
	Severity Severity // a finding that is not certain is a warning all the same
	Optional bool     // it is off unless enabled
	Doc      string   // what it finds, in whole sentences; the first is a summary

	Example        string // a source in which it finds something
	ExampleFile    string // the name that the example needs; may be empty
	ExampleSample  string // the sample data that the example needs, as JSON; may be empty
	ExampleCatalog string // the de.po that the example needs; may be empty
}

// Summary returns the first sentence of the description.
func (r Rule) Summary() string {
	if first, _, more := strings.Cut(r.Doc, ". "); more {
		return first + "."
	}
	return r.Doc
}

// An Input is a variable that a source expects from its caller, or a part of one.
type Input struct {
	Name     string // such as "user", "user.name" or "items[].price"
	Type     string // what the source needs it to be, such as "number", "string or vector" or "any"
	Optional bool   // the source tests for it, or sets it itself on some paths
}
