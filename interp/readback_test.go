package interp_test

import (
	"encoding/csv"
	"encoding/json"
	"encoding/xml"
	"net/url"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/net/html"
	"pgregory.net/rapid"

	"github.com/sscript-lang/sscript/internal/testkit/proptest"
	"github.com/sscript-lang/sscript/interp"
)

// These tests read what was written back with a real reader: users' text must stay text.

// nasty draws text full of what means something to a reader, without the given characters.
func nasty(without string) *rapid.Generator[string] {
	marks := rapid.SampledFrom(strings.Split(`< > & " ' \ / : ; , = + - @ # ? % $ ( ) * ~ ! | { } . -- --> <!-- </script> </title> </textarea> ]]> &amp; &#60; `+
		"` $(id) javascript: http: onload= a1 é \u2028 \U0001F600 \t \n \r \r\n \x01", " "))
	pieces := rapid.SliceOfN(rapid.OneOf(marks, marks, rapid.Just(" "), rapid.StringN(0, 2, -1)), 0, 6)
	return rapid.Map(pieces, func(pieces []string) string {
		return strings.Map(func(c rune) rune {
			if c == 0 || strings.ContainsRune(without, c) {
				return -1
			}
			return c
		}, strings.Join(pieces, ""))
	})
}

// shape lists the nodes and attributes of a page, with their text.
func shape(t *rapid.T, page string) (parts []string) {
	root, err := html.Parse(strings.NewReader(page))
	require.NoError(t, err)
	for n := range root.Descendants() {
		parts = append(parts, string(rune('0'+n.Type)), n.Data)
		for _, a := range n.Attr {
			parts = append(parts, a.Key, a.Val)
		}
	}
	return parts
}

func TestHTMLReadsBack(t *testing.T) {
	const stand = "zqz" // harmless anywhere
	anything, words := regexp.MustCompile(""), regexp.MustCompile(`^[\w.#-]*$`)
	address := regexp.MustCompile(`^((?i:https?|mailto|tel):|[^:/?#]*([/?#]|$))`)
	for page, allowed := range map[string]*regexp.Regexp{
		"<p>a{s}b</p>": anything, "<title>a{s}b</title>": anything, "<textarea>a{s}b</textarea>": anything, "<p><!--a{s}b-->": anything,
		`<p title="{s}" id="b">`: anything, `<p title='{s}' id='b'>`: anything, `<a href="/a/{s}">`: anything, "<svg><text>a{s}b</text></svg>": anything,
		`<p>{t := if 1 then}a{s}{end; t ++ s ++ [s, "b"].join("<br>b".raw())}</p>`: anything,
		`<a href="{s}">`: address, `<img src='{s}'>`: address, `<form action="{s}"><button formaction="{s}">`: address, `<svg><use xlink:href="{s}">`: address,
		"<p id=a{s} class=b>": words, `<p onclick="f('{s}')">`: words, `<p style="color: {s}">`: words, `<iframe srcdoc="{s}"></iframe>`: words,
		`<script>f("{s}")</script>`: words, "<style>p{s} a</style>": words,
	} {
		p, err := interp.Compile("t.html", page)
		require.NoError(t, err)
		model, err := p.Render(t.Context(), map[string]any{"s": stand})
		require.NoError(t, err)
		proptest.Check(t, func(t *rapid.T) {
			s := nasty("\r").Draw(t, "s") // HTML reads CR as LF
			got, err := p.Render(t.Context(), map[string]any{"s": s})
			require.Equal(t, allowed.MatchString(s), err == nil, "%s: %v", page, err)
			if err == nil {
				want := shape(t, model)
				for i := range want {
					want[i] = strings.ReplaceAll(want[i], stand, s)
				}
				require.Equal(t, want, shape(t, got), got)
			}
		})
	}
}

func render(t *rapid.T, name, src string, v any) string {
	got, err := interp.Render(src, map[string]any{"v": v}, interp.WithName(name))
	require.NoError(t, err)
	return got
}

func TestXMLReadsBack(t *testing.T) {
	proptest.Check(t, func(t *rapid.T) {
		s := strings.Map(func(c rune) rune { // XML has no way to write these, and reads CR as LF
			if c < ' ' && c != '\t' && c != '\n' || c == 0xFFFE || c == 0xFFFF {
				return -1
			}
			return c
		}, nasty("").Draw(t, "s"))
		var got struct {
			Attrs    []xml.Attr `xml:",any,attr"`
			Text     string     `xml:",chardata"`
			Children []struct{} `xml:",any"`
		}
		require.NoError(t, xml.Unmarshal([]byte(render(t, "t.xml", `<a b="{v}" c='{v}'>{v}</a>`, s)), &got))
		require.Equal(t, []xml.Attr{{Name: xml.Name{Local: "b"}, Value: s}, {Name: xml.Name{Local: "c"}, Value: s}}, got.Attrs)
		require.Equal(t, s, got.Text)
		require.Empty(t, got.Children)
	})
}

func TestJSONReadsBackFromAScript(t *testing.T) {
	proptest.Check(t, func(t *rapid.T) {
		want := rapid.MapOfN(nasty(""), rapid.SliceOfN(nasty(""), 1, 3), 1, 3).Draw(t, "v")
		parts := shape(t, render(t, "t.html", "<script>{v.json().raw()}</script>", want))
		i := slices.Index(parts, "script")
		require.Equal(t, "body", parts[i+4])
		var got map[string][]string
		require.NoError(t, json.Unmarshal([]byte(parts[i+2]), &got))
		require.Equal(t, want, got)
	})
}

func TestURLReadsBack(t *testing.T) {
	proptest.Check(t, func(t *rapid.T) {
		s := nasty("").Draw(t, "s")
		query, err := url.ParseQuery(render(t, "t", "q={v.url()}", s))
		require.NoError(t, err)
		require.Equal(t, url.Values{"q": {s}}, query)
	})
}

func TestCSVReadsBack(t *testing.T) {
	formula, negative := regexp.MustCompile(`^[-=+@\t\r]`), regexp.MustCompile(`^-[0-9.,]*$`)
	proptest.CheckN(t, 300, func(t *rapid.T) {
		cells := rapid.SliceOfN(nasty(""), 2, 4).Draw(t, "cells")
		sep := rapid.SampledFrom([]rune(",;\t|")).Draw(t, "sep")
		r := csv.NewReader(strings.NewReader(render(t, "t", `{v.csv("`+string(sep)+`")}`, cells)))
		r.Comma = sep
		rows, err := r.ReadAll()
		require.NoError(t, err)
		var want []string
		for _, cell := range cells {
			if formula.MatchString(cell) && !negative.MatchString(cell) {
				cell = "'" + cell
			}
			want = append(want, strings.ReplaceAll(cell, "\r\n", "\n")) // as this reader does, even in quotes
		}
		require.Equal(t, [][]string{want}, rows)
	})
}

func TestShellReadsBack(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("there is no sh")
	}
	proptest.Check(t, func(t *rapid.T) {
		words := rapid.SliceOfN(nasty(""), 1, 4).Draw(t, "words")
		out, err := exec.Command("sh", "-c", render(t, "t", `printf '%s\0' {v.shell()} {v[0].shell()}`, words)).Output()
		require.NoError(t, err)
		require.Equal(t, append(words, words[0], ""), strings.Split(string(out), "\x00"))
	})
}
