package docs_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const module = "github.com/sscript-lang/sscript/"

// goFiles parses the repository's Go files, tests too, and returns them by their paths from its root.
func goFiles(t *testing.T) map[string]*ast.File {
	files := map[string]*ast.File{}
	require.NoError(t, fs.WalkDir(os.DirFS(".."), ".", func(name string, _ fs.DirEntry, err error) error {
		if err == nil && strings.HasSuffix(name, ".go") {
			files[name] = parseGo(t, read(t, "../"+name))
		}
		return err
	}))
	require.Contains(t, files, "source/file.go")
	return files
}

func parseGo(t *testing.T, src string) *ast.File {
	file, err := parser.ParseFile(token.NewFileSet(), "", src, parser.SkipObjectResolution)
	require.NoError(t, err)
	return file
}

// imports returns the paths that a file imports, by the names that it uses for them.
func imports(file *ast.File) map[string]string {
	paths := map[string]string{}
	for _, spec := range file.Imports {
		imported, _ := strconv.Unquote(spec.Path.Value)
		name := path.Base(imported)
		if spec.Name != nil {
			name = spec.Name.Name
		}
		paths[name] = imported
	}
	return paths
}

func isInternal(name string) bool { return slices.Contains(strings.Split(name, "/"), "internal") }

// A leakFinder looks for the names of internal packages in the exported API of one package.
type leakFinder struct {
	types    map[string]*ast.TypeSpec
	internal map[*ast.Ident]bool // the identifiers that stand for an internal package
	exposed  map[string]bool     // the exported types, and the unexported ones that those embed
	leaks    []string
}

// findLeaks returns each internal name that a package's exported declarations show.
// The value of a variable is no part of its API.
func findLeaks(files []*ast.File) []string {
	l := &leakFinder{types: map[string]*ast.TypeSpec{}, internal: map[*ast.Ident]bool{}, exposed: map[string]bool{}}
	var decls []ast.Decl
	for _, file := range files {
		l.index(file)
		decls = append(decls, file.Decls...)
	}
	for name := range l.types {
		if token.IsExported(name) {
			l.expose(name)
		}
	}
	for _, decl := range decls {
		l.decl(decl)
	}
	slices.Sort(l.leaks)
	return l.leaks
}

func (l *leakFinder) index(file *ast.File) {
	paths := imports(file)
	for n := range ast.Preorder(file) {
		if id, ok := n.(*ast.Ident); ok {
			l.internal[id] = isInternal(paths[id.Name])
		}
	}
	for _, decl := range file.Decls {
		if decl, ok := decl.(*ast.GenDecl); ok && decl.Tok == token.TYPE {
			for _, spec := range decl.Specs {
				spec := spec.(*ast.TypeSpec)
				l.types[spec.Name.Name] = spec
			}
		}
	}
}

func (l *leakFinder) expose(name string) {
	if spec := l.types[name]; spec != nil && !l.exposed[name] {
		l.exposed[name] = true
		l.search(name, spec)
		l.expose(typeName(spec.Type)) // "type A b" has the fields of b
	}
}

func (l *leakFinder) decl(decl ast.Decl) {
	switch decl := decl.(type) {
	case *ast.FuncDecl:
		if decl.Name.IsExported() && (decl.Recv == nil || l.exposed[typeName(decl.Recv.List[0].Type)]) {
			l.search(decl.Name.Name, decl.Type)
		}
	case *ast.GenDecl:
		for _, spec := range decl.Specs {
			if spec, ok := spec.(*ast.ValueSpec); ok && spec.Type != nil && slices.ContainsFunc(spec.Names, (*ast.Ident).IsExported) {
				l.search(spec.Names[0].Name, spec.Type)
			}
		}
	}
}

func (l *leakFinder) search(owner string, root ast.Node) {
	ast.Inspect(root, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.StructType:
			l.members(owner, n.Fields)
			return false
		case *ast.InterfaceType:
			l.members(owner, n.Methods)
			return false
		case *ast.SelectorExpr:
			if pkg, ok := n.X.(*ast.Ident); ok && l.internal[pkg] {
				l.leaks = append(l.leaks, owner+" names "+pkg.Name+"."+n.Sel.Name)
			}
		}
		return true
	})
}

// members searches the exported and the embedded members of a struct or interface.
func (l *leakFinder) members(owner string, members *ast.FieldList) {
	for _, member := range members.List {
		if member.Names == nil {
			l.expose(typeName(member.Type))
		}
		if member.Names == nil || slices.ContainsFunc(member.Names, (*ast.Ident).IsExported) {
			l.search(owner, member.Type)
		}
	}
}

// typeName returns T for T, *T and T[P], and otherwise "".
func typeName(x ast.Expr) string {
	switch x := x.(type) {
	case *ast.Ident:
		return x.Name
	case *ast.StarExpr:
		return typeName(x.X)
	case *ast.IndexExpr:
		return typeName(x.X)
	case *ast.IndexListExpr:
		return typeName(x.X)
	}
	return ""
}

// A caller can neither import an internal package nor follow a link to it in the documentation.
func TestPublicAPINamesNoInternalPackage(t *testing.T) {
	packages := map[string][]*ast.File{}
	for name, file := range goFiles(t) {
		if !isInternal(name) && file.Name.Name != "main" && !strings.HasSuffix(name, "_test.go") {
			packages[path.Dir(name)] = append(packages[path.Dir(name)], file)
		}
	}
	require.Contains(t, packages, "dialect/esc")
	for dir, files := range packages {
		assert.Empty(t, findLeaks(files), dir)
	}
}

func TestFindLeaks(t *testing.T) {
	for decl, want := range map[string][]string{
		"type A = in.T":                                    {"A names in.T"},
		"type A func(*in.T)":                               {"A names in.T"},
		"type A struct{ F []in.T; f in.U }":                {"A names in.T"},
		"type A struct{ *in.T }":                           {"A names in.T"},
		"type A struct{ b }; type b struct{ F in.T }":      {"b names in.T"},
		"type A struct{ b }; type b int; func (b) M(in.T)": {"M names in.T"},
		"type A = b; type b = in.T":                        {"b names in.T"},
		"type A interface{ M() in.T; m() in.U }":           {"A names in.T"},
		"func F[P in.T](x in.U)":                           {"F names in.T", "F names in.U"},
		"var V in.T":                                       {"V names in.T"},
		"func f(in.T); type b in.T; func (b) M(in.T)":      nil,
		"func F(io.Writer) { in.Use() }":                   nil,
	} {
		file := parseGo(t, `package p; import ("io"; in "m/internal/kit"); `+decl)
		assert.Equal(t, want, findLeaks([]*ast.File{file}), decl)
	}
}

// The folder internal holds only what every language needs.
func TestInternalStaysSmall(t *testing.T) {
	entries, err := os.ReadDir("../internal")
	require.NoError(t, err)
	folders := slices.DeleteFunc(entries, func(e fs.DirEntry) bool { return !e.IsDir() })
	assert.LessOrEqual(t, len(folders), 12, "put a package beside its users instead")
}

func TestInternalImportsNoDialectOrCommand(t *testing.T) {
	for name, file := range goFiles(t) {
		if !strings.HasPrefix(name, "internal/") {
			continue
		}
		for _, spec := range file.Imports {
			assert.NotRegexp(t, `^"`+module+`(dialect|cmd)[/"]`, spec.Path.Value, name)
		}
	}
}
