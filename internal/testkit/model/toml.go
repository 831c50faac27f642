package model

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/source"
)

// The walker's TOML.

var tomlBareKey = regexp.MustCompile(`^[\w-]+$`)

// tomlLines returns the lines of the table that the written keys lead to.
func tomlLines(r rec, keys []string, at source.Span) []string {
	demand(len(keys) < 1000, at)
	var pairs, tables []string
	for _, name := range r.names {
		inner := append(slices.Clone(keys), tomlKey(name, at))
		header, field := "["+strings.Join(inner, ".")+"]", r.get(name)
		items := []any{field}
		if v, ok := field.(*vec); ok {
			header, items = "["+header+"]", v.items
		}
		if len(items) == 0 || slices.ContainsFunc(items, func(item any) bool { return typeOf(item) != builtin.Record }) {
			pairs = append(pairs, tomlKey(name, at)+" = "+tomlValue(field, at, 1))
			continue
		}
		for _, item := range items {
			tables = slices.Concat(tables, []string{"", header}, tomlLines(item.(rec), inner, at))
		}
	}
	return append(pairs, tables...)
}

func tomlKey(name string, at source.Span) string {
	if tomlBareKey.MatchString(name) {
		return name
	}
	return tomlValue(str{s: name}, at, 0)
}

func tomlValue(x any, at source.Span, depth int) string {
	demand(x != nil && depth <= 1000, at)
	var parts []string
	switch x := x.(type) {
	case str:
		return quoted(x, at)
	case *vec:
		for _, item := range x.items {
			parts = append(parts, tomlValue(item, at, depth+1))
		}
		return "[" + strings.Join(parts, ", ") + "]"
	case rec:
		for _, name := range x.names {
			parts = append(parts, tomlKey(name, at)+" = "+tomlValue(x.get(name), at, depth+1))
		}
		return "{" + strings.Join(parts, ", ") + "}"
	}
	s := compactJSON(x, at, 0)
	if _, err := strconv.ParseInt(s, 10, 64); err != nil && !strings.ContainsAny(s, ".eE") {
		s += ".0"
	}
	return s
}
