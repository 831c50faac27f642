package host_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/sscript-lang/sscript/internal/host"
)

func TestHeaderFind(t *testing.T) {
	few := []string{"First Name", "e-mail", "E_Mail", "ÅR"}
	many := append(strings.Fields("a b c d e f"), few...) // enough for the header to use a map
	for _, names := range [][]string{few, many} {
		first := len(names) - len(few)
		exact, table := host.NewHeader(names), host.NewTableHeader(names)
		for i, name := range names {
			assert.Equal(t, i, exact.Find(name), name)
			assert.Equal(t, i, table.Find(name), name)
		}
		for name, want := range map[string]int{"first_name": first, "FIRSTNAME": first, "år": first + 3, "email": -1, "first": -1} {
			assert.Equal(t, want, table.Find(name), name)
			assert.Equal(t, -1, exact.Find(name), name)
		}
		assert.Equal(t, []string{"e-mail", "E_Mail"}, table.Alike("email"))
		assert.Equal(t, names, table.Names())
	}
}

func TestLayeredRecords(t *testing.T) {
	header := host.NewTableHeader([]string{"Zip Code", "city"})
	header.Explain(0, "line 2 starts with 0", false)
	files := host.NewRecord([]string{"zip_code", "year"}, []any{"ours", int64(2020)})
	row := &host.Record{Header: header, Values: []any{"0150", "Oslo"}, Under: files}
	v := read(&host.Record{Header: host.NewHeader([]string{"city"}), Values: []any{nil}, Under: row})

	assert.Equal(t, "{city:null Zip Code:'0150' zip_code:'ours' year:2020}", show(v))
	assert.Equal(t, 4, v.NumFields())
	assert.True(t, v.Has("year"))
	assert.Same(t, header, v.Table())

	exact, _ := v.Field("zip_code")
	assert.Equal(t, "ours", exact.Text())
	assert.False(t, v.IsColumn("zip_code"))
	assert.True(t, v.IsColumn("zipCode"))
	zip, _ := v.Field("zipCode")
	assert.Equal(t, "0150", zip.Text())
	assert.Equal(t, "line 2 starts with 0", zip.Note())
	city, _ := read(row).Field("City")
	assert.Equal(t, "Oslo", city.Text())
	assert.Empty(t, city.Note())
}
