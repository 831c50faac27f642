// Lexer tells the tests of the TextMate grammar what grammar.Tokens makes of templates.
// It reads a JSON array of sources, adds generated ones, and writes each as it is and in the other delimiters.
package main

import (
	"encoding/json"
	"flag"
	"log"
	"os"
	"strings"
	"unicode/utf16"

	"github.com/sscript-lang/sscript/grammar"
	"github.com/sscript-lang/sscript/internal/testkit/generate"
)

type sample struct {
	Source string `json:"source"`
	Kinds  string `json:"kinds"` // a letter for each UTF-16 unit, or a blank between tokens
	Parses bool   `json:"parses"`
}

var letters = map[grammar.TokenKind]string{
	grammar.Invalid: "!", grammar.Text: "t", grammar.Open: "<", grammar.Close: ">", grammar.Comment: "c",
	grammar.Name: "n", grammar.Keyword: "k", grammar.Number: "1", grammar.String: "s", grammar.Punct: "p",
}

// closeAll ends an open string, comment and tag, and is text otherwise. The lexer guesses where
// an unclosed tag was meant to end by reading the rest of the file, which no TextMate grammar can do.
const closeAll = "\n/*\"/**/ }} >> %>"

func main() {
	seeds := flag.Uint64("seeds", 0, "how many templates of each kind to generate")
	flag.Parse()
	var sources []string
	if err := json.NewDecoder(os.Stdin).Decode(&sources); err != nil {
		log.Fatal(err)
	}
	for seed := range *seeds {
		sources = append(sources, generate.Reckless(seed).Source, generate.Lined(seed).Source)
	}
	var samples []sample
	for _, src := range sources {
		src = strings.TrimPrefix(src, "\uFEFF") // as the editor does
		samples = append(samples, lex(src))
		if parses(src) && !strings.Contains(src, "delims") {
			for _, pair := range [][2]string{{"{{", "}}"}, {"<<", ">>"}, {"<%", "%>"}, {"${", "}"}} {
				samples = append(samples, lex(withDelims(src, pair[0], pair[1])))
			}
		}
	}
	if err := json.NewEncoder(os.Stdout).Encode(samples); err != nil {
		log.Fatal(err)
	}
}

func parses(src string) bool {
	_, err := grammar.Parse("", src)
	return err == nil
}

func lex(src string) sample {
	s := sample{Source: src, Parses: parses(src)}
	if !s.Parses {
		s.Source += closeAll
	}
	units := func(text string) int { return len(utf16.Encode([]rune(text))) }
	at := 0
	for _, t := range grammar.Tokens(s.Source) {
		s.Kinds += strings.Repeat(" ", units(s.Source[at:t.Span.Start]))
		s.Kinds += strings.Repeat(letters[t.Kind], units(s.Source[t.Span.Start:t.Span.End]))
		at = int(t.Span.End)
	}
	return s
}

// withDelims rewrites a template in braces for another pair.
func withDelims(src, opening, closing string) string {
	out, at := "{/* sscript delims "+opening+" "+closing+" */}\n", 0
	for _, t := range grammar.Tokens(src) {
		end := int(t.Span.End)
		switch t.Kind {
		case grammar.Open:
			out, at = out+src[at:end-1]+opening, end
		case grammar.Close:
			out, at = out+src[at:end-1]+closing, end
		}
	}
	return out + src[at:]
}
