package cli

import (
	"os"
	"sync"
	"time"

	"golang.org/x/term"
)

const (
	progressAfter = time.Second
	progressEvery = 200 * time.Millisecond
)

// Progress keeps the line that describe returns on standard error, if that is a
// terminal and the work lasts over a second. It is gone when stop returns.
// Another goroutine calls describe.
func (c *Command) Progress(describe func() string) (stop func()) {
	if !Redraws(os.Stderr) {
		return func() {}
	}
	stopped := make(chan struct{})
	var drawing sync.WaitGroup
	drawing.Go(func() {
		for wait := progressAfter; ; wait = progressEvery {
			select {
			case <-stopped:
				c.screen.draw("")
				return
			case <-time.After(wait):
				c.screen.draw(describe())
			}
		}
	})
	return func() {
		close(stopped)
		drawing.Wait()
	}
}

// A screen keeps a line of progress apart from all else that a terminal shows.
type screen struct {
	mu      sync.Mutex
	drawn   bool // the last line shows progress
	midLine bool // the last line shows something else, which must not be drawn over
}

func (s *screen) write(to *os.File, p []byte) (int, error) {
	if len(p) == 0 {
		return 0, nil
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.erase()
	if s.midLine && to == os.Stderr { // a message starts on a line of its own
		os.Stderr.WriteString("\n")
	}
	s.midLine = p[len(p)-1] != '\n'
	return to.Write(p)
}

func (s *screen) draw(line string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.erase()
	if s.midLine || line == "" {
		return
	}
	// A line that wraps could not be erased.
	if width, _, err := term.GetSize(int(os.Stderr.Fd())); err == nil && 0 < width && width <= len(line) {
		line = line[:width-1]
	}
	os.Stderr.WriteString(line)
	s.drawn = true
}

func (s *screen) erase() {
	if s.drawn {
		os.Stderr.WriteString("\r\x1b[K")
		s.drawn = false
	}
}

// EndLine moves a terminal to a fresh line, unless it is on one.
func (c *Command) EndLine() {
	c.screen.mu.Lock()
	defer c.screen.mu.Unlock()
	if c.screen.midLine {
		os.Stdout.WriteString("\n")
		c.screen.midLine = false
	}
}
