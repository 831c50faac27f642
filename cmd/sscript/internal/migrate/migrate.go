// Package migrate is sscript convert: it finds Go's templates, converts and writes them, and compares the results.
package migrate

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/sscript-lang/sscript/cmd/internal/cli"
	"github.com/sscript-lang/sscript/cmd/internal/dataflags"
	"github.com/sscript-lang/sscript/cmd/internal/files"
	"github.com/sscript-lang/sscript/internal/simple/convert"
	"github.com/sscript-lang/sscript/internal/simple/convert/compare"
	"github.com/sscript-lang/sscript/internal/simple/escape"
	"github.com/sscript-lang/sscript/source"
)

// A Job is what the flags ask for.
type Job struct {
	Paths   []string
	Out     string
	Options convert.Options
	Data    *dataflags.Flags
}

// Run does the job. What goes wrong with one file is reported to c, and the others go on.
func (j Job) Run(c *cli.Command) error {
	paths, skipped := j.find(c)
	switch {
	case len(paths) == 0:
		return fmt.Errorf("found no template in %s", strings.Join(j.Paths, ", "))
	case len(paths) > 1 && cli.ToStdout(j.Out):
		return fmt.Errorf("%d templates cannot all go to standard output; give --out with a folder", len(paths))
	}
	data, err := j.loadData(c, paths)
	if err != nil {
		return err
	}
	sources, names := j.read(c, paths)
	result := convert.Set(sources, j.Options)
	for _, fault := range result.Faults {
		fault.File = source.NewFile(names[fault.File.Name()], fault.File.Text())
		c.Report(fault)
	}

	// The one template may be going to a file or a pipe, which must get nothing else.
	folder, report := j.Out, c.Stdout
	if cli.ToStdout(j.Out) {
		folder, report = ".", os.Stderr
	} else if len(paths) == 1 && len(result.Files) == 1 && filepath.Ext(j.Out) == ".sscript" {
		file := &result.Files[0]
		if isHTML := escape.ForName(j.Out) == escape.HTML; file.NeedsName && isHTML != (file.Engine == convert.HTML) {
			return fmt.Errorf("%s would not be escaped as Go did it; name it %s", j.Out, filepath.Base(file.Path))
		}
		folder, file.Path = filepath.Dir(j.Out), filepath.Base(j.Out)
	}
	if cli.ToStdout(j.Out) && len(result.Files) == 1 && result.Files[0].NeedsName {
		fmt.Fprintf(report, "Save it as %s, since its name picks how it is escaped.\n", result.Files[0].Path)
	}
	ctx := c.Interruptible() // so that no temporary file is left behind
	written := j.write(ctx, c, folder, result.Files)
	if data != nil && len(result.Files) > 0 {
		c.Report(c.Await(ctx, func() error {
			compareAll(c, report, compare.Set{Sources: sources, Options: j.Options}, result, data)
			return nil
		}))
	}
	if len(skipped) > 0 {
		fmt.Fprintf(report, "Left out, as no templates: %s\n", someOf(skipped))
	}
	if written > 0 {
		fmt.Fprintf(report, "Converted %d of %d. ", written, len(paths))
		fmt.Fprint(report, nextSteps(folder, result.Functions))
		// That option is set in the program, so no template shows it.
		fmt.Fprintln(report, "\nIf your program sets missingkey=zero, write m[\"k\"] where m.k must give 0 or \"\".")
	}
	return nil
}

// write returns how many of the files have arrived.
func (j Job) write(ctx context.Context, c *cli.Command, folder string, converted []convert.File) (written int) {
	for _, file := range converted {
		var err error
		if cli.ToStdout(j.Out) {
			_, _ = io.WriteString(c.Stdout, file.Text)
			err = c.Flush()
		} else {
			err = create(ctx, c, filepath.Join(folder, filepath.FromSlash(file.Path)), file.Text)
		}
		c.Report(err)
		if err == nil {
			written++
		}
		if ctx.Err() != nil || files.DiskRefuses(err) {
			break
		}
	}
	return written
}

// create writes a new file. One that already has the text is fine, so that the command can be run again.
func create(ctx context.Context, c *cli.Command, path, text string) error {
	if _, err := os.Lstat(path); err == nil {
		if _, isPlain := files.Identify(path); isPlain && !files.HoldsOther(path, []byte(text)) {
			return nil
		}
		return errors.New(path + " already exists, and is never overwritten; delete it, or give another --out")
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return files.Failure("write", path, err)
	}
	return c.Deliver(ctx, path, false, func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	})
}

func someOf(paths []string) string {
	const most = 5
	if len(paths) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(paths[:most], ", "), len(paths)-most)
	}
	return strings.Join(paths, ", ")
}

// nextSteps says how a program and the tools take up the converted set.
func nextSteps(folder string, functions []string) string {
	options, settings := "interp.WithGoAccess()", ""
	if len(functions) > 0 {
		options += ", interp.WithFuncs(funcs)"
		settings = "\nfuncs is your FuncMap. For sscript-vet and your editor, put this in .sscript.toml:\n\n" +
			"\tfunctions = [\"" + strings.Join(functions, `", "`) + "\"]\n"
	}
	return fmt.Sprintf("To compile in Go:\n\n\tset, err := interp.CompileSet(os.DirFS(%q), \"**/*.sscript\", %s)\n%s",
		filepath.ToSlash(filepath.Clean(folder)), options, settings)
}
