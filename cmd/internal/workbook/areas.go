package workbook

import (
	"archive/zip"
	"bufio"
	"bytes"
	"io"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/sscript-lang/sscript/internal/simple/officezip"
)

// An area is a block of cells, such as A2:C5.
type area struct{ left, top, right, bottom int32 }

func parseArea(ref string) (a area, ok bool) {
	corner := func(name string) (column, row int32) {
		n, _ := strconv.ParseInt(name[len(strings.TrimRight(name, "0123456789")):], 10, 32)
		return int32(columnOf(name)), int32(n)
	}
	first, last, _ := strings.Cut(strings.ReplaceAll(ref, "$", ""), ":")
	a.left, a.top = corner(first)
	a.right, a.bottom = corner(last)
	return a, 0 < a.left && a.left <= a.right && 0 < a.top && a.top <= a.bottom
}

// readMerged returns the cells that are merged over several rows, from the top. A sheet lists them after
// its rows, which are passed over as bytes. It leaves any damage for the reading of the rows to report.
func readMerged(part *zip.File) (merged []area, _ error) {
	const most = 4 * lastRow
	text, err := officezip.Text(part)
	if err != nil {
		return nil, err
	}
	s := streamOf(skipToTag(text, "mergeCell"))
	for s.err == nil {
		s.renew()
		if e := s.next(); e != nil && e.name == "mergeCell" {
			if a, ok := parseArea(e.ref); ok && a.top < a.bottom {
				merged = append(merged, a)
			}
		}
		if len(merged) > most {
			return nil, fault(0, "the sheet has over %d merged cells; unmerge them, or split the sheet", most)
		}
	}
	slices.SortFunc(merged, func(a, b area) int { return int(a.top - b.top) })
	return merged, nil
}

// skipToTag drops the text before the tag in or after which a word first occurs.
func skipToTag(text io.Reader, word string) io.Reader {
	r := bufio.NewReaderSize(text, 64<<10)
	for {
		ahead, err := r.Peek(r.Size())
		if i := bytes.Index(ahead, []byte(word)); i >= 0 {
			r.Discard(max(0, bytes.LastIndexByte(ahead[:i], '<')))
			return r
		}
		if err != nil {
			return strings.NewReader("")
		}
		r.Discard(len(ahead) - 256) // The start of the tag may be among the last bytes.
	}
}

// readTotals returns the totals rows that the tables of a sheet declare, by their numbers.
func readTotals(a officezip.Archive, sheet string) (map[int][]area, error) {
	dir, base := path.Split(sheet)
	if a[dir+"_rels/"+base+".rels"] == nil {
		return nil, nil
	}
	links, err := a.LinksFrom(sheet)
	if err != nil {
		return nil, err
	}
	totals, seen := map[int][]area{}, map[string]bool{}
	for _, l := range links {
		if l.Type != "table" || a[l.Target] == nil || seen[l.Target] {
			continue
		}
		seen[l.Target] = true
		var table struct {
			Ref    string `xml:"ref,attr"`
			Totals int    `xml:"totalsRowCount,attr"`
		}
		if err := a.Decode(l.Target, &table); err != nil {
			return nil, err
		}
		if cells, ok := parseArea(table.Ref); ok && table.Totals > 0 {
			totals[int(cells.bottom)] = append(totals[int(cells.bottom)], cells)
		}
	}
	return totals, nil
}

// A carried is the value of merged cells, on its way down to their last row.
type carried struct {
	area
	value any
}

// fillMerged gives the current row the values of merged cells that start above it.
func (r *pass) fillMerged() {
	number := int32(r.Number)
	r.carried = slices.DeleteFunc(r.carried, func(c carried) bool { return c.bottom < number })
	for _, c := range r.carried {
		gap := max(0, int(c.left)-len(r.Cells))
		r.Cells = append(r.Cells, make([]any, gap)...)
		r.Cells[c.left-1], r.Continues = c.value, true
		r.gaps += max(1, gap)
	}
	for ; len(r.merged) > 0 && r.merged[0].top <= number; r.merged = r.merged[1:] {
		if a := r.merged[0]; a.top == number && int(a.left) <= len(r.Cells) && r.Cells[a.left-1] != nil {
			r.carried = append(r.carried, carried{a, r.Cells[a.left-1]})
		}
	}
}

// dropTotals empties the cells of a totals row. Those beside its table may belong to another, and stay.
func (r *pass) dropTotals() {
	for _, a := range r.sheet.totals[r.Number] {
		clear(r.Cells[min(int(a.left)-1, len(r.Cells)):min(int(a.right), len(r.Cells))])
		r.HadTotals = true
	}
}
