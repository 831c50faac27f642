package report

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/internal/lint"
	"github.com/sscript-lang/sscript/source"
)

func findings() []source.Diagnostic {
	f := source.NewFile("./a b/c:d,e%.sscript", "é😀{a == b\n}")
	op := source.Span{Start: 9, End: 11}
	return []source.Diagnostic{
		{File: f, Span: op, Rule: "syntax", Message: "write {0} <b>", Fix: f.Replace(op, "=")},
		{File: f, Span: source.Span{Start: 6, End: 15}, Severity: source.Warning, Rule: "unused", Message: "5%,\r\n::error::x"},
	}
}

func TestJSON(t *testing.T) {
	var out strings.Builder
	writeJSON(&out, nil)
	assert.Equal(t, "[]\n", out.String())
	out.Reset()
	writeJSON(&out, findings()[:1])
	assert.JSONEq(t, `[{"file": "./a b/c:d,e%.sscript", "line": 1, "column": 6, "endLine": 1, "endColumn": 8,
		"severity": "error", "rule": "syntax", "message": "write {0} <b>"}]`, out.String())
}

func TestGitHub(t *testing.T) {
	t.Chdir(t.TempDir())
	var out strings.Builder
	writeGitHub(&out, findings())
	assert.Equal(t, "::error file=a b/c%3Ad%2Ce%25.sscript,line=1,endLine=1,col=6,endColumn=8,title=syntax::write {0} <b> [syntax]\n"+
		"::warning file=a b/c%3Ad%2Ce%25.sscript,line=1,endLine=2,title=unused::5%25,%0D%0A::error::x [unused]\n", out.String())
}

func TestSARIF(t *testing.T) {
	t.Chdir(t.TempDir())
	var out strings.Builder
	writeSARIF(&out, findings(), []source.Rule{lint.Unused, lint.Syntax}, true)
	var log struct {
		Version string
		Runs    []struct {
			ColumnKind string
			Results    []json.RawMessage
		}
	}
	require.NoError(t, json.Unmarshal([]byte(out.String()), &log))
	assert.Equal(t, "2.1.0", log.Version)
	assert.Equal(t, "unicodeCodePoints", log.Runs[0].ColumnKind)
	const file, region = `{"uri": "a%20b/c:d,e%25.sscript", "uriBaseId": "%SRCROOT%"}`, `{"startLine": 1, "startColumn": 6, "endLine": 1, "endColumn": 8}`
	assert.JSONEq(t, `{"ruleId": "syntax", "ruleIndex": 1, "level": "error", "message": {"text": "write {{0}} <b>"},
		"locations": [{"physicalLocation": {"artifactLocation": `+file+`, "region": `+region+`}}],
		"fixes": [{"description": {"text": "Replace == with ="}, "artifactChanges": [{"artifactLocation": `+file+`,
			"replacements": [{"deletedRegion": `+region+`, "insertedContent": {"text": "="}}]}]}]}`, string(log.Runs[0].Results[0]))
}

func TestURIIsNeverTakenForAScheme(t *testing.T) { assert.Equal(t, "./ab:c", uri("ab:c")) }
