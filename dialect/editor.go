package dialect

import "github.com/sscript-lang/sscript/source"

// A Describer tells an editor what the pieces of a source are. Each [Language] is one,
// except Simple-Script, for which an editor has packages grammar and ast.
type Describer interface {
	// Tokens returns the pieces to highlight, in order and without overlap, however broken the source is.
	// It stops at a limit, and fails only if the context of config ends.
	Tokens(src string, config CheckConfig) ([]source.Token, error)
}

func (s *small[_, _, _]) Tokens(src string, config CheckConfig) ([]source.Token, error) {
	return s.tokens(src, config)
}
