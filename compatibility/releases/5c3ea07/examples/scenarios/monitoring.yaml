title: Every form of BFD notices the same fault
steps:
  - expect: {policy: 6-both-or-nothing, state: up}
  - send: {from: H1, to: 10.2.6.1}
  - expect: {delivered: H2}
  - fail: "B:2"
  - expect: {policy: 1-s-bfd, active: south}
  - expect: {policy: 2-s-bfd-tunnel, active: south}
  - expect: {policy: 3-u-bfd, active: south}
  - expect: {policy: 4-u-bfd-two-srh, active: south}
  - expect: {policy: 5-u-bfd-tunnel, active: south}
  - expect: {policy: back, active: preference-100, lists: [list-2]}
  - ping: {from: H1, to: 10.2.3.1}
  - expect: {path: [A, E, D], answered: true}
  - expect: {policy: 6-both-or-nothing, state: down}
  - send: {from: H1, to: 10.2.6.1}
  - expect: {dropped: policy-invalid, at: A}
