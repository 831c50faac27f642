package escape

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestAppendReplacesEachByte(t *testing.T) {
	const near = "\"#&'<>!$%=?;\x00\x01\xa2\xbc"
	random := rand.New(rand.NewPCG(1, 2))
	for range 20_000 {
		table := []*Table{&xmlTable, &latexTable}[random.IntN(2)]
		s, want := make([]byte, random.IntN(30)), strings.Builder{}
		for i := range s {
			if s[i] = byte(random.IntN(256)); random.IntN(6) == 0 {
				s[i] = near[random.IntN(len(near))]
			}
			if want.WriteString(table[s[i]]); table[s[i]] == "" {
				want.WriteByte(s[i])
			}
		}
		buf := append(make([]byte, 0, 1+len(s)*LongestReplacement), '-')
		require.Equal(t, "-"+want.String(), string(table.Append(buf, string(s))))
	}
}
