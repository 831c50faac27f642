package interp

// Draws returns the draws of a seed, each below its argument.
func Draws(seed uint64) func(n int) int { return (&random{seed, true}).below }

// HasBody reports whether a built-in function of the name can be run.
func HasBody(name string) bool { return lookupFunction(name) != nil || mathFunctions[name].arity > 0 }
