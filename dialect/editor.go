package dialect

import "github.com/sscript-lang/sscript/source"

// A Describer tells an editor what the pieces of a source are. Each [Language] is one,
// except Simple-Script, of which the language server knows more than this can say.
type Describer interface {
	// Tokens returns what is to be coloured, in order and without overlap, however broken the source is.
	// It stops at a limit, and fails only if the context of config ends.
	Tokens(src string, config CheckConfig) ([]source.Token, error)
}

func (s *small[_, _, _]) Tokens(src string, config CheckConfig) ([]source.Token, error) {
	return s.tokens(src, config)
}
