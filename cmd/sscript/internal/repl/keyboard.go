package repl

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"unicode/utf8"

	"golang.org/x/term"
)

// A keyboard gives lines as they are edited on a terminal. It draws on standard
// error, so that standard output holds only values.
type keyboard struct {
	editor  *term.Terminal
	keys    *keys
	history *history
	cooked  *term.State
}

// longestLine is where the editor stops taking characters.
const longestLine = 4096

func newKeyboard(h *history) (*keyboard, error) {
	cooked, err := term.GetState(int(os.Stdin.Fd()))
	if err != nil {
		return nil, unreadable(err)
	}
	k := &keyboard{keys: &keys{typed: bufio.NewReader(os.Stdin)}, history: h, cooked: cooked}
	k.editor = term.NewTerminal(struct {
		io.Reader
		io.Writer
	}{k.keys, os.Stderr}, "")
	k.editor.History = h
	return k, nil
}

func (k *keyboard) restore() { _ = term.Restore(int(os.Stdin.Fd()), k.cooked) }

func (k *keyboard) next(prompt string) (string, error) {
	// Between lines the terminal is as usual, so that Ctrl-C is a signal that stops a run.
	if _, err := term.MakeRaw(int(os.Stdin.Fd())); err != nil {
		return "", unreadable(err)
	}
	if width, height, err := term.GetSize(int(os.Stderr.Fd())); err == nil && width > 0 {
		_ = k.editor.SetSize(width, height)
	}
	k.editor.SetPrompt(prompt)
	k.keys.dropped = false
	line, err := k.editor.ReadLine()
	k.restore()
	switch {
	case err != nil && !errors.Is(err, term.ErrPasteIndicator):
		fmt.Fprintln(os.Stderr)
		return "", unreadable(err)
	case k.keys.dropped:
		return "", errDropped
	case utf8.RuneCountInString(line) >= longestLine:
		fmt.Fprintln(os.Stderr, "this line is too long to be edited, so it was not run; "+
			"put it in a file for sscript run")
		return "", errDropped
	}
	k.history.remember(line)
	return line, nil
}

// keys hands the editor one key at a time, and translates those that it gets wrong or does not know.
type keys struct {
	typed   *bufio.Reader
	pending string
	dropped bool // by Ctrl-C, which the editor would take for the end of input
}

const (
	ctrlC   = "\x03"
	keyHome = "\x01"
	keyEnd  = "\x05"
)

func (k *keys) Read(p []byte) (int, error) {
	if k.pending == "" {
		if _, err := k.typed.Peek(1); err != nil {
			return 0, err
		}
		waiting, _ := k.typed.Peek(min(k.typed.Buffered(), 4))
		key, meaning := translate(string(waiting))
		_, _ = k.typed.Discard(len(key))
		k.pending, k.dropped = meaning, key == ctrlC
	}
	n := copy(p, k.pending)
	k.pending = k.pending[n:]
	return n, nil
}

// translate returns the key that waiting starts with, and what the editor should get for it.
func translate(waiting string) (key, meaning string) {
	for _, t := range [...][2]string{
		{ctrlC, keyEnd + "^C\r"}, {"\t", "    "}, {"\r\n", "\r"},
		{"\x1b[1~", keyHome}, {"\x1b[7~", keyHome}, {"\x1b[4~", keyEnd}, {"\x1b[8~", keyEnd},
		{"\x1bO", "\x1b["}, // the arrows, Home and End of a terminal in application mode
	} {
		if strings.HasPrefix(waiting, t[0]) {
			return t[0], t[1]
		}
	}
	return waiting[:1], waiting[:1]
}
