// Package schema reads JSON Schemas, of drafts 4 to 2020-12, into nodes, one for each subschema. From these it
// makes the type of a template's data, and validates data. It also writes a type as a schema.
//
// No library validates here: those that we know either word no fault with its place, or compile their
// metaschemas at every start of the command, and take exponential time under a recursive anyOf.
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
	"strings"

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

	path      string
	options   dataflags.Options
	nodes     []*node  // the root is the first
	variables []string // the names that the root lists
	// The work that these keywords need is skipped for a schema without them.
	hasUnevaluated, hasWriteOnly bool
}

// A node is one subschema, in the terms of 2020-12.
type node struct {
	place
	id          int
	value       any // as it is in the file
	description string

	isFalse, isWriteOnly, isUnique bool

	constrains bool     // it has a keyword that can refuse a value
	isOpen     bool     // it may take fields that it does not list
	metaschema int      // the value must be a schema of this draft; 0 for any value
	unusable   *keyword // cannot be applied to any value

	types, required []string
	enums           [][]any // of enum and const
	bounds          []bound
	pattern, format *pattern

	prefixItems                       []*node
	items, contains, unevaluatedItems *node

	properties, patternProperties, dependents                  []property
	byName                                                     map[string]*node // the properties again
	additionalProperties, unevaluatedProperties, propertyNames *node

	allOf, anyOf, oneOf                  []*node
	ref, not, condition, then, otherwise *node

	dynamicAnchor string
	dynamicRefs   []*node // where a $dynamicRef may lead; to the first, unless another is in scope
}

// A property is a subschema under the name of a field, or under a pattern for names.
type property struct {
	name    string
	node    *node
	pattern *pattern
}

// A place is where a value stands, with what that means for it.
type place struct {
	file    string
	steps   []string
	base    *url.URL // what a $ref starts from
	anchors *[]*node // the dynamic anchors of that base
	draft   int      // 3 to 7, or latest
}

const latest = 2020

func (p place) below(step string) place {
	p.steps = append(slices.Clip(p.steps), step)
	return p
}

func (p place) key() string { return fmt.Sprintf("%q%q", p.file, p.steps) }

// A reader reads one schema. It goes on after a fault, and keeps the first.
type reader struct {
	*Schema
	files    []string
	byPlace  map[string]*node
	byURI    map[string]*node // files, and what has an $id or an anchor
	refs     []keyword
	patterns map[string]pattern
	err      error
}

func newReader(s *Schema) *reader {
	return &reader{Schema: s, byPlace: map[string]*node{}, byURI: map[string]*node{}, patterns: map[string]pattern{}}
}

// Read reads the schema at path, which is JSON unless its name says YAML. Of the options only the encoding and
// the warnings apply. It also returns the files that it looked for, even with an error, which is a [*files.Error].
func Read(path string, o dataflags.Options) (_ *Schema, files []string, _ error) {
	r := readAny(path, o)
	if r.err == nil && r.Type.Kinds&builtin.Record == 0 {
		r.fail(r.nodes[0].place,
			"the schema must be for an object, whose properties are the variables; with --each, for one row")
	}
	if r.err != nil {
		return nil, r.files, r.err
	}
	return r.Schema, r.files, nil
}

// readAny reads a schema for any type of value.
func readAny(path string, o dataflags.Options) *reader {
	r := newReader(&Schema{path: path, options: dataflags.Options{Encoding: o.Encoding, Warn: o.Warn}})
	r.file(path, latest)
	// All files come first, as any of them may have the $id or the dynamic anchor that a $ref needs.
	for i := 0; i < len(r.refs) && r.err == nil; i++ { // following one may add others
		r.follow(r.refs[i])
	}
	for i := 0; i < len(r.refs) && r.err == nil; i++ {
		r.link(r.refs[i])
	}
	r.refuseCircles()
	if r.err != nil {
		return r
	}
	r.Type = typeOf(r.Schema)
	for _, n := range reach(r.nodes[:1], (*node).inPlace) {
		r.variables = append(r.variables, slices.Concat(namesIn(n.properties), n.required, namesIn(n.dependents))...)
	}
	r.variables = distinct(r.variables)
	return r
}

func (s *Schema) optionsFor(path string) dataflags.Options {
	o := s.options
	if ext := strings.ToLower(filepath.Ext(path)); ext != ".yaml" && ext != ".yml" {
		o.Format = "json"
	}
	return o
}

func (s *Schema) errorAt(at place, format string, args ...any) *files.Error {
	return s.optionsFor(at.file).ErrorAt(at.file, at.steps, fmt.Sprintf(format, args...))
}

func (r *reader) fail(at place, format string, args ...any) {
	if r.err == nil {
		r.err = r.errorAt(at, format, args...)
	}
}

// file returns the root of a file, or nil if that cannot be read. Unless it names its draft, it has its user's.
func (r *reader) file(path string, draft int) *node {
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
	n := r.node(value, place{file: path, base: uri, anchors: new([]*node), draft: draft})
	r.byURI[uri.String()] = n
	return n
}

// link gives a node the target of its $ref, $dynamicRef or $recursiveRef.
func (r *reader) link(k keyword) {
	from, to := k.n, r.follow(k)
	address, fragment, _ := strings.Cut(k.text(), "#")
	switch {
	case to == nil && fragment == "" && draftOf(address) > 0:
		from.metaschema, from.isOpen, from.constrains = draftOf(address), true, true
	case to == nil:
		from.unusable, from.isOpen = &k, true
		if !strings.Contains(address, ":") && r.err == nil && r.options.Warn != nil {
			const outside = "%s is not within the schema's folder, so it is not read and this part may be anything"
			r.options.Warn.Warn(r.errorAt(k.at, outside, wording.Quote(address)))
		}
	case k.name == "$ref":
		from.ref = to
	default:
		from.dynamicRefs, from.isOpen = []*node{to}, true
		for _, n := range r.nodes {
			if n.dynamicAnchor == "#"+fragment && n.dynamicAnchor == to.dynamicAnchor {
				from.dynamicRefs = append(from.dynamicRefs, n)
			}
		}
	}
}

// draftOf returns the draft whose metaschema has this address, or 0.
func draftOf(address string) int {
	_, name, _ := strings.Cut(strings.TrimSuffix(address, "#"), "://json-schema.org/")
	return map[string]int{
		"draft-03/schema": 3, "draft-04/schema": 4, "draft-05/schema": 4, "draft-06/schema": 6, "draft-07/schema": 7,
		"draft/2019-09/schema": latest, "draft/2020-12/schema": latest, "schema": latest,
	}[name]
}

// follow returns the node that a $ref names, or nil if that is out of reach or there is a fault.
func (r *reader) follow(k keyword) *node {
	at := k.at
	ref, err := url.Parse(k.text())
	if err != nil {
		k.mustBe(`a URL, such as "#/$defs/name"`)
		return nil
	}
	uri := at.base.ResolveReference(ref)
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
		return r.file(path, at.draft)
	case err == nil, errors.Is(err, fs.ErrNotExist):
		r.files = append(r.files, path)
		if at.base.Scheme == "file" { // Under an $id on the web, the file may well be there.
			r.fail(at, "$ref leads nowhere: there is no file %s", path)
		}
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

// inPlace returns the nodes that n may apply to the same value as itself.
func (n *node) inPlace() []*node {
	nodes := slices.Concat(n.implied(), []*node{n.not, n.condition, n.then, n.otherwise}, n.anyOf, n.oneOf)
	for _, p := range n.dependents {
		nodes = append(nodes, p.node)
	}
	return append(present(nodes...), n.dynamicRefs...)
}

// implied returns the nodes that every value of n must fit too.
func (n *node) implied() []*node { return append(present(n.ref), n.allOf...) }

func present(nodes ...*node) []*node {
	return slices.DeleteFunc(nodes, func(n *node) bool { return n == nil })
}

// reach returns the nodes and all that next leads to from them, each once.
func reach(nodes []*node, next func(*node) []*node) (all []*node) {
	isKnown := map[*node]bool{}
	for queue := slices.Clone(nodes); len(queue) > 0; queue = queue[1:] {
		if n := queue[0]; !isKnown[n] {
			isKnown[n], all, queue = true, append(all, n), append(queue, next(n)...)
		}
	}
	return all
}

// refuseCircles fails for a schema that applies to a value by way of itself, which would never end.
func (r *reader) refuseCircles() {
	entered, left := make([]bool, len(r.nodes)), make([]bool, len(r.nodes))
	var visit func(n *node)
	visit = func(n *node) {
		entered[n.id] = true
		for _, next := range n.inPlace() {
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
