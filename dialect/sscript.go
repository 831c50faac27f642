package dialect

import (
	"cmp"
	"context"
	"io"

	"github.com/sscript-lang/sscript/grammar"
	"github.com/sscript-lang/sscript/internal/simple/escape"
	"github.com/sscript-lang/sscript/interp"
)

// simpleScript is the main language. Its methods for formatting and checking stand beside those interfaces.
type simpleScript struct{ identity }

func (simpleScript) Streams() bool { return false }
func (simpleScript) Escapes() bool { return true }

func (simpleScript) Parse(name, src string, config Config) (any, error) {
	return grammar.Parse(name, src, grammar.WithLimits(config.Limits), grammar.WithContext(config.Context))
}

func (simpleScript) Compile(name, src string, config Config) (Program, error) {
	opts, err := interpOptions(name, config)
	if err != nil {
		return nil, err
	}
	p, err := interp.Compile(name, src, append(opts, interp.WithContext(config.Context))...)
	if err != nil {
		return nil, err
	}
	config.Context = nil // the program keeps the rest
	return programFunc(func(ctx context.Context, w io.Writer, data any, stream uint64) error {
		return p.Execute(ctx, w, data, seedOption(config, stream), interp.Locale(config.Locale), nowOption(config))
	}), nil
}

func (simpleScript) NewSession(data any, config Config) (Session, error) {
	config.Context = nil
	config.OutName = "" // an expression's value is escaped only on request
	opts, err := interpOptions("", config)
	if err != nil {
		return nil, err
	}
	s, seed := interp.NewSession(data, opts...), seedOption(config, 0)
	return sessionFunc(func(ctx context.Context, _ io.Writer, name, src string) (string, bool, error) {
		value, hasValue, err := s.Render(ctx, name, src, seed, interp.Locale(config.Locale), nowOption(config))
		if hasRun(err) {
			seed = interp.RunOption{} // the draws go on from here
		}
		return value, hasValue, err
	}), nil
}

func interpOptions(name string, config Config) ([]interp.Option, error) {
	mode := escape.Mode(config.Escape)
	if out := escape.ForName(config.OutName); mode == "" && escape.ForName(name) == escape.None && out != escape.None {
		mode = out
	}
	if err := cmp.Or(mode, escape.None).Check(); err != nil {
		return nil, err
	}
	opts := []interp.Option{interp.WithLimits(config.Limits), interp.WithEscape(interp.Escape(mode)), interp.WithFiles(config.Files, config.Path)}
	if config.Tables != nil {
		opts = append(opts, *config.Tables)
	}
	return opts, nil
}

func seedOption(config Config, stream uint64) interp.RunOption {
	if seed, ok := config.seed(stream); ok {
		return interp.Seed(seed)
	}
	return interp.RunOption{}
}

func nowOption(config Config) interp.RunOption {
	if config.Now != nil {
		return interp.Now(*config.Now)
	}
	return interp.RunOption{}
}
