package main

import (
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/sscript-lang/sscript/cmd/internal/clitest"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"sscript-fmt": main}) }

func TestScripts(t *testing.T) { clitest.Run(t) }
