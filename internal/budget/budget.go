package budget

import (
	"context"
	"errors"
	"math/bits"

	"github.com/sscript-lang/sscript/source"
)

// A Budget is the account of one run. It is not safe for concurrent use.
//
// A step should stand for at most some 50 ns of work. Then the default limit
// ends a runaway in seconds, and a run that charges as it goes, not once for a
// long operation, sees a cancelled context within a millisecond.
type Budget struct {
	fuel   int // steps until the next look at the context and the limit
	steps  int // steps left beyond the fuel
	memory int
	output int
	ctx    context.Context
	limits *source.Limits

	inContext bool // a method of ctx is running, or has panicked

	// Collected is where package host keeps what the data's iterators have given in this run.
	Collected map[any]any
}

// tank is the number of steps between two looks at the context.
const tank = 4096

// Start opens the account for a run under limits, which must be [Resolved].
// It fails if ctx has already ended.
func (b *Budget) Start(ctx context.Context, limits *source.Limits) error {
	if ctx == nil {
		ctx = context.Background()
	}
	b.ctx, b.limits, b.memory, b.output = ctx, limits, limits.Memory, limits.Output
	b.fuel = min(limits.Steps, tank)
	b.steps = limits.Steps - b.fuel
	b.inContext = true
	err := ctx.Err()
	b.inContext = false
	return stoppedBy(err)
}

// End lets go of the run's context.
func (b *Budget) End() { b.ctx, b.Collected = nil, nil }

// Context returns the run's context, for passing to a host function.
func (b *Budget) Context() context.Context { return b.ctx }

// Done returns the Done channel of the run's context.
func (b *Budget) Done() <-chan struct{} {
	b.inContext = true
	done := b.ctx.Done()
	b.inContext = false
	return done
}

// InContext reports, after a panic, whether it came from the host's context.
func (b *Budget) InContext() bool { return b.inContext }

// Step charges n steps.
func (b *Budget) Step(n int) error {
	b.fuel -= n
	if b.fuel >= 0 {
		return nil
	}
	return b.Settle()
}

// Spend is the first half of [Budget.Step], small enough to inline into an
// inner loop. If it returns true, the caller must call [Budget.Settle].
func (b *Budget) Spend(n int) (due bool) {
	b.fuel -= n
	return b.fuel < 0
}

// Settle checks the step limit and the context now.
func (b *Budget) Settle() error {
	b.steps += b.fuel
	if b.steps < 0 {
		b.fuel = 0
		return stepsError(*b.limits)
	}
	b.fuel = min(b.steps, tank)
	b.steps -= b.fuel
	b.inContext = true
	err := b.ctx.Err()
	b.inContext = false
	return stoppedBy(err)
}

// Alloc charges the memory for n things of the given size, before they are allocated.
// Memory is never given back: the limit is on all that a run builds.
func (b *Budget) Alloc(n, size int) error {
	if !b.Affords(n, size) {
		return memoryError(*b.limits)
	}
	b.memory -= n * size
	return nil
}

// Affords reports whether [Budget.Alloc] would succeed.
func (b *Budget) Affords(n, size int) bool {
	over, bytes := bits.Mul(uint(n), uint(size)) // a division would be slower
	return n >= 0 && over == 0 && bytes <= uint(b.memory)
}

// Write charges n bytes of output, before they are written.
func (b *Budget) Write(n int) error {
	if n > b.output {
		return OutputError(*b.limits)
	}
	b.output -= n
	return nil
}

// OutputLeft returns how many more bytes may be written.
func (b *Budget) OutputLeft() int { return b.output }

// stopped is a context's error in the words of a template's author.
type stopped struct{ cause error }

func stoppedBy(err error) error {
	if err != nil {
		return stopped{err}
	}
	return nil
}

func (s stopped) Unwrap() error { return s.cause }

func (s stopped) Error() string {
	if errors.Is(s.cause, context.DeadlineExceeded) {
		return "the run went past its time limit; raise it with --timeout or the context's deadline"
	}
	return "the run was cancelled"
}
