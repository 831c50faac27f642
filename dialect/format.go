package dialect

import (
	"github.com/sscript-lang/sscript/format"
	"github.com/sscript-lang/sscript/source"
)

// A Formatter gives a language's canonical form.
type Formatter interface {
	// Format returns the canonical form of UTF-8 source. A syntax error is a source.ErrorList.
	// Zero limits are the defaults.
	Format(name string, src []byte, limits source.Limits) ([]byte, error)
}

func (simpleScript) Format(name string, src []byte, limits source.Limits) ([]byte, error) {
	return format.Source(name, src, format.WithLimits(limits))
}
