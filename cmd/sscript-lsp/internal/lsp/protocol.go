package lsp

import "encoding/json"

// The protocol's structures, with only the fields that the server uses.

// An object is a structure that is only written, and in one place.
type object = map[string]any

// A position counts from 0, and its Character in UTF-16 units.
type position struct {
	Line      uint32 `json:"line"`
	Character uint32 `json:"character"`
}

type textRange struct {
	Start position `json:"start"`
	End   position `json:"end"`
}

type location struct {
	URI   string    `json:"uri"`
	Range textRange `json:"range"`
}

type textEdit struct {
	Range   textRange `json:"range"`
	NewText string    `json:"newText"`
}

type workspaceEdit struct {
	Changes map[string][]textEdit `json:"changes"`
}

type textDocument struct {
	URI        string  `json:"uri"`
	Version    int     `json:"version"`
	LanguageID string  `json:"languageId"`
	Text       *string `json:"text"`
}

type folder struct {
	URI string `json:"uri"`
}

// params has the parameters of all the messages after initialize. Those that a message must have are pointers.
type params struct {
	TextDocument   textDocument    `json:"textDocument"`
	At             *position       `json:"position"`
	Range          *textRange      `json:"range"`
	NewName        *string         `json:"newName"`
	ID             json.RawMessage `json:"id"` // of the request to cancel
	ContentChanges []struct {
		Range *textRange `json:"range"` // nil for the whole text
		Text  *string    `json:"text"`
	} `json:"contentChanges"`
	Context struct {
		Only             []string `json:"only"`
		TriggerCharacter string   `json:"triggerCharacter"`
	} `json:"context"`
	Event struct {
		Added   []folder `json:"added"`
		Removed []folder `json:"removed"`
	} `json:"event"`
}

type clientCapabilities struct {
	Workspace    struct{ ApplyEdit bool }
	TextDocument struct {
		CodeAction    struct{ CodeActionLiteralSupport *struct{} }
		Hover         struct{ ContentFormat []string }
		Rename        struct{ PrepareSupport bool }
		SignatureHelp struct {
			SignatureInformation struct {
				ParameterInformation struct{ LabelOffsetSupport bool }
			}
		}
		Completion struct{ CompletionItem struct{ SnippetSupport bool } }
	}
}

// The severities of a diagnostic, and of a line in the log.
const (
	severityError   = 1
	severityWarning = 2
)

type diagnostic struct {
	Range    textRange `json:"range"`
	Severity int       `json:"severity"`
	Code     string    `json:"code,omitempty"`
	Source   string    `json:"source"`
	Message  string    `json:"message"`
	Related  []related `json:"relatedInformation,omitempty"`
}

type related struct {
	Location location `json:"location"`
	Message  string   `json:"message"`
}

type publishDiagnostics struct {
	URI         string       `json:"uri"`
	Version     *int         `json:"version,omitempty"`
	Diagnostics []diagnostic `json:"diagnostics"`
}

type codeAction struct {
	Title       string        `json:"title"`
	Kind        string        `json:"kind"`
	Diagnostics []diagnostic  `json:"diagnostics"`
	IsPreferred bool          `json:"isPreferred"`
	Edit        workspaceEdit `json:"edit"`
}

type command struct {
	Title     string        `json:"title"`
	Command   string        `json:"command"`
	Arguments []fixArgument `json:"arguments"`
}

// A fixArgument is our own. The client gives it back as it is.
type fixArgument struct {
	Label    string         `json:"label"`
	Edit     workspaceEdit  `json:"edit"`
	Versions map[string]int `json:"versions"` // of the open documents that it changes, by URI
}

type completionItem struct {
	Label            string   `json:"label"`
	Kind             int      `json:"kind"`
	Detail           string   `json:"detail,omitempty"`
	Documentation    string   `json:"documentation,omitempty"`
	SortText         string   `json:"sortText"`
	InsertTextFormat int      `json:"insertTextFormat,omitempty"`
	TextEdit         textEdit `json:"textEdit"`
}
