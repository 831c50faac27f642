package dialect

import (
	"context"
	"io"

	"github.com/sscript-lang/sscript/source"
)

// A programFunc is a [Program]. It gives a failed write back as it is, since that is no fault of the source.
type programFunc func(ctx context.Context, w io.Writer, data any, stream uint64) error

func (f programFunc) Execute(ctx context.Context, w io.Writer, data any, stream uint64) error {
	watched := &watchedWriter{w: w}
	return watched.blame(f(ctx, watched, data, stream))
}

// A sessionFunc is a [Session], in the same way.
type sessionFunc func(ctx context.Context, w io.Writer, name, src string) (value string, hasValue bool, err error)

func (f sessionFunc) Eval(ctx context.Context, w io.Writer, name, src string) (string, bool, error) {
	watched := &watchedWriter{w: w}
	value, hasValue, err := f(ctx, watched, name, src)
	return value, hasValue, watched.blame(err)
}

type watchedWriter struct {
	w   io.Writer
	err error
}

func (w *watchedWriter) Write(p []byte) (n int, err error) {
	if w.err == nil {
		n, w.err = w.w.Write(p)
	}
	return n, w.err
}

func (w *watchedWriter) blame(err error) error {
	if w.err != nil {
		return w.err
	}
	return err
}

// seed returns the seed of one stream of draws.
func (c Config) seed(stream uint64) (_ uint64, ok bool) {
	if c.Seed == nil {
		return 0, false
	}
	return *c.Stream(stream).Seed, true
}

// hasRun reports whether an entry that ended with err, which may be nil, got as far as running.
func hasRun(err error) bool {
	faults := source.Diagnostics(err)
	return len(faults) == 0 || faults[0].Severity == source.RuntimeError
}
