// Package workbook reads one sheet of an .xlsx or .xlsm file as rows of typed cells.
//
// A workbook is a zip archive of XML files, called parts. The small ones, which list the sheets and
// the number formats, are decoded whole, and the cells and their shared strings are streamed.
// excelize serves only the tests. Its row iterator gives neither a cell's type nor its style, and
// filling its tables would double the time that every command takes to start.
package workbook

import (
	"archive/zip"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/sscript-lang/sscript/cmd/internal/files"
)

const (
	largestUnpacked = 1 << 30
	largestHeld     = 64 << 20 // of a part or a row that is decoded whole

	zipMagic = "PK\x03\x04"
	oleMagic = "\xD0\xCF\x11\xE0" // the container of .xls, and of an encrypted .xlsx
	saveAs   = `use File > Save As to save it as .xlsx or as "CSV UTF-8"`
)

// fault returns an error about a row, or for 0 about the whole file. The caller adds the name of the file.
func fault(row int, format string, args ...any) *files.Error {
	return files.Errorf("", row, format, args...)
}

// damaged words an error from the archive or its XML, and leaves a fault as it is.
func damaged(row int, err error) *files.Error {
	if f, ok := errors.AsType[*files.Error](err); ok {
		return f
	}
	return fault(row, "the workbook is damaged (%.100s); get a new copy, or open it in a spreadsheet program and save it again", err)
}

// Sniff reports whether a file starts as a workbook does, or as one of those that [Open] refuses with advice.
func Sniff(r io.ReaderAt) bool { return startsWith(r, zipMagic) || startsWith(r, oleMagic) }

func startsWith(r io.ReaderAt, magic string) bool {
	head := make([]byte, len(magic))
	n, _ := r.ReadAt(head, 0)
	return string(head[:n]) == magic
}

// A Sheet is the chosen sheet of a workbook. It needs no closing.
type Sheet struct {
	Name   string
	Others []string // the other sheets that have cells, unless this one was asked for by name

	part     *zip.File
	strings  sharedStrings
	formats  []numberFormat // by the number of a cell's style
	date1904 bool
}

// Open returns the sheet of the given name, or the first visible one if the name is "".
func Open(r io.ReaderAt, size int64, name string) (*Sheet, error) {
	parts, err := openArchive(r, size)
	if err != nil {
		return nil, damaged(0, err)
	}
	s, err := parts.sheet(name)
	if err != nil {
		return nil, damaged(0, err)
	}
	return s, nil
}

// An archive has the parts of a workbook by their names in lower case.
type archive map[string]*zip.File

func openArchive(r io.ReaderAt, size int64) (archive, error) {
	if startsWith(r, oleMagic) {
		return nil, fault(0, "this is an encrypted workbook, or an old workbook or document (.xls, .doc); take off any password, and %s", saveAs)
	}
	if !startsWith(r, zipMagic) {
		return nil, fault(0, "this is not an .xlsx workbook; if it is text, give --data-format with its format, such as csv")
	}
	zipped, err := zip.NewReader(r, size)
	if err != nil {
		return nil, err
	}
	// archive/zip fails as soon as a part outgrows its declared size, so a false size gains nothing.
	parts, room := archive{}, uint64(largestUnpacked)
	for _, part := range zipped.File {
		if part.UncompressedSize64 > room {
			return nil, fault(0, `the workbook unpacks to over 1 GiB; save the sheet as "CSV UTF-8", which --each reads at any size`)
		}
		room -= part.UncompressedSize64
		parts[strings.ToLower(strings.ReplaceAll(part.Name, `\`, "/"))] = part
	}
	if parts["mimetype"] != nil && parts["meta-inf/manifest.xml"] != nil {
		return nil, fault(0, "this is an OpenDocument workbook or text (.ods, .odt); %s", saveAs)
	}
	return parts, nil
}

// decode reads the whole of a part that should be small.
func decode[T any](a archive, name string) (content T, err error) {
	part := a[name]
	if part == nil {
		return content, fmt.Errorf("it lacks %q", name)
	}
	if part.UncompressedSize64 > largestHeld {
		return content, fmt.Errorf("%q is over 64 MiB", name)
	}
	r, err := part.Open()
	if err != nil {
		return content, err
	}
	defer r.Close()
	text, err := io.ReadAll(r) // Only reading to the end tests the checksum.
	if err == nil {
		err = xml.Unmarshal(text, &content)
	}
	return content, err
}

// A link leads from one part to another; the format calls it a relationship.
type link struct {
	ID     string `xml:"Id,attr"`
	Type   string `xml:",attr"`
	Target string `xml:",attr"`
}

type links []link

// linksFrom returns the links of a part, or of the archive itself for "". Each Type is cut to its
// last word, and each Target is a key of the archive.
func (a archive) linksFrom(name string) (links, error) {
	dir, base := path.Split(name)
	list, err := decode[struct{ Relationship links }](a, dir+"_rels/"+base+".rels")
	for i, l := range list.Relationship {
		target := strings.ToLower(strings.ReplaceAll(l.Target, `\`, "/"))
		if !path.IsAbs(target) {
			target = dir + target
		}
		list.Relationship[i] = link{l.ID, path.Base(l.Type), path.Clean("/" + target)[1:]}
	}
	return list.Relationship, err
}

// target returns the first part of a type that is linked to, or "".
func (all links) target(kind string) string {
	for _, l := range all {
		if l.Type == kind {
			return l.Target
		}
	}
	return ""
}

// An outline is what the workbook's main part says.
type outline struct {
	Properties struct {
		Date1904 string `xml:"date1904,attr"`
	} `xml:"workbookPr"`
	Sheets []struct {
		Name  string `xml:"name,attr"`
		State string `xml:"state,attr"`
		Link  string `xml:"id,attr"`
	} `xml:"sheets>sheet"`
}

// A tab is a sheet of cells, as the workbook lists it.
type tab struct {
	name   string
	hidden bool
	part   *zip.File // nil if it is missing
}

func (a archive) sheet(name string) (*Sheet, error) {
	root, err := a.linksFrom("")
	if err != nil && a["xl/workbook.xml"] != nil {
		return nil, err
	}
	book := root.target("officeDocument")
	if strings.HasSuffix(book, ".bin") {
		return nil, fault(0, "this is a binary workbook (.xlsb); %s", saveAs)
	}
	if book == "" || strings.HasPrefix(book, "word/") || strings.HasPrefix(book, "ppt/") {
		return nil, fault(0, "this is a document or zip archive, not an .xlsx workbook; unpack it, or save its table as .xlsx or CSV")
	}
	linked, err := a.linksFrom(book)
	if err != nil {
		return nil, err
	}
	main, err := decode[outline](a, book)
	if err != nil {
		return nil, err
	}
	tabs := a.tabs(main, linked)
	chosen, err := choose(tabs, name)
	if err != nil {
		return nil, err
	}
	s := &Sheet{Name: chosen.name, part: chosen.part, date1904: isTrue(main.Properties.Date1904)}
	if part := linked.target("styles"); part != "" {
		styles, err := decode[styleSheet](a, part)
		if err != nil {
			return nil, err
		}
		s.formats = styles.numberFormats()
	}
	if part := a[linked.target("sharedStrings")]; part != nil {
		if s.strings, err = readSharedStrings(part); err != nil {
			return nil, err
		}
	}
	seen := map[*zip.File]bool{s.part: true, nil: true} // Many tabs might name one large part.
	for _, t := range tabs {
		if name == "" && !seen[t.part] && hasCells(t.part) {
			s.Others = append(s.Others, t.name)
		}
		seen[t.part] = true
	}
	return s, nil
}

// tabs leaves out the sheets that are charts or dialogs.
func (a archive) tabs(main outline, linked links) (tabs []tab) {
	byID := map[string]link{}
	for _, l := range linked {
		byID[l.ID] = l
	}
	for _, s := range main.Sheets {
		if l := byID[s.Link]; cmp.Or(l.Type, "worksheet") == "worksheet" {
			tabs = append(tabs, tab{s.Name, cmp.Or(s.State, "visible") != "visible", a[l.Target]})
		}
	}
	return tabs
}

func choose(tabs []tab, name string) (tab, error) {
	i := slices.IndexFunc(tabs, func(t tab) bool { return name == "" && !t.hidden || name != "" && strings.EqualFold(t.name, name) })
	switch {
	case len(tabs) == 0:
		return tab{}, fault(0, "the workbook has no sheet of cells")
	case i >= 0 && tabs[i].part == nil:
		return tab{}, fmt.Errorf("it lacks the sheet %q", tabs[i].name)
	case i >= 0:
		return tabs[i], nil
	}
	var names []string
	for _, t := range tabs {
		names = append(names, t.name)
	}
	if name == "" {
		return tab{}, fault(0, "every sheet is hidden; give --sheet with one of %s", List(names))
	}
	return tab{}, fault(0, "there is no sheet %q; the workbook has %s", name, List(names))
}

// List shows the names of sheets in a message.
func List(names []string) string {
	const most = 20
	var shown []string
	for _, name := range names[:min(len(names), most)] {
		shown = append(shown, fmt.Sprintf("%.40q", name))
	}
	if len(names) > most {
		shown = append(shown, "and "+strconv.Itoa(len(names)-most)+" more")
	}
	return strings.Join(shown, ", ")
}
