package report

import (
	"io"
	"net/url"
	"path/filepath"
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/cmd/internal/cli"
	"github.com/sscript-lang/sscript/cmd/internal/project"
	"github.com/sscript-lang/sscript/source"
)

// These are the few objects of SARIF 2.1.0 that a log of findings needs, by the standard's names.
type (
	sarifLog struct {
		Schema  string `json:"$schema"`
		Version string `json:"version"`
		Runs    []run  `json:"runs"`
	}
	run struct {
		Tool struct {
			Driver toolComponent `json:"driver"`
		} `json:"tool"`
		Invocations      []invocation                `json:"invocations"`
		Bases            map[string]artifactLocation `json:"originalUriBaseIds"`
		ColumnKind       string                      `json:"columnKind"`
		NewlineSequences []string                    `json:"newlineSequences"`
		Results          []result                    `json:"results"`
	}
	toolComponent struct {
		Name    string                `json:"name"`
		Version string                `json:"version"`
		Rules   []reportingDescriptor `json:"rules"`
	}
	invocation struct {
		ExecutionSuccessful bool `json:"executionSuccessful"`
	}
	reportingDescriptor struct {
		ID                   string                 `json:"id"`
		ShortDescription     message                `json:"shortDescription"`
		FullDescription      message                `json:"fullDescription"`
		Help                 message                `json:"help"`
		DefaultConfiguration reportingConfiguration `json:"defaultConfiguration"`
	}
	reportingConfiguration struct {
		Enabled bool   `json:"enabled"`
		Level   string `json:"level"`
	}
	message struct {
		Text string `json:"text"`
	}
	result struct {
		RuleID    string     `json:"ruleId"`
		RuleIndex int        `json:"ruleIndex"`
		Level     string     `json:"level"`
		Message   message    `json:"message"`
		Locations []location `json:"locations"`
		Related   []location `json:"relatedLocations,omitempty"`
		Fixes     []fix      `json:"fixes,omitempty"`
	}
	location struct {
		ID               int              `json:"id,omitempty"`
		PhysicalLocation physicalLocation `json:"physicalLocation"`
		Message          message          `json:"message,omitzero"`
	}
	physicalLocation struct {
		ArtifactLocation artifactLocation `json:"artifactLocation"`
		Region           region           `json:"region"`
	}
	artifactLocation struct {
		URI  string `json:"uri"`
		Base string `json:"uriBaseId,omitempty"`
	}
	region struct {
		StartLine   int `json:"startLine"`
		StartColumn int `json:"startColumn"`
		EndLine     int `json:"endLine"`
		EndColumn   int `json:"endColumn"`
	}
	fix struct {
		Description     message          `json:"description"`
		ArtifactChanges []artifactChange `json:"artifactChanges"`
	}
	artifactChange struct {
		ArtifactLocation artifactLocation `json:"artifactLocation"`
		Replacements     []replacement    `json:"replacements"`
	}
	replacement struct {
		DeletedRegion   region  `json:"deletedRegion"`
		InsertedContent message `json:"insertedContent"`
	}
)

// writeSARIF writes the findings as a log of SARIF 2.1.0. Complete says that every file could be checked.
func writeSARIF(w io.Writer, findings []source.Diagnostic, rules []source.Rule, complete bool) {
	top := repositoryOf(findings)
	r := run{
		Bases:       map[string]artifactLocation{sourceRoot: {URI: strings.TrimSuffix(uri(top), "/") + "/"}},
		Invocations: []invocation{{complete}}, ColumnKind: "unicodeCodePoints",
		NewlineSequences: []string{"\r\n", "\n", "\r"}, Results: []result{},
	}
	r.Tool.Driver = toolComponent{"sscript-vet", cli.Version(), []reportingDescriptor{}}
	for _, rule := range rules {
		r.Tool.Driver.Rules = append(r.Tool.Driver.Rules, reportingDescriptor{
			rule.Name, say(rule.Summary()), say(rule.Doc), say(rule.Doc + "\n\nExample:\n" + rule.Example),
			reportingConfiguration{!rule.Optional, rule.Severity.String()},
		})
	}
	for _, d := range findings {
		file := artifact(top, d.File)
		found := result{
			RuleID: d.Rule, Level: d.Severity.String(), Message: say(d.Message),
			RuleIndex: slices.IndexFunc(rules, func(rule source.Rule) bool { return rule.Name == d.Rule }),
			Locations: []location{{PhysicalLocation: physicalLocation{file, regionOf(d.File, d.Span)}}},
		}
		for c := d.Via; c != nil; c = c.Next {
			at := physicalLocation{artifact(top, c.File), regionOf(c.File, c.Span)}
			found.Related = append(found.Related, location{len(found.Related) + 1, at, say(c.What + " here")})
		}
		if d.Fix != nil {
			change := artifactChange{ArtifactLocation: file}
			for _, e := range d.Fix.Edits {
				edit := replacement{regionOf(d.File, e.Span), message{e.NewText}}
				change.Replacements = append(change.Replacements, edit)
			}
			found.Fixes = []fix{{say(d.Fix.Title), []artifactChange{change}}}
		}
		r.Results = append(r.Results, found)
	}
	const schema = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"
	encodeJSON(w, sarifLog{schema, "2.1.0", []run{r}})
}

// say returns a message. In SARIF single braces mark a placeholder (section 3.11.5).
func say(text string) message {
	return message{strings.ReplaceAll(strings.ReplaceAll(text, "{", "{{"), "}", "}}")}
}

func regionOf(f *source.File, span source.Span) region {
	start, end := f.Position(span.Start), f.Position(span.End)
	return region{start.Line, start.Column, end.Line, end.Column}
}

// sourceRoot is the usual name for the top of the repository.
const sourceRoot = "%SRCROOT%"

// artifact locates a file from the top of the repository, or absolutely if it lies outside.
func artifact(top string, f *source.File) artifactLocation {
	file := project.Place(f.Name())
	if path, inside := project.Within(top, file); inside {
		return artifactLocation{uri(path), sourceRoot}
	}
	return artifactLocation{URI: uri(file)}
}

// uri returns a relative reference for a relative path, and a file URI for an absolute one.
func uri(path string) string {
	u := url.URL{Path: filepath.ToSlash(filepath.Clean(path))}
	if filepath.IsAbs(path) {
		u.Scheme, u.Path = "file", "/"+strings.TrimPrefix(u.Path, "/")
	}
	return u.String()
}
