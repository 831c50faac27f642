// Package engine is what the evaluators of all five languages share: their
// options, the state of a run with its limits and failures, its output, and calls
// of host functions. Values and their rules are each language's own.
package engine

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/internal/budget"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/source"
)

// A Config is what the options have set. A language declares
//
//	type Option func(*options)
//	type options = engine.Config
type Config struct {
	Limits source.Limits // resolved
	Funcs  map[string]*host.Func
	Err    error // of an option that cannot be used; compiling must fail with it

	ctx context.Context // see [Config.TakeContext]
}

// WithContext is the option that lets ctx stop the compiling.
func WithContext(ctx context.Context) func(*Config) { return func(c *Config) { c.ctx = ctx } }

// TakeContext returns the context of [WithContext], or nil, and removes it from c.
// A compiled program may keep c, but must not keep the context.
func (c *Config) TakeContext() context.Context {
	ctx := c.ctx
	c.ctx = nil
	return ctx
}

// NewConfig applies the options, of which any may be nil.
func NewConfig[Option ~func(*Config)](opts []Option) *Config {
	c := &Config{Funcs: map[string]*host.Func{}}
	for _, opt := range opts {
		if opt != nil {
			opt(c)
		}
	}
	c.Limits = budget.Resolved(c.Limits)
	return c
}

// FuncNames returns the names of the host's functions, sorted.
func (c *Config) FuncNames() []string { return slices.Sorted(maps.Keys(c.Funcs)) }

// WithLimits is the option that sets the limits.
func WithLimits(limits source.Limits) func(*Config) { return func(c *Config) { c.Limits = limits } }

// WithFunc is the option that adds a host function, whose name must be none of the reserved words.
func WithFunc(name string, fn any, reserved ...string) func(*Config) {
	return WithFuncBy(host.NewFunc, name, fn, reserved)
}

// WithFuncBy is [WithFunc] with the language's own check of the signature.
func WithFuncBy(newFunc func(any) (*host.Func, error), name string, fn any, reserved []string) func(*Config) {
	f, err := newFunc(fn)
	switch {
	case !IsName(name):
		err = errors.New("a name has only the letters A to Z, digits and _, and does not start with a digit")
	case slices.Contains(reserved, name):
		err = errors.New("its name is a reserved word")
	}
	return func(c *Config) {
		if err != nil {
			c.Err = fmt.Errorf("the host function %q cannot be used: %w", name, err)
			return
		}
		c.Funcs[name] = f
	}
}

// IsName reports whether s is an identifier in the manner of C, as the four small languages have them.
func IsName(s string) bool {
	const digits, letters = "0123456789", "_abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
	return s != "" && strings.IndexByte(digits, s[0]) < 0 && strings.Trim(s, letters+digits) == ""
}
