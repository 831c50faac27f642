package word

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/internal/simple/officezip"
)

// The limits of a template.
const (
	// Largest is the most bytes of a file, packed or unpacked.
	Largest = 256 << 20
	// largestXML is the most bytes of the parts that are read as XML.
	largestXML = 32 << 20
	// mostElements bounds the memory. A header or a note counts again for each place that refers to it.
	mostElements = 500_000
	mostTags     = 100_000
)

const typesName = "[content_types].xml"

// An archive is the zip file of a template. Names of parts are in lower case, as they are compared.
type archive struct {
	files     officezip.Archive
	order     []string            // the names, as the file has them
	types     *element            // the root of [Content_Types].xml
	overrides map[string]*element // those of its children that are about one part, by the name of that
	links     map[string]*element // by the name of the part that they lead from; "" for the archive itself
	parts     map[string]*part    // those that have been read
	room      uint64              // for more XML
	elements  int                 // that have been read
	isStrict  bool
}

// A part is an XML file of the archive.
type part struct {
	name     string
	title    string // for messages
	root     *element
	links    map[string]*element // by their ids
	referred map[string]bool     // the ids of the links that its text refers to; the others belong to it as a whole
	hasStory bool
	hasHoles bool
	isEdited bool // it differs from the file, as the settings do without their data source
	// isPerLetter says that it refers to a bookmark or to the number of pages, which each letter has for itself.
	isPerLetter bool

	paragraphs int // how many have been read
}

var errTooLarge = fmt.Errorf("it is larger than %d MiB, packed or unpacked", Largest>>20)

var errTooLong = fmt.Errorf("it is too long for a template, which may have %d MiB of text and formatting, "+
	"%d XML elements and %d tags; cut it into several documents", largestXML>>20, mostElements, mostTags)

// damaged is the error for a file that Word would not open either.
func damaged(cause error) error {
	return fmt.Errorf("it is damaged (%w); open it in Word, and save it again", cause)
}

func openArchive(data []byte) (*archive, error) {
	if len(data) > Largest {
		return nil, errTooLarge
	}
	files, err := officezip.Open(bytes.NewReader(data), int64(len(data)))
	switch {
	case errors.Is(err, officezip.ErrTooLarge):
		return nil, errTooLarge
	case errors.Is(err, officezip.ErrOldOrEncrypted):
		return nil, errors.New("it is encrypted, or an old .doc; save it from Word as .docx, without a password")
	case errors.Is(err, officezip.ErrNotZip), errors.Is(err, officezip.ErrOpenDocument):
		return nil, fmt.Errorf("it is no Word document, as %w; save it as .docx", err)
	case err != nil:
		return nil, damaged(err)
	}
	a := &archive{files: files, links: map[string]*element{}, parts: map[string]*part{}, room: largestXML}
	size := uint64(0)
	for name, file := range files {
		size += file.UncompressedSize64
		if !strings.HasSuffix(name, "/") {
			a.order = append(a.order, name)
		}
	}
	if size > Largest {
		return nil, errTooLarge
	}
	slices.Sort(a.order) // This puts [Content_Types].xml first, where programs that guess a file's type look for it.
	return a, a.readLinks()
}

func (a *archive) readLinks() (err error) {
	a.types, err = a.parse(typesName, nil)
	a.overrides = map[string]*element{}
	for e := range a.types.all() {
		a.overrides[officezip.Resolve("", e.get("PartName"))] = e
	}
	for _, name := range a.order {
		folder, base := path.Split(name)
		if err == nil && path.Base(folder) == "_rels" && path.Ext(base) == ".rels" {
			a.links[strings.TrimSuffix(folder, "_rels/")+strings.TrimSuffix(base, ".rels")], err = a.parse(name, nil)
		}
	}
	return err
}

// verify tests the checksums, since most parts are copied without being unpacked.
func (a *archive) verify() error {
	for _, name := range a.order {
		if err := copyPart(io.Discard, a.files[name]); err != nil {
			return damaged(fmt.Errorf("%s: %w", name, err))
		}
	}
	return nil
}

func copyPart(w io.Writer, file *zip.File) error {
	r, err := file.Open()
	if err != nil {
		return err
	}
	defer r.Close()
	_, err = io.Copy(w, r)
	return err
}

func (a *archive) parse(name string, from *part) (*element, error) {
	file := a.files[name]
	if file == nil {
		return nil, damaged(fmt.Errorf("it lacks %q", name))
	}
	if file.UncompressedSize64 > a.room {
		return nil, errTooLong
	}
	a.room -= file.UncompressedSize64
	text, err := officezip.Text(file)
	var root *element
	if err == nil {
		root, err = a.parseXML(text, from)
	}
	if err != nil && !errors.Is(err, errTooLong) {
		return nil, damaged(fmt.Errorf("%s: %w", name, err))
	}
	return root, err
}

// part reads a part, once.
func (a *archive) part(name string) (_ *part, err error) {
	if a.parts[name] == nil {
		p := &part{name: name, title: strings.TrimSuffix(path.Base(name), ".xml"), links: map[string]*element{}}
		p.root, err = a.parse(name, p)
		if err != nil {
			return nil, err
		}
		for _, link := range a.linksFrom(name) {
			p.links[link.get("Id")] = link
		}
		p.findReferred()
		a.parts[name] = p
	}
	return a.parts[name], nil
}

func (p *part) findReferred() {
	p.referred = map[string]bool{}
	for _, top := range p.root.children {
		if top.name == "w:background" || isNote(top) && isSeparator(top) { // These are written as they are.
			continue
		}
		for e := range top.all() {
			for _, a := range e.attributes {
				if a.role == isLink {
					p.referred[a.value] = true
				}
			}
		}
	}
	for id, link := range p.links { // Word does not always refer to these.
		if kind := kindOf(link); strings.HasPrefix(kind, "mailMerge") || kind == "recipientData" {
			p.referred[id] = true
		}
	}
}

func (a *archive) linksFrom(name string) []*element {
	if a.links[name] == nil {
		return nil
	}
	return a.links[name].children
}

// linked returns the name of the first part of a kind, such as "styles", that a part links to; or "".
func (a *archive) linked(from, kind string) string {
	for _, link := range a.linksFrom(from) {
		if kindOf(link) == kind && a.files[targetOf(from, link)] != nil {
			return targetOf(from, link)
		}
	}
	return ""
}

func kindOf(link *element) string { return path.Base(link.get("Type")) }

// targetOf returns the name of the part that a link leads to, or "" if it leads out of the archive.
func targetOf(from string, link *element) string {
	if link == nil || link.get("TargetMode") == "External" {
		return ""
	}
	return officezip.Resolve(from, link.get("Target"))
}

// reachable returns the parts that can be reached from the top by the links that count.
func (a *archive) reachable(counts func(link *element) bool) map[string]bool {
	reached := map[string]bool{"": true}
	for waiting := []string{""}; len(waiting) > 0; waiting = waiting[1:] {
		for _, link := range a.linksFrom(waiting[0]) {
			if to := targetOf(waiting[0], link); !reached[to] && counts(link) {
				reached[to], waiting = true, append(waiting, to)
			}
		}
	}
	return reached
}

// uri returns a namespace or a type of link as the format of the document has it.
func (a *archive) uri(usual string) string {
	if a.isStrict {
		return strict(usual)
	}
	return usual
}
