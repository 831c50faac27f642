app: shop
namespace: production
version: "1.10"
services:
  - name: web
    image: example.com/shop/web
    replicas: 3
    port: 8080
    env:
      GREETING: "Welcome: tea & cake"
      WORKERS: 4
  - name: mailer
    image: example.com/shop/mailer
