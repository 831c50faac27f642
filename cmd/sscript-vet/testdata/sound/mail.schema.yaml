type: object
additionalProperties: false
required: [shop, customer, order]
properties:
  shop: {type: object, additionalProperties: false, required: [name], properties: {name: {type: string}}}
  customer:
    type: object
    additionalProperties: false
    required: [name, tier, address]
    properties:
      name: {type: string}
      tier: {enum: [free, pro]}
      phone: {type: [string, "null"]}
      locale: {type: string}
      address: {$ref: "#/$defs/address"}
  order:
    type: object
    additionalProperties: false
    required: [id, status, currency, payment, lines]
    properties:
      id: {type: integer}
      status: {enum: [open, paid, shipped]}
      currency: {type: string}
      due: {type: string, format: date}
      payment: {$ref: "#/$defs/payment"}
      refunds: {type: array, items: {$ref: "#/$defs/payment"}}
      shipTo: {$ref: "#/$defs/address"}
      meta: {type: object, additionalProperties: {type: string}}
      coupon:
        type: object
        additionalProperties: false
        required: [code, percent]
        properties: {code: {type: string}, percent: {type: number}}
      tracking:
        type: [object, "null"]
        additionalProperties: false
        required: [carrier, url]
        properties: {carrier: {type: string}, url: {type: string}}
      lines:
        type: array
        minItems: 1
        items:
          type: object
          additionalProperties: false
          required: [title, qty, price]
          properties: {title: {type: string}, qty: {type: integer}, price: {type: number}, discount: {type: number}}
$defs:
  address:
    type: object
    additionalProperties: false
    required: [street, zip, city]
    properties: {street: {type: string}, extra: {type: string}, zip: {type: string}, city: {type: string}}
  payment:
    oneOf:
      - type: object
        additionalProperties: false
        required: [kind, brand, last4]
        properties: {kind: {const: card}, brand: {type: string}, last4: {type: string}}
      - type: object
        additionalProperties: false
        required: [kind, iban]
        properties: {kind: {const: bank}, iban: {type: string}}
      - type: object
        additionalProperties: false
        required: [kind, code]
        properties: {kind: {const: voucher}, code: {type: string}}
