package project

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"
	"github.com/pelletier/go-toml/v2/unstable"

	"github.com/sscript-lang/sscript/cmd/internal/charset"
	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

// An Error is a fault at a place in a file of settings. It does not unwrap to
// its diagnostic, so that nobody takes it for a fault of the source.
type Error struct{ *source.Diagnostic }

// A reader fills a Config from TOML's own nodes, which know their places.
type reader struct {
	file   *source.File
	rules  []string
	config Config
	seen   []string

	inSchemas bool // the lines are those under [schemas]
}

func parse(name string, data []byte, rules []string) (*Config, error) {
	file := io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data)))
	encoding, err := charset.Detect(file, "")
	var text string
	if err == nil {
		text, err = encoding.Text(context.Background(), file)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", name, err)
	}
	r := reader{file: source.NewFile(name, text), rules: rules}
	if strings.Count(text, "[")+strings.Count(text, "{") > mostBrackets {
		return nil, r.fault(unstable.Range{}, "this has too many brackets to be a file of settings")
	}
	var p unstable.Parser
	p.Reset([]byte(text))
	for p.NextExpression() {
		if err := r.setting(p.Expression()); err != nil {
			return nil, err
		}
	}
	if p.Error() == nil {
		return &r.config, nil
	}
	at := unstable.Range{Offset: uint32(len(p.Data()))}
	if broken, ok := errors.AsType[*unstable.ParserError](p.Error()); ok && len(broken.Highlight) > 0 {
		at = p.Range(broken.Highlight)
	}
	return nil, r.fault(at, `this is not TOML; a setting looks like disable = ["unused"]`)
}

// mostBrackets bounds how deeply the TOML parser recurses.
const mostBrackets = 10_000

func (r *reader) setting(node *unstable.Node) error {
	parts := node.Key()
	parts.Next()
	key, at := string(parts.Node().Data), parts.Node().Raw
	switch isLine := node.Kind == unstable.KeyValue; {
	case isLine && r.inSchemas:
		return r.schemaRule(node, parts)
	case key == "schemas" && isLine && parts.Next(): // schemas."glob" = "path"
		return r.schemaRule(node, parts)
	case key == "schemas":
		return r.schemas(node)
	}
	list := map[string]*[]string{
		"enable": &r.config.Enable, "disable": &r.config.Disable, "exclude": &r.config.Exclude, "functions": &r.config.Functions,
	}[key]
	notList := func(at unstable.Range) error {
		return r.fault(at, `%s must be a list of strings, as in %[1]s = ["a", "b"]`, key)
	}
	switch {
	case list == nil:
		hint := wording.Hint(key, []string{"enable", "disable", "exclude", "functions", "schemas"})
		return r.fault(at, "unknown key %s%s", wording.Quote(key), cmp.Or(hint, "; the keys are enable, disable, exclude, functions and schemas"))
	case slices.Contains(r.seen, key):
		return r.fault(at, "%s is given twice", key)
	case node.Kind != unstable.KeyValue || !parts.IsLast() || node.Value().Kind != unstable.Array:
		return notList(at)
	}
	r.seen = append(r.seen, key)
	for items := node.Value().Children(); items.Next(); {
		item := items.Node()
		if item.Kind != unstable.String {
			return notList(at)
		}
		if err := r.check(key, string(item.Data), item.Raw); err != nil {
			return err
		}
		*list = append(*list, string(item.Data))
	}
	return nil
}

const schemasExample = `under [schemas], a line looks like "mails/*.sscript" = "order.schema.json"`

// schemas takes the heading [schemas], or the whole table between braces.
func (r *reader) schemas(node *unstable.Node) error {
	key := node.Key()
	key.Next()
	at := key.Node().Raw
	if slices.Contains(r.seen, "schemas") {
		return r.fault(at, "schemas is given twice")
	}
	r.seen = append(r.seen, "schemas")
	if r.inSchemas = node.Kind == unstable.Table && key.IsLast(); r.inSchemas {
		return nil
	}
	if node.Kind != unstable.KeyValue || node.Value().Kind != unstable.InlineTable {
		return r.fault(at, "schemas must be a table; %s", schemasExample)
	}
	for lines := node.Value().Children(); lines.Next(); {
		glob := lines.Node().Key()
		glob.Next()
		if err := r.schemaRule(lines.Node(), glob); err != nil {
			return err
		}
	}
	return nil
}

// schemaRule takes glob = path. The key stands at the glob.
func (r *reader) schemaRule(line *unstable.Node, key unstable.Iterator) error {
	rule, at := SchemaRule{Glob: string(key.Node().Data), Path: string(line.Value().Data)}, key.Node().Raw
	switch {
	case line.Value().Kind == unstable.Array && r.inSchemas:
		return r.fault(at, "%s; other settings go above it", schemasExample)
	case !key.IsLast() || line.Value().Kind != unstable.String || rule.Path == "":
		return r.fault(at, "%s", schemasExample)
	case slices.ContainsFunc(r.config.Schemas, func(earlier SchemaRule) bool { return earlier.Glob == rule.Glob }):
		return r.fault(at, "%s is given twice", wording.Quote(rule.Glob))
	}
	r.config.Schemas = append(r.config.Schemas, rule)
	return r.check("schemas", rule.Glob, at)
}

func (r *reader) check(key, item string, at unstable.Range) error {
	switch {
	case (key == "exclude" || key == "schemas") && !doublestar.ValidatePattern(item):
		return r.fault(at, "%s is not a glob; close each [ and {, and write / between folders", wording.Quote(item))
	case (key == "enable" || key == "disable") && r.rules != nil && !slices.Contains(r.rules, item):
		return r.fault(at, "unknown rule %s%s", wording.Quote(item), cmp.Or(wording.Hint(item, r.rules), "; sscript-vet --explain lists the rules"))
	}
	return nil
}

func (r *reader) fault(at unstable.Range, format string, args ...any) error {
	span := source.Span{Start: source.Pos(at.Offset), End: source.Pos(at.Offset + at.Length)}
	return &Error{&source.Diagnostic{File: r.file, Span: span, Message: fmt.Sprintf(format, args...)}}
}
