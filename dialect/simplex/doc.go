// Package simplex parses, formats, checks and evaluates the language of the Rust
// crate simple-expressions: single expressions, and templates with them in ${…}.
//
// [Compile] or [CompileTemplate] prepares a source once, and the [Program] may then be
// run by any number of goroutines, each with its own variables and under [Limits].
// Every error of a source or a run wraps a [source.Diagnostic] with its place.
//
// The language is described in docs/simplex.md.
package simplex
