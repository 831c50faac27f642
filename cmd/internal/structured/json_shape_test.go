package structured

import (
	"encoding/json"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/cmd/internal/datafile"
)

func agreesWithEncodingJSON(t *testing.T, text string) {
	var shape jsonShape
	isValid := json.Valid([]byte(text))
	require.Equal(t, isValid, shape.measure(text, datafile.DefaultRoom), "%q", text)
	require.Equal(t, isValid, shape.measure(text, 0), "%q with no room", text)
}

func TestShapeAgreesWithEncodingJSON(t *testing.T) {
	const sound = ` {"a": [1, -0, 2.50, 1e+3, 0E-1, true, false, null, [], { }], "b\u00e9\n\/": {"c":"\\"}} `
	const signs = "\"\\/{}[],:.-+eEu019aftn \t\r\n\x00\x1f\x7f"
	random := rand.New(rand.NewPCG(1, 2))
	for range 30_000 {
		text := sound
		for range 1 + random.IntN(2) {
			at := random.IntN(len(text))
			text = text[:at] + signs[random.IntN(len(signs)):][:random.IntN(2)] + text[at+random.IntN(2):]
		}
		agreesWithEncodingJSON(t, text)
		start := random.IntN(len(text))
		agreesWithEncodingJSON(t, text[start:min(len(text), start+random.IntN(16))])
	}
	for _, depth := range []int{10_000, 10_001} {
		agreesWithEncodingJSON(t, strings.Repeat("[", depth)+strings.Repeat("]", depth))
	}
}

func FuzzShape(f *testing.F) {
	f.Add(`{"a": [1.5e3, "\u00e9", null]}`)
	f.Fuzz(agreesWithEncodingJSON)
}

func TestEscapesAgreeWithEncodingJSON(t *testing.T) {
	escapes := strings.Fields(`é ' \" \\ \/ \b \f \n \r \t \u0000 \u00E9 \ud83d \ude00`)
	for _, first := range escapes {
		for _, second := range escapes {
			var want string
			text := `"` + first + second + `"`
			require.NoError(t, json.Unmarshal([]byte(text), &want))
			require.Equal(t, want, (&jsonReader{Document: &Document{passage: passage{text: text}}}).string())
		}
	}
}
