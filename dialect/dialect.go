// Package dialect is how the commands see a language, and the list of languages.
//
// It links all of them. A program that embeds one language imports that
// language's own package instead: interp for Simple-Script.
package dialect

import (
	"path/filepath"
	"slices"
	"strings"
)

// A Language can be run, formatted and checked. Only this package implements it,
// so that it can grow.
type Language interface {
	// Name returns what --lang calls it.
	Name() string
	// Extension returns how the names of its files end, such as ".sscript".
	Extension() string
	// Escapes reports whether it has escape modes. If not, it ignores [Config.Escape].
	Escapes() bool

	Runner
	Formatter
	Checker

	sealed()
}

// identity is the part of a [Language] that names it.
type identity struct{ name, extension string }

func (i identity) Name() string      { return i.name }
func (i identity) Extension() string { return i.extension }
func (identity) sealed()             {}

// Lookup returns the language that --lang calls name.
func Lookup(name string) (_ Language, ok bool) {
	return find(func(l Language) bool { return l.Name() == name })
}

// ForFile returns the language that the extension of path names, in any letter
// case. If it names none, the result is Simple-Script and known is false.
func ForFile(path string) (_ Language, known bool) {
	if l, ok := find(func(l Language) bool { return strings.EqualFold(l.Extension(), filepath.Ext(path)) }); ok {
		return l, true
	}
	return All()[0], false
}

func find(match func(Language) bool) (Language, bool) {
	all := All()
	if i := slices.IndexFunc(all, match); i >= 0 {
		return all[i], true
	}
	return nil, false
}
