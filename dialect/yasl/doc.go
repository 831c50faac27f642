// Package yasl runs, formats and checks YASL, Richard Harter's language of morphs and tables.
//
// [Compile] a program once, and [Program.Execute] it from any number of goroutines. Every
// run is under [Limits], and every fault of a source is a *source.Diagnostic with its place.
// docs/yasl.md describes the language.
package yasl
