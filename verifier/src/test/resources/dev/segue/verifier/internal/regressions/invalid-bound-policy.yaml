version: 1
nodes:
  A: {address: "2001:db8:ff::a", locator: "fc00:0:a::/48"}
  B: {address: "2001:db8:ff::b", locator: "fc00:0:b::/48", sids: {BS: {sid: "fc00:0:b::b6", behavior: End.B6.Encaps, policy: T}}}
  C: {address: "2001:db8:ff::c", locator: "fc00:0:c::/48", sids: {C-End: {sid: "fc00:0:c::1", behavior: End}}}
  D:
    address: 2001:db8:ff::d
    locator: fc00:0:d::/48
    sids:
      D-USD: {sid: "fc00:0:d::1", behavior: End, flavors: [USD]}
      D-DT: {sid: "fc00:0:d::46", behavior: End.DT46}
links: [{ends: ["A:1", "B:1"]}, {ends: ["B:2", "C:1"]}, {ends: ["C:2", "D:1"]}, {ends: ["A:2", "D:2"]}]
hosts:
  H1: {port: "A:3", addresses: [10.0.1.2/24]}
  H2: {port: "D:3", addresses: [10.0.2.2/24]}
policies:
  P:
    headend: A
    endpoint: D
    color: 1
    steer: [10.0.2.0/24]
    candidate-paths:
      - {preference: 200, segment-lists: [{segments: [BS, D-DT]}]}
      - {preference: 100, segment-lists: [{segments: [D-DT]}]}
  T:
    headend: B
    endpoint: D
    color: 1
    drop-upon-invalid: true
    candidate-paths: [{segment-lists: [{segments: [C-End, D-USD]}]}]
