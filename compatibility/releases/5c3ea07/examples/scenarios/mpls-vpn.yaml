title: A VPN over node labels and a binding label
steps:
  - ping: {from: Blue1, to: Blue2}
  - expect: {path: [PE1, P1, ABR, PE2], answered: true}
  - flow: {name: blue, from: Blue1, to: Blue2, ip: 6}
  - fail: P1
  - expect: {policy: east, active: preference-100}
  - expect: {flow: blue, path: [PE1, P2, ABR, PE2], delivered: Blue2}
