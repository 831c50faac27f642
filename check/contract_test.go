package check_test

import (
	"flag"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/check"
	"github.com/sscript-lang/sscript/internal/simple/option"
	"github.com/sscript-lang/sscript/internal/testkit/generate"
	"github.com/sscript-lang/sscript/interp"
	"github.com/sscript-lang/sscript/source"
)

var typed = flag.Int("typed", 60, "how many faults TestContractFindsFaults plants; the other tests of contracts grow with it")

// dataPerType is how many valid data each template is run on.
const dataPerType = 21

func typeOf(c generate.Typed) check.Option {
	return func(config *option.Config) { config.Schema = c.Type }
}

// doubts returns the findings that say that a run may fail.
func doubts(c generate.Typed) []source.Diagnostic {
	return slices.DeleteFunc(check.FS(c.FS(), c.Name, typeOf(c)), func(d source.Diagnostic) bool {
		return !slices.Contains([]string{"type", "field", "undefined", "maybe-undefined", "maybe-missing", "call", "index"}, d.Rule)
	})
}

// permitted are the failures that a contract does not rule out, beside fail().
var permitted = regexp.MustCompile(strings.Join([]string{
	// an index, or an item of an empty vector
	`^the index \S+ (is negative|is past the end|would leave a gap)`, `nothing to pick from an empty vector`, `but the vector is empty`,
	// a division
	`cannot be divided by zero`, `is a division by zero`,
	// a limit
	`nested over 1,000 deep`,
	// a string that its place refuses
	`^(the string .*|an empty value) cannot be written`,
	// a value of the right type that a function cannot read
	`is not a number; one is written like`, `^the result of .* is (infinite|not a number)`,
}, "|"))

// failure returns how some valid data makes a run fail for a type, a name or a field, or nil.
func failure(t *testing.T, c generate.Typed, seed uint64) error {
	program, err := interp.CompileFS(c.FS(), c.Name)
	require.NoError(t, err, listing(c))
	for _, data := range generate.DataOf(c.Type, seed, dataPerType) {
		_, err := program.Render(t.Context(), data, interp.Seed(seed))
		if err == nil {
			continue
		}
		d := source.Diagnostics(err)[0]
		if !permitted.MatchString(d.Message) && !isFail.MatchString(d.File.Slice(d.Span)) {
			return err
		}
	}
	return nil
}

var isFail = regexp.MustCompile(`^@?fail\b|\.fail\(\)$`)

func isAlwaysMissing(d source.Diagnostic) bool {
	return strings.Contains(d.Message, "is always missing")
}

func lineOf(d source.Diagnostic) string {
	text := d.File.Text()
	line, _, _ := strings.Cut(text[strings.LastIndex(text[:d.Span.Start], "\n")+1:], "\n")
	return line
}

func listing(c generate.Typed) string { return fmt.Sprint(c.Source, c.Files) }

// TestContractFindsFaults measures the figures in the manual.
func TestContractFindsFaults(t *testing.T) {
	skipIfShort(t)
	all, found, asError := map[generate.Fault]int{}, map[generate.Fault]int{}, map[generate.Fault]int{}
	counted, missed, doubted := 0, 0, 0
	for seed := uint64(0); counted < *typed; seed++ {
		kind := generate.Faults[counted%len(generate.Faults)]
		sound, faulty := generate.Sound(seed), generate.Planted(seed, kind)
		err := failure(t, faulty, seed)
		if err == nil {
			continue
		}
		require.NoError(t, failure(t, sound, seed), "seed %d: %s", seed, listing(sound))
		anyway := doubts(sound)
		if len(anyway) > 0 {
			doubted++
			t.Logf("seed %d is sound, but: %v\n%s", seed, &anyway[0], lineOf(anyway[0]))
		}
		news := slices.DeleteFunc(doubts(faulty), func(d source.Diagnostic) bool {
			return slices.ContainsFunc(anyway, func(old source.Diagnostic) bool { return old.Message == d.Message })
		})
		counted++
		if all[kind]++; len(news) == 0 {
			missed++
			t.Logf("seed %d: nothing foretells %v\n%s", seed, err, listing(faulty))
			continue
		}
		if found[kind]++; len(errorsOf(news)) > 0 {
			asError[kind]++
		}
	}
	for _, kind := range generate.Faults {
		t.Logf("faults of %s: of %d, %d found and %d as an error", kind, all[kind], found[kind], asError[kind])
		assert.GreaterOrEqual(t, 100*found[kind], 99*all[kind], kind)
	}
	t.Logf("of %d, %d missed; without their faults, %d have a finding", counted, missed, doubted)
	assert.LessOrEqual(t, 100*doubted, 2*counted)
}

// variants returns templates of every generator, each with a contract.
func variants(seed uint64) map[string]generate.Typed {
	return map[string]generate.Typed{
		"sound": generate.Sound(seed), "careless": generate.Careless(seed),
		"planted":   generate.Planted(seed, generate.Faults[seed%uint64(len(generate.Faults))]),
		"reckless":  {Case: generate.Parts.Reckless(seed), Type: generate.Parts.Type()},
		"one fault": {Case: generate.OneFault(seed), Type: generate.Plain.Type()},
		"tangled":   {Case: generate.Tangled(seed), Type: generate.TangledType()},
	}
}

func TestNoRunGetsPastAContractsError(t *testing.T) {
	skipIfShort(t)
	reached := 0
	for seed := range uint64(*typed / 6) {
		for _, c := range variants(seed) {
			// A lenient read of a name that cannot be there is the one error that a run gets past.
			errs := slices.DeleteFunc(errorsOf(check.FS(c.FS(), c.Name, typeOf(c))), isAlwaysMissing)
			for _, c.Data = range generate.DataOf(c.Type, seed, 2) {
				if keepsPromise(t, c.Case, errs, seed) {
					reached++
				}
			}
		}
	}
	t.Logf("%d runs reached an error", reached)
	assert.Greater(t, reached, 10, "too few errors were reached for the test to show anything")
}

func TestSilenceIsAProof(t *testing.T) {
	skipIfShort(t)
	silent := map[string]int{}
	for seed := range uint64(*typed / 3) {
		for name, c := range variants(seed) {
			if len(doubts(c)) == 0 {
				silent[name]++
				assert.NoError(t, failure(t, c, seed), "%s, seed %d: %s", name, seed, listing(c))
			}
		}
	}
	t.Logf("of %d of each kind, these had no finding: %v", *typed/3, silent)
	assert.Greater(t, silent["sound"], *typed/6, "too few checks were silent for the test to show anything")
}
