package locale

import (
	"archive/zip"
	_ "embed"
	"fmt"
	"io/fs"
	"strings"
	"sync"
	"time"

	"github.com/sscript-lang/sscript/internal/wording"
)

// zoneinfo is IANA's time zone database, which is in the public domain, as Go ships it. Package time/tzdata has
// the same bytes, but only time.LoadLocation reads those, and that prefers the machine's own files.
//
//go:generate cp $GOROOT/lib/time/zoneinfo.zip .
//go:embed zoneinfo.zip
var zoneinfo string

var zoneFiles = sync.OnceValues(func() (*zip.Reader, error) {
	return zip.NewReader(strings.NewReader(zoneinfo), int64(len(zoneinfo)))
})

func (t *tables) Zone(name string) (*time.Location, error) {
	if zone, ok := t.zones.Load(name); ok {
		return zone.(*time.Location), nil
	}
	files, err := zoneFiles()
	if err != nil {
		return nil, err
	}
	data, err := fs.ReadFile(files, name)
	if err != nil {
		return nil, unknownZone(name, files)
	}
	zone, err := time.LoadLocationFromTZData(name, data)
	if err == nil {
		t.zones.Store(name, zone)
	}
	return zone, err
}

func unknownZone(name string, files *zip.Reader) error {
	var names []string
	for _, f := range files.File {
		names = append(names, f.Name)
	}
	hint := wording.Hint(wording.Shorten(name), names)
	if hint == "" {
		hint = "; write a name such as UTC, Europe/Oslo or America/New_York"
	}
	return fmt.Errorf("there is no time zone %s%s", wording.Quote(name), hint)
}
