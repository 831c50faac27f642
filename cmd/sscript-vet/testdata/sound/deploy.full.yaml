stage: prod
version: v2.1
annotations: {example.com/team: shop}
regions: {prod: {zones: [a, b]}}
database: {host: db1, user: app, name: shop, port: 6432, replica: {host: db2}}
services:
  - name: web
    image: example.com/web:2.1
    replicas: 4
    needs: [worker]
    env: {MODE: fast, THREADS: 4, DEBUG: false}
    limits: {cpu: 2}
    ports: [80, {host: 8443, container: 443}]
    ingress: {enabled: true, host: example.com, tls: {cert: web.pem}}
    probe: {path: /health}
    volumes: [{type: disk, gigabytes: 2}, {type: secret, source: keys}]
  - {name: worker, image: worker, ports: [], probe: {command: [test, -f, ready]}}
