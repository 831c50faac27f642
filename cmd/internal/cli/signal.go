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
// then ends the process as the signal would have. A later signal does so at once.
// The signals in except are left to the caller.
func (c *Command) Interruptible(except ...os.Signal) context.Context {
	ctx, cancel := context.WithCancel(context.Background())
	caught := make(chan os.Signal, 1)
	for _, s := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP} {
		if !slices.Contains(except, s) && !signal.Ignored(s) { // nohup ignores SIGHUP.
			signal.Notify(caught, s)
		}
	}
	// A write to a closed pipe must return an error, and not end the process before it has tidied up.
	signal.Ignore(syscall.SIGPIPE)
	go func() {
		s := <-caught
		c.mu.Lock()
		c.signal = s
		c.mu.Unlock()
		cancel()
		time.Sleep(sameSignal)
		signal.Stop(caught)
	}()
	return ctx
}

// sameSignal is how long a signal counts as the first one again.
// timeout(1) sends one to the process and one to its group, which must not cut the tidying short.
const sameSignal = 300 * time.Millisecond

// Within returns a context that also ends after the time given as --timeout, unless that is 0.
func Within(ctx context.Context, timeout Duration) (context.Context, context.CancelFunc) {
	if timeout == 0 {
		return context.WithCancel(ctx)
	}
	d := time.Duration(timeout)
	cause := budget.Refuse("the run went past the time limit of %s; raise it with --timeout", d)
	return context.WithTimeoutCause(ctx, d, cause)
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

// exit returns the exit code. After a signal it raises that signal again, because a shell
// stops its loop or script only if the command died of it.
func (c *Command) exit() int {
	c.mu.Lock()
	defer c.mu.Unlock()
	number, signalled := c.signal.(syscall.Signal)
	if !signalled {
		return c.status
	}
	signal.Reset(number)
	if self, err := os.FindProcess(os.Getpid()); err == nil && self.Signal(number) == nil {
		time.Sleep(time.Second) // Another thread may be the one that gets the signal.
	}
	return 128 + int(number)
}
