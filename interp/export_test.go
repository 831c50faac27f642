package interp

// Draws returns the draws of a seed, each below its argument.
func Draws(seed uint64) func(n int) int { return (&random{seed, true}).below }
