module github.com/sscript-lang/sscript/bench

go 1.26.0

require (
	github.com/CloudyKit/jet/v6 v6.3.3
	github.com/a-h/templ v0.3.1118
	github.com/expr-lang/expr v1.18.2
	github.com/flosch/pongo2/v6 v6.0.0
	github.com/pelletier/go-toml/v2 v2.4.3
	github.com/rivo/uniseg v0.4.7
	github.com/sscript-lang/sscript v0.0.0
	github.com/valyala/quicktemplate v1.8.0
	github.com/yuin/gopher-lua v1.1.2
	go.yaml.in/yaml/v3 v3.0.6
	golang.org/x/text v0.45.0
)

require (
	github.com/CloudyKit/fastprinter v0.0.0-20251202014920-1725d2651bd4 // indirect
	github.com/alecthomas/participle/v2 v2.1.4 // indirect
	github.com/valyala/bytebufferpool v1.0.0 // indirect
)

replace github.com/sscript-lang/sscript => ../
