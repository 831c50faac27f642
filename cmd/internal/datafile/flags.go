package datafile

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/wording"
)

// Flags are the flags that give a run its variables, for a command to embed.
type Flags struct {
	Data      []string `name:"data" short:"d" placeholder:"[NAME=]FILE" sep:"none" help:"Variables from a JSON, JSON Lines, YAML, TOML, CSV or TSV file; may repeat, and the later wins."`
	Set       []string `name:"set" short:"s" placeholder:"NAME=VALUE" sep:"none" help:"One variable: a number, true or false if it looks like one, and else a string; wins over files."`
	SetString []string `name:"set-string" placeholder:"NAME=VALUE" sep:"none" help:"One variable, kept as a string."`
	Options   `embed:""`
}

// Variables are what the flags give, in two layers. Neither is nil.
type Variables struct {
	Set   *host.Record // from --set and --set-string
	Files *host.Record // from --data

	rowAndIndex *host.Header
	options     Options
	paths       []string          // of --data
	origins     map[string]origin // of the variables in Files
}

// An origin is the file that gives a variable.
type origin struct {
	path    string
	isWhole bool // the variable is all of the file, not one field
}

// Record returns all the variables.
func (v *Variables) Record() *host.Record { return over(v.Set, v.Files) }

// WithRow returns the variables of one run of --each. From the strongest, they
// are --set, the row's fields, row and index, and the files. It is safe for concurrent use.
func (v *Variables) WithRow(row Row) *host.Record {
	place := &host.Record{Header: v.rowAndIndex, Values: []any{row.Fields, int64(row.Index)}, Under: v.Files}
	return over(v.Set, over(row.Fields, place))
}

// Merged returns all the variables in one record, which has no other under it.
func (v *Variables) Merged() *host.Record {
	var all fields
	for _, layer := range []*host.Record{v.Files, v.Set} {
		for i, name := range layer.Header.Names() {
			all.set(name, layer.Values[i])
		}
	}
	return all.record()
}

// Gives reports whether a variable of a row's run comes from --set or --data.
func (v *Variables) Gives(name string, row Row) bool {
	return v.Set.Header.Find(name) >= 0 || row.Fields.Header.Find(name) < 0 && v.rowAndIndex.Find(name) < 0 && v.Files.Header.Find(name) >= 0
}

// FaultAt returns a fault about a value, at its place in the file that gives it. The first of the steps names a variable.
func (v *Variables) FaultAt(steps []string, message string) *Fault {
	switch {
	case len(steps) == 0 && len(v.paths) == 1:
		return v.options.FaultAt(v.paths[0], nil, message)
	case len(steps) == 0:
		return &Fault{File: strings.Join(v.paths, ", "), Message: message}
	case v.Set.Header.Find(steps[0]) >= 0:
		return flagFault("%s (from --set or --set-string)", message)
	}
	from := v.origins[steps[0]]
	if from.isWhole {
		steps = steps[1:]
	}
	return v.options.FaultAt(from.path, steps, message)
}

func over(top, under *host.Record) *host.Record {
	if len(top.Values) == 0 {
		return under
	}
	return &host.Record{Header: top.Header, Values: top.Values, Under: under}
}

// Paths returns the files that --data names.
func (f *Flags) Paths() []string {
	paths := make([]string, len(f.Data))
	for i, arg := range f.Data {
		_, paths[i] = splitData(arg)
	}
	return paths
}

// Load reads the variables.
func (f *Flags) Load() (*Variables, error) {
	vars, _, err := f.LoadEach("")
	return vars, err
}

// LoadEach reads the variables and opens the file of --each, whose rows the
// caller must close. They are nil if each is "".
func (f *Flags) LoadEach(each string) (vars *Variables, rows *Rows, err error) {
	vars = &Variables{rowAndIndex: host.NewHeader([]string{"row", "index"}), options: f.Options, paths: f.Paths(), origins: map[string]origin{}}
	if vars.Set, err = f.settings(); err != nil {
		return nil, nil, err
	}
	names, paths := make([]string, len(f.Data)), make([]string, len(f.Data))
	for i, arg := range f.Data {
		if names[i], paths[i] = splitData(arg); paths[i] == "" {
			return nil, nil, flagFault("--data %s names no file", quote(arg))
		}
	}
	if each != "" {
		paths = append(paths, each)
	}
	b, err := newBatch(f.Options, paths...)
	if err != nil {
		return nil, nil, err
	}
	var files fields
	for i, name := range names {
		value, err := b.read(paths[i])
		if err != nil {
			return nil, nil, err
		}
		if record, ok := value.(*host.Record); ok && name == "" {
			for j, field := range record.Header.Names() {
				files.set(field, record.Values[j])
				vars.origins[field] = origin{path: paths[i]}
			}
		} else {
			name = cmp.Or(name, nameAfter(paths[i]))
			files.set(name, value)
			vars.origins[name] = origin{paths[i], true}
		}
	}
	vars.Files = files.record()
	if each != "" {
		if rows, err = b.openRows(each); err != nil {
			return nil, nil, err
		}
	}
	b.checkText()
	return vars, rows, nil
}

func (f *Flags) settings() (*host.Record, error) {
	var all fields
	for i, arg := range slices.Concat(f.Set, f.SetString) {
		name, text, ok := strings.Cut(arg, "=")
		flag, value := "--set-string", any(text)
		if i < len(f.Set) {
			flag, value = "--set", setting(text)
		}
		switch {
		case !ok:
			return nil, flagFault("%s needs NAME=VALUE, but %s has no =", flag, quote(arg))
		case !isName(name):
			return nil, flagFault("%s needs NAME=VALUE, but %s is not a name: a name has only letters, digits and _, and no digit first", flag, quote(name))
		}
		all.set(name, value)
	}
	return all.record(), nil
}

func setting(text string) any {
	if text == "true" || text == "false" {
		return text == "true"
	}
	if n, ok := pointed.value(trimBlanks(text)); ok {
		return n
	}
	return text
}

// splitData splits [NAME=]FILE. A file whose own name has = in it wins.
func splitData(arg string) (name, path string) {
	if name, path, ok := strings.Cut(arg, "="); ok && isName(name) {
		if _, err := os.Stat(arg); err != nil {
			return name, path
		}
	}
	return "", arg
}

func inName(c rune) bool {
	return c == '_' || c == '$' || unicode.In(c, unicode.Letter, unicode.Digit, unicode.Mark)
}

func isName(s string) bool {
	return s != "" && strings.IndexFunc(s, unicode.IsDigit) != 0 && !strings.ContainsFunc(s, func(c rune) bool { return !inName(c) })
}

// nameAfter makes a variable's name of a file's: "Price list.csv" gives Price_list.
func nameAfter(path string) string {
	base := strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
	name := strings.Join(strings.FieldsFunc(base, func(c rune) bool { return !inName(c) }), "_")
	name = strings.Trim(name, "_") // Simple-Script has no _ at either end of a name
	switch {
	case name == "":
		return "data"
	case !isName(name):
		return "data_" + name
	}
	return name
}

// checkText warns of a --text that did nothing, since a typo there would drop digits in silence.
func (b *batch) checkText() {
	for _, name := range b.Text {
		if slices.ContainsFunc(b.tables, func(h *host.Header) bool { return h.Find(name) >= 0 }) {
			continue
		}
		var columns []string
		for _, h := range b.tables {
			columns = append(columns, h.Names()...)
		}
		b.warn(flagFault("--text %s names no column of a CSV or TSV table%s", quote(name), wording.Hint(name, columns)))
	}
}
