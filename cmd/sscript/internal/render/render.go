// Package render takes a source and its data from their files to the result.
package render

import (
	"cmp"
	"context"
	"errors"
	"os"
	"slices"
	"time"

	"github.com/sscript-lang/sscript/cmd/internal/cli"
	"github.com/sscript-lang/sscript/cmd/internal/dataflags"
	"github.com/sscript-lang/sscript/cmd/internal/files"
	"github.com/sscript-lang/sscript/cmd/internal/project"
	"github.com/sscript-lang/sscript/cmd/internal/schema"
	"github.com/sscript-lang/sscript/cmd/sscript/internal/merge"
	"github.com/sscript-lang/sscript/dialect"
	"github.com/sscript-lang/sscript/source"
)

// A Request is what the flags ask for.
type Request struct {
	Path    string  // of the source; [files.Stdin] also for an expression or a session
	Expr    *string // the expression to run in place of the file at Path; may be nil
	Lang    cli.Lang
	Config  dialect.Config
	Data    *dataflags.Flags
	Root    string  // the folder of the files that a source may use; empty to find it
	Each    string  // the file of rows; empty for a single run
	Where   *string // the test that picks rows; nil for all
	GroupBy string  // the column that groups the rows; may be empty
	Schema  string  // the file that the data must fit; may be empty
	Out     string
	Timeout cli.Duration
	Watch   *project.Watcher // is told of the files that the source and the schema use; may be nil

	Overwrite bool   // see [merge.Job]
	RowLocale string // the template of each row's locale; empty if all have that of the Config
}

// Reader returns the reader of the request's sources.
func (r Request) Reader() cli.Reader {
	return cli.Reader{
		Lang: r.Lang, Encoding: r.Data.EncodingOf(""), EncodingOf: r.Data.EncodingOf, Limits: r.Config.Limits,
	}
}

// Session starts a session whose entries will come from standard input.
func (r Request) Session(c *cli.Command) (dialect.Session, error) {
	language := r.Lang.For("")
	if err := r.checkEscape(language); err != nil {
		return nil, err
	}
	config, err := r.prepare(c.Warn)
	if err != nil {
		return nil, err
	}
	variables, _, err := r.Data.Load("")
	if err != nil {
		return nil, err
	}
	return language.NewSession(variables.Record(), config)
}

// prepare sets up the reading of the data. It returns a configuration that lets the source use its root.
func (r Request) prepare(warn func(string)) (dialect.Config, error) {
	config, paths := r.Config, r.inputs()
	if first := slices.Index(paths, files.Stdin); first >= 0 && slices.Contains(paths[first+1:], files.Stdin) {
		return config, errors.New("standard input can be read only once; put the data in a file")
	}
	r.Data.Stdin = os.Stdin
	r.Data.Warn = func(warning *files.Error) { warn(warning.Error()) }
	root, inRoot, err := project.FindRoot(r.Path, r.Root)
	if err != nil {
		return config, err
	}
	root.Encoding, root.Watch = r.Data.EncodingOf(""), r.Watch
	config.Files, config.Path, config.OutName = root, inRoot, r.Out
	settings := project.NewFinder(nil)
	config.Translations = settings.Translations(root, inRoot)
	if !cli.ToStdout(r.Out) { // No catalogue is overwritten, whether the source reads it or not.
		r.Watch.Add(settings.CatalogFiles(root, inRoot)...)
	}
	return config, nil
}

func (r Request) checkEscape(language dialect.Language) error {
	return cli.Escape(r.Config.Escape).Check(language)
}

// Run compiles the source, runs it and writes its results.
func (r Request) Run(c *cli.Command) error {
	ctx, cancel := cli.Within(c.Interruptible(), r.Timeout)
	defer cancel()

	var job merge.Job
	isTyped := slices.Contains(r.inputs(), files.Stdin) && cli.IsTerminal(os.Stdin)
	stop := c.Progress(func() string {
		if r.Each == "" || isTyped {
			return ""
		}
		return "reading the rows"
	})
	err := c.Await(ctx, func() (err error) {
		job, err = r.Load(ctx, c.Warn)
		return err
	})
	stop()
	if err != nil {
		return err
	}
	return job.Run(ctx, c)
}

// Load compiles the source, and reads and validates its data. If the job has rows, the caller runs it or closes them.
func (r Request) Load(ctx context.Context, warn func(line string)) (job merge.Job, _ error) {
	r.Data.Others = append([]string{r.Schema}, r.sources()...)
	if r.Config.Now == nil { // every row of a mail merge, and its path, has the same moment
		r.Config.Now = new(time.Now().In(cmp.Or(r.Config.Zone, time.UTC)))
	}
	r.Config.Context = ctx
	r.Watch = cmp.Or(r.Watch, new(project.Watcher)) // --out must know the files too
	config, err := r.prepare(warn)
	if err != nil {
		return job, err
	}
	job, err = r.compile(config)
	if err != nil {
		return job, err
	}
	job.Validator, err = r.validator()
	if err != nil {
		return job, err
	}
	job.Config, job.Out, job.Overwrite = config, r.Out, r.Overwrite
	job.Inputs = files.NewInputs(append(r.inputs(), r.Watch.Paths()...))
	if err := job.CheckOut(); err != nil {
		return job, err
	}
	if r.Each == "" && !cli.ToStdout(r.Out) { // a merge asks for each row's path
		if err := job.Inputs.Guard(r.Out); err != nil {
			return job, err
		}
	}
	job.Variables, job.Rows, err = r.Data.Load(r.Each)
	switch {
	case err != nil:
	case job.Rows != nil:
		err = r.setUpRows(ctx, &job)
		if err != nil {
			job.Rows.Close()
		}
	case job.Validator != nil: // a merge validates each row
		err = job.Validate()
	}
	return job, err
}

// setUpRows gives a mail merge its --where, its --locale and its --group-by.
func (r Request) setUpRows(ctx context.Context, job *merge.Job) (err error) {
	if r.Where != nil {
		err = job.Choose(ctx, *r.Where)
	}
	if err == nil && r.RowLocale != "" {
		err = job.Localize(ctx, r.RowLocale)
	}
	if err == nil && r.GroupBy != "" {
		err = job.Group(ctx, r.GroupBy)
	}
	return err
}

// compile returns a job with the program of the file or the expression.
func (r Request) compile(config dialect.Config) (job merge.Job, err error) {
	if r.Expr != nil {
		language := r.Lang.For("")
		if err := r.checkEscape(language); err != nil {
			return job, err
		}
		r.Data.Inputs = r.inputsOf(language, asSource(language, *r.Expr), config)
		job.Streams = language.Streams()
		job.Program, err = language.CompileEntry(exprName, *r.Expr, config)
		return job, err
	}
	src, err := r.Reader().Read(r.Path)
	if err != nil {
		return job, err
	}
	if src.Word != nil && config.Escape != "" {
		return job, errors.New("--escape is not for a Word template, in which every value is text; leave it out")
	}
	config.Document = src.Document()
	if err := r.checkEscape(src.Language); err != nil {
		return job, err
	}
	r.Data.Inputs = r.inputsOf(src.Language, src.Text, config)
	job.Word, job.Streams = src.Word, src.Language.Streams()
	job.Program, err = src.Language.Compile(src.Name, src.Text, config)
	return job, err
}

// inputsOf returns a function that finds what the source and the flags read. One with a fault reads nothing.
func (r Request) inputsOf(language dialect.Language, src string, config dialect.Config) func() []source.Input {
	return func() []source.Input {
		check := dialect.CheckConfig{
			Files: config.Files, Path: config.Path, Limits: config.Limits, Context: config.Context,
		}
		simple, flags := dialect.All()[0], r.Out+r.RowLocale
		if r.Where != nil {
			flags += asSource(simple, *r.Where)
		}
		others, _ := simple.Inputs(exprName, flags, check)
		check.Document = config.Document
		own, _ := language.Inputs(exprName, src, check)
		return append(own, others...)
	}
}

// asSource returns an expression as a whole file of its language.
func asSource(language dialect.Language, expr string) string {
	if language.Name() == dialect.All()[0].Name() {
		return "{" + expr + "\n}"
	}
	return expr
}

// sources returns the path of the source, unless that is an expression.
func (r Request) sources() []string {
	if r.Expr != nil {
		return nil
	}
	return []string{r.Path}
}

// inputs returns the paths of the source and the data.
func (r Request) inputs() []string {
	return slices.Concat(r.sources(), r.Data.Paths(r.Each))
}

// validator reads --schema, if that is given.
func (r Request) validator() (*schema.Schema, error) {
	if r.Schema == "" {
		return nil, nil
	}
	s, read, err := schema.Read(r.Schema, dataflags.Options{Encoding: r.Data.Encoding})
	r.Watch.Add(read...)
	return s, err
}

const exprName = "<expr>"
