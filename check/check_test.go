package check_test

import (
	"testing"

	"github.com/sscript-lang/sscript/check"
	"github.com/sscript-lang/sscript/internal/simple/option"
	"github.com/sscript-lang/sscript/internal/testkit/linttest"
	"github.com/sscript-lang/sscript/source"
)

func checkWith(name, src string, c source.CheckConfig) []source.Diagnostic {
	return check.Source(name, []byte(src), check.WithFiles(c.Files, c.Path), check.WithSample(c.Samples...),
		check.Enable(c.Enable...), check.Disable(c.Disable...),
		func(to *option.Config) { to.Functions, to.Translations = c.Functions, c.Translations })
}

func TestFixtures(t *testing.T) { linttest.Run(t, "testdata/*.txt", check.Rules(), checkWith) }

func TestRulesFindTheirExamples(t *testing.T) { linttest.Examples(t, check.Rules(), checkWith) }
