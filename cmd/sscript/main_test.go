package main

import (
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/stretchr/testify/assert"

	"github.com/sscript-lang/sscript/cmd/internal/clitest"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"sscript": main}) }

func TestScripts(t *testing.T) {
	if testing.Short() {
		t.Skip("the scripts start hundreds of processes")
	}
	clitest.Run(t)
}

func TestShieldExpression(t *testing.T) {
	for args, want := range map[string]string{
		"eval|-1 + 2":                "eval|--|-1 + 2",
		"eval|--1":                   "eval|--|--1",
		"eval|-sum v|-d|a.json":      "eval|-d|a.json|--|-sum v",
		"eval|-sx=1|-x":              "eval|-sx=1|--|-x",
		"eval|-x|-sx=1":              "eval|-sx=1|--|-x",
		"eval|--seed|1|--set=a=1|-a": "eval|--seed|1|--set=a=1|--|-a",
		"eval|--env|-a":              "eval|--env|--|-a",
		"eval|-sx=1|x":               "",
		"eval|-z|x":                  "",
		"eval|--|-s":                 "",
		"eval|-h":                    "",
		"run|-x":                     "",
	} {
		if want == "" {
			want = args
		}
		assert.Equal(t, want, strings.Join(shieldExpression(strings.Split(args, "|")), "|"))
	}
}
