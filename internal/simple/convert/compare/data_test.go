package compare

import (
	"fmt"
	"html/template"
	"maps"
	"slices"
	"strings"

	"pgregory.net/rapid"

	"github.com/sscript-lang/sscript/internal/host"
)

// An item is the data of a generated template, and every record inside it.
type item struct {
	Name, End string // in a map, "end" is a reserved word
	Count     int
	Price     float64
	On        bool
	Tags      []string
	Sizes     []int
	Env       map[string]string
	Items     []item
	User      *item
}

func (i item) Title() string          { return "Dr " + i.Name }
func (i item) Label() (string, error) { return i.End, nil }
func (i item) Has(tag string) bool    { return slices.Contains(i.Tags, tag) }
func (i item) Plus(n int) int         { return i.Count + n }
func (i item) Words() []string        { return strings.Fields(i.Name) }

// funcs are the program's own. Some hide a built-in function, and take their arguments in another order.
func funcs() map[string]any {
	return map[string]any{
		"upper": func(s string) string { return strings.ToUpper(s) + "!" },
		"join":  func(between string, list any) string { return strings.ReplaceAll(fmt.Sprint(list), " ", between) },
		"add":   func(a, b int) int { return a + b },
		"keys":  func(s string) []string { return strings.Split(s, " ") },
		"site":  func() string { return "A & B" },
		"bold":  func(s string) template.HTML { return template.HTML("<b>" + template.HTMLEscapeString(s) + "</b>") },
		"default": func(fallback, value any) any {
			if isTrue, _ := template.IsTrue(value); isTrue {
				return value
			}
			return fallback
		},
	}
}

func drawItem(t *rapid.T, depth int) item {
	text := rapid.SampledFrom([]string{
		"ann", "", "Bo", "a b", "0", "10", "9", "A & <B>", `it's "x"`, "café", " ",
		"a\nb", "line\n", "{x}", "a/b?c=d+e", "false",
	})
	number := rapid.SampledFrom([]int{1, 0, 2, 3, -1, 10, 1234})
	i := item{
		Name: text.Draw(t, "name"), End: text.Draw(t, "end"), Count: number.Draw(t, "count"),
		On:    rapid.Bool().Draw(t, "on"),
		Price: rapid.SampledFrom([]float64{1.5, 0, 12, 0.125, -2.5, 2.675, 1234.5}).Draw(t, "price"),
		Tags:  rapid.SliceOfN(text, 0, 3).Draw(t, "tags"), Sizes: rapid.SliceOfN(number, 0, 3).Draw(t, "sizes"),
		Env: rapid.MapOfN(rapid.SampledFrom([]string{"a", "b", "Z", "10", "9", "a-b"}), text, 0, 3).Draw(t, "env"),
	}
	if depth > 0 {
		for range rapid.IntRange(0, 3).Draw(t, "items") {
			i.Items = append(i.Items, drawItem(t, depth-1))
		}
		if rapid.IntRange(0, 3).Draw(t, "user") > 0 {
			i.User = new(drawItem(t, depth-1))
		}
	}
	// Go's slice reads beyond a list's length, up to its capacity.
	i.Tags, i.Items = slices.Clip(i.Tags), slices.Clip(i.Items)
	return i
}

// asMap returns an item as JSON would have it, but now and then without a key or with null for it.
func asMap(t *rapid.T, i item) map[string]any {
	env := map[string]any{}
	for key, value := range i.Env {
		env[key] = value
	}
	m := map[string]any{
		"name": i.Name, "end": i.End, "count": i.Count, "price": i.Price, "on": i.On, "env": env,
		"tags": listOf(i.Tags, func(s string) any { return s }), "sizes": listOf(i.Sizes, func(n int) any { return n }),
		"items": listOf(i.Items, func(i item) any { return asMap(t, i) }),
	}
	if i.User != nil {
		m["user"] = asMap(t, *i.User)
	}
	for _, key := range rapid.SliceOfN(rapid.SampledFrom(slices.Sorted(maps.Keys(m))), 0, 2).Draw(t, "gaps") {
		delete(m, key)
		if rapid.Bool().Draw(t, "null") {
			m[key] = nil
		}
	}
	return m
}

// asFile returns data as the command reads it from a file whose keys are not in order.
func asFile(data any) any {
	switch data := data.(type) {
	case []any:
		return listOf(data, asFile)
	case map[string]any:
		names := slices.Sorted(maps.Keys(data))
		slices.Reverse(names)
		return host.NewRecord(names, listOf(names, func(name string) any { return asFile(data[name]) }))
	}
	return data
}

func listOf[T any](list []T, change func(T) any) []any {
	changed := []any{}
	for _, x := range list {
		changed = append(changed, change(x))
	}
	return slices.Clip(changed)
}
