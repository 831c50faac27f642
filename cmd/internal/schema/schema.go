// Package schema reads JSON Schemas, of drafts 7 and 2020-12, for two uses: as the type of a
// template's data, and to validate data. It also writes a type as a schema.
//
// The library validates, but it does not say where a $ref leads, nor where in a file a fault is.
// So the files are read here, into a flat list of nodes in the terms of 2020-12, one for each
// subschema. Wherever a node has a subschema it holds a link: a schema that is only a $ref to another node.
package schema

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/google/jsonschema-go/jsonschema"

	"github.com/sscript-lang/sscript/cmd/internal/datafile"
	"github.com/sscript-lang/sscript/cmd/internal/dataflags"
	"github.com/sscript-lang/sscript/cmd/internal/files"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/contract"
	"github.com/sscript-lang/sscript/internal/wording"
)

// A Schema is a schema file with those that it refers to. It never changes.
type Schema struct {
	Type *contract.Type // covers every valid instance

	path  string
	nodes []*node // the root is the first
}

// A node is one subschema.
type node struct {
	jsonschema.Schema
	place
	id    int
	value any // as it is in the file

	isFalse   bool
	isPartial bool // it has a keyword that is not understood, and so takes more than its author meant
	isOpen    bool // that keyword may list fields
	users     []*node
}

// A place is where a value stands, with what that means for it.
type place struct {
	file  string
	steps []string
	base  *url.URL // what a $ref starts from
	isOld bool     // draft 7 or earlier
}

func (p place) below(step string) place {
	p.steps = append(slices.Clip(p.steps), step)
	return p
}

func (p place) key() string { return fmt.Sprintf("%q%q", p.file, p.steps) }

const linkPrefix = "#/$defs/"

func (n *node) link() *jsonschema.Schema {
	return &jsonschema.Schema{Ref: linkPrefix + strconv.Itoa(n.id)}
}

// at returns the node that a link, or a node's own $ref, leads to.
func (s *Schema) at(link *jsonschema.Schema) *node {
	id, _ := strconv.Atoi(strings.TrimPrefix(link.Ref, linkPrefix))
	return s.nodes[id]
}

// A reader reads one schema. It goes on after a fault, and keeps the first.
type reader struct {
	*Schema
	options dataflags.Options
	files   []string
	byPlace map[string]*node
	byURI   map[string]*node // files, and what has an $id or an anchor
	refs    []reference
	err     error
}

// A reference is a $ref as it is written.
type reference struct {
	from *node
	text string
}

// Read reads the schema at path, which is JSON unless its name says YAML. Of the options only the encoding and
// the warnings apply. It also returns the files that it looked for, even with an error, which is a [*files.Error].
func Read(path string, o dataflags.Options) (_ *Schema, files []string, _ error) {
	r := readAny(path, o)
	if r.err == nil && r.Type.Kinds&builtin.Record == 0 {
		r.fail(r.nodes[0].place, "the schema must be for an object, whose properties are the variables; with --each, for one row")
	}
	if r.err != nil {
		return nil, r.files, r.err
	}
	return r.Schema, r.files, nil
}

// readAny reads a schema for any type of value.
func readAny(path string, o dataflags.Options) *reader {
	r := &reader{
		Schema: &Schema{path: path}, options: dataflags.Options{Encoding: o.Encoding, Warn: o.Warn},
		byPlace: map[string]*node{}, byURI: map[string]*node{},
	}
	r.file(path, false)
	for i := 0; i < len(r.refs) && r.err == nil; i++ { // following one may add others
		from := r.refs[i].from
		if to := r.follow(from, r.refs[i].text); to != nil {
			from.Ref, to.users = to.link().Ref, append(to.users, from)
		} else {
			from.isPartial, from.isOpen = true, true
		}
	}
	if r.err == nil {
		r.refuseCircles()
	}
	if r.err == nil {
		r.Type = typeOf(r.Schema)
	}
	return r
}

func (r *reader) optionsFor(path string) dataflags.Options {
	o := r.options
	if ext := strings.ToLower(filepath.Ext(path)); ext != ".yaml" && ext != ".yml" {
		o.Format = "json"
	}
	return o
}

func (r *reader) errorAt(at place, format string, args ...any) *files.Error {
	return r.optionsFor(at.file).ErrorAt(at.file, at.steps, fmt.Sprintf(format, args...))
}

func (r *reader) fail(at place, format string, args ...any) {
	if r.err == nil {
		r.err = r.errorAt(at, format, args...)
	}
}

// file returns the root of a file, or nil if that cannot be read. Unless it names its draft, it has its user's.
func (r *reader) file(path string, isOld bool) *node {
	absolute, _ := filepath.Abs(path)
	uri := &url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(absolute), "/")}
	if n := r.byURI[uri.String()]; n != nil {
		return n
	}
	r.files = append(r.files, path)
	value, err := r.optionsFor(path).Read(path)
	if err != nil {
		r.err = cmp.Or(r.err, err)
		return nil
	}
	n := r.node(value, place{file: path, base: uri, isOld: isOld})
	r.byURI[uri.String()] = n
	return n
}

// follow returns the node that a $ref names, or nil if that is out of reach or there is a fault.
func (r *reader) follow(from *node, text string) *node {
	at := from.below("$ref")
	ref, err := url.Parse(text)
	if err != nil {
		r.fail(at, "$ref must be a URL, such as \"#/$defs/name\", not %s", wording.Quote(text))
		return nil
	}
	uri := from.base.ResolveReference(ref)
	uri.Fragment = ""
	root := r.byURI[uri.String()]
	if root == nil && ref.Scheme == "" && ref.Host == "" && !strings.HasPrefix(ref.Path, "/") {
		root = r.beside(at, ref.Path)
	}
	if root == nil {
		return nil
	}
	if ref.Fragment != "" && ref.Fragment[0] != '/' {
		named := r.byURI[root.base.String()+"#"+ref.Fragment]
		if named == nil {
			r.fail(at, "$ref leads nowhere: there is no anchor %s", wording.Quote(ref.Fragment))
		}
		return named
	}
	value, where := root.value, root.place
	for _, step := range strings.Split(ref.Fragment, "/")[1:] {
		step = strings.ReplaceAll(strings.ReplaceAll(step, "~1", "/"), "~0", "~")
		below, found := datafile.Below(value, step)
		if !found {
			r.fail(at, "$ref leads nowhere: there is no %s%s", wording.Quote(step), wording.Hint(step, namesOf(value)))
			return nil
		}
		value, where = below, where.below(step)
	}
	return r.node(value, where)
}

// beside returns the root of the file that a relative $ref names, if that is in the schema's folder or below it.
func (r *reader) beside(at place, name string) *node {
	folder, path := filepath.Dir(r.path), filepath.Join(filepath.Dir(at.file), filepath.FromSlash(name))
	info, err := statWithin(folder, path)
	switch {
	case err == nil && info.Mode().IsRegular():
		return r.file(path, at.isOld)
	case err == nil, errors.Is(err, fs.ErrNotExist):
		r.files = append(r.files, path)
		r.fail(at, "$ref leads nowhere: there is no file %s", path)
	case r.options.Warn != nil:
		const outside = "%s is not within the schema's folder, so it is not read and this part may be anything"
		r.options.Warn.Warn(r.errorAt(at, outside, wording.Quote(name)))
	}
	return nil
}

// statWithin fails for a path that leads out of the folder, also by a symbolic link.
func statWithin(folder, path string) (fs.FileInfo, error) {
	inner, err := filepath.Rel(folder, path)
	if err != nil {
		return nil, err
	}
	root, err := os.OpenRoot(folder)
	if err != nil {
		return nil, err
	}
	defer root.Close()
	return root.Stat(inner)
}

// inPlace returns the nodes that n applies to the same value as itself.
func (s *Schema) inPlace(n *node) (nodes []*node) {
	links := slices.Concat([]*jsonschema.Schema{&n.Schema, n.Not, n.If, n.Then, n.Else}, n.AllOf, n.AnyOf, n.OneOf)
	for _, name := range sortedKeys(n.DependentSchemas) {
		links = append(links, n.DependentSchemas[name])
	}
	for _, link := range links {
		if link != nil && link.Ref != "" {
			nodes = append(nodes, s.at(link))
		}
	}
	return nodes
}

// refuseCircles fails for a schema that applies to a value by way of itself, which would never end.
func (r *reader) refuseCircles() {
	entered, left := make([]bool, len(r.nodes)), make([]bool, len(r.nodes))
	var visit func(n *node)
	visit = func(n *node) {
		entered[n.id] = true
		for _, next := range r.inPlace(n) {
			if !entered[next.id] {
				visit(next)
			} else if !left[next.id] {
				r.fail(n.place, "$ref leads in a circle; a schema can refer to itself only for a property or an item")
			}
		}
		left[n.id] = true
	}
	for _, n := range r.nodes {
		if !entered[n.id] {
			visit(n)
		}
	}
}
