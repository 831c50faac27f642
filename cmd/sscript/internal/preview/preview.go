// Package preview serves a page that shows the result of a template, and follows its files.
//
// A build is the template and its data as they were at one moment. It watches every file that it
// looks at, and the first change cancels it, with all its work, and starts the next. The page
// is sent the state of the newest build, and asks it for the view of one row.
package preview

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"net"
	"net/http"
	"slices"
	"strconv"
	"sync"
	"time"

	"github.com/sscript-lang/sscript/cmd/internal/files"
	"github.com/sscript-lang/sscript/cmd/internal/project"
	"github.com/sscript-lang/sscript/cmd/sscript/internal/render"
)

// A Server previews one template.
type Server struct {
	request  render.Request
	listener net.Listener
	key      string // starts the URLs that another site must not be able to guess

	converting sync.Mutex // is held while LibreOffice runs

	mu      sync.Mutex
	build   *build
	state   state
	changed chan struct{} // is closed and replaced when the state changes
	good    []*result     // the last few, the newest last
}

// Listen returns a server for the request's template, on a port of the loopback interface. Port 0 takes a free one.
func Listen(request render.Request, port int) (*Server, error) {
	const refusal = "preview reads its files again whenever they change, so it cannot use %s; name a file"
	for _, input := range inputs(request) {
		if input == files.Stdin {
			return nil, fmt.Errorf(refusal, "standard input")
		}
		if files.IsStream(input) {
			return nil, fmt.Errorf(refusal, input+", which is a pipe or a device")
		}
	}
	if _, _, err := project.FindRoot(request.Path, request.Root); err != nil {
		return nil, err
	}
	if port < 0 || port > 65535 {
		return nil, fmt.Errorf("--port must be from 0 to 65535, not %d", port)
	}
	listener, err := net.Listen("tcp4", "127.0.0.1:"+strconv.Itoa(port))
	if failed, ok := errors.AsType[*net.OpError](err); ok {
		return nil, fmt.Errorf("cannot listen on port %d (%w); name another, or leave out --port to take a free one",
			port, failed.Err)
	}
	return &Server{request: request, listener: listener, key: rand.Text(), changed: make(chan struct{})}, err
}

// inputs returns the files that the command line names.
func inputs(r render.Request) []string {
	paths := append(r.Data.Paths(r.Each), r.Path, r.Schema)
	return slices.DeleteFunc(paths, func(path string) bool { return path == "" })
}

// URL returns the address of the page.
func (s *Server) URL() string { return "http://" + s.listener.Addr().String() + "/" }

// lookEvery is how soon a save shows.
const lookEvery = 100 * time.Millisecond

// Serve answers requests until ctx ends.
func (s *Server) Serve(ctx context.Context) error {
	ctx, cancel := context.WithCancel(ctx)
	defer s.converting.Lock() // LibreOffice and its files must not outlast the server.
	defer cancel()
	b := s.start(ctx) // so that every request finds a build
	server := &http.Server{Handler: s, ReadHeaderTimeout: time.Minute, DisableGeneralOptionsHandler: true}
	defer server.Close()
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(s.listener) }()
	for {
		select {
		case <-ctx.Done():
			return nil
		case err := <-failed:
			return err
		case <-time.After(lookEvery):
			if b.request.Watch.Changed() && !b.request.Watch.Saving() {
				b.cancel()
				b = s.start(ctx)
			}
		}
	}
}

// A state is what the page knows of the newest build, whichever row it shows.
type state struct {
	Version string `json:"version"` // differs for each build, also from those of an earlier server
	Name    string `json:"name"`
	Each    string `json:"each"` // the file of rows, or ""

	Findings []problem `json:"findings"` // those of the previous build until Checked is true
	Checked  bool      `json:"checked"`
	Rows     survey    `json:"rows"`
}

// update changes the state and wakes those who wait for that, unless b has been canceled.
func (s *Server) update(b *build, change func(*state)) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if b.ctx.Err() == nil {
		change(&s.state)
		close(s.changed)
		s.changed = make(chan struct{})
	}
}

// current returns the newest build, its state, and a channel that is closed when either is out of date.
func (s *Server) current() (*build, state, <-chan struct{}) {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.build, s.state, s.changed
}
