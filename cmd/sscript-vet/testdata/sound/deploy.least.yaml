stage: dev
version: v0
regions: {}
database: {host: db1, user: app, name: shop}
services: [{name: web, image: web, ports: []}]
