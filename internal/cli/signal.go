package cli

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"syscall"
	"time"
)

// Interruptible returns a context that ends when the command is told to stop, as
// by Ctrl-C. From then on it is the caller's job to tidy up and return; Main
// then ends the process as the signal would have. A second signal does so at once.
func (c *Command) Interruptible() context.Context {
	ctx, cancel := context.WithCancel(context.Background())
	caught := make(chan os.Signal, 1)
	for _, s := range stopSignals() {
		if !signal.Ignored(s) { // as under nohup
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
