package cli

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"slices"
	"syscall"
	"time"

	"github.com/sscript-lang/sscript/internal/budget"
)

// Interruptible returns a context that ends when the command is told to stop, as
// by Ctrl-C. From then on it is the caller's job to tidy up and return; Main
// then ends the process as the signal would have. A second signal does so at once.
// The signals in except are left to the caller.
func (c *Command) Interruptible(except ...os.Signal) context.Context {
	ctx, cancel := context.WithCancel(context.Background())
	caught := make(chan os.Signal, 1)
	for _, s := range stopSignals() {
		if !slices.Contains(except, s) && !signal.Ignored(s) { // nohup ignores one
			signal.Notify(caught, s)
		}
	}
	surviveClosedPipe()
	go func() {
		s := <-caught
		signal.Stop(caught)
		c.mu.Lock()
		c.signal = s
		c.mu.Unlock()
		cancel()
	}()
	return ctx
}

// Within returns a context that also ends after the time given as --timeout, unless that is 0.
func Within(ctx context.Context, timeout Duration) (context.Context, context.CancelFunc) {
	if timeout == 0 {
		return context.WithCancel(ctx)
	}
	d := time.Duration(timeout)
	return context.WithTimeoutCause(ctx, d, budget.Refuse("the run went past the time limit of %s; raise it with --timeout", d))
}

// patience is how long work gets to notice that its context has ended.
const patience = 200 * time.Millisecond

// Await does work that may be stuck on a pipe or a keyboard, or may not watch ctx.
// Soon after ctx ends it returns the cause, and leaves the work behind for the end
// of the process to stop. So the work must have nothing to tidy up.
func (c *Command) Await(ctx context.Context, work func() error) error {
	done := make(chan error, 1)
	go func() { done <- work() }()
	select {
	case err := <-done:
		return err
	case <-ctx.Done():
	}
	select {
	case err := <-done:
		return err
	case <-time.After(patience):
		c.out.abandoned.Store(true)
		return context.Cause(ctx)
	}
}

// interrupted reports whether err only says that the user stopped the command.
func (c *Command) interrupted(err error) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.signal != nil && errors.Is(err, context.Canceled)
}

// exit returns the exit code. After a signal it raises that again, since only
// so does a shell learn to stop the loop or script that the command was in.
func (c *Command) exit() int {
	c.mu.Lock()
	defer c.mu.Unlock()
	number, signalled := c.signal.(syscall.Signal)
	if !signalled {
		return c.status
	}
	if self, err := os.FindProcess(os.Getpid()); err == nil && self.Signal(number) == nil {
		time.Sleep(time.Second) // another thread may be the one to take it
	}
	return 128 + int(number)
}
