// Sscript-fmt gives sources their one canonical form.
package main

import (
	"cmp"
	"errors"
	"os"
	"slices"

	"github.com/sscript-lang/sscript/cmd/internal/charset"
	"github.com/sscript-lang/sscript/cmd/internal/cli"
	"github.com/sscript-lang/sscript/cmd/internal/files"
	"github.com/sscript-lang/sscript/cmd/internal/project"
)

type flags struct {
	Paths []string `arg:"" optional:"" name:"path" help:"Files, and folders to search for sources. With none, or -, standard input."`

	List  bool `short:"l" help:"List the files that are not in canonical form; exit 1 if there are any."`
	Diff  bool `short:"d" help:"Show what would change, as unified diffs; exit 1 if anything would."`
	Write bool `short:"w" help:"Rewrite the files that are not in canonical form."`

	PreCommit bool `help:"As a hook of pre-commit: leave out the named files that .sscript.toml excludes, and take -a.sscript for a file."`

	StdinName  string    `placeholder:"NAME" help:"The name of standard input, for messages and to pick its language."`
	Lang       cli.Lang  `placeholder:"NAME" help:"The language, whatever the extension: $languages."`
	Encoding   string    `placeholder:"NAME" help:"How the files were saved, such as windows-1252; UTF-8 by default."`
	MaxSource  cli.Size  `placeholder:"SIZE" help:"The largest source to take (16MiB); 0 for no limit."`
	MaxNesting cli.Count `placeholder:"N" help:"How deeply a source may nest (200); 0 for as deep as is safe."`
}

func main() {
	var f flags
	os.Exit(cli.App{
		Name:    "sscript-fmt",
		Summary: "Print templates and programs in their one canonical form, which never changes a result.",
		Examples: `
			sscript-fmt letter.sscript           print its canonical form
			sscript-fmt -w .                     rewrite every source in and below this folder
			sscript-fmt -d templates             in CI: show what is not canonical, and fail
			sscript-fmt --stdin-name a.sscript   as an editor's filter`,
		Flags: &f,
	}.Main(files.HookArgs(os.Args[1:]), f.run))
}

func (f *flags) run(c *cli.Command) error {
	if f.PreCommit {
		if err := f.dropExcluded(); err != nil {
			return err
		}
	} else if len(f.Paths) == 0 {
		f.Paths = []string{files.Stdin}
	}
	if f.Write && slices.Contains(f.Paths, files.Stdin) {
		return errors.New("-w cannot rewrite standard input; name a file or folder, such as . for this one")
	}
	if err := charset.CheckLabel(f.Encoding); err != nil {
		return err
	}
	differ := f.formatAll(c)
	if differ && (f.List || f.Diff) && !f.Write {
		c.Fail(cli.Fault)
	}
	return nil
}

// dropExcluded takes out the paths that their settings exclude. With faulty settings it is not known which those are.
func (f *flags) dropExcluded() (err error) {
	settings := project.NewFinder(nil)
	f.Paths = slices.DeleteFunc(f.Paths, func(path string) bool {
		excluded, fault := settings.ExcludedOnTheWay(path)
		err = cmp.Or(err, fault)
		return excluded
	})
	return err
}
