package convert

import (
	"fmt"
	"text/template/parse"
)

// A scope is what the names of Go's template mean at one place in it.
type scope struct {
	engine    Engine
	dot       expr
	variables map[string]expr // by Go's names, with "$" for the template's argument
	functions map[string]bool // the program's own that have been called so far; all scopes of a set share it
}

// A refusal is the panic by which a file is given up.
type refusal struct {
	at      parse.Pos
	message string
}

// fail gives up on the file, since the node cannot be converted.
func (s *scope) fail(n parse.Node, format string, args ...any) {
	panic(refusal{n.Position(), fmt.Sprintf(format, args...)})
}
