package dialect

import "github.com/sscript-lang/sscript/dialect/simplex"

type simplexLanguage = small[simplex.Option, *simplex.Tree, *simplex.Program]

func newSimplex() Language {
	return &simplexLanguage{
		identity: identity{"simplex", ".simplex"}, withLimits: simplex.WithLimits,
		withContext: simplex.WithContext,
		parse:       simplex.Parse, format: simplex.Format, check: simplex.Check, inputs: simplex.Inputs, rules: simplex.Rules, tokens: simplex.Tokens,
		compile: simplex.Compile, execute: executeLine[*simplex.Program], session: expressionSession(simplex.Compile, simplex.WithContext),
	}
}

func newSimplexTemplate() Language {
	return &simplexLanguage{
		identity: identity{"simplex-template", ".simplext"}, withLimits: simplex.WithLimits,
		withContext: simplex.WithContext,
		parse:       simplex.ParseTemplate, format: simplex.FormatTemplate, check: simplex.CheckTemplate, inputs: simplex.TemplateInputs, rules: simplexTemplateRules,
		tokens:  simplex.TemplateTokens,
		compile: simplex.CompileTemplate, execute: (*simplex.Program).Execute,
		session: expressionSession(simplex.Compile, simplex.WithContext), // an entry is the inside of one hole
	}
}

func simplexTemplateRules() []Rule {
	rules := simplex.Rules()
	for i := range rules {
		rules[i].Example = "${" + rules[i].Example + "}"
	}
	return rules
}
