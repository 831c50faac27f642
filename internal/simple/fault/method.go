package fault

import (
	"fmt"
	"reflect"

	"github.com/sscript-lang/sscript/internal/host"
)

// NeedsGoAccess words that a template has named a method, which it may not call.
func NeedsGoAccess(m *host.Method) string {
	return fmt.Sprintf("%s is a method of the Go type %s; a template can call it only if the program gives "+
		"the option interp.WithGoAccess()", m.Name, m.Of)
}

// NoMethod words that a call names neither a function nor a method of the subject.
func NoMethod(subject, name string) string {
	return fmt.Sprintf("%s has no method %s, and there is no such function", subject, Name(name))
}

// OtherStruct words that a parameter of type want, or a part of one, is given a struct of another Go type.
func OtherStruct(want, got reflect.Type) string {
	return fmt.Sprintf("a Go %s is needed here, not a Go %s", want, got)
}
