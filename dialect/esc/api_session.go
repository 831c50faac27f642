package esc

import (
	"context"
	"errors"
	"io"

	"github.com/sscript-lang/sscript/dialect/internal/small"
	"github.com/sscript-lang/sscript/internal/budget"
	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

// A Session keeps the globals and the top-level variables from one run to the next, also
// after a failure. Each of its calls has the limits afresh. It is not safe for concurrent use.
type Session struct {
	data   any
	config *engine.Config
	host   *unit // an empty source, in which Set, Global and Call run
	r      *run
	locals map[string]value
	busy   bool
}

// NewSession returns a session whose variables start as those of data, which is as for [Program.Execute].
// An option that cannot be used makes each of its calls fail.
func NewSession(data any, opts ...Option) *Session {
	s := &Session{data: data, config: engine.NewConfig(opts), r: newRun(), locals: map[string]value{}}
	s.config.TakeContext() // each entry brings its own
	s.host = compile(&Tree{file: source.NewFile("host", "")}, s.config, hostFunctions(s.config)).unit
	for name, fn := range s.host.funcs {
		s.r.globals[name] = &cell{value: fn}
	}
	return s
}

// mostLinks keeps a long session from holding on to every source that it has run.
const mostLinks = 100

// do runs body under the limits of u.
func (s *Session) do(
	ctx context.Context, u *unit, w io.Writer, opts []RunOption, body func(*run) value,
) (_ Value, err error) {
	if s.config.Err != nil {
		return Value{}, s.config.Err
	}
	if s.busy {
		return Value{}, errors.New("a session cannot be used from inside one of its own runs")
	}
	if len(s.r.links) > mostLinks {
		clear(s.r.links) // they are made again when needed
	}
	s.busy = true
	defer func() { s.busy = false }()
	defer s.r.addTrail(&err)
	defer s.r.Finish(&err)
	defer s.r.unwind()
	s.r.InSession = true
	s.r.start(ctx, u, w, s.data, opts)
	v := body(s.r)
	defer v.release()
	return Value{s.r.export(v, 0)}, nil
}

// Run executes a program, under its own limits, and returns what a return at its top level gives.
func (s *Session) Run(ctx context.Context, w io.Writer, p *Program, opts ...RunOption) (Value, error) {
	return s.do(ctx, p.unit, w, opts, func(r *run) value {
		r.Step(p.main.cost)
		f := r.topFrame(p, s.locals)
		defer func() {
			r.unwind()
			for i, v := range p.unit.top.list {
				if v.name == "" {
					f.locals[i].release()
				} else {
					s.locals[v.name] = f.locals[i]
				}
			}
		}()
		return f.execute(p.main.code)
	})
}

// Eval compiles and runs one entry, as typed at a prompt: statements, of which the last
// needs no semicolon. If that is an expression other than an assignment, the result is its value.
func (s *Session) Eval(ctx context.Context, w io.Writer, name, src string, opts ...RunOption) (_ Value, err error) {
	defer budget.Stopped("compiling", name, &err)
	r := syntax.NewReader(ctx, name, src, s.config.Limits)
	tree := parseEntry(r)
	if len(r.List) > 0 {
		return Value{}, r.List.Err()
	}
	return s.Run(ctx, w, compile(tree, s.config, s.host.funcs), opts...)
}

// compileEntry prepares an entry to be run many times, each as if in a new session.
func compileEntry(name, src string, opts ...Option) (small.Run, error) {
	p, err := small.Compile(parseEntry, compileProgram, name, src, opts)
	return func(ctx context.Context, w io.Writer, data any, seed *uint64) error {
		s := &Session{data: data, config: &engine.Config{}, r: newRun(), locals: map[string]value{}}
		v, err := s.Run(ctx, w, p, RunOption{seed})
		if err == nil && !v.IsVoid() {
			_, err = io.WriteString(w, v.String()+"\n")
		}
		return err
	}, err
}

// Set gives a value, which is converted as data is, to both the global and the top-level variable of that name.
func (s *Session) Set(name string, v any) error {
	if !engine.IsName(name) {
		return errors.New(wording.Quote(name) + " cannot be the name of a variable")
	}
	_, err := s.do(context.Background(), s.host, nil, nil, func(r *run) value {
		x := r.convert(name, r.Unit.Reader.Read(v))
		if r.globals[name] == nil {
			r.globals[name] = &cell{}
		}
		r.globals[name].set(x)
		s.locals[name].release()
		s.locals[name] = x.hold()
		return value{}
	})
	return err
}

// Global returns the global :name, which is void if it is not set.
func (s *Session) Global(name string) (Value, error) {
	return s.do(context.Background(), s.host, nil, nil, func(r *run) value {
		return r.cell(name, nil, false).hold()
	})
}

// Call calls the function that name(…) would find at the top level: one defined as
// #name, or else as #:name. The arguments are converted as data is.
func (s *Session) Call(ctx context.Context, w io.Writer, name string, args ...any) (Value, error) {
	return s.do(ctx, s.host, w, nil, func(r *run) value {
		callee := s.locals[name]
		if !callee.is(lambdaType) {
			callee = r.cell(name, nil, true).value
		}
		if !callee.is(lambdaType) {
			r.Fail("there is no function %s", wording.Shorten(name))
		}
		return r.callFromGo(name, callee, args)
	})
}
