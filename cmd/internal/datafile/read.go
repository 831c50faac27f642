package datafile

import "github.com/sscript-lang/sscript/internal/host"

func (b *batch) read(path string) (any, error) {
	in, err := b.open(path, largestFile)
	if err != nil {
		return nil, err
	}
	defer in.close()
	all := []any{}
	keep := func(value any, _ int) bool {
		all = append(all, value)
		return true
	}
	switch in.format {
	case tableFormat, workbookFormat:
		err = b.eachHeldRow(in, keep)
	case jsonLinesFormat:
		err = eachJSONLine(in, keep)
	default:
		return readDocument(in, nil)
	}
	if err != nil {
		return nil, err
	}
	return all, nil
}

// eachHeldRow yields the rows of a table that is to be held in memory whole. Short rows are padded to
// the width of the header, so it refuses a table that would then be far larger than its file.
func (b *batch) eachHeldRow(in *input, yield func(row any, line int) bool) error {
	const spareCells = 1 << 25
	rows, err := b.tableRows(in)
	if err != nil {
		return err
	}
	if int64(rows.count)*int64(len(rows.columns)) > in.bytes.Size()+spareCells {
		return lineFault(in.name, 0, "%d rows of %d columns are too many cells to hold; --each reads them row by row", rows.count, len(rows.columns))
	}
	return rows.each(func(row *host.Record, line int) bool { return yield(row, line) })
}

// itemLines gives the line of each item of a vector, by the address of its first item.
type itemLines map[*any][]int

func (l itemLines) note(items []any, lines []int) {
	if l != nil && len(items) > 0 {
		l[&items[0]] = lines
	}
}

// readDocument reads JSON, YAML or TOML, and fills lines unless that is nil.
func readDocument(in *input, lines itemLines) (any, error) {
	text, err := in.whole()
	if err != nil {
		return nil, err
	}
	doc := document{name: in.name, text: text, firstLine: 1}
	switch in.format {
	case yamlFormat:
		return readYAML(doc, lines, in.warn)
	case tomlFormat:
		return readTOML(doc, lines)
	}
	return (&jsonReader{lines: lines}).read(doc)
}
