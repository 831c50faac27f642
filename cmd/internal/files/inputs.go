package files

import (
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
