package simplex

import (
	"context"
	"io"

	"github.com/sscript-lang/sscript/dialect/internal/formula"
	"github.com/sscript-lang/sscript/dialect/internal/small"
	"github.com/sscript-lang/sscript/internal/budget"
	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/internal/lint"
	"github.com/sscript-lang/sscript/source"
)

type (
	// Limits bound what a source may cost. See [source.Limits] for the fields and their defaults.
	Limits = source.Limits
	// CheckConfig is what a check knows beside the source. See [source.CheckConfig] for its fields.
	CheckConfig = source.CheckConfig
)

// ErrLimit is wrapped by the error of a source or run that reached one of its [Limits].
var ErrLimit = source.ErrLimit

// An Option changes how a source is read and run. A nil Option is ignored.
type Option func(*options)

type options = engine.Config

// WithLimits sets the limits for compiling and for every run.
func WithLimits(limits Limits) Option { return engine.WithLimits(limits) }

// WithContext stops parsing, formatting and compiling when ctx ends, with an error that wraps that of ctx.
// No run depends on it.
func WithContext(ctx context.Context) Option { return engine.WithContext(ctx) }

// WithFunc adds a variable that holds a function, and hides any of that name in the data.
// fn is an ordinary Go func with a result; it may take a context.Context first, be variadic,
// and return an error last. Arguments are converted by the Go types of its parameters.
func WithFunc(name string, fn any) Option { return engine.WithFunc(name, fn, keywords...) }

// Parse reads an expression. The name is for messages.
func Parse(name, src string, opts ...Option) (*Tree, error) {
	return small.Parse(parseExpr, name, src, opts)
}

// ParseTemplate reads a template. The error lists every broken hole.
func ParseTemplate(name, src string, opts ...Option) (*Tree, error) {
	return small.Parse(parseTemplate, name, src, opts)
}

// Format returns the canonical form of an expression.
func Format(name string, src []byte, opts ...Option) ([]byte, error) {
	return small.Format(exprFormatter, name, src, opts)
}

// FormatTemplate returns the canonical form of a template. Nothing outside its holes changes.
func FormatTemplate(name string, src []byte, opts ...Option) ([]byte, error) {
	return small.Format(templateFormatter, name, src, opts)
}

// Check returns the faults of an expression that can be found without a run, sorted by place.
// An error means that the run fails if its place is reached, whatever the inputs.
func Check(name string, src []byte, config CheckConfig) []source.Diagnostic {
	return lint.Stoppable(config, name, func() []source.Diagnostic {
		return check(parseExpr, name, src, config).Findings.List()
	})
}

// CheckTemplate is [Check] for a template.
func CheckTemplate(name string, src []byte, config CheckConfig) []source.Diagnostic {
	return lint.Stoppable(config, name, func() []source.Diagnostic {
		return check(parseTemplate, name, src, config).Findings.List()
	})
}

// Inputs returns the variables that an expression expects, and their parts, in the order of first use.
func Inputs(name string, src []byte, config CheckConfig) (_ []source.Input, err error) {
	defer budget.Stopped("checking", name, &err)
	return check(parseExpr, name, src, config).Inputs()
}

// TemplateInputs is [Inputs] for a template.
func TemplateInputs(name string, src []byte, config CheckConfig) (_ []source.Input, err error) {
	defer budget.Stopped("checking", name, &err)
	return check(parseTemplate, name, src, config).Inputs()
}

// A Program is a compiled expression or template. It never changes, and any number of goroutines may run it at once.
type Program struct{ code *formula.Program }

// Compile prepares an expression. The name is for messages.
func Compile(name, src string, opts ...Option) (*Program, error) {
	return small.Compile(parseExpr, compile, name, src, opts)
}

// CompileTemplate prepares a template. The error lists every broken hole.
func CompileTemplate(name, src string, opts ...Option) (*Program, error) {
	return small.Compile(parseTemplate, compile, name, src, opts)
}

// Eval returns the value of an expression, or the text of a template as a string. The variables are those of
// data: nil, a map with string keys, a struct, a pointer to either, or a dict. Only what the run reads is converted.
func (p *Program) Eval(ctx context.Context, data any) (Value, error) {
	v, err := p.code.Eval(ctx, data)
	return Value{v}, err
}

// Execute writes the text of a template, or of an expression's value, as it goes.
// After an error w may have been given the start of the text.
func (p *Program) Execute(ctx context.Context, w io.Writer, data any) error {
	return p.code.Execute(ctx, w, data)
}

// Stages is how package dialect reaches the language. It is not for other callers, and may change.
func Stages() stages {
	return stages{
		Name: "simplex", Extension: ".simplex",
		Parse: Parse, Format: Format, Rules: rules, Check: Check, Inputs: Inputs, Describe: describeExpr,
		Compile: small.Runs(Compile, "\n"), CompileEntry: small.Runs(Compile, "\n"),
		NewSession: small.Expressions(Compile),
	}
}

type stages = small.Stages[Tree, Option]

// TemplateStages is [Stages] for templates. An entry of a session is the inside of one hole.
func TemplateStages() stages {
	return stages{
		Name: "simplex-template", Extension: ".simplext",
		Parse: ParseTemplate, Format: FormatTemplate, Describe: describeTemplate,
		Rules: templateRules, Check: CheckTemplate, Inputs: TemplateInputs,
		Compile: small.Runs(CompileTemplate, ""), CompileEntry: small.Runs(Compile, "\n"),
		NewSession: small.Expressions(Compile),
	}
}

func templateRules() []source.Rule {
	all := rules()
	for i := range all {
		all[i].Example = "${" + all[i].Example + "}"
	}
	return all
}
