package source

// A Token is a piece of source as an editor sees it.
type Token struct {
	Span Span
	// Class is one of the Language Server Protocol's token types: "keyword", "string", "number", "comment",
	// "operator", "variable", "parameter", "property", "function", or "macro" for a hole's delimiter.
	Class string
	// Visible returns what a name may stand for in this place. Of two symbols with one name the first counts.
	// It is nil if the token is no name. Those of one source must not be called concurrently.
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
