package datafile

import (
	"slices"

	"github.com/sscript-lang/sscript/internal/host"
)

// fields is a record in the making.
type fields struct {
	names  []string
	values []any
	index  map[string]int // nil while a search is quicker
}

// find returns the position of a field, or -1.
func (f *fields) find(name string) int {
	if f.index == nil {
		return slices.Index(f.names, name)
	}
	if i, ok := f.index[name]; ok {
		return i
	}
	return -1
}

// add appends a field that f lacks.
func (f *fields) add(name string, value any) {
	const longestSearched = 32
	f.names, f.values = append(f.names, name), append(f.values, value)
	if f.index == nil && len(f.names) > longestSearched {
		f.index = map[string]int{}
	}
	for i := len(f.index); f.index != nil && i < len(f.names); i++ {
		f.index[f.names[i]] = i
	}
}

func (f *fields) set(name string, value any) {
	if i := f.find(name); i >= 0 {
		f.values[i] = value
	} else {
		f.add(name, value)
	}
}

func (f *fields) record() *host.Record { return host.NewRecord(f.names, f.values) }
