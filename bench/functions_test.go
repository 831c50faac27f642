package main

import (
	"slices"
	"strings"
	"testing"

	"github.com/sscript-lang/sscript/internal/simple/builtin"
)

func TestEachFunctionIsTimed(t *testing.T) {
	all := functionWorkloads()
	for _, name := range builtin.Names() {
		calls := func(w workload) bool {
			return strings.Contains(w.name, "."+name+"(") || strings.Contains(w.name, "@"+name+"(")
		}
		if !slices.ContainsFunc(all, calls) {
			t.Errorf("%s has no row in functions_table.go", name)
		}
	}
	for _, w := range all {
		if err := w.agree(); err != nil {
			t.Error(err)
		}
	}
}
