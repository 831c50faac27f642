package lexicon_test

import (
	"regexp"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/grammar"
	"github.com/sscript-lang/sscript/internal/simple/lexicon"
)

func TestTheGrammarReadsEveryStage(t *testing.T) {
	for _, s := range lexicon.Stages {
		src := s.Opening + " x " + s.Closing()
		if s.Word == "for" { // it asks for do, so that a loop which lacks its in still gets its body
			src = "for x in x " + s.Closing()
		}
		_, err := grammar.ParseExpr("t", src)
		require.NoError(t, err, src)
	}
}

func TestEveryKeywordOfTheGrammarIsReserved(t *testing.T) {
	keywords := regexp.MustCompile(`"([a-z]+)"`).FindAllStringSubmatch(grammar.EBNF(), -1)
	require.NotEmpty(t, keywords)
	for _, match := range keywords {
		require.True(t, lexicon.IsReserved(match[1]), match[1])
	}
	require.False(t, lexicon.IsReserved(lexicon.Name))
}
