// Sscript-vet finds the faults of templates and programs before they run.
package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/alecthomas/kong"

	"github.com/sscript-lang/sscript/cmd/internal/charset"
	"github.com/sscript-lang/sscript/cmd/internal/cli"
	"github.com/sscript-lang/sscript/cmd/internal/dataflags"
	"github.com/sscript-lang/sscript/cmd/internal/files"
	"github.com/sscript-lang/sscript/cmd/internal/project"
	"github.com/sscript-lang/sscript/cmd/internal/vet"
	"github.com/sscript-lang/sscript/cmd/sscript-vet/internal/commit"
	"github.com/sscript-lang/sscript/cmd/sscript-vet/internal/report"
	"github.com/sscript-lang/sscript/source"
)

type flags struct {
	Paths []string `arg:"" optional:"" name:"path" help:"Files, and folders to search for sources; - is standard input. With none, the current folder."`

	Strict  bool     `help:"Exit 1 for warnings too."`
	Format  string   `enum:"text,json,sarif,github,schema" default:"text" placeholder:"FORMAT" help:"How findings are written: text, json, sarif or github. With --inputs: text, json or schema."`
	Enable  []string `placeholder:"RULE" help:"Turn rules on."`
	Disable []string `placeholder:"RULE" help:"Turn rules off."`
	Inputs  bool     `xor:"job" help:"In place of findings, list the variables that each source expects, with their types and fields."`
	Explain explain  `xor:"job" help:"Describe the rule named after it, with an example; or list all the rules."`

	PreCommit bool `xor:"job" help:"As a hook of pre-commit: check the sources that the named files and the staged changes concern, but none that .sscript.toml excludes."`

	StdinName  string     `placeholder:"NAME" help:"The name of standard input, for messages and to pick its language, settings and sample data."`
	Root       string     `placeholder:"DIR" help:"$root"`
	Lang       cli.Lang   `placeholder:"NAME" help:"The language, whatever the extension: $languages."`
	Escape     cli.Escape `placeholder:"MODE" help:"The escape mode of the run: ${modes}. By default the name of the template picks it, or else its start."`
	MaxSource  cli.Size   `placeholder:"SIZE" help:"The largest source to take (16MiB); 0 for no limit."`
	MaxNesting cli.Count  `placeholder:"N" help:"How deeply a source may nest (200); 0 for as deep as is safe."`

	Schema string `placeholder:"FILE" help:"A JSON Schema of the data. By default it is NAME.schema.json beside NAME.sscript, or the one that .sscript.toml names."`

	Data dataflags.Flags `embed:"" group:"Sample data (its names and types are the inputs; by default NAME.sample.json beside NAME.sscript):"`
	Each string          `placeholder:"FILE" group:"Sample data (its names and types are the inputs; by default NAME.sample.json beside NAME.sscript):" help:"A table whose fields are variables, with row and index, as in a mail merge."`

	GroupBy string `placeholder:"COLUMN" group:"Sample data (its names and types are the inputs; by default NAME.sample.json beside NAME.sscript):" help:"With --each, also give rows, as in a mail merge that is grouped by this column."`
}

// explain is a flag that may have a value: --explain, --explain RULE or --explain=RULE.
type explain struct {
	given bool
	rules []string
}

func (*explain) IsBool() bool { return true }

func (e *explain) Decode(ctx *kong.DecodeContext) error {
	e.given = true
	if ctx.Scan.Peek().Type == kong.FlagValueToken {
		e.rules = append(e.rules, fmt.Sprint(ctx.Scan.Pop().Value))
	}
	return nil
}

func main() {
	var f flags
	os.Exit(cli.App{
		Name: "sscript-vet",
		Summary: "Find the faults of templates and programs before they run. " +
			"An error means that the run fails if it gets there.",
		Examples: `
			sscript-vet                                 check every source in and below this folder
			sscript-vet --strict --format github .      in CI: fail on warnings too, and annotate the lines
			sscript-vet -d order.json invoice.sscript   check names, fields and types against sample data
			sscript-vet --schema order.json mails/      check against all the data that a JSON Schema allows
			sscript-vet --each people.csv letter.txt    check a mail merge
			sscript-vet --inputs invoice.sscript        list the data that it needs
			sscript-vet --explain no-effect             describe a rule`,
		Flags: &f,
	}.Main(files.HookArgs(os.Args[1:]), f.run))
}

func (f *flags) run(c *cli.Command) (err error) {
	if f.Explain.given {
		return report.Explain(c.Stdout, f.Lang.For(""), append(f.Explain.rules, f.Paths...))
	}
	err = cmp.Or(report.CheckRules(slices.Concat(f.Enable, f.Disable)...), charset.CheckLabel(f.Data.EncodingOf("")))
	if err != nil {
		return err
	}
	if slices.Contains(f.Disable, "syntax") {
		return errors.New("the rule syntax cannot be turned off")
	}
	if f.GroupBy != "" && f.Each == "" {
		return errors.New("--group-by groups the rows of --each, so it needs that flag too")
	}
	if len(f.Paths) == 0 && !f.PreCommit {
		f.Paths = []string{"."}
	}
	if !slices.Contains(f.Paths, files.Stdin) {
		f.Data.Stdin = os.Stdin
	}
	f.Data.Others = append([]string{f.Schema}, f.Paths...)
	f.Data.Warn = func(guess *files.Error) { c.Warn(guess.Error()) }
	job := vet.Job{
		Escape: f.Escape, Root: f.Root, Schema: f.Schema, Enable: f.Enable, Disable: f.Disable,
		Settings: project.NewFinder(project.RuleNames()), Data: f.Data.Options,
		Reader: cli.Reader{
			Lang: f.Lang, Encoding: f.Data.EncodingOf(""), EncodingOf: f.Data.EncodingOf, StdinName: f.StdinName,
			Limits: source.Limits{Source: int(f.MaxSource), Nesting: int(f.MaxNesting)},
		},
	}
	if f.Inputs {
		return report.Inputs(c, job, f.Paths, f.Format)
	}
	if f.Format == "schema" {
		return errors.New("--format schema writes what a template needs, so it goes with --inputs")
	}
	var targets []*vet.Target
	if !f.PreCommit {
		targets = job.Read(f.Paths)
	}
	f.Data.Inputs = func() []source.Input { return vet.Inputs(targets) }
	job.Samples, err = f.Data.Samples(f.Each, f.GroupBy)
	if err != nil {
		return err
	}
	var hook *commit.Commit
	if f.PreCommit {
		hook, err = commit.New(f.Paths, f.Data.Paths(f.Each))
		if err != nil {
			return err
		}
		targets = job.Read(hook.Sources(job.Settings))
	}
	job.Survey(targets)
	if hook != nil {
		targets = hook.Concerned(targets, job.Settings)
	}
	for _, d := range report.Findings(c, job, targets, f.Format) {
		if f.Strict || d.Severity != source.Warning {
			c.Fail(cli.Fault)
		}
	}
	return nil
}
