// Package convert turns the templates of text/template and html/template into Simple-Script.
package convert

import "github.com/sscript-lang/sscript/source"

// An Engine is one of Go's two.
type Engine string

// The engines. With neither, each file's name or text picks one.
const (
	Text Engine = "text"
	HTML Engine = "html"
)

// A Source is one of Go's templates. Its path has slashes, and starts at the folder of the set.
type Source struct{ Path, Text string }

// Options say how Go read the templates.
type Options struct {
	From        Engine
	Left, Right string // the delimiters; empty for {{ and }}
}

// A File is a converted template.
type File struct {
	Source Source
	Engine Engine
	Path   string
	Text   string
	// Uses has the paths of the other sources whose definitions Go needs to run this one, in the order to parse them.
	Uses []string
}

// A Result is a converted set. A source that has a fault has no file.
type Result struct {
	Files     []File
	Functions []string // the names of the program's own functions that the files call, sorted
	Faults    source.ErrorList
}

// Set converts templates that may call each other's definitions.
func Set(sources []Source, options Options) Result { return Result{} }
