package project

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/sscript-lang/sscript/cmd/internal/files"
)

// FindRoot returns the root of the files that a template may use, and the template's path in it, as
// dialect.Config wants them. The root is dir, the value of --root; if that is empty, the folder of the nearest
// .sscript.toml; else the current folder if the template is inside it; else the template's folder.
//
// The template need not exist, and no file is opened. One that is a symbolic link stands where the link does,
// as an included file would. [files.Stdin] stands for any source without a folder, such as an expression:
// that stands in the current folder, or at the top of dir if the current folder is not inside it.
func FindRoot(template, dir string) (root *Root, path string, err error) {
	workDir := realPath(".")
	folder, name := filepath.Split(template)
	hasFolder := template != files.Stdin && !files.IsStream(template)
	folder = realPath(folder)
	if !hasFolder {
		folder, name = workDir, "<stdin>"
	}

	root = &Root{Dir: folder, workDir: workDir}
	if dir != "" {
		if err := checkFolder(dir); err != nil {
			return nil, "", err
		}
		root.Dir = realPath(dir)
	} else if project, found := nearestSettings(folder); found {
		root.Dir = project
	} else if _, found := Within(workDir, folder); found {
		root.Dir = workDir
	}

	inner, found := Within(root.Dir, folder)
	if !found && hasFolder {
		return nil, "", fmt.Errorf("%s lies outside --root %s; "+
			"name a folder that holds the template and all the files that it uses", template, dir)
	}
	return root, filepath.ToSlash(filepath.Join(inner, name)), nil
}

func checkFolder(dir string) error {
	info, err := os.Stat(dir)
	if errors.Is(err, fs.ErrNotExist) {
		err = errors.New("there is no such folder")
	} else if err == nil && !info.IsDir() {
		err = errors.New("it is a file, not a folder")
	}
	return files.Failure("use --root", dir, err)
}

// realPath returns the absolute path of a folder, without symbolic links as far as it exists.
func realPath(folder string) string {
	// The links come first, as link/.. is not the folder that holds link.
	if resolved, err := filepath.EvalSymlinks(folder); err == nil {
		folder = resolved
	}
	if !filepath.IsAbs(folder) && filepath.Clean(folder) != "." {
		folder = filepath.Join(realPath("."), folder)
	}
	folder, _ = filepath.Abs(folder)
	if resolved, err := filepath.EvalSymlinks(folder); err == nil {
		return resolved
	}
	if parent := filepath.Dir(folder); parent != folder {
		return filepath.Join(realPath(parent), filepath.Base(folder))
	}
	return folder
}

// nearestSettings returns the first folder from this one upwards that has settings, valid or not.
func nearestSettings(start string) (_ string, found bool) {
	for _, folder := range upwards(start) {
		if _, err := os.Stat(filepath.Join(folder, FileName)); err == nil {
			return folder, true
		}
	}
	return "", false
}

// upwards returns a folder and then those above it.
func upwards(folder string) []string {
	if parent := filepath.Dir(folder); parent != folder {
		return append([]string{folder}, upwards(parent)...)
	}
	return []string{folder}
}

// Within returns the path from the folder outer to inner, or "" and false if inner is not inside it.
func Within(outer, inner string) (_ string, found bool) {
	rel, err := filepath.Rel(outer, inner)
	if err != nil || !filepath.IsLocal(rel) {
		return "", false
	}
	return rel, true
}

// nameFrom returns the path from a folder to a file that is inside it, and any other file's path as it is.
func nameFrom(folder, file string) string {
	rel, _ := Within(folder, file)
	return cmp.Or(rel, file)
}
