shop: {name: Tea House}
customer:
  name: Ann Lee
  tier: pro
  phone: "+4712345678"
  locale: en
  address: {street: Main St 1, extra: Flat 4, zip: "0510", city: Oslo}
order:
  id: 7
  status: shipped
  currency: EUR
  due: "2027-03-01"
  payment: {kind: card, brand: visa, last4: "4242"}
  refunds: [{kind: card, brand: visa, last4: "4242"}, {kind: voucher, code: x1}]
  shipTo: {street: Side St 2, zip: "5003", city: Bergen}
  meta: {gift: Enjoy}
  coupon: {code: TEA, percent: 10}
  tracking: {carrier: Post, url: "https://example.com/7"}
  lines: [{title: Tea, qty: 2, price: 4.5, discount: 1}, {title: Cup, qty: 1, price: 9}]
