shop: {name: Tea House}
customer: {name: "", tier: free, phone: null, address: {street: Main St 1, zip: "0510", city: Oslo}}
order:
  id: 8
  status: open
  currency: USD
  payment: {kind: voucher, code: x1}
  lines: [{title: Tea, qty: 1, price: 4.5}]
