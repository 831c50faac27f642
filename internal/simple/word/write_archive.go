package word

import (
	"archive/zip"
	"bytes"
	"cmp"
	"compress/flate"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"maps"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/sscript-lang/sscript/internal/simple/officezip"
	"github.com/sscript-lang/sscript/internal/wording"
)

// A packer is the zip file that is written. A part that has not changed is copied without being unpacked.
type packer struct {
	zip       *zip.Writer
	stream    io.Writer         // takes the body of a merge as it comes; nil until there is a second letter
	packed    map[string]packed // the parts that are new or changed, which wait for the end of the body
	newParts  []string
	originals map[string]string // the part of the template that a new one is a copy of
	images    []*imageFile
	newTypes  []*element        // for the new parts
	unused    map[*element]bool // the links that nothing refers to any more
	lastName  int
}

type packed struct {
	header zip.FileHeader
	data   []byte
}

func newPacker(out io.Writer) packer {
	return packer{
		zip: zip.NewWriter(out), packed: map[string]packed{},
		originals: map[string]string{}, unused: map[*element]bool{},
	}
}

// header returns that of a part. As in Word's own files the date is 1 January 1980, so equal data gives equal bytes.
func (w *Writer) header(name string, method uint16) zip.FileHeader {
	if file := w.files[name]; file != nil {
		name = file.Name
	}
	const firstDay = 1<<5 | 1
	//lint:ignore SA1019 CreateRaw writes this field, and not Modified.
	return zip.FileHeader{Name: name, Method: method, ModifiedDate: firstDay, ReaderVersion: 20, CreatorVersion: 20}
}

// freeName returns the name of a new part, with a number before the extension of like.
func (w *Writer) freeName(like string) string {
	stem := strings.TrimRight(strings.TrimSuffix(like, path.Ext(like)), "0123456789")
	for {
		w.lastName++
		if name := stem + strconv.Itoa(w.lastName) + path.Ext(like); w.files[name] == nil {
			return name
		}
	}
}

// addType gives a new part the type of a header or a footer.
func (w *Writer) addType(name, kind string) {
	w.addOverride(name, "application/vnd.openxmlformats-officedocument.wordprocessingml."+kind+"+xml")
}

func (w *Writer) addOverride(name, contentType string) {
	w.newTypes = append(w.newTypes, newElement("Override", "PartName", "/"+name, "ContentType", contentType))
}

// addPart packs a part, which may take the place of one of the template.
func (w *Writer) addPart(name string, content ...[]byte) {
	var data bytes.Buffer
	compressor, ok := w.compressors.Get().(*flate.Writer)
	if !ok {
		compressor, _ = flate.NewWriter(nil, flate.BestSpeed)
	}
	compressor.Reset(&data)
	header := w.header(name, zip.Deflate)
	for _, piece := range content {
		_, _ = compressor.Write(piece) // A buffer does not fail.
		header.CRC32 = crc32.Update(header.CRC32, crc32.IEEETable, piece)
		header.UncompressedSize64 += uint64(len(piece))
	}
	_ = compressor.Close()
	w.compressors.Put(compressor)
	header.CompressedSize64 = uint64(data.Len())
	w.packed[name] = packed{header, data.Bytes()}
	if w.files[name] == nil {
		w.newParts = append(w.newParts, name)
	}
}

// addFilled packs a header or the notes.
func (w *Writer) addFilled(c *partCopy, content []byte) {
	w.addPart(c.name, appendStart([]byte(declaration), c.root), content, appendEnd(nil, c.root))
	w.addLinks(c)
}

// addLinks packs the links of a part, without those of the pictures and the like that a block has left out.
func (w *Writer) addLinks(c *partCopy) {
	links := newElement("Relationships", "xmlns", schemas+"package/2006/relationships")
	for _, link := range w.linksFrom(c.part.name) {
		if c.used[link.get("Id")] || !c.referred[link.get("Id")] {
			links.holding(link)
			w.unused[link] = false
		} else if _, isKnown := w.unused[link]; !isKnown {
			w.unused[link] = true
		}
	}
	isChanged := len(c.added) > 0 || len(links.children) < len(w.linksFrom(c.part.name))
	if isChanged || c.name != c.part.name && len(links.children) > 0 {
		w.addPart(officezip.LinksName(c.name), links.holding(c.added...).asPart())
	}
}

// bodyEnds returns the XML before and after the content of the body.
func (w *Writer) bodyEnds() (start, end []byte) {
	start = appendStart([]byte(declaration), w.body.root)
	if background := w.body.root.child("w:background"); background != nil {
		start = appendXML(start, background)
	}
	return append(start, "<w:body>"...), []byte("</w:body></w:document>")
}

func (w *Writer) streamBody(content []byte) (err error) {
	if w.stream == nil {
		w.zip.RegisterCompressor(zip.Deflate, func(out io.Writer) (io.WriteCloser, error) {
			return flate.NewWriter(out, flate.BestSpeed)
		})
		w.stream, err = w.zip.CreateHeader(new(w.header(w.body.name, zip.Deflate)))
		if err != nil {
			return err
		}
		start, _ := w.bodyEnds()
		content = append(start, content...)
	}
	_, err = w.stream.Write(content)
	return err
}

// Close writes the rest of the file. It fails if a letter has, or if there is none.
func (w *Writer) Close() error {
	if w.err != nil || w.letters == 0 {
		return cmp.Or(w.err, errors.New("there is no letter to write"))
	}
	w.endLetter(true)
	start, end := w.bodyEnds()
	if w.stream != nil {
		w.err = w.streamBody(append(w.out, end...))
	} else if w.fillsBody() {
		w.addPart(w.body.name, start, w.out, end)
	}
	if w.fillsBody() {
		w.addLinks(w.bodyCopy)
	}
	w.addNotes()
	w.addSettings()
	if w.numbers != nil {
		w.addPart(w.lists.part.name, w.numbering())
	}
	err := cmp.Or(w.err, w.writeParts())
	w.err = errors.New("the document has been closed")
	return err
}

func (w *Writer) addNotes() {
	for _, p := range w.filled {
		if p.root.name != "w:footnotes" && p.root.name != "w:endnotes" {
			continue
		}
		n, separators := w.notesOf(p), 0
		for _, note := range p.root.children {
			if isSeparator(note) {
				separators++
			}
		}
		if n.isChanged || w.body.hasHoles && n.count+separators != len(p.root.children) {
			w.addFilled(n.partCopy, n.xml)
		}
	}
}

func (w *Writer) addSettings() {
	p := w.parts[w.linked(w.body.name, "settings")]
	if p == nil {
		return
	}
	root, hasEndnotes := p.root, w.notes[w.parts[w.linked(w.body.name, "endnotes")]] != nil
	if i := slices.Index(root.children, root.child("w:endnotePr")); i >= 0 && hasEndnotes && w.letters > 1 {
		// Each letter keeps its own endnotes.
		root = root.copyAs(root.name)
		root.children[i] = root.children[i].copyAs("w:endnotePr")
		root.children[i].put(newElement("w:pos", "w:val", "sectEnd"))
	}
	if p.isEdited || root != p.root {
		w.addPart(p.name, root.asPart())
		settings := newCopy(p, p.name)
		for e := range root.all() {
			for _, a := range e.attributes {
				if a.role == isLink {
					settings.used[a.value] = true
				}
			}
		}
		w.addLinks(settings)
	}
}

// dropped returns the parts that only unused links lead to.
func (w *Writer) dropped() map[string]bool {
	dropped := map[string]bool{}
	if !slices.Contains(slices.Collect(maps.Values(w.unused)), true) {
		return dropped
	}
	kept := w.reachable(func(link *element) bool { return !w.unused[link] || w.borrowed[link] })
	for name := range w.reachable(func(*element) bool { return true }) {
		if !kept[name] {
			dropped[name], dropped[officezip.LinksName(name)] = true, true
		}
	}
	return dropped
}

func (w *Writer) writeParts() error {
	dropped := w.dropped()
	if len(dropped) > 0 || len(w.newTypes) > 0 {
		types := w.types.copyAs(w.types.name)
		types.children = slices.DeleteFunc(types.children, func(e *element) bool {
			return dropped[officezip.Resolve("", e.get("PartName"))]
		})
		w.addPart(typesName, types.holding(w.newTypes...).asPart())
	}
	for _, name := range slices.Concat(w.order, w.newParts) {
		var err error
		if p, ok := w.packed[name]; ok && !dropped[name] {
			err = w.writeRaw(p)
		} else if !dropped[name] && (name != w.body.name || w.stream == nil) {
			file := *w.files[cmp.Or(w.originals[name], name)]
			file.Name = w.header(name, file.Method).Name
			err = w.zip.Copy(&file)
		}
		if err != nil {
			return err
		}
	}
	for _, image := range w.images {
		data, err := w.readImage(image.written)
		if err != nil {
			return fmt.Errorf("the picture %s cannot be read any more: %w", wording.Quote(image.written), err)
		}
		p := packed{w.header(image.name, zip.Store), []byte(data)}
		p.header.CRC32 = crc32.ChecksumIEEE(p.data)
		p.header.CompressedSize64, p.header.UncompressedSize64 = uint64(len(data)), uint64(len(data))
		if err := w.writeRaw(p); err != nil {
			return err
		}
	}
	return w.zip.Close()
}

func (w *Writer) writeRaw(p packed) error {
	out, err := w.zip.CreateRaw(&p.header)
	if err == nil {
		_, err = out.Write(p.data)
	}
	return err
}
