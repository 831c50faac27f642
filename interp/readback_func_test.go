package interp_test

import (
	"encoding/csv"
	"encoding/json"
	"net/url"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/sscript-lang/sscript/internal/testkit/proptest"
	"github.com/sscript-lang/sscript/interp"
)

// These tests read back what the functions for JSON, URLs, CSV and the shell write.

func render(t *rapid.T, src string, v any) string {
	got, err := interp.Render(src, map[string]any{"v": v})
	require.NoError(t, err)
	return got
}

func TestJSONReadsBack(t *testing.T) {
	proptest.Check(t, func(t *rapid.T) {
		want := rapid.MapOfN(awkward(), rapid.SliceOfN(awkward(), 1, 3), 1, 3).Draw(t, "v")
		var got map[string][]string
		require.NoError(t, json.Unmarshal([]byte(render(t, "{v.json()}", want)), &got))
		require.Equal(t, want, got)
	})
}

func TestURLReadsBack(t *testing.T) {
	proptest.Check(t, func(t *rapid.T) {
		s := awkward().Draw(t, "s")
		query, err := url.ParseQuery(render(t, "q={v.url()}", s))
		require.NoError(t, err)
		require.Equal(t, url.Values{"q": {s}}, query)
	})
}

func TestCSVReadsBack(t *testing.T) {
	formula, negative := regexp.MustCompile(`^[-=+@\t\r]`), regexp.MustCompile(`^-[0-9.,]*$`)
	proptest.CheckN(t, 300, func(t *rapid.T) {
		cells := rapid.SliceOfN(awkward(), 2, 4).Draw(t, "cells")
		sep := rapid.SampledFrom([]rune(",;\t|")).Draw(t, "sep")
		r := csv.NewReader(strings.NewReader(render(t, `{v.csv("`+string(sep)+`")}`, cells)))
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
		words := rapid.SliceOfN(awkward(), 1, 4).Draw(t, "words")
		out, err := exec.Command("sh", "-c", render(t, `printf '%s\0' {v.shell()} {v[0].shell()}`, words)).Output()
		require.NoError(t, err)
		require.Equal(t, append(words, words[0], ""), strings.Split(string(out), "\x00"))
	})
}
