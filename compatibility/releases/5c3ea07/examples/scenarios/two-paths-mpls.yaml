title: SR-MPLS policies fail over as SRv6 ones do
steps:
  - ping: {from: H1, to: H2}
  - expect: {path: [A, B, C, D], answered: true}
  - fail: C
  - expect: {policy: A-D, active: preference-100}
  - expect: {policy: D-A, active: preference-100}
  - ping: {from: H1, to: H2, ip: 6}
  - expect: {path: [A, E, D], answered: true}
  - restore: C
  - expect: {policy: A-D, active: preference-200}
  - send: {from: H1, to: H2, hop-limit: 3}
  - expect: {dropped: hop-limit, at: C}
