package schema

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/cmd/internal/datafile"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/simple/lexicon"
	"github.com/sscript-lang/sscript/internal/wording"
)

// A Mismatch is a place where data does not fit a schema.
type Mismatch struct {
	Steps      []string // the keys and indexes that lead to the value, or to the record that lacks it
	Message    string   // names the value as a template would
	Lacks      string   // the variable that is missing, if that is what is wrong
	NearSecret bool     // the line of its file may have a secret, and is not to be shown
}

// Check returns the first thing that is wrong with the variables of a run, or nil. What it validates is the fields
// of own, which is all of them or one row, and those other variables that the schema lists. The error is about a
// part of the schema that the data reaches, and that cannot be applied. Check is safe for concurrent use.
func (s *Schema) Check(variables, own *host.Record) (*Mismatch, error) {
	return s.check(s.subject(variables, own))
}

// subject returns the record to validate, in which a column has the name by which the schema lists it.
func (s *Schema) subject(variables, own *host.Record) *host.Record {
	usual := max(len(s.variables), len(own.Header.Names()))
	names, values := make([]string, 0, usual), make([]any, 0, usual)
	add := func(name string) {
		if value, found := variables.Get(name); found {
			names, values = append(names, name), append(values, value)
		}
	}
	isListed := make([]bool, len(own.Header.Names()))
	for _, name := range s.variables {
		add(name)
		// A column that only resembles the name is not the listed field if another variable has just that name.
		holder, _ := variables.Locate(name)
		if i := own.Header.Find(name); i >= 0 && holder != nil {
			isListed[i] = isListed[i] || holder.Header == own.Header || own.Header.Names()[i] == name
		}
	}
	for i, name := range own.Header.Names() {
		if !isListed[i] {
			add(name)
		}
	}
	return host.NewRecord(names, values)
}

func (s *Schema) check(data any) (*Mismatch, error) {
	v := validation{Schema: s, known: map[task]verdict{}, scopes: map[scope]*scope{}}
	f := v.apply(task{n: s.nodes[0], value: &data}).fault
	if v.stop != nil {
		f = v.stop
	}
	if f == nil {
		return nil, nil
	}
	writeOnly := s.findWriteOnly(s.nodes[:1], &data)
	m, path, isSecret := &Mismatch{}, "", slices.Contains(writeOnly, &data) || f.key == "env"
	for ; f.inner != nil; f = f.inner {
		name, isName := f.key.(string)
		if path == "" && f.value == nil {
			m.Lacks = name
		}
		path = f.extend(path)
		if f.value != nil {
			isSecret = isSecret || slices.Contains(writeOnly, f.value) || isName && wording.LooksSecret(name)
			m.Steps = append(m.Steps, fmt.Sprint(f.key))
		}
	}
	if path == "" {
		path = "the data"
	}
	m.Message, m.NearSecret = path+" "+f.text+f.detail, isSecret || len(writeOnly) > 0
	if isSecret {
		m.Message = path + " " + f.text + f.discreet
	}
	if f.inSchema != nil {
		return nil, s.errorAt(*f.inSchema, "%s", m.Message)
	}
	return m, nil
}

// A fault says what is wrong with a value, or in which of its parts the inner fault is. It never changes.
type fault struct {
	step
	inner *fault

	text     string // follows the value's path
	detail   string // follows the text, and shows the value
	discreet string // takes the place of the detail for a secret
	inSchema *place // what could not be applied; nil if the data is wrong
}

type step struct {
	key   any  // a field's name, or an item's index
	value *any // nil if it is missing
}

func (s step) extend(path string) string {
	switch name, isName := s.key.(string); {
	case !isName:
		return fmt.Sprintf("%s[%d]", path, s.key)
	case lexicon.IsWord(name):
		return strings.TrimPrefix(path+"."+name, ".")
	case path == "":
		return wording.Quote(name)
	default:
		return path + "[" + wording.Quote(name) + "]"
	}
}

func faultf(format string, args ...any) *fault { return &fault{text: fmt.Sprintf(format, args...)} }

// under returns the fault of the value that has f, which may be nil, in one of its parts.
func (f *fault) under(s step) *fault {
	if f == nil {
		return nil
	}
	return &fault{step: s, inner: f}
}

func notAmong(value any, wanted []string) *fault {
	const mostListed = 8
	switch last := len(wanted) - 1; {
	case last < 0:
		return faultf("is not allowed by the schema")
	case last >= mostListed:
		wanted = []string{fmt.Sprintf("one of the %d values that the schema lists", len(wanted))}
	case last > 0:
		wanted = []string{strings.Join(wanted[:last], ", "), wanted[last]}
	}
	return &fault{text: "must be " + strings.Join(wanted, " or "), detail: ", but it is " + show(value)}
}

// fitsNone says why a value fits no branch. If only one can have been meant, the fault is the one in that.
func fitsNone(value any, branches []*node, faults []*fault) *fault {
	var meant []*fault // has a nil for a branch that only a format refuses
	for i, f := range faults {
		all := reach(branches[i:i+1], (*node).implied)
		if !slices.ContainsFunc(all, func(n *node) bool { return n.rulesOut(value) }) {
			meant = append(meant, f)
		}
	}
	if len(meant) == 1 && meant[0] != nil {
		return meant[0]
	}
	text := fmt.Sprintf("fits none of the %d alternatives that the schema gives", len(branches))
	return &fault{text: text, detail: "; it is " + show(value)}
}

// rulesOut reports whether n is for another type of value, or for another value of a field such as "kind".
func (n *node) rulesOut(value any) bool {
	return !n.takesTypeOf(value) || slices.ContainsFunc(n.properties, func(p property) bool {
		field, has := datafile.Below(value, p.name)
		return has && len(p.node.enums) > 0 && len(p.node.enums[0]) == 1 && !isAmong(field, p.node.enums[0])
	})
}
