package workbook

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// tokensOf returns the elements of a part with their depths, its texts, and its fault.
func tokensOf(part string, bufferSize int) (tokens []string) {
	s := streamOf(strings.NewReader(part))
	s.buffer = s.buffer[:bufferSize]
	for e := range s.elements {
		tokens = append(tokens, fmt.Sprintf("%d %q", s.depth, *e))
		if e.name == "t" {
			tokens = append(tokens, s.text("</t>"))
		}
	}
	return append(tokens, fmt.Sprint(s.failure()))
}

// A stream that gets its bytes one by one never has a whole tag ahead, so encoding/xml reads them all.
func TestPlainTagsAgreeWithTheDecoder(t *testing.T) {
	const sound = `<a><b/><row r="1" x14:ht="2" hidden="1"><c r="A1" s='2' t="s"><t xml:space="p">é &amp; x</t></c>` +
		`<x:c ref="é" /><t/><t>Zoë</t><!-- <c> --><t><![CDATA[<]]></t>` + "\n" + `<c></c><t>b</t></row></a>`
	signs := append(strings.Split("<>/=\"': &;1a_-\t\r\n\x00é\uFFFD\uFFFF", ""), "\xFF", "")
	random := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		text := sound
		for range random.IntN(3) {
			at := random.IntN(len(text))
			text = text[:at] + signs[random.IntN(len(signs))] + text[at+random.IntN(2):]
		}
		want := tokensOf(text, 1)
		require.Equal(t, want, tokensOf(text, len(text)), text)
		require.Equal(t, want, tokensOf(text, 1+random.IntN(len(text))), text)
	}
}
