package formula

import "github.com/sscript-lang/sscript/internal/host"

// A Ref holds a string, [Parts] or something of the host in two words. That keeps a value within the
// four words that travel in registers, which makes a run several times faster.
// The zero Ref is the empty string.
type Ref[V any] struct {
	ptr    host.Pointer
	length int // of the string at ptr; -1 if it points to parts, and -2 if to an any
}

// TextRef returns the Ref that holds s.
func TextRef[V any](s string) Ref[V] { return Ref[V]{host.StringData(s), len(s)} }

// PartsRef returns the Ref that holds p.
func PartsRef[V any](p *Parts[V]) Ref[V] { return Ref[V]{host.Pointer(p), -1} }

// HostRef returns the Ref that holds x.
func HostRef[V any](x any) Ref[V] { return Ref[V]{host.Pointer(&x), -2} }

// Host returns what [HostRef] was given, or nil if r holds something else.
func (r Ref[V]) Host() any {
	if r.length != -2 {
		return nil
	}
	return *(*any)(r.ptr)
}

// Text returns the string, or "" if r holds something else.
func (r Ref[V]) Text() string { return host.StringAt(r.ptr, max(r.length, 0)) }

// Parts returns the parts, or nil if r holds something else.
func (r Ref[V]) Parts() *Parts[V] {
	if r.length != -1 {
		return nil
	}
	return (*Parts[V])(r.ptr)
}
