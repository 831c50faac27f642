package files

import (
	"bytes"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
)

// Inputs are the files that a command reads, and so must not overwrite.
type Inputs []input

type input struct {
	name string // for messages
	info fs.FileInfo
}

// NewInputs returns the plain files among paths. [Stdin] stands for the file that it was redirected from.
func NewInputs(paths []string) (inputs Inputs) {
	for _, path := range paths {
		info, err := os.Stat(path)
		if path == Stdin {
			path = "standard input"
			info, err = os.Stdin.Stat()
		}
		if err == nil && info.Mode().IsRegular() {
			inputs = append(inputs, input{path, info})
		}
	}
	return inputs
}

// Find returns the name of the input that writing to path would overwrite, also through a link.
func (inputs Inputs) Find(path string) (name string, found bool) {
	info, err := os.Stat(path)
	if err != nil {
		return "", false // there is nothing to lose, or the write will fail too
	}
	for _, in := range inputs {
		if os.SameFile(info, in.info) {
			return in.name, true
		}
	}
	return "", false
}

// Guard returns an error if out, the value of --out, is one of the inputs.
func (inputs Inputs) Guard(out string) error {
	if name, isInput := inputs.Find(out); isInput {
		return fmt.Errorf("--out would overwrite %s itself, which this command reads; "+
			"give the result another name", name)
	}
	return nil
}

// Beside reports whether path, or what it links to, is in the current folder or in one that holds an input.
func (inputs Inputs) Beside(path string) bool {
	folders := func(path string) []string {
		target, _, _ := follow(path)
		own, _ := filepath.Split(path)
		linked, _ := filepath.Split(target)
		return []string{own, linked}
	}
	guarded := []string{""}
	for _, in := range inputs {
		guarded = append(guarded, folders(in.name)...)
	}
	return slices.ContainsFunc(folders(path), func(folder string) bool {
		info, err := os.Stat(folder + ".")
		return err == nil && slices.ContainsFunc(guarded, func(other string) bool {
			otherInfo, err := os.Stat(other + ".")
			return err == nil && os.SameFile(info, otherInfo)
		})
	})
}

// HoldsOther reports whether writing text to path would replace a plain file that has other contents.
func HoldsOther(path string, text []byte) bool {
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() || IsStream(path) {
		return false
	}
	if info.Size() != int64(len(text)) {
		return true
	}
	old, err := os.ReadFile(path)
	return err != nil || !bytes.Equal(old, text)
}

// Peek returns up to size bytes from the start of a plain file, and nothing if that cannot be read.
// It leaves a pipe alone, which cannot be read twice.
func Peek(path string, size int64) []byte {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return nil
	}
	file, err := os.Open(path)
	if err != nil {
		return nil
	}
	defer file.Close()
	start, _ := io.ReadAll(io.LimitReader(file, size))
	return start
}
