package structured

import (
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/cmd/internal/datafile"
	"github.com/sscript-lang/sscript/internal/host"
)

// This file keeps data small, and counts it before it is built.

const (
	nodeSize = 256 // of a node of the YAML or TOML parser, with the value that is made of it
	nameSize = 96  // of a name in a header, with its entry in the index
)

// mostNodes returns a bound on the keys and values that a text may hold, as those parsers cannot be
// stopped once they run. Each comes with one of a few signs, which are also counted inside strings.
func mostNodes(text string, format datafile.Format) (n int64) {
	var signs []string
	switch format {
	case datafile.YAML: // A colon comes with a key and a value.
		signs = []string{": ", ": ", ":\n", ":\n", ":\t", ":\t", `":`, "- ", "-\n", "-\t", "? ", "?\n", ",", "[", "{"}
		if strings.Contains(text, "{") { // In {a, b}, so does a comma.
			signs = append(signs, ",")
		}
	case datafile.TOML:
		signs = []string{"=", ",", "[", "{"}
	case datafile.Env:
		signs = []string{"="}
	}
	for _, sign := range signs {
		n += int64(strings.Count(text, sign))
	}
	return n
}

// headers lets the records that have the same names share them.
type headers map[headerKey]*host.Header

type headerKey struct {
	first, last string
	count       int
}

// of returns a header with these names, which it does not keep.
func (known headers) of(names []string) (_ *host.Header, isNew bool) {
	const mostKnown = 1000
	if h := known[keyOf(names)]; h != nil && slices.Equal(h.Names(), names) {
		return h, false
	}
	if len(known) == mostKnown {
		clear(known)
	}
	own := make([]string, len(names))
	for i, name := range names {
		own[i] = strings.Clone(name) // It would keep its whole line of JSON Lines in memory.
	}
	h := host.NewHeader(own)
	known[keyOf(own)] = h
	return h, true
}

func keyOf(names []string) headerKey {
	if len(names) == 0 {
		return headerKey{}
	}
	return headerKey{names[0], names[len(names)-1], len(names)}
}
