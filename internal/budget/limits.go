// Package budget holds the limits that every language runs under, and the
// account that one run keeps against them.
package budget

import (
	"fmt"
	"math"
	"strconv"

	"github.com/sscript-lang/sscript/source"
)

const (
	defaultSource  = 16 << 20
	defaultTokens  = 500_000
	defaultNesting = 200
	defaultSteps   = 100_000_000
	defaultMemory  = 1 << 30
	defaultOutput  = 256 << 20

	// nestingCeiling keeps the parser's stack below the 250 MB that Go allows on 32-bit machines.
	nestingCeiling = 2000

	// memoryCeiling turns a request that Go would panic at into a refusal.
	memoryCeiling = min(1<<44, unlimited)

	// unlimited leaves room to add to it without overflow.
	unlimited = math.MaxInt / 2
)

// Resolved returns the limits in force, every field positive.
func Resolved(l source.Limits) source.Limits {
	resolve := func(n, byDefault int) int {
		switch {
		case n == 0:
			return byDefault
		case n < 0:
			return unlimited
		}
		return min(n, unlimited)
	}
	return source.Limits{
		Source:  resolve(l.Source, defaultSource),
		Nesting: min(resolve(l.Nesting, defaultNesting), nestingCeiling),
		Steps:   resolve(l.Steps, defaultSteps),
		Memory:  min(resolve(l.Memory, defaultMemory), memoryCeiling),
		Output:  resolve(l.Output, defaultOutput),
	}
}

// Tokens returns how many tokens a source may have. It grows in step with a
// Source limit above the default.
func Tokens(l source.Limits) int {
	return max(defaultTokens, int(float64(Resolved(l).Source)/defaultSource*defaultTokens))
}

type refusal string

func (r refusal) Error() string { return string(r) }
func (r refusal) Unwrap() error { return source.ErrLimit }

// Refuse returns an error that wraps [source.ErrLimit] and has exactly the given words.
func Refuse(format string, args ...any) error { return refusal(fmt.Sprintf(format, args...)) }

// SourceError is the refusal of a source with too many bytes.
func SourceError(l source.Limits) error {
	return Refuse("the source is larger than the source limit of %s; raise it with --max-source or Limits.Source",
		size(Resolved(l).Source))
}

// TokensError is the refusal of a source with too many tokens.
func TokensError(l source.Limits) error {
	return Refuse("the source has more than the %s tokens that the source limit allows; "+
		"raise it with --max-source or Limits.Source", count(Tokens(l)))
}

// NestingError is the refusal of a source that nests too deeply.
func NestingError(l source.Limits) error {
	n := Resolved(l).Nesting
	if n == nestingCeiling {
		return Refuse("this is nested deeper than the nesting limit of %s, the most that Limits.Nesting can allow",
			count(n))
	}
	return Refuse("this is nested deeper than the nesting limit of %s; "+
		"raise it with --max-nesting or Limits.Nesting", count(n))
}

// OutputError is the refusal of a run that writes too much.
func OutputError(l source.Limits) error {
	return Refuse("the result is longer than the output limit of %s; raise it with --max-output or Limits.Output",
		size(Resolved(l).Output))
}

func stepsError(l source.Limits) error {
	return Refuse("the run went past the step limit of %s; "+
		"if this is no endless loop, raise it with --max-steps or Limits.Steps", count(l.Steps))
}

func memoryError(l source.Limits) error {
	return Refuse("the run needs more than the memory limit of %s; raise it with --max-memory or Limits.Memory",
		size(l.Memory))
}

// count writes n with commas between the thousands.
func count(n int) string {
	if n < 1000 {
		return strconv.Itoa(n)
	}
	return fmt.Sprintf("%s,%03d", count(n/1000), n%1000)
}

// size writes n bytes in the largest unit that divides it.
func size(n int) string {
	unit := "bytes"
	if n == 1 {
		unit = "byte"
	}
	for _, larger := range []string{"KiB", "MiB", "GiB"} {
		if n%1024 != 0 {
			break
		}
		n, unit = n/1024, larger
	}
	return count(n) + " " + unit
}
