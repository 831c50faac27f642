package interp_test

import (
	"context"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/check"
	"github.com/sscript-lang/sscript/grammar"
	"github.com/sscript-lang/sscript/interp"
	"github.com/sscript-lang/sscript/source"
)

// largeSources returns sources of about n tokens, each of which repeats another rule of the grammar.
func largeSources(n int) map[string]string {
	numbered := func(format string, tokens int) string {
		var s strings.Builder
		for i := range n / tokens {
			fmt.Fprintf(&s, format, i)
		}
		return s.String()
	}
	return map[string]string{
		"holes":       numbered("<p>{x%d}", 1),
		"comments":    numbered("{/* %d */}", 1),
		"sum":         "{" + numbered("x%d + ", 2) + "1}",
		"vector":      "{[" + numbered("%d, ", 2) + "]}",
		"fields":      "{x" + numbered(".f%d", 2) + "}",
		"parameters":  "{@def f(" + numbered("p%d, ", 2) + ") do 1 end}",
		"definitions": numbered("{@def f%d() do 1 end}", 7),
		"loop":        "{for i in v do}" + numbered("{if i then x%d := i end}", 7) + "{end}",
		"broken":      "{)}" + numbered("{x%d}", 1),
	}
}

// stoppable has each way to work on a source under a context.
var stoppable = map[string]func(ctx context.Context, src string) error{
	"compile": func(ctx context.Context, src string) error {
		_, err := interp.Compile("t.html", src, interp.WithContext(ctx))
		return err
	},
	"check": func(ctx context.Context, src string) error {
		if found := check.Source("t.html", []byte(src), check.WithContext(ctx)); len(found) > 0 && found[0].Severity == source.Error {
			return &found[0]
		}
		return nil
	},
}

func TestCompilingAndCheckingStopAtAnyPoint(t *testing.T) {
	const never = 1 << 30
	size := ifShort(200, 2100)
	for shape, src := range largeSources(size) {
		for name, work := range stoppable {
			whole := &countdown{t.Context(), never}
			require.NotErrorIs(t, work(whole, src), context.Canceled)
			looks := never - whole.left
			require.Greater(t, looks, size, "%s, %s", shape, name)
			for _, left := range []int{0, looks / 3, looks * 2 / 3, looks - 1} {
				ctx := &countdown{t.Context(), left}
				require.ErrorIs(t, work(ctx, src), context.Canceled, "%s, %s, after %d looks", shape, name, left)
				require.GreaterOrEqual(t, ctx.left, -2, "the work went on")
			}
		}
	}
}

func TestEveryEntryPointTakesAContext(t *testing.T) {
	ctx, cancel := context.WithDeadline(t.Context(), time.Time{})
	defer cancel()
	files, with := fstest.MapFS{"a": {Data: []byte("{1}")}}, interp.WithContext(ctx)
	errOf := func(_ any, err error) error { return err }
	for _, err := range []error{
		errOf(interp.CompileFS(files, "a", with)), errOf(interp.CompileSet(files, "*", with)), errOf(interp.CompileExpr("1", with)),
		errOf(interp.NewSession(nil).Eval(ctx, "a", "1")), errOf(grammar.Parse("a", "", grammar.WithContext(ctx))),
		errOf(check.Inputs("a", nil, check.WithContext(ctx))), &check.FS(files, "a", check.WithContext(ctx), check.Disable("syntax"))[0],
	} {
		require.ErrorIs(t, err, context.DeadlineExceeded)
		require.Len(t, source.Diagnostics(err), 1)
	}
	require.EqualError(t, errOf(interp.Compile("a", "", with)),
		"a:1:1: error: compiling went past its time limit; raise it with --timeout or the context's deadline")
}

func TestWhatIsCompiledOutlivesItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	files := fstest.MapFS{"a": {Data: []byte("{1}")}}
	set, err := interp.CompileSet(files, "*", interp.WithContext(ctx), interp.WithReload())
	require.NoError(t, err)
	session := interp.NewSession(nil, interp.WithContext(ctx))
	_, err = session.Eval(ctx, "a", "@def f(x) do x + 1 end")
	require.NoError(t, err)
	cancel()

	v, err := session.Eval(t.Context(), "a", "@f(1)")
	require.NoError(t, err)
	require.Equal(t, "2", v.String())

	files["a"].Data = []byte("{2}")
	require.ErrorContains(t, set.Execute(ctx, io.Discard, "a", nil), "compiling was cancelled")
	var text strings.Builder
	require.NoError(t, set.Execute(t.Context(), &text, "a", nil))
	require.Equal(t, "2", text.String())
}

// A stopwatch is a context that never ends, and notes the longest time for which it was not asked.
type stopwatch struct {
	context.Context
	last    time.Time
	longest time.Duration
}

func (s *stopwatch) Err() error {
	now := time.Now()
	s.longest, s.last = max(s.longest, now.Sub(s.last)), now
	return nil
}

// BenchmarkCancelCompiling reports how late the largest sources would see a deadline that came at the worst moment.
func BenchmarkCancelCompiling(b *testing.B) {
	sources := largeSources(499_000)
	sources["text"] = strings.Repeat("<p a='b'>c", 1_600_000)
	sources["string"] = `{"` + strings.Repeat("a", 16_000_000) + `"}`
	for shape, src := range sources {
		for name, work := range stoppable {
			b.Run(shape+"/"+name, func(b *testing.B) {
				watch := &stopwatch{Context: b.Context()}
				for b.Loop() {
					watch.last = time.Now()
					require.NotErrorIs(b, work(watch, src), interp.ErrLimit)
					watch.Err()
				}
				b.ReportMetric(watch.longest.Seconds()*1000, "ms-late")
			})
		}
	}
}
