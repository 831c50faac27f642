// Package adam parses, formats, checks and evaluates the expression language of
// Adam and Eve, from the Adobe Source Libraries.
//
// A source is one expression. [Compile] prepares it once, and the [Program] may then be
// evaluated by any number of goroutines, each with its own variables and under [Limits].
// Every error of a source or a run wraps a [source.Diagnostic] with its place.
//
// The language is described in docs/adam.md.
package adam
