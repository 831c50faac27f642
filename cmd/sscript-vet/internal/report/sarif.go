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

// An object is one of SARIF's. Each is written in one place, with the standard's names.
type object = map[string]any

// writeSARIF writes the findings as a log of SARIF 2.1.0. Complete says that every file could be checked.
func writeSARIF(w io.Writer, findings []source.Diagnostic, rules []source.Rule, complete bool) {
	top, descriptors, results := repositoryOf(findings), []object{}, []object{}
	for _, rule := range rules {
		descriptors = append(descriptors, object{
			"id":                   rule.Name,
			"shortDescription":     say(rule.Summary()),
			"fullDescription":      say(rule.Doc),
			"help":                 say(rule.Doc + "\n\nExample:\n" + rule.Example),
			"defaultConfiguration": object{"enabled": !rule.Optional, "level": rule.Severity.String()},
		})
	}
	for _, d := range findings {
		results = append(results, result(top, d, rules))
	}
	driver := object{"name": "sscript-vet", "version": cli.Version(), "rules": descriptors}
	encodeJSON(w, object{
		"$schema": "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json",
		"version": "2.1.0",
		"runs": []object{{
			"tool":               object{"driver": driver},
			"invocations":        []object{{"executionSuccessful": complete}},
			"originalUriBaseIds": object{sourceRoot: object{"uri": strings.TrimSuffix(uri(top), "/") + "/"}},
			"columnKind":         "unicodeCodePoints",
			"newlineSequences":   []string{"\r\n", "\n", "\r"},
			"results":            results,
		}},
	})
}

func result(top string, d source.Diagnostic, rules []source.Rule) object {
	place := func(f *source.File, span source.Span) object {
		return object{"artifactLocation": artifact(top, f), "region": regionOf(f, span)}
	}
	found := object{
		"ruleId":    d.Rule,
		"ruleIndex": slices.IndexFunc(rules, func(rule source.Rule) bool { return rule.Name == d.Rule }),
		"level":     d.Severity.String(),
		"message":   say(messageOf(d)),
		"locations": []object{{"physicalLocation": place(d.File, d.Span)}},
	}
	var related, edits []object
	for c := d.Via; c != nil; c = c.Next {
		related = append(related, object{
			"id": len(related) + 1, "physicalLocation": place(c.File, c.Span), "message": say(c.What + " here"),
		})
		found["relatedLocations"] = related
	}
	if d.Fix != nil && d.File.Document() == nil {
		for _, e := range d.Fix.Edits {
			text := object{"text": e.NewText}
			edits = append(edits, object{"deletedRegion": regionOf(d.File, e.Span), "insertedContent": text})
		}
		change := object{"artifactLocation": artifact(top, d.File), "replacements": edits}
		found["fixes"] = []object{{"description": say(d.Fix.Title), "artifactChanges": []object{change}}}
	}
	return found
}

// say returns a message. In SARIF single braces mark a placeholder (section 3.11.5).
func say(text string) object {
	return object{"text": strings.ReplaceAll(strings.ReplaceAll(text, "{", "{{"), "}", "}}")}
}

type region struct {
	StartLine   int `json:"startLine"`
	StartColumn int `json:"startColumn"`
	EndLine     int `json:"endLine"`
	EndColumn   int `json:"endColumn"`
}

// regionOf gives a span in a Word document the number of its paragraph as its line.
func regionOf(f *source.File, span source.Span) region {
	if f.Document() != nil {
		p := f.Document().ParagraphOf(span)
		at := regionOf(source.NewFile("", p.Text), p.Span)
		return region{p.Number, at.StartColumn, p.Number, at.EndColumn}
	}
	start, end := f.Position(span.Start), f.Position(span.End)
	return region{start.Line, start.Column, end.Line, end.Column}
}

// messageOf returns the message of a finding, after its place if the format cannot say that.
func messageOf(d source.Diagnostic) string {
	if d.File.Document() != nil {
		return d.File.Document().ParagraphOf(d.Span).String() + ": " + d.Message
	}
	return d.Message
}

// sourceRoot is the usual name for the top of the repository.
const sourceRoot = "%SRCROOT%"

// artifact locates a file from the top of the repository, or absolutely if it lies outside.
func artifact(top string, f *source.File) object {
	file := project.Place(f.Name())
	if path, inside := project.Within(top, file); inside {
		return object{"uri": uri(path), "uriBaseId": sourceRoot}
	}
	return object{"uri": uri(file)}
}

// uri returns a relative reference for a relative path, and a file URI for an absolute one.
func uri(path string) string {
	u := url.URL{Path: filepath.ToSlash(filepath.Clean(path))}
	if filepath.IsAbs(path) {
		u.Scheme, u.Path = "file", "/"+strings.TrimPrefix(u.Path, "/")
	}
	return u.String()
}
