type: object
additionalProperties: false
required: [stage, version, services, regions]
properties:
  stage: {enum: [dev, staging, prod]}
  version: {type: string}
  annotations: {type: object, additionalProperties: false, patternProperties: {"^[a-z./]+$": {type: string}}}
  regions:
    type: object
    additionalProperties:
      type: object
      additionalProperties: false
      required: [zones]
      properties: {zones: {type: array, items: {type: string}}}
  database:
    type: object
    additionalProperties: false
    required: [host, user, name]
    properties:
      host: {type: string}
      user: {type: string}
      name: {type: string}
      port: {type: integer}
      replica: {type: object, additionalProperties: false, required: [host], properties: {host: {type: string}}}
  services:
    type: array
    items:
      type: object
      additionalProperties: false
      required: [name, image, ports]
      properties:
        name: {type: string}
        image: {type: string}
        replicas: {type: integer}
        needs: {type: array, items: {type: string}}
        env: {type: object, additionalProperties: {type: [string, number, boolean]}}
        limits: {type: object, additionalProperties: false, properties: {cpu: {type: number}, memory: {type: number}}}
        ports:
          type: array
          items:
            oneOf:
              - type: integer
              - type: object
                additionalProperties: false
                required: [host, container]
                properties: {host: {type: integer}, container: {type: integer}}
        ingress:
          type: object
          additionalProperties: false
          required: [enabled, host]
          properties:
            enabled: {type: boolean}
            host: {type: string}
            tls: {type: object, additionalProperties: false, required: [cert], properties: {cert: {type: string}}}
        probe:
          oneOf:
            - {type: object, additionalProperties: false, required: [path], properties: {path: {type: string}}}
            - type: object
              additionalProperties: false
              required: [command]
              properties: {command: {type: array, items: {type: string}}}
        volumes:
          type: array
          items:
            oneOf:
              - type: object
                additionalProperties: false
                required: [type, gigabytes]
                properties: {type: {const: disk}, gigabytes: {type: number}}
              - type: object
                additionalProperties: false
                required: [type, source]
                properties: {type: {enum: [secret, config]}, source: {type: string}}
