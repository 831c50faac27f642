package files

import (
	"fmt"
	"io/fs"
	"os"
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

// Protect returns an error if the file at path is one of the inputs, under any of its names.
func (inputs Inputs) Protect(path string) error {
	info, err := os.Stat(path)
	if err != nil {
		return nil // there is nothing to lose, or the write will fail too
	}
	for _, in := range inputs {
		if os.SameFile(info, in.info) {
			return fmt.Errorf("writing %s would overwrite %s itself, which this command reads; give the result another name or folder", path, in.name)
		}
	}
	return nil
}
