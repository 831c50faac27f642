// Package proptest runs rapid's property tests from a fixed seed, so that every
// run tries the same cases. To search further, give rapid's own flags:
//
//	go test ./format -rapid.seed=0 -rapid.checks=10000
package proptest

import (
	"flag"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"
)

// Check tries a property on 100 cases. Rapid's settings are global, so the test must not be parallel.
func Check(t *testing.T, property func(*rapid.T)) {
	t.Helper()
	CheckN(t, 100, property)
}

// CheckN is [Check] with a number of cases. Under -short it tries a twentieth of them: rapid itself takes a fifth.
func CheckN(t *testing.T, cases int, property func(*rapid.T)) {
	t.Helper()
	if testing.Short() {
		cases = max(cases/4, 5)
	}
	settings := map[string]string{"rapid.seed": "1", "rapid.checks": strconv.Itoa(cases), "rapid.nofailfile": "true"}
	flag.Visit(func(given *flag.Flag) { delete(settings, given.Name) })
	for name, value := range settings {
		require.NoError(t, flag.Lookup(name).Value.Set(value)) // flag.Set would mark it as given
	}
	rapid.Check(t, property)
}
