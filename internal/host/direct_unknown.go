//go:build !gc || go1.28

package host

const isKnownCompiler = false
