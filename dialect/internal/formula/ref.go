package formula

import "github.com/sscript-lang/sscript/internal/host"

// A Ref holds a string or [Parts] in two words. That keeps a value within the
// four words that travel in registers, which makes a run several times faster.
// The zero Ref is the empty string.
type Ref[V any] struct {
	ptr    host.Pointer
	length int // of the string at ptr; -1 if it points to parts
}

// TextRef returns the Ref that holds s.
func TextRef[V any](s string) Ref[V] { return Ref[V]{host.StringData(s), len(s)} }

// PartsRef returns the Ref that holds p.
func PartsRef[V any](p *Parts[V]) Ref[V] { return Ref[V]{host.Pointer(p), -1} }

// Text returns the string, or "" if r holds parts.
func (r Ref[V]) Text() string { return host.StringAt(r.ptr, max(r.length, 0)) }

// Parts returns the parts, or nil if r holds a string.
func (r Ref[V]) Parts() *Parts[V] {
	if r.length >= 0 {
		return nil
	}
	return (*Parts[V])(r.ptr)
}
