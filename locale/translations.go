package locale

import (
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"
	"sync"

	"github.com/sscript-lang/sscript/internal/simple/message"
	"github.com/sscript-lang/sscript/internal/simple/option"
	"github.com/sscript-lang/sscript/interp"
	"github.com/sscript-lang/sscript/source"
)

// Translations returns the option that gives @t the catalogues in fsys: gettext's .po files, each named after
// its locale, as de.po and pt_BR.po are. They lie at the top of fsys, or else in its folder locales.
// They are read when compiling, and a run picks one by its [interp.Locale]. The option includes [Tables].
func Translations(fsys fs.FS) interp.Option {
	f, t := &folder{files: fsys}, new(tables)
	if named, ok := fsys.(message.Folder); ok {
		f.files, f.name = named.FS, named.Name
	}
	return func(c *option.Config) {
		c.Translations = message.Reader(f.read)
		if c.Tables == nil {
			c.Tables = t
		}
	}
}

// A folder keeps what it has read, so that compiling many templates parses each catalogue once.
type folder struct {
	files fs.FS
	name  string

	mu    sync.Mutex
	known map[string]parsed // by the path in files
}

type parsed struct {
	text    string
	catalog *message.Catalog
	fault   *source.Diagnostic
}

func (f *folder) read() (catalogs message.Catalogs, faults source.ErrorList) {
	f.mu.Lock()
	defer f.mu.Unlock()
	paths, err := f.list(".")
	if err != nil {
		return nil, source.ErrorList{f.fault(".", fmt.Errorf("the translations cannot be read: %w", err))}
	}
	if paths == nil {
		paths, _ = f.list("locales") // An embed.FS has the folder itself at its top.
	}
	known := map[string]parsed{}
	for _, file := range paths {
		p := f.parse(file)
		known[file] = p
		if p.fault != nil {
			faults = append(faults, p.fault)
			continue
		}
		hasSameTag := func(c *message.Catalog) bool { return strings.EqualFold(c.Tag, p.catalog.Tag) }
		if i := slices.IndexFunc(catalogs, hasSameTag); i >= 0 {
			err := fmt.Errorf("%s is for the same locale; keep only one of the two", catalogs[i].File.Name())
			faults = append(faults, f.fault(file, err))
			continue
		}
		catalogs = append(catalogs, p.catalog)
	}
	f.known = known
	return catalogs, faults
}

// list returns the paths of the catalogues in a folder. Hidden files, such as an editor's, are left out.
func (f *folder) list(dir string) (paths []string, err error) {
	if f.files == nil {
		return nil, fs.ErrInvalid
	}
	entries, err := fs.ReadDir(f.files, dir)
	for _, entry := range entries {
		name := entry.Name()
		if !entry.IsDir() && strings.EqualFold(path.Ext(name), ".po") && !strings.HasPrefix(name, ".") {
			paths = append(paths, path.Join(dir, name))
		}
	}
	return paths, err
}

func (f *folder) parse(file string) parsed {
	data, err := fs.ReadFile(f.files, file)
	if err != nil {
		return parsed{fault: f.fault(file, fmt.Errorf("this catalogue cannot be read: %w", err))}
	}
	if p := f.known[file]; p.catalog != nil && p.text == string(data) {
		return p
	}
	p := parsed{text: string(data)}
	p.catalog, p.fault = readCatalog(path.Join(f.name, file), p.text)
	return p
}

func (f *folder) fault(file string, err error) *source.Diagnostic {
	name := path.Join(f.name, file)
	return &source.Diagnostic{File: source.NewFile(name, ""), Rule: message.Rule, Message: err.Error(), Err: err}
}
