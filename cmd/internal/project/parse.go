package project

import (
	"cmp"
	"errors"
	"fmt"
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
}

func parse(name string, data []byte, rules []string) (*Config, error) {
	text, _, err := charset.Decode(data, "")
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
	list := map[string]*[]string{
		"enable": &r.config.Enable, "disable": &r.config.Disable, "exclude": &r.config.Exclude, "functions": &r.config.Functions,
	}[key]
	notList := func(at unstable.Range) error {
		return r.fault(at, `%s must be a list of strings, as in %[1]s = ["a", "b"]`, key)
	}
	switch {
	case list == nil:
		hint := wording.Hint(key, []string{"enable", "disable", "exclude", "functions"})
		return r.fault(at, "unknown key %s%s", wording.Quote(key), cmp.Or(hint, "; the keys are enable, disable, exclude and functions"))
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

func (r *reader) check(key, item string, at unstable.Range) error {
	switch {
	case key == "exclude" && !doublestar.ValidatePattern(item):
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
