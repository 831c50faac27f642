package migrate

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/cmd/internal/cli"
	"github.com/sscript-lang/sscript/cmd/internal/files"
	"github.com/sscript-lang/sscript/internal/simple/convert"
	"github.com/sscript-lang/sscript/internal/simple/convert/compare"
	"github.com/sscript-lang/sscript/interp"
)

// A sample is the data of the flags, in the form that each engine takes.
type sample struct {
	ours         any // as sscript run has it
	floats, ints any // as encoding/json decodes it; and the same with each whole number as an int
}

// loadData returns nil if the flags give no data.
func (j Job) loadData(c *cli.Command, templates []string) (*sample, error) {
	j.Data.Others = templates
	if len(j.Data.Data)+len(j.Data.Merge)+len(j.Data.Set)+len(j.Data.SetString) == 0 && !j.Data.Env {
		return nil, nil
	}
	j.Data.Warn = func(e *files.Error) { c.Warn(e.Error()) }
	if !slices.Contains(templates, files.Stdin) {
		j.Data.Stdin = os.Stdin
	}
	variables, _, err := j.Data.Load("")
	if err != nil {
		return nil, err
	}
	data := &sample{ours: variables.Record()}
	text, err := interp.Render("{@data().json()}", data.ours)
	if err != nil {
		return nil, err
	}
	err = json.Unmarshal([]byte(text), &data.floats)
	data.ints = withInts(data.floats)
	return data, err
}

func withInts(value any) any {
	switch value := value.(type) {
	case float64:
		if value == float64(int(value)) {
			return int(value)
		}
	case []any:
		list := make([]any, len(value))
		for i, item := range value {
			list[i] = withInts(item)
		}
		return list
	case map[string]any:
		fields := map[string]any{}
		for name, field := range value {
			fields[name] = withInts(field)
		}
		return fields
	}
	return value
}

// A missingFunction is the error of calling one of the program's functions, which the command does not have.
type missingFunction string

func (m missingFunction) Error() string {
	return "it calls " + string(m) + ", a function of your program; compare it in a Go test, with package converttest"
}

// compareAll runs both versions of each file, and writes the differences to report.
func compareAll(c *cli.Command, report io.Writer, set compare.Set, result convert.Result, data *sample) {
	set.Funcs = map[string]any{}
	for _, name := range result.Functions {
		set.Funcs[name] = func(...any) (any, error) { return nil, missingFunction(name) }
	}
	same, refused := 0, 0
	for _, file := range result.Files {
		old, err := runOld(set, file, data)
		if missing, ok := errors.AsType[missingFunction](err); ok {
			c.Warn(fmt.Sprintf("warning: %s was not compared, as %v", file.Source.Path, missing))
			continue
		} else if err != nil {
			c.Warn(fmt.Sprintf("warning: %s was not compared, as Go cannot run it on this data: %v",
				file.Source.Path, err))
			refused++
			continue
		}
		new, err := set.New(result.Files, file, data.ours)
		diff := compare.Diff(file, old, new)
		if diff == "" && err == nil {
			same++
			continue
		}
		c.Fail(cli.Fault)
		c.Report(err)
		fmt.Fprint(report, diff)
	}
	// A part of a set may well need other data than its pages. But if nothing ran, the data proves nothing.
	if same == 0 && refused > 0 {
		c.Fail(cli.Fault)
	}
	fmt.Fprintf(report, "The same result as in Go: %d of %d.\n", same, len(result.Files))
}

// runOld runs Go's engine. A data file does not say which numbers are ints, but "gt .n 0" and %d need one.
func runOld(set compare.Set, file convert.File, data *sample) (string, error) {
	text, err := set.Old(file, data.floats)
	if err != nil || strings.Contains(text, "(float64=") {
		return set.Old(file, data.ints)
	}
	return text, nil
}
