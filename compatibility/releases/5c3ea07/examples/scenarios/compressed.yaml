title: Compressed segment lists carry traffic and fail over
steps:
  - ping: {from: H1, to: H2}
  - expect: {path: [A, B, C, D], answered: true}
  - fail: "C:2"
  - expect: {policy: A-D, active: preference-100}
  - send: {from: H1, to: H2, ip: 6}
  - expect: {path: [A, D], delivered: H2}
