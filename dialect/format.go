package dialect

// A Formatter gives a language's canonical form.
type Formatter interface {
	// Format returns the canonical form of UTF-8 source. A syntax error is a source.ErrorList.
}
