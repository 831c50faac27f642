package lexicon_test

import (
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/grammar"
	"github.com/sscript-lang/sscript/internal/simple/lexicon"
)

// wholeHeads has the source for the stages that take more than one operand before the word that they ask for.
var wholeHeads = map[string]string{"for": "for x in x do 0 end", "@def": "@def x() do 0 end", "@def x (": "@def x(x) do 0 end"}

func TestTheGrammarReadsEveryStage(t *testing.T) {
	for _, s := range lexicon.Stages {
		src := s.Opening + " x " + s.Closing()
		if whole, ok := wholeHeads[s.Opening]; ok {
			src = whole
		}
		_, err := grammar.ParseExpr("t", strings.NewReplacer("@ x", "@x", "0 do", "@x() do", "0 ; do", "@x() ; do").Replace(src))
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
