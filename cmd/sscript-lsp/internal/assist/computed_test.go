package assist

import (
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"

	"github.com/sscript-lang/sscript/source"
)

func TestAComputedPathStandsForEachFileThatFits(t *testing.T) {
	config := source.CheckConfig{Path: "p", Files: fstest.MapFS{
		"b/a.html": {Data: []byte("{title}{text}")},
		"b/b.html": {Data: []byte("{title}{image}")},
	}}
	template, at := marked(`{@include("b/" ++ kind.replace("x", "y") ++ ".html", text: 1, ‸)}`, config)
	found, _ := template.Complete(at)
	var names []string
	for _, c := range found {
		names = append(names, c.Name)
	}
	assert.Equal(t, []string{"title:", "image:"}, names)

	template, at = marked(`{kind := "a"}{@include("b‸/" ++ kind ++ ".html")}`, config)
	assert.Len(t, template.Definitions(at), 2)
	template, at = marked(`{kind := "a"}{@include("b/" ++ ki‸nd ++ ".html")}`, config)
	if places := template.Definitions(at); assert.Len(t, places, 1) {
		assert.Equal(t, "kind", places[0].File.Slice(places[0].Span))
	}
}
