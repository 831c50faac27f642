package report

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/sscript-lang/sscript/cmd/internal/cli"
	"github.com/sscript-lang/sscript/cmd/internal/project"
	"github.com/sscript-lang/sscript/source"
)

func writeText(w io.Writer, findings []source.Diagnostic) {
	style := cli.StyleFor(os.Stdout)
	for _, d := range findings {
		_, _ = io.WriteString(w, style.Diagnostic(&d, " ["+d.Rule+"]"))
	}
}

// A finding is one item of the JSON format. The end is just past its last character.
type finding struct {
	File      string `json:"file"`
	Line      int    `json:"line"`
	Column    int    `json:"column"`
	EndLine   int    `json:"endLine"`
	EndColumn int    `json:"endColumn"`
	Severity  string `json:"severity"`
	Rule      string `json:"rule"`
	Message   string `json:"message"`
	Via       []step `json:"via,omitempty"`
}

// A step is one call or include on the way to a finding.
type step struct {
	File   string `json:"file"`
	Line   int    `json:"line"`
	Column int    `json:"column"`
	What   string `json:"what"`
}

// writeJSON writes the findings as one array.
func writeJSON(w io.Writer, findings []source.Diagnostic) {
	flat := []finding{}
	for _, d := range findings {
		var via []step
		for c := d.Via; c != nil; c = c.Next {
			at := regionOf(c.File, c.Span)
			via = append(via, step{c.File.Name(), at.StartLine, at.StartColumn, c.What})
		}
		at := regionOf(d.File, d.Span)
		flat = append(flat, finding{
			d.File.Name(), at.StartLine, at.StartColumn, at.EndLine, at.EndColumn,
			d.Severity.String(), d.Rule, messageOf(d), via,
		})
	}
	encodeJSON(w, flat)
}

// encodeJSON writes a value as indented JSON.
func encodeJSON(w io.Writer, value any) {
	e := json.NewEncoder(w)
	e.SetEscapeHTML(false)
	e.SetIndent("", "  ")
	_ = e.Encode(value)
}

// repositoryOf returns the folder from which the paths of findings start in a report for a code host.
func repositoryOf(findings []source.Diagnostic) string {
	if len(findings) == 0 {
		return project.Repository(".")
	}
	return project.Repository(findings[0].File.Name())
}

// writeGitHub writes a workflow command for each finding, which GitHub Actions shows beside the line.
func writeGitHub(w io.Writer, findings []source.Diagnostic) {
	data := strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A")
	property := strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A", ":", "%3A", ",", "%2C")
	top := repositoryOf(findings)
	for _, d := range findings {
		file, at := d.File.Name(), regionOf(d.File, d.Span)
		if path, inside := project.Within(top, project.Place(file)); inside {
			file = path
		}
		place := fmt.Sprintf("line=%d,endLine=%d", at.StartLine, at.EndLine)
		if at.StartLine == at.EndLine { // an annotation of several lines cannot have columns
			place += fmt.Sprintf(",col=%d,endColumn=%d", at.StartColumn, at.EndColumn)
		}
		file = property.Replace(filepath.ToSlash(filepath.Clean(file)))
		message := data.Replace(strings.TrimSuffix(messageOf(d)+" ["+d.Rule+"]\n"+d.Trail(), "\n"))
		fmt.Fprintf(w, "::%s file=%s,%s,title=%s::%s\n", d.Severity, file, place, property.Replace(d.Rule), message)
	}
}
