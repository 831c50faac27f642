package datafile

import (
	"os"
	"strconv"

	"go.yaml.in/yaml/v3"

	"github.com/sscript-lang/sscript/internal/host"
)

// FaultAt returns a fault about a value of a file that has been read. The steps are the keys and
// the indexes that lead to it. Values keep no places, so the file is read again; only
// in a regular file of JSON or YAML does the fault get a line and a column.
func (o Options) FaultAt(path string, steps []string, message string) *Fault {
	unplaced := &Fault{File: path, Message: message}
	if path == "-" {
		unplaced.File = stdinName
		return unplaced
	}
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return unplaced
	}
	o.Warn = nil // its guesses have been told
	in, err := o.batchOf(path).open(path, largestFile)
	if err != nil {
		return unplaced
	}
	defer in.close()
	text, err := in.whole()
	if err != nil {
		return unplaced
	}
	doc, at, found := document{name: path, text: text, firstLine: 1}, 0, false
	switch in.format {
	case jsonFormat:
		at, found = placeInJSON(doc, steps)
	case yamlFormat:
		at, found = placeInYAML(doc, steps)
	}
	if !found {
		return unplaced
	}
	return doc.fault(at, at, "%s", message)
}

// Below returns the field or the item of a value that a step names, and its position.
func Below(value any, step string) (below any, position int, found bool) {
	switch value := value.(type) {
	case *host.Record:
		if i := value.Header.Find(step); i >= 0 {
			return value.Values[i], i, true
		}
	case []any:
		if i, err := strconv.Atoi(step); err == nil && 0 <= i && i < len(value) {
			return value[i], i, true
		}
	}
	return nil, 0, false
}

// placeInJSON returns the offset of the key or the item that the steps end at.
func placeInJSON(doc document, steps []string) (at int, found bool) {
	var r jsonReader
	value, err := r.read(doc)
	if err != nil {
		return 0, false
	}
	r.at = 0
	r.peek()
	at = r.at
	for _, step := range steps {
		var skipped int
		if value, skipped, found = Below(value, step); !found {
			return 0, false
		}
		hasKeys := r.peek() == '{'
		if r.at++; hasKeys {
			skipped *= 2
		}
		for range skipped {
			_, _ = r.value(0) // it has been read once
		}
		r.peek()
		if at = r.at; hasKeys {
			r.string()
		}
	}
	return at, true
}

// placeInYAML is like [placeInJSON]. It stops at an alias, or at a record that has the key from a merge.
func placeInYAML(doc document, steps []string) (at int, found bool) {
	roots, err := parseYAML(doc.text)
	if err != nil || len(roots) == 0 {
		return 0, false
	}
	value := roots[0].Content[0]
	shown := value
	for _, step := range steps {
		i := -1
		for j := 0; j < len(value.Content) && i < 0; j++ {
			if value.Kind == yaml.SequenceNode && strconv.Itoa(j) == step || value.Kind == yaml.MappingNode && j%2 == 0 && value.Content[j].Value == step {
				i = j
			}
		}
		if i < 0 {
			break
		}
		if shown = value.Content[i]; value.Kind == yaml.MappingNode {
			i++
		}
		value = value.Content[i]
	}
	return doc.offset(shown.Line, shown.Column), true
}
