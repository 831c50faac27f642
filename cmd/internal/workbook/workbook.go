// Package workbook reads one sheet of an .xlsx or .xlsm file as rows of typed cells.
//
// The small parts, which list the sheets and the number formats, are decoded whole.
// The cells and their shared strings are streamed. Every error is a [*files.Error].
// excelize serves only the tests. Its row iterator gives neither a cell's type nor its style, and
// filling its tables would double the time that every command takes to start.
package workbook

import (
	"archive/zip"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/sscript-lang/sscript/cmd/internal/files"
	"github.com/sscript-lang/sscript/internal/simple/officezip"
)

const saveAs = `use File > Save As to save it as .xlsx or as "CSV UTF-8"`

// fault returns an error about a row, or for 0 about the whole file. The caller adds the name of the file.
func fault(row int, format string, args ...any) *files.Error {
	return files.Errorf("", row, format, args...)
}

// explain words an error from the archive or its XML. It leaves one from [fault] as it is.
func explain(row int, err error) error {
	switch _, isWorded := errors.AsType[*files.Error](err); {
	case err == nil, isWorded:
		return err
	case errors.Is(err, officezip.ErrOldOrEncrypted):
		return fault(0, "this is an encrypted workbook, or an old workbook or document (.xls, .doc); take off any password, and %s", saveAs)
	case errors.Is(err, officezip.ErrNotZip):
		return fault(0, "this is not an .xlsx workbook; if it is text, give --data-format with its format, such as csv")
	case errors.Is(err, officezip.ErrTooLarge):
		return fault(0, `the workbook unpacks to over 1 GiB; save the sheet as "CSV UTF-8", which --each reads at any size`)
	case errors.Is(err, officezip.ErrOpenDocument):
		return fault(0, "this is an OpenDocument workbook or text (.ods, .odt); %s", saveAs)
	}
	return fault(row, "the workbook is damaged (%.100s); get a new copy, or open it in a spreadsheet program and save it again", err)
}

// A Sheet is the chosen sheet of a workbook. It needs no closing.
type Sheet struct {
	Name   string
	Others []string // the other visible sheets that have cells, unless this one was asked for by name

	part     *zip.File
	strings  sharedStrings
	formats  []numberFormat // by the number of a cell's style
	date1904 bool
	merged   []area         // the cells that are merged over several rows, from the top
	totals   map[int][]area // the tables that end in a totals row, by its number
}

// Open returns the sheet of the given name, or the first visible one with cells if the name is "".
func Open(r io.ReaderAt, size int64, name string) (*Sheet, error) {
	s, err := open(r, size, name)
	return s, explain(0, err)
}

// An outline is what the workbook's main part says.
type outline struct {
	Properties struct {
		Date1904 string `xml:"date1904,attr"`
	} `xml:"workbookPr"`
	Views []struct {
		Front int `xml:"activeTab,attr"`
	} `xml:"bookViews>workbookView"`
	Sheets []struct {
		Name  string `xml:"name,attr"`
		State string `xml:"state,attr"`
		Link  string `xml:"id,attr"`
	} `xml:"sheets>sheet"`
}

// A tab is a sheet of cells, as the workbook lists it.
type tab struct {
	name, path string
	part       *zip.File // nil if it is missing
	hidden     bool
	inFront    bool // when the workbook was saved
}

func open(r io.ReaderAt, size int64, name string) (*Sheet, error) {
	a, err := officezip.Open(r, size)
	if err != nil {
		return nil, err
	}
	root, err := a.LinksFrom("")
	if err != nil && a["xl/workbook.xml"] != nil {
		return nil, err
	}
	book := root.Target("officeDocument")
	if strings.HasSuffix(book, ".bin") {
		return nil, fault(0, "this is a binary workbook (.xlsb); %s", saveAs)
	}
	if book == "" || strings.HasPrefix(book, "word/") || strings.HasPrefix(book, "ppt/") {
		return nil, fault(0, "this is a document or zip archive, not an .xlsx workbook; unpack it, or save its table as .xlsx or CSV")
	}
	linked, err := a.LinksFrom(book)
	if err != nil {
		return nil, err
	}
	var main outline
	if err := a.Decode(book, &main); err != nil {
		return nil, err
	}
	tabs := main.tabs(a, linked)
	var others []tab
	if filled := withCells(tabs, name); len(filled) > 0 {
		tabs, others = filled[:1], filled[1:]
	}
	chosen, err := choose(tabs, name)
	if err != nil {
		return nil, err
	}
	s := &Sheet{Name: chosen.name, part: chosen.part, date1904: isTrue(main.Properties.Date1904)}
	var scanning sync.WaitGroup // The merged cells take a pass through the whole sheet.
	var merged []area
	var mergeErr error
	defer scanning.Wait()
	scanning.Go(func() { merged, mergeErr = readMerged(chosen.part) })
	if part := linked.Target("styles"); part != "" {
		var styles styleSheet
		if err := a.Decode(part, &styles); err != nil {
			return nil, err
		}
		s.formats = styles.numberFormats()
	}
	if part := a[linked.Target("sharedStrings")]; part != nil {
		s.strings, err = readSharedStrings(part)
		if err != nil {
			return nil, err
		}
	}
	for _, t := range others {
		if t.inFront && s.resembles(t) {
			return nil, fault(0, "the sheet %.40q is the first, but the workbook was saved showing %.40q, "+
				"which has the same columns; --sheet NAME says which to read", s.Name, t.name)
		}
		s.Others = append(s.Others, t.name)
	}
	s.totals, err = readTotals(a, chosen.path)
	if err != nil {
		return nil, err
	}
	scanning.Wait()
	s.merged = merged
	return s, mergeErr
}

// withCells returns the visible sheets that are not plainly empty, unless one is asked for by name.
func withCells(tabs []tab, name string) (filled []tab) {
	seen := map[*zip.File]bool{} // Many tabs might name one large part.
	for _, t := range tabs {
		if name == "" && !t.hidden && !seen[t.part] {
			seen[t.part] = true
			if t.part == nil || !isEmpty(t.part) {
				filled = append(filled, t)
			}
		}
	}
	return filled
}

// resembles reports whether another sheet has most of this one's columns. A template would then run on either.
func (s *Sheet) resembles(t tab) bool {
	if t.part == nil {
		return false
	}
	other := *s
	other.part = t.part
	own, theirs, shared := s.likelyNames(), other.likelyNames(), 0
	for name := range own {
		if theirs[name] {
			shared++
		}
	}
	return 2*shared > len(own)
}

// likelyNames returns the texts of the first row that has the most, among the first rows.
func (s *Sheet) likelyNames() (most map[string]bool) {
	left := 10
	_ = s.Rows(func(r Row) bool { // Damage is reported if the sheet is read.
		names := map[string]bool{}
		for _, cell := range r.Cells {
			if name, ok := cell.(string); ok {
				names[strings.ToLower(name)] = true
			}
		}
		if len(names) > len(most) {
			most = names
		}
		left--
		return left > 0
	})
	return most
}

// KeepTotals makes the totals rows of the sheet's tables rows like any other.
func (s *Sheet) KeepTotals() { s.totals = nil }

// tabs leaves out the sheets that are charts or dialogs.
func (main outline) tabs(a officezip.Archive, linked officezip.Links) (tabs []tab) {
	byID := map[string]officezip.Link{}
	for _, l := range linked {
		byID[l.ID] = l
	}
	for i, s := range main.Sheets {
		if l := byID[s.Link]; cmp.Or(l.Type, "worksheet") == "worksheet" {
			tabs = append(tabs, tab{
				name: s.Name, path: l.Target, part: a[l.Target], hidden: cmp.Or(s.State, "visible") != "visible",
				inFront: len(main.Views) > 0 && main.Views[0].Front == i,
			})
		}
	}
	return tabs
}

func choose(tabs []tab, name string) (tab, error) {
	i := slices.IndexFunc(tabs, func(t tab) bool {
		return name == "" && !t.hidden || name != "" && strings.EqualFold(t.name, name)
	})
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
