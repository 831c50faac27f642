package word

import (
	"errors"
	"fmt"
	"image"
	"image/jpeg"
	"image/png"
	"math"
	"path"
	"strconv"
	"strings"

	"github.com/sscript-lang/sscript/internal/simple/load"
	"github.com/sscript-lang/sscript/internal/wording"
)

// This file makes the XML of @image and @link.

// An imageFile is a picture that the result has. Only its size is kept, as a merge may have thousands.
type imageFile struct {
	written       string // its path, as the template gives it
	name          string // of its part
	width, height float64
}

const (
	largestImage = 64 << 20
	// Without a width a picture has 96 pixels to the inch, but fits between the usual margins.
	millimetresPerPixel = 25.4 / 96
	widestByItself      = 160
	unitsPerMillimetre  = 36_000 // Word's English Metric Units
)

func (w *Writer) readImage(written string) (string, error) {
	return load.Bytes(w.options.Files, w.options.Path, written, largestImage)
}

func (w *Writer) imageAt(written string) *imageFile {
	if w.pictures[written] != nil {
		return w.pictures[written]
	}
	data, err := w.readImage(written)
	var size image.Config
	format := "png"
	switch {
	case written == "":
		err = errors.New("its path is empty; " +
			"for a picture that may be missing write {if path? then}{@image(path)}{end}")
	case err != nil:
	case strings.HasPrefix(data, "\xff\xd8"):
		format = "jpeg"
		size, err = jpeg.DecodeConfig(strings.NewReader(data))
	case strings.HasPrefix(data, "\x89PNG"):
		size, err = png.DecodeConfig(strings.NewReader(data))
	default:
		err = errors.New("it is neither a PNG nor a JPEG file")
	}
	if err == nil && (size.Width == 0 || size.Height == 0) {
		err = errors.New("it has no pixels")
	}
	if err != nil {
		w.fail("the picture %s cannot be put in: %w", wording.Quote(written), err)
	}
	name := w.freeName(path.Dir(w.body.name) + "/media/image." + format)
	w.pictures[written] = &imageFile{written, name, float64(size.Width), float64(size.Height)}
	w.images = append(w.images, w.pictures[written])
	w.addOverride(name, "image/"+format)
	return w.pictures[written]
}

// drawing returns a picture in the line of text. A width of 0 is the picture's own.
func (w *Writer) drawing(written string, width float64) *element {
	file := w.imageAt(written)
	if width == 0 {
		width = min(file.width*millimetresPerPixel, widestByItself)
	}
	units := func(millimetres float64) string {
		return strconv.Itoa(int(max(1, min(math.Round(millimetres*unitsPerMillimetre), math.MaxInt32))))
	}
	size, id := []string{"cx", units(width), "cy", units(width * file.height / file.width)}, w.newID()
	namespace := func(name string) string { return w.uri(schemas + "drawingml/2006/" + name) }
	e := newElement
	picture := e("pic:pic", "xmlns:pic", namespace("picture")).holding(
		e("pic:nvPicPr").holding(e("pic:cNvPr", "id", id, "name", "Picture "+id), e("pic:cNvPicPr")),
		e("pic:blipFill").holding(
			e("a:blip", "r:embed", w.linkToPart(w.copy, "image", file.name)), e("a:stretch").holding(e("a:fillRect"))),
		e("pic:spPr").holding(
			e("a:xfrm").holding(e("a:off", "x", "0", "y", "0"), e("a:ext", size...)),
			e("a:prstGeom", "prst", "rect").holding(e("a:avLst"))))
	inline := e("wp:inline", "xmlns:wp", namespace("wordprocessingDrawing"),
		"distT", "0", "distB", "0", "distL", "0", "distR", "0")
	return e("w:drawing").holding(inline.holding(
		e("wp:extent", size...), e("wp:docPr", "id", id, "name", "Picture "+id),
		e("a:graphic", "xmlns:a", namespace("main")).holding(
			e("a:graphicData", "uri", namespace("picture")).holding(picture))))
}

// linkTo returns the wrapper of a link's text, or nil for an empty URL.
func (w *Writer) linkTo(url string) *element {
	if url == "" {
		return nil
	}
	if name, ok := strings.CutPrefix(url, "#"); ok {
		return newElement("w:hyperlink", "w:anchor", w.nameOf(name))
	}
	if strings.HasPrefix(url, "//") { // In a page that is a site, but Word would open it as a shared folder.
		url = "https:" + url
	}
	var target strings.Builder
	for _, c := range []byte(url) {
		if c <= ' ' || c >= 0x7F || strings.IndexByte("\"<>\\^`{|}", c) >= 0 {
			fmt.Fprintf(&target, "%%%02X", c)
		} else {
			target.WriteByte(c)
		}
	}
	id := w.copy.addLink(linkKey{w.uri(linkNamespace + "/hyperlink"), target.String(), "External"})
	return newElement("w:hyperlink", "r:id", id)
}

// runOrder has the children of w:rPr, up to the last one that is ever put in.
var runOrder = []string{
	"w:rStyle", "w:rFonts", "w:b", "w:bCs", "w:i", "w:iCs", "w:caps", "w:smallCaps", "w:strike", "w:dstrike",
	"w:outline", "w:shadow", "w:emboss", "w:imprint", "w:noProof", "w:snapToGrid", "w:vanish", "w:webHidden",
	"w:color", "w:spacing", "w:w", "w:kern", "w:position", "w:sz", "w:szCs", "w:highlight", "w:u",
}

// linkProperties adds the blue and the line of Word's links to the properties of a run, unless those have their own.
func linkProperties(own *element) *element {
	properties := own.copyAs("w:rPr")
	for _, e := range []*element{newElement("w:color", "w:val", "0563C1"), newElement("w:u", "w:val", "single")} {
		if properties.child(e.name) == nil {
			properties.put(e, earlier(runOrder, e.name)...)
		}
	}
	return properties
}
