package project

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"
	"sync"

	"github.com/sscript-lang/sscript/internal/simple/message"
	"github.com/sscript-lang/sscript/internal/simple/option"
	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/locale"
	"github.com/sscript-lang/sscript/source"
)

// Translations returns the catalogues for the template at a path in root. Nothing is looked at, not even
// the settings, until a message needs them. The finder then reads each folder once, and tells the root's Watch.
func (f *Finder) Translations(root *Root, template string) message.Reader {
	return sync.OnceValues(func() (message.Catalogs, source.ErrorList) {
		folder, fault := f.catalogFolder(root, template)
		if fault != nil {
			return nil, source.ErrorList{fault}
		}
		if _, err := folder.root.Stat(folder.path); errors.Is(err, fs.ErrNotExist) {
			return nil, nil
		}
		return f.reader(folder)()
	})
}

func (f *Finder) reader(folder catalogFolder) message.Reader {
	f.mu.Lock()
	defer f.mu.Unlock()
	name := filepath.ToSlash(folder.root.File(folder.path))
	if f.catalogs[name] == nil {
		f.catalogs[name] = sync.OnceValues(CatalogsIn(message.Folder{FS: folder, Name: name}))
	}
	return f.catalogs[name]
}

// CatalogsIn returns the reader of the catalogues in a folder.
func CatalogsIn(folder fs.FS) message.Reader {
	return option.Apply([]option.Option{locale.Translations(folder)}).Translations.(message.Reader)
}

// IsCatalog reports whether a file has the name of a catalogue.
func IsCatalog(file string) bool { return strings.EqualFold(filepath.Ext(file), ".po") }

// CatalogFiles returns the paths of the catalogues for the template at a path in root, without reading them.
// A folder that cannot be listed has none.
func (f *Finder) CatalogFiles(root *Root, template string) (paths []string) {
	folder, fault := f.catalogFolder(root, template)
	if fault != nil {
		return nil
	}
	entries, _ := folder.ReadDir(".")
	for _, entry := range entries {
		if IsCatalog(entry.Name()) {
			paths = append(paths, folder.root.File(path.Join(folder.path, entry.Name())))
		}
	}
	return paths
}

// catalogFolder returns the folder that the settings name, which must exist, or else locales in the root.
func (f *Finder) catalogFolder(root *Root, template string) (catalogFolder, *source.Diagnostic) {
	fault := func(file string, err error) (catalogFolder, *source.Diagnostic) {
		at := source.NewFile(nameFrom(root.workDir, file), "")
		return catalogFolder{}, &source.Diagnostic{File: at, Rule: message.Rule, Message: err.Error(), Err: err}
	}
	config, err := f.For(root.Abs(template))
	if err != nil {
		return fault(root.Abs(template), fmt.Errorf("its translations cannot be found without the settings: %w", err))
	}
	if config.Translations == "" {
		return catalogFolder{root, "locales"}, nil
	}
	dir := realPath(config.locate(config.Translations))
	root.Watch.Add(dir)
	if info, err := os.Stat(dir); err != nil || !info.IsDir() {
		return fault(config.Path, fmt.Errorf("translations names %s, but there is no such folder; "+
			"make it, or write its path from the folder of this file", wording.Quote(config.Translations)))
	}
	if inner, found := Within(root.Dir, dir); found {
		return catalogFolder{root, filepath.ToSlash(inner)}, nil
	}
	return catalogFolder{&Root{Dir: dir, Watch: root.Watch, workDir: root.workDir}, "."}, nil
}

// A catalogFolder is a folder in a root. It gives its files as they are saved, since a catalogue names its encoding.
type catalogFolder struct {
	root *Root
	path string
}

func (c catalogFolder) ReadDir(name string) ([]fs.DirEntry, error) {
	name = path.Join(c.path, name)
	if info, err := c.root.Stat(name); err == nil && !info.IsDir() {
		return nil, nil // A plain file that happens to be called locales holds no catalogues.
	}
	return c.root.ReadDir(name)
}

func (c catalogFolder) Open(name string) (fs.File, error) {
	name = path.Join(c.path, name)
	if info, err := c.root.Stat(name); err == nil && !info.Mode().IsRegular() { // Opening a pipe might never return.
		return nil, errors.New("it is not a plain file")
	}
	return inRoot(c.root, name, fs.FS.Open)
}
