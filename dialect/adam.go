package dialect

import "github.com/sscript-lang/sscript/dialect/adam"

func newAdam() Language {
	return &small[adam.Option, *adam.Tree, *adam.Program]{
		identity: identity{"adam", ".adam"}, withLimits: adam.WithLimits,
		withContext: adam.WithContext,
		parse:       adam.Parse, format: adam.Format, check: adam.Check, inputs: adam.Inputs, rules: adam.Rules, tokens: adam.Tokens,
		compile: adam.Compile, execute: executeLine[*adam.Program], session: expressionSession(adam.Compile, adam.WithContext),
	}
}
