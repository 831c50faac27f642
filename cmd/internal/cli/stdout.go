package cli

import (
	"bufio"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/sscript-lang/sscript/cmd/internal/files"
)

// longestHeld is how long output may wait in the buffer, so that a pipe gets it as it comes.
const longestHeld = 50 * time.Millisecond

// stdout is standard output with a buffer that is flushed by a timer.
type stdout struct {
	terminal  *screen     // nil unless standard output is one
	abandoned atomic.Bool // a write may be stuck for good, with mu held

	mu     sync.Mutex
	buffer *bufio.Writer
	due    bool // the timer is running
	err    error
}

func newStdout(s *screen) *stdout {
	out := &stdout{buffer: bufio.NewWriterSize(os.Stdout, 64<<10)}
	if IsTerminal(os.Stdout) {
		out.terminal = s
	}
	return out
}

func (s *stdout) Write(p []byte) (n int, err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.terminal != nil {
		n, err = s.terminal.write(os.Stdout, p)
		return n, s.wrote(err)
	}
	if !s.due {
		s.due = true
		time.AfterFunc(longestHeld, func() { _ = s.flush() })
	}
	n, err = s.buffer.Write(p)
	return n, s.wrote(err)
}

// Flush writes what Stdout holds, and returns the first error that writing to it has met.
func (c *Command) Flush() error { return c.out.flush() }

func (s *stdout) flush() error {
	if s.abandoned.Load() {
		return nil
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.due = false
	return s.wrote(s.buffer.Flush())
}

// wrote takes the result of a write, and returns the first error of all writes.
func (s *stdout) wrote(err error) error {
	if err != nil && s.err == nil {
		s.err = stdoutError{files.Failure("write to", "standard output", err)}
	}
	return s.err
}

// A stdoutError is reported once, at the end, however many callers meet it.
type stdoutError struct{ error }

func (e stdoutError) Unwrap() error { return e.error }
