// Package render takes a source and its data from their files to the result.
package render

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"time"

	"github.com/sscript-lang/sscript/cmd/internal/cli"
	"github.com/sscript-lang/sscript/cmd/internal/datafile"
	"github.com/sscript-lang/sscript/cmd/internal/dataflags"
	"github.com/sscript-lang/sscript/cmd/internal/files"
	"github.com/sscript-lang/sscript/cmd/internal/project"
	"github.com/sscript-lang/sscript/cmd/internal/schema"
	"github.com/sscript-lang/sscript/cmd/sscript/internal/merge"
	"github.com/sscript-lang/sscript/dialect"
	"github.com/sscript-lang/sscript/internal/simple/load"
)

// A Request is what the flags ask for.
type Request struct {
	Lang    cli.Lang
	Config  dialect.Config
	Data    *dataflags.Flags
	Root    string  // the folder of the files that a source may use; empty to find it
	Each    string  // the file of rows; empty for a single run
	Where   *string // the test that picks rows; nil for all
	Schema  string  // the file that the data must fit; may be empty
	Out     string
	Timeout cli.Duration
	Watch   project.Watcher // is told of the files that the source and the schema use; may be nil
}

// A compiler makes the program that a request runs.
type compiler func(dialect.Config) (dialect.Language, dialect.Program, error)

// File runs the source at path.
func (r Request) File(c *cli.Command, path string) error {
	return r.run(c, path, []string{path}, r.fileCompiler(path, c.Warn))
}

// Load does all that [Request.File] does before the run. The caller closes the job's rows, if it has any.
func (r Request) Load(ctx context.Context, path string, warn func(line string)) (merge.Job, error) {
	return r.job(ctx, warn, path, []string{path}, r.fileCompiler(path, warn))
}

// Reader returns the reader of the request's sources.
func (r Request) Reader() cli.Reader {
	return cli.Reader{Lang: r.Lang, Encoding: r.Data.EncodingOf(""), EncodingOf: r.Data.EncodingOf, Limits: r.Config.Limits}
}

func (r Request) fileCompiler(path string, warn func(string)) compiler {
	return func(config dialect.Config) (dialect.Language, dialect.Program, error) {
		src, err := r.Reader().Read(path)
		if err != nil {
			return nil, nil, err
		}
		if err := r.checkEscape(src.Language); err != nil {
			return nil, nil, err
		}
		warn(src.Warning)
		program, err := src.Language.Compile(src.Name, src.Text, config)
		return src.Language, program, err
	}
}

// Expr prints the value of one expression.
func (r Request) Expr(c *cli.Command, src string) error {
	return r.run(c, files.Stdin, nil, func(config dialect.Config) (dialect.Language, dialect.Program, error) {
		language := r.Lang.For("")
		if !cli.ToStdout(r.Out) {
			// An expression is compiled only as it runs, but --out must know its files before that.
			load.New(config.Files, config.Limits).Expr(exprName, config.Path, src)
		}
		return language, expression{language, src, config}, r.checkEscape(language)
	})
}

// Session starts a session whose entries will come from standard input.
func (r Request) Session(c *cli.Command) (dialect.Session, error) {
	language := r.Lang.For("")
	if err := r.checkEscape(language); err != nil {
		return nil, err
	}
	if _, err := r.inputs([]string{files.Stdin}); err != nil {
		return nil, err
	}
	_, config, err := r.rooted(c.Warn, files.Stdin)
	if err != nil {
		return nil, err
	}
	variables, _, err := r.load(c.Warn)
	if err != nil {
		return nil, err
	}
	return language.NewSession(variables.Record(), config)
}

// rooted returns the root for the source at path, and the configuration that lets the source use it.
func (r Request) rooted(warn func(string), path string) (*project.Root, dialect.Config, error) {
	config := r.Config
	root, inRoot, err := project.FindRoot(path, r.Root)
	if err != nil {
		return nil, config, err
	}
	root.Encoding, root.Warn, root.Watch = r.Data.EncodingOf(""), warn, r.Watch
	config.Files, config.Path, config.OutName = root, inRoot, r.Out
	return root, config, nil
}

func (r Request) checkEscape(language dialect.Language) error {
	return cli.Escape(r.Config.Escape).Check(language)
}

// run compiles and runs a source, whose own paths start from the folder of path.
func (r Request) run(c *cli.Command, path string, sources []string, compile compiler) error {
	inputs, err := r.inputs(sources)
	if err != nil {
		return err
	}
	ctx, cancel := cli.Within(c.Interruptible(), r.Timeout)
	defer cancel()

	var job merge.Job
	stop := c.Progress(func() string {
		if r.Each == "" || slices.Contains(inputs, files.Stdin) && cli.IsTerminal(os.Stdin) { // someone is typing
			return ""
		}
		return "reading the rows"
	})
	err = c.Await(ctx, func() (err error) {
		job, err = r.job(ctx, c.Warn, path, sources, compile)
		return err
	})
	stop()
	if err != nil {
		return err
	}
	if job.Rows != nil {
		defer job.Rows.Close()
		return job.Run(ctx, c)
	}
	return c.Deliver(ctx, r.Out, job.Streams, func(w io.Writer) error {
		return job.Program.Execute(ctx, w, job.Variables.Record(), 0)
	})
}

// job compiles a source, and reads and validates its data.
func (r Request) job(ctx context.Context, warn func(string), path string, sources []string, compile compiler) (job merge.Job, _ error) {
	r.Data.Others = append([]string{r.Schema}, sources...)
	if r.Config.Now == nil { // every row of a mail merge, and its path, has the same moment
		r.Config.Now = new(time.Now().UTC())
	}
	r.Config.Context = ctx
	inputs, err := r.inputs(sources)
	if err != nil {
		return job, err
	}
	root, config, err := r.rooted(warn, path)
	if err != nil {
		return job, err
	}
	language, program, err := compile(config)
	if err != nil {
		return job, err
	}
	validator, schemaFiles, err := r.validator(warn)
	if err != nil {
		return job, err
	}
	job = merge.Job{
		Program: program, Config: r.Config, Streams: language.Streams(), Where: r.Where, Validator: validator,
		Out: r.Out, Inputs: files.NewInputs(slices.Concat(inputs, root.Used(), schemaFiles)),
	}
	if r.Each == "" && !cli.ToStdout(r.Out) { // a merge asks for each row's path
		if name, isInput := job.Inputs.Find(r.Out); isInput {
			return job, fmt.Errorf("--out would overwrite %s itself, which this command reads; give the result another name", name)
		}
	}
	if job.Variables, job.Rows, err = r.load(warn); err != nil || validator == nil || job.Rows != nil {
		return job, err
	}
	if wrong := validator.Check(job.Variables.Record(), job.Variables.Merged()); wrong != nil {
		return job, job.Variables.ErrorAt(wrong.Steps, wrong.Message)
	}
	return job, nil
}

// inputs returns the paths of all that the command reads: the sources and the data.
func (r Request) inputs(sources []string) ([]string, error) {
	paths := slices.Concat(sources, r.Data.Paths(), []string{r.Each})
	if first := slices.Index(paths, files.Stdin); first >= 0 && slices.Contains(paths[first+1:], files.Stdin) {
		return nil, errors.New("standard input can be read only once; put the data in a file")
	}
	return paths, nil
}

func (r Request) load(warn func(string)) (*dataflags.Variables, *datafile.Rows, error) {
	r.Data.Stdin = os.Stdin
	r.Data.Warn = func(warning *files.Error) { warn(warning.Error()) }
	return r.Data.Load(r.Each)
}

// validator reads --schema, if that is given, and also returns the files that it has read.
func (r Request) validator(warn func(string)) (_ *schema.Validator, read []string, _ error) {
	if r.Schema == "" {
		return nil, nil, nil
	}
	s, read, err := schema.Read(r.Schema, dataflags.Options{Encoding: r.Data.Encoding, Warn: func(warning *files.Error) { warn(warning.Error()) }})
	r.Watch.Files(read...)
	if err != nil {
		return nil, nil, err
	}
	validator, err := s.Validator()
	return validator, read, err
}

const exprName = "<expr>"

// An expression is a program that writes its value and a newline.
type expression struct {
	language dialect.Language
	src      string
	config   dialect.Config
}

func (e expression) Execute(ctx context.Context, w io.Writer, data any, stream uint64) error {
	session, err := e.language.NewSession(data, e.config.Stream(stream))
	if err != nil {
		return err
	}
	value, hasValue, err := session.Eval(ctx, w, exprName, e.src)
	if err == nil && (hasValue || !e.language.Streams()) {
		_, err = io.WriteString(w, value+"\n")
	}
	return err
}
