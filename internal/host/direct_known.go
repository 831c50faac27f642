//go:build gc && !go1.28

package host

// isKnownCompiler says that the compiler passes arguments as direct.go expects. Go does not promise that for
// later releases: raise the bound in this file and in direct_unknown.go once the tests pass with one.
const isKnownCompiler = true
