package source

// A Token is a piece of source as an editor sees it. The Tokens function of each package under dialect returns them.
type Token struct {
	Span Span
	// Class is one of the Language Server Protocol's token types: "keyword", "string", "number", "comment",
	// "operator", "variable", "parameter", "property", "function", or "macro" for a hole's delimiter.
	Class string
	// Visible returns the symbols that are in scope at this token; of two with one name, the first hides the second.
	// It is nil if the token is not a name. Do not call the Visible functions of one source concurrently.
	Visible func() []Symbol
}

// A Symbol is a variable, field, function or reserved word.
type Symbol struct {
	Name    string
	Class   string // as for a [Token]
	Detail  string // its type, or a function's signature; may be empty
	Doc     string // plain text; may be empty
	Defined Span   // its name where the source first defines it; zero if the source does not
}
