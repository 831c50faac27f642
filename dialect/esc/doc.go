// Package esc runs, formats and checks Esc, the embedded scripting language of U++.
//
// [Compile] gives a [Program], which any number of goroutines may execute at once. A
// [Session] keeps the variables of the programs that it runs, so that a host can go on to
// read them, or to call a function that a script has defined.
//
// The host's data is as for package interp. Each of its variables is both a local of the
// top level, name, and a global, :name, which is how a function reaches it. The two start
// equal and then go their own ways, as all values in Esc do.
package esc
