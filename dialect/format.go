package dialect

import "github.com/sscript-lang/sscript/format"

// A Formatter gives a language's canonical form.
type Formatter interface {
	// Format returns the canonical form of UTF-8 source. A syntax error is a source.ErrorList.
	Format(name string, src []byte) ([]byte, error)
}

func (simpleScript) Format(name string, src []byte) ([]byte, error) { return format.Source(name, src) }
