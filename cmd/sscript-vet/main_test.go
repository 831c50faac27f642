package main

import (
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/sscript-lang/sscript/cmd/internal/clitest"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"sscript-vet": main}) }

func TestScripts(t *testing.T) {
	if testing.Short() {
		t.Skip("the scripts start over a hundred processes")
	}
	clitest.Run(t)
}
