package dataflags

import (
	"cmp"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"
	"unicode"

	"github.com/alecthomas/kong"

	"github.com/sscript-lang/sscript/cmd/internal/datafile"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/host/secret"
	"github.com/sscript-lang/sscript/internal/wording"
)

// Flags are the flags that give a run its variables, for a command to embed.
type Flags struct {
	Data      fileArgs `name:"data" short:"d" placeholder:"[NAME=]FILE" sep:"none" help:"Variables from a JSON, JSON Lines, YAML, TOML, .env, CSV, TSV or .xlsx file; may repeat, and the later wins."`
	Merge     fileArgs `name:"merge" placeholder:"[NAME=]FILE" sep:"none" help:"As --data, but records are merged with those of earlier files, field by field."`
	Set       []string `name:"set" short:"s" placeholder:"NAME=VALUE" sep:"none" help:"One variable, or one field such as db.port: a number, true or false if it looks like one, and else a string; wins over files."`
	SetString []string `name:"set-string" placeholder:"NAME=VALUE" sep:"none" help:"One variable or field, kept as a string."`
	Env       bool     `name:"env" help:"Give the environment as env, a record of strings."`
	Options   `embed:""`
}

// fileArgs are the values of a flag that names files and may repeat.
type fileArgs []fileArg

type fileArg struct {
	flag, text string
	later      int // how many arguments follow it, which orders the values of two flags
}

// Decode is kong's hook.
func (args *fileArgs) Decode(ctx *kong.DecodeContext) error {
	token, err := ctx.Scan.PopValue("string")
	if err == nil {
		*args = append(*args, fileArg{ctx.Value.Name, token.String(), ctx.Scan.Len()})
	}
	return err
}

// files returns the values of --data and --merge, in the order of the command line.
func (f *Flags) files() []fileArg {
	args := slices.Concat(f.Data, f.Merge)
	slices.SortStableFunc(args, func(a, b fileArg) int { return b.later - a.later })
	return args
}

// Paths returns the files that --data and --merge name, and last that of --each, which may be "".
func (f *Flags) Paths(each string) (paths []string) {
	for _, arg := range f.files() {
		_, path := splitData(arg.text)
		paths = append(paths, fileOf(path))
	}
	return append(paths, fileOf(each))
}

// Load reads the variables and opens the file of --each, whose rows the
// caller must close. They are nil if each is "".
func (f *Flags) Load(each string) (vars *Variables, rows *datafile.Rows, err error) {
	vars = &Variables{rowAndIndex: host.NewHeader([]string{"row", "index"}), options: f.Options, hasEnv: f.Env}
	vars.Set, err = f.setVariables()
	if err != nil {
		return nil, nil, err
	}
	args := f.files()
	names, paths := make([]string, len(args)), make([]string, len(args))
	for i, arg := range args {
		names[i], paths[i] = splitData(arg.text)
		if paths[i] == "" {
			return nil, nil, flagError("--%s %s names no file", arg.flag, wording.Quote(arg.text))
		}
	}
	if each != "" {
		paths = append(paths, each)
	}
	b, err := newBatch(f.Options, paths...)
	if err != nil {
		return nil, nil, err
	}
	if f.MaxData == 0 { // Left to itself, the collector lets a parser's garbage grow as large as the data.
		usual := debug.SetMemoryLimit(-1)
		debug.SetMemoryLimit(min(usual, datafile.DefaultRoom*7/8))
		defer debug.SetMemoryLimit(usual)
	}
	vars.Files = host.NewRecord(nil, nil)
	var secrets []any
	for i, name := range names {
		value, err := b.read(paths[i])
		if err != nil {
			return nil, nil, err
		}
		if b.formatOf(paths[i]) == datafile.Env {
			secrets = append(secrets, value)
		}
		record, ok := value.(*host.Record)
		isWhole := !ok || name != ""
		if isWhole {
			record = oneField(cmp.Or(name, nameAfter(paths[i])), value)
		}
		vars.layers = append(vars.layers, layer{paths[i], record, isWhole})
		if args[i].flag == "merge" {
			vars.Files = mergeRecords(vars.Files, record)
		} else {
			for j, field := range record.Header.Names() {
				vars.Files.Set(field, record.Values[j])
			}
		}
	}
	vars.Files.MarkSecret(secrets...)
	if f.Env {
		vars.Files.Set(envName, environment())
	}
	if lost := replacedByRecords(vars.Files, vars.Set); len(lost) > 0 {
		return nil, nil, flagError("%s is not a record, so it has no field to set; "+
			"set all of it with --set %[1]s=VALUE, or make it a record in the data", lost[0])
	}
	if each != "" {
		rows, err = b.openRows(each)
		if err != nil {
			return nil, nil, err
		}
	}
	if err := cmp.Or(b.checkColumns("--text", f.Text), b.checkColumns("--number", f.Number)); err != nil {
		if rows != nil {
			rows.Close()
		}
		return nil, nil, err
	}
	return vars, rows, nil
}

// setVariables returns the variables of --set and --set-string.
func (f *Flags) setVariables() (*host.Record, error) {
	all := host.NewRecord(nil, nil)
	for i, arg := range slices.Concat(f.Set, f.SetString) {
		name, text, ok := strings.Cut(arg, "=")
		flag, value := "--set-string", any(text)
		if i < len(f.Set) {
			flag, value = "--set", setValue(text)
		}
		steps := strings.Split(name, ".")
		switch {
		case !ok:
			return nil, flagError("%s needs NAME=VALUE, but %s has no =",
				flag, wording.Quote(secret.LineAt(arg, 0).Text))
		case !isName(steps[0]):
			return nil, flagError("%s needs NAME=VALUE, but %s is not a name: a name has only letters, digits and _, and no digit first",
				flag, wording.Quote(steps[0]))
		}
		for _, field := range slices.Backward(steps[1:]) {
			if !isName(strings.ReplaceAll(field, "-", "_")) {
				return nil, flagError("%s cannot set %s: after each dot comes the name of a field, with only letters, digits, _ and -, and no digit first",
					flag, wording.Quote(name))
			}
			value = oneField(field, value)
		}
		all = mergeRecords(all, oneField(steps[0], value))
	}
	return all, nil
}

func oneField(name string, value any) *host.Record {
	return host.NewRecord([]string{name}, []any{value})
}

// envName is the variable that --env gives.
const envName = "env"

// environment returns the variables of the process, in an order that does not depend on the shell.
func environment() *host.Record {
	all := host.NewRecord(nil, nil)
	for _, entry := range slices.Sorted(slices.Values(os.Environ())) {
		if name, value, _ := strings.Cut(entry, "="); name != "" { // Windows has entries such as =C:=C:\\work
			all.Set(name, strings.ToValidUTF8(value, "\uFFFD"))
		}
	}
	return all
}

// setValue returns the value of --set: a boolean or a number if it plainly is one, and else the text.
func setValue(text string) any {
	if text == "true" || text == "false" {
		return text == "true"
	}
	if n, ok := datafile.Plain.Value(datafile.TrimBlanks(text)); ok {
		return n
	}
	return text
}

// splitData splits [NAME=]FILE. A file whose own name has = in it wins.
func splitData(arg string) (name, path string) {
	if name, path, ok := strings.Cut(arg, "="); ok && isName(name) {
		if _, err := os.Stat(fileOf(arg)); err != nil {
			return name, path
		}
	}
	return "", arg
}

func isName(s string) bool {
	return s != "" && strings.IndexFunc(s, unicode.IsDigit) != 0 &&
		!strings.ContainsFunc(s, func(c rune) bool { return !datafile.InName(c) })
}

// nameAfter makes a variable's name of a file's: "Price list.csv" gives Price_list.
// The name of a sheet takes its place, as two sheets of a file would else be one variable.
func nameAfter(path string) string {
	file, sheet := splitSheet(path)
	base := cmp.Or(sheet, strings.TrimSuffix(filepath.Base(file), filepath.Ext(file)))
	name := strings.Join(strings.FieldsFunc(base, func(c rune) bool { return !datafile.InName(c) }), "_")
	name = strings.Trim(name, "_") // Simple-Script has no _ at either end of a name
	switch {
	case name == "":
		return "data"
	case !isName(name):
		return "data_" + name
	}
	return name
}
