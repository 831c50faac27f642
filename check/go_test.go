package check_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/sscript-lang/sscript/check"
)

func TestGoDirective(t *testing.T) {
	type user struct {
		Name string
		Age  int
		Boss *user
		Tags map[string]string
		IDs  map[int]string
	}
	findings := func(src string) (messages string) {
		for _, d := range check.Source("t", []byte("{/* sscript go */}"+src), check.WithType[user]()) {
			messages += d.Message + "\n"
		}
		return messages
	}
	for _, src := range []string{
		`{#Name} {#Tags} {Name < "m"}`, `{Tags.a} {Boss.Name} {IDs[Age]}`, `{if Tags.a = "x" \/ Boss = null then 1 end}`,
		`{@printf("%s %d", Name, Age)} {Name.urlquery()} {@print(Age, Age)}`, `{if Boss? then #Boss.Name end}`,
	} {
		assert.Empty(t, findings(src), src)
	}
	for src, message := range map[string]string{
		"{Nmae}": "did you mean Name?", "{Boss.Nmae}": "did you mean Name?", "{#Age}": "is a number",
		`{Age = "1"}`: "two values of one type", `{@printf("%s", Nmae)}`: "did you mean Name?",
	} {
		assert.Contains(t, findings(src), message, src)
	}
}
