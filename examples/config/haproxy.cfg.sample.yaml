service: shop
port: 80
hosts:
  - {name: web2, address: 192.0.2.12, port: 8081}
  - {name: web1, address: 192.0.2.11}
  - {name: old, address: 192.0.2.9, retired: true}
  - {name: standby, address: 192.0.2.20, backup: true}
