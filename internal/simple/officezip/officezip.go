// Package officezip opens the files of Office, such as .xlsx and .docx. Such a file is a zip archive
// of XML files, called parts, which find one another through links.
package officezip

import (
	"archive/zip"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

const (
	largestUnpacked = 1 << 30
	// LargestHeld is the most bytes of XML that are decoded at once.
	LargestHeld = 64 << 20

	zipMagic = "PK\x03\x04"
	oleMagic = "\xD0\xCF\x11\xE0" // the container of .xls and .doc, and of an encrypted .xlsx or .docx
)

// These errors of [Open] say what a file is instead, so that the caller can give advice.
var (
	ErrOldOrEncrypted = errors.New("it is encrypted, or in an old format")
	ErrNotZip         = errors.New("it is not a zip archive")
	ErrOpenDocument   = errors.New("it is an OpenDocument file")
	ErrTooLarge       = errors.New("it unpacks to over 1 GiB")
)

// Sniff reports whether a file starts as those of Office do, old or new.
func Sniff(r io.ReaderAt) bool { return startsWith(r, zipMagic) || startsWith(r, oleMagic) }

func startsWith(r io.ReaderAt, magic string) bool {
	head := make([]byte, len(magic))
	n, _ := r.ReadAt(head, 0)
	return string(head[:n]) == magic
}

// An Archive has the parts of a file, by their names in lower case.
type Archive map[string]*zip.File

func partName(written string) string { return strings.ToLower(strings.ReplaceAll(written, `\`, "/")) }

// Open lists the parts of a file. The archive needs no closing.
func Open(r io.ReaderAt, size int64) (Archive, error) {
	if startsWith(r, oleMagic) {
		return nil, ErrOldOrEncrypted
	}
	if !startsWith(r, zipMagic) {
		return nil, ErrNotZip
	}
	zipped, err := zip.NewReader(r, size)
	if err != nil {
		return nil, err
	}
	// archive/zip fails as soon as a part outgrows its declared size, so a false size gains nothing.
	parts, room := Archive{}, uint64(largestUnpacked)
	for _, part := range zipped.File {
		if part.UncompressedSize64 > room {
			return nil, ErrTooLarge
		}
		room -= part.UncompressedSize64
		parts[partName(part.Name)] = part
	}
	if parts["mimetype"] != nil && parts["meta-inf/manifest.xml"] != nil {
		return nil, ErrOpenDocument
	}
	return parts, nil
}

// Decode reads the whole of a part that should be small, as [xml.Unmarshal] does.
func (a Archive) Decode(name string, into any) error {
	part := a[name]
	if part == nil {
		return fmt.Errorf("it lacks %q", name)
	}
	if part.UncompressedSize64 > LargestHeld {
		return fmt.Errorf("%q is over 64 MiB", name)
	}
	r, err := Text(part)
	if err != nil {
		return err
	}
	if err := NewDecoder(r).Decode(into); err != nil {
		return err
	}
	_, err = io.Copy(io.Discard, r) // Only reading to the end tests the checksum.
	return err
}

// Text returns the XML of a part in UTF-8. A part may be in UTF-16, which its byte-order mark shows.
func Text(part *zip.File) (io.Reader, error) {
	r, err := part.Open() // Closing it would only return a buffer to a pool.
	return transform.NewReader(r, unicode.BOMOverride(transform.Nop)), err
}

// NewDecoder returns a decoder for [Text], whose XML may still say that it is UTF-16.
func NewDecoder(text io.Reader) *xml.Decoder {
	d := xml.NewDecoder(text)
	d.CharsetReader = func(label string, text io.Reader) (io.Reader, error) {
		if !strings.HasPrefix(strings.ToLower(label), "utf-16") {
			return nil, errors.New("it is neither UTF-8 nor UTF-16")
		}
		return text, nil
	}
	return d
}

// A Link leads from one part to another; the format calls it a relationship.
type Link struct {
	ID     string `xml:"Id,attr"`
	Type   string `xml:",attr"` // only its last word, such as "styles"
	Target string `xml:",attr"` // a key of the archive
}

// Links are those of one part.
type Links []Link

// LinksFrom returns the links of a part, or for "" those of the archive itself.
func (a Archive) LinksFrom(name string) (Links, error) {
	var list struct{ Relationship Links }
	err := a.Decode(LinksName(name), &list)
	for i, l := range list.Relationship {
		list.Relationship[i] = Link{l.ID, path.Base(l.Type), Resolve(name, l.Target)}
	}
	return list.Relationship, err
}

// LinksName returns the name of the part that has the links of another.
func LinksName(from string) string {
	folder, base := path.Split(from)
	return folder + "_rels/" + base + ".rels"
}

// Resolve returns the key of the part that a link from another part leads to.
func Resolve(from, target string) string {
	target = partName(target)
	if !path.IsAbs(target) {
		target = path.Dir(from) + "/" + target
	}
	return path.Clean("/" + target)[1:]
}

// Target returns the first part of a type that is linked to, or "".
func (all Links) Target(kind string) string {
	for _, l := range all {
		if l.Type == kind {
			return l.Target
		}
	}
	return ""
}
