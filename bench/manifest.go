package main

import (
	"bytes"
	"fmt"
	"strconv"
	"strings"
	"text/template"
)

type variable struct{ Name, Value string }

type service struct {
	Name, Image, Memory string
	Replicas, Port      int
	Env                 []variable
}

const (
	sscriptManifest = `{for s in services do}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: {s.Name}
  namespace: {namespace}
  labels:
    app.kubernetes.io/name: {s.Name}
    app.kubernetes.io/version: {version}
spec:
  replicas: {s.Replicas}
  template:
    spec:
      containers:
        - name: {s.Name}
          image: {s.Image}:{version}
          ports:
            - containerPort: {s.Port}
          resources:
            limits:
              memory: {s.Memory}
          env:
{for v in s.Env do}
            - name: {v.Name}
              value: {v.Value}
{end}
{end}
`
	goManifest = `{{range .services -}}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: {{quote .Name}}
  namespace: {{quote $.namespace}}
  labels:
    app.kubernetes.io/name: {{quote .Name}}
    app.kubernetes.io/version: {{quote $.version}}
spec:
  replicas: {{.Replicas}}
  template:
    spec:
      containers:
        - name: {{quote .Name}}
          image: {{printf "%s:%s" .Image $.version | quote}}
          ports:
            - containerPort: {{.Port}}
          resources:
            limits:
              memory: {{quote .Memory}}
          env:
{{- range .Env}}
            - name: {{quote .Name}}
              value: {{quote .Value}}
{{- end}}
{{end}}`
)

// manifest writes 20 deployments. As in a Helm chart, text/template needs a function on each string.
func manifest() workload {
	var services []service
	for i := range 20 {
		name := fmt.Sprintf("shop-%d", i)
		env := []variable{
			{"GREETING", "Welcome: tea & cake"}, {"WORKERS", "4"}, {"LOG_LEVEL", "info"},
			{"DATABASE_URL", "postgres://db.example.com/" + name},
		}
		services = append(services, service{name, "example.com/shop/" + name, "128Mi", 1 + i%3, 8000 + i, env})
	}
	data := map[string]any{"services": services, "namespace": "production", "version": "1.10"}
	t := must(template.New("t").Funcs(template.FuncMap{"quote": strconv.Quote}).Parse(goManifest))
	return workload{"manifest", []engine{
		sscriptEngine("t.yaml", sscriptManifest, data),
		writing("text/template", false, func(out *bytes.Buffer) error { return t.Execute(out, data) }),
	}}.normalised(withoutQuotes)
}

// withoutQuotes lets results agree although one has quotes only where they are needed.
func withoutQuotes(s string) string { return strings.NewReplacer(`"`, "", "'", "").Replace(s) }
