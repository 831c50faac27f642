// Package interp compiles and runs Simple-Script: text with expressions in braces.
//
// [Compile] a template once, then run the [Program] as often as you like, from any
// number of goroutines. [CompileExpr] does the same for the inside of one hole.
// [Limits] are on by default, so a template may come from a stranger.
//
// # Data
//
// The variables of a run start as its data: nil, a map with string keys, a struct, a
// pointer to either, or a record [Value]. Only what the template reads is looked at,
// and nothing is ever changed. Numbers and booleans become numbers, slices vectors, and
// maps and structs records. A struct field goes by its sscript tag, else its json tag,
// else its name. An [encoding.TextMarshaler] becomes a string; no other method is called.
//
// # Errors
//
// Every error from compiling or running wraps a [*source.Diagnostic], which has the place.
// [errors.Is] tells [ErrLimit], and the context's, the writer's or a host function's own error.
package interp
