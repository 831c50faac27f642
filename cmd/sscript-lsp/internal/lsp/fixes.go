package lsp

import (
	"encoding/json"
	"errors"
	"slices"

	"github.com/sourcegraph/jsonrpc2"
)

const quickFix = "quickfix"

func (r request) codeActions() (any, error) {
	if r.Range == nil {
		return nil, missing("range")
	}
	actions := []codeAction{}
	if only := r.Context.Only; len(only) > 0 && !slices.Contains(only, quickFix) && !slices.Contains(only, "") {
		return actions, nil
	}
	asked := r.span(*r.Range)
	r.server.checking.Lock()
	defer r.server.checking.Unlock()
	for _, f := range distribute(r.server.checkAll(r.ctx, r.view))[r.snapshot] {
		if span := r.span(f.Range); f.fix != nil && span.Start <= asked.End && asked.Start <= span.End {
			action := *f.fix
			action.Diagnostics = []diagnostic{f.diagnostic}
			actions = append(actions, action)
		}
	}
	if r.server.client.TextDocument.CodeAction.CodeActionLiteralSupport == nil {
		return r.commands(actions), nil
	}
	return actions, nil
}

// fixCommand applies a quick fix, for a client that takes no edit in a code action.
const fixCommand = "sscript.fix"

func (c clientCapabilities) needsCommands() bool {
	return c.TextDocument.CodeAction.CodeActionLiteralSupport == nil && c.Workspace.ApplyEdit
}

// commands returns the actions as commands. There are none for a client that does not let the server edit.
func (r request) commands(actions []codeAction) []command {
	commands := []command{}
	if !r.server.client.needsCommands() {
		return commands
	}
	for _, action := range actions {
		fix := fixArgument{action.Title, action.Edit, map[string]int{}}
		for _, v := range r.view.open {
			if action.Edit.Changes[v.doc.uri] != nil {
				fix.Versions[v.doc.uri] = v.version
			}
		}
		commands = append(commands, command{action.Title, fixCommand, []fixArgument{fix}})
	}
	return commands
}

// executeCommand asks the client to make the edit of a fix, unless the text has changed since that was offered.
func (s *server) executeCommand(raw json.RawMessage) error {
	var c command
	if err := decode(raw, &c); err != nil {
		return err
	}
	isOurs := c.Command == fixCommand && len(c.Arguments) == 1 && c.Arguments[0].Edit.Changes != nil
	if !isOurs || !s.client.needsCommands() {
		return refusal(jsonrpc2.CodeInvalidParams, "the command must be one that a code action has given")
	}
	fix := c.Arguments[0]
	for uri, version := range fix.Versions {
		if v, err := s.view.document(uri); err != nil || v.version != version {
			return errors.New("the text has changed since this fix was offered; ask for it again")
		}
	}
	s.asked++
	edit := object{"label": fix.Label, "edit": fix.Edit}
	s.write(object{"id": s.asked, "method": "workspace/applyEdit", "params": edit})
	return nil
}
