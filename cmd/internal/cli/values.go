package cli

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/sscript-lang/sscript/dialect"
	"github.com/sscript-lang/sscript/internal/simple/escape"
)

// A Lang is the value of --lang. The zero Lang leaves the choice to each file's name.
type Lang struct{ language dialect.Language }

// UnmarshalText reads the name of a language.
func (l *Lang) UnmarshalText(text []byte) error {
	language, ok := dialect.Lookup(strings.ToLower(string(text)))
	if !ok {
		return fmt.Errorf("%q is not one of the languages: %s", text, languageNames())
	}
	l.language = language
	return nil
}

// For returns the language of the file with the given name.
func (l Lang) For(name string) dialect.Language {
	if l.language != nil {
		return l.language
	}
	language, _ := dialect.ForFile(name)
	return language
}

// A Count is the value of a flag such as --max-steps, as a field of source.Limits
// has it: zero if the flag is not given, and negative if it is given as 0.
type Count int

// UnmarshalText reads a whole number, such as 5000, 5_000 or 5e3.
func (c *Count) UnmarshalText(text []byte) error {
	n, err := strconv.ParseFloat(strings.ReplaceAll(string(text), "_", ""), 64)
	if err != nil || n < 0 || n != math.Trunc(n) {
		return fmt.Errorf("%q is not a count; write a whole number such as 5000, or 0 for no limit", text)
	}
	*c = Count(limit(n))
	return nil
}

// A Size is a [Count] of bytes.
type Size int

// UnmarshalText reads a size such as 4096, 500kB, 64MiB or 1G. As for dd, a unit
// that ends in a plain B counts in thousands, and the others in 1,024s.
func (s *Size) UnmarshalText(text []byte) error {
	digits := strings.TrimRightFunc(string(text), unicode.IsLetter)
	n, err := strconv.ParseFloat(strings.TrimSpace(digits), 64)
	bytes := n * unitSize(strings.ToLower(string(text[len(digits):])))
	if err != nil || math.IsNaN(bytes) || bytes != 0 && bytes < 1 {
		return fmt.Errorf("%q is not a size; write one such as 500kB, 64MiB or 1G, or 0 for no limit", text)
	}
	*s = Size(limit(bytes))
	return nil
}

// unitSize returns NaN for what is no unit.
func unitSize(unit string) float64 {
	if unit == "" || unit == "b" {
		return 1
	}
	power := float64(strings.IndexByte("kmgt", unit[0]) + 1)
	switch rest := unit[1:]; {
	case power > 0 && rest == "b":
		return math.Pow(1000, power)
	case power > 0 && (rest == "" || rest == "i" || rest == "ib"):
		return math.Pow(1024, power)
	}
	return math.NaN()
}

func limit(n float64) int {
	if n == 0 || n >= math.MaxInt {
		return -1
	}
	return int(n)
}

// A Duration is the value of a flag such as --timeout.
type Duration time.Duration

// UnmarshalText reads a time such as 500ms or 1m30s. A bare number is seconds.
func (d *Duration) UnmarshalText(text []byte) error {
	written := string(text)
	if strings.Trim(written, "0123456789.") == "" {
		written += "s"
	}
	parsed, err := time.ParseDuration(written)
	if err != nil || parsed < 0 {
		return fmt.Errorf("%q is not a length of time; write one such as 500ms, 30s or 2m, or 0 for no limit", text)
	}
	*d = Duration(parsed)
	return nil
}

// A Seed is the value of --seed.
type Seed struct {
	N *uint64 // nil if the flag is not given
}

// UnmarshalText reads a whole number, in decimal even if it starts with 0.
func (s *Seed) UnmarshalText(text []byte) error {
	n, err := strconv.ParseUint(string(text), 10, 64)
	if err != nil {
		return fmt.Errorf("%q is not a seed; write a whole number from 0 to %d", text, uint64(math.MaxUint64))
	}
	s.N = &n
	return nil
}

// An Escape is the value of --escape.
type Escape string

// UnmarshalText reads the name of a mode.
func (e *Escape) UnmarshalText(text []byte) error {
	mode := escape.Mode(strings.ToLower(string(text)))
	if mode.Check() != nil {
		return fmt.Errorf("%q is not one of the modes: %s", text, escape.Names())
	}
	*e = Escape(mode)
	return nil
}

// Check returns an error if e asks for escaping, and the language has none.
func (e Escape) Check(language dialect.Language) error {
	if e == "" || e == "none" || language.Escapes() {
		return nil
	}
	return fmt.Errorf("--escape %s cannot be used with the language %s, which has no escaping", e, language.Name())
}
