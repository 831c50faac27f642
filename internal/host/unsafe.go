package host

import "unsafe"

// This file holds the project's only import of unsafe.
//
// It buys three things. A struct field or slice item of host data is read at its
// offset, without reflection's checks and boxing, so that a table of a thousand
// rows allocates nothing. A value is four words whatever it holds, so that it
// travels in registers. And the host's functions are called without reflection; see direct.go.
//
// The rule that keeps it sound: a Pointer is always kept next to a tag that says
// what it points to, and is only ever read as that. Only this package and each
// language's representation of a value may hold one.

// A Pointer points to something whose type is known from elsewhere.
type Pointer = unsafe.Pointer

// offsetBy returns the address n bytes further into the same object.
func offsetBy(p Pointer, n uintptr) Pointer { return unsafe.Add(p, n) }

// StringData returns the address of the bytes of s.
func StringData(s string) Pointer { return Pointer(unsafe.StringData(s)) }

// StringAt returns the n bytes at p as a string. They must never change.
func StringAt(p Pointer, n int) string { return unsafe.String((*byte)(p), n) }

// Freeze returns b as a string without a copy. Its bytes must not change while it is in use.
func Freeze(b []byte) string { return unsafe.String(unsafe.SliceData(b), len(b)) }

// sliceAt returns the first item and the length of the slice at p, of any item type.
func sliceAt(p Pointer) (first Pointer, n int) {
	s := *(*[]byte)(p)
	return Pointer(unsafe.SliceData(s)), len(s)
}

// itemsAt returns the n items at p.
func itemsAt[T any](p Pointer, n int) []T { return unsafe.Slice((*T)(p), n) }

// wordOf returns the second word of x: x itself if it is a pointer or a map, and
// the address of the value if that is larger than a pointer.
func wordOf(x any) Pointer { return (*[2]Pointer)(Pointer(&x))[1] }

// boxed returns p as a value of the pointer type whose reflect.Type has the given word.
func boxed(pointerType, p Pointer) any { return *(*any)(Pointer(&[2]Pointer{pointerType, p})) }

// anyAt returns the value in the interface at p, which may be of any type that has methods.
func anyAt(p Pointer) any { return *(*error)(p) }
