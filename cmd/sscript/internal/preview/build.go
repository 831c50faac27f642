package preview

import (
	"bytes"
	"context"
	"crypto/rand"
	"io"
	"slices"
	"sync"
	"time"

	"github.com/sscript-lang/sscript/cmd/internal/cli"
	"github.com/sscript-lang/sscript/cmd/internal/datafile"
	"github.com/sscript-lang/sscript/cmd/internal/project"
	"github.com/sscript-lang/sscript/cmd/internal/vet"
	"github.com/sscript-lang/sscript/cmd/sscript/internal/merge"
	"github.com/sscript-lang/sscript/cmd/sscript/internal/render"
)

// A build is the template and its data as they were at one moment.
type build struct {
	ctx     context.Context // ends when a file changes
	cancel  context.CancelFunc
	request render.Request
	root    string // empty if there is none, which err then explains
	inRoot  string // the template's path in the root

	loaded chan struct{} // is closed once job and err are set
	job    merge.Job
	err    error

	mu       sync.Mutex
	warnings []problem
}

// start makes a new build the current one, and leaves it to load in the background.
func (s *Server) start(ctx context.Context) *build {
	b := &build{request: s.request, loaded: make(chan struct{})}
	b.ctx, b.cancel = context.WithCancel(ctx)
	b.request.Watch = new(project.Watcher)
	b.request.Data = new(*s.request.Data) // loading sets some of its fields
	b.request.Data.Context = b.ctx
	settings := project.NewFinder(project.RuleNames())
	path := s.request.Path
	b.request.Watch.Add(slices.Concat(inputs(s.request), settings.Candidates(path))...)
	if root, inRoot, err := project.FindRoot(path, s.request.Root); err == nil {
		b.root, b.inRoot = root.Dir, inRoot
	}
	s.update(b, func(now *state) {
		s.build = b
		*now = state{Version: rand.Text(), Name: path, Each: s.request.Each, Findings: now.Findings}
	})
	go func() {
		b.load()
		close(b.loaded)
		go b.survey(func(rows survey) { s.update(b, func(now *state) { now.Rows = rows }) })
		findings := b.check(settings)
		s.update(b, func(now *state) { now.Findings, now.Checked = findings, true })
	}()
	return b
}

func (b *build) load() {
	ctx, cancel := cli.Within(b.ctx, b.request.Timeout)
	defer cancel()
	b.job, b.err = b.request.Load(ctx, b.warn)
	if b.err == nil && b.job.Rows != nil {
		context.AfterFunc(b.ctx, b.job.Rows.Close)
	}
}

func (b *build) warn(line string) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if p := problemOf(line); line != "" && len(b.warnings) < mostProblems && !slices.Contains(b.warnings, p) {
		b.warnings = append(b.warnings, p)
	}
}

func (b *build) warned() []problem {
	b.mu.Lock()
	defer b.mu.Unlock()
	return slices.Clone(b.warnings)
}

// check returns what sscript-vet would say, given the same flags.
func (b *build) check(settings *project.Finder) []problem {
	r := b.request
	samples, err := r.Data.Samples(r.Each, r.GroupBy)
	if err != nil {
		return problemsOf(err)
	}
	findings, err := vet.Job{
		Samples: samples, Schema: r.Schema, Escape: cli.Escape(r.Config.Escape), Root: r.Root,
		Reader: r.Reader(), Settings: settings, Data: r.Data.Options, Watch: r.Watch,
	}.File(r.Path)
	problems := problemsOf(err)
	for _, d := range findings {
		problems = append(problems, problemAt(&d))
	}
	return fewer(problems)
}

// run writes the result for a row, which is ignored without --each.
// For a Word template that is its text, and document gets the .docx.
func (b *build) run(ctx context.Context, w, document io.Writer, row datafile.Row) (leftOut bool, _ error) {
	ctx, cancel := cli.Within(ctx, b.request.Timeout)
	defer cancel()
	if b.job.Word == nil {
		return b.job.RunRow(ctx, w, row)
	}
	var filling bytes.Buffer
	leftOut, err := b.job.RunRow(ctx, &filling, row)
	if leftOut || err != nil {
		return leftOut, err
	}
	_, _ = io.WriteString(w, b.job.Word.PlainText(filling.Bytes()))
	return false, b.job.WriteDocument(document, filling.Bytes())
}

// A survey is what has been learned so far by running every row. Rows are numbered as the variable index is.
type survey struct {
	Total  int  `json:"total"`
	Tried  int  `json:"tried"`
	Taken  int  `json:"taken"` // those of the tried rows that --where takes
	Failed int  `json:"failed"`
	Done   bool `json:"done"`

	failing []int // in order
}

// survey runs all the rows, and reports now and then. It uses one core, which leaves the others for the page.
func (b *build) survey(report func(survey)) {
	const interval = 200 * time.Millisecond
	if b.err != nil || b.job.Rows == nil {
		report(survey{Done: true})
		return
	}
	found := survey{Total: b.job.Rows.Count}
	var reported time.Time
	for row, err := range b.job.Rows.All() {
		if err != nil || b.ctx.Err() != nil { // the file has changed, so another build follows
			return
		}
		if time.Since(reported) > interval {
			report(found)
			reported = time.Now()
		}
		leftOut, err := b.run(b.ctx, io.Discard, io.Discard, row)
		found.Tried++
		if !leftOut {
			found.Taken++
		}
		if err != nil {
			found.Failed, found.failing = found.Failed+1, append(found.failing, row.Index)
		}
	}
	found.Done = true
	report(found)
}
