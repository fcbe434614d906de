# A headend, an End and a tail. Nothing is probed, since a switch at full load would lose probes.
version: 1
liveness: off
nodes:
  A: {address: "2001:db8:ff::1", locator: "fc00:0:1::/48"}
  B:
    address: 2001:db8:ff::2
    locator: fc00:0:2::/48
    sids:
      B-End: {sid: "fc00:0:2::1", behavior: End}
  C:
    address: 2001:db8:ff::3
    locator: fc00:0:3::/48
    sids:
      C-DT: {sid: "fc00:0:3::4", behavior: End.DT4}
links:
  - {ends: ["A:1", "B:1"], mtu: 1600}
  - {ends: ["B:2", "C:1"], mtu: 1600}
hosts:
  H1: {port: "A:2", addresses: [10.0.1.2/24]}
  H2: {port: "C:2", addresses: [10.0.2.2/24]}
policies:
  A-C:
    headend: A
    endpoint: C
    color: 1
    steer: [10.0.2.0/24]
    candidate-paths: [{segment-lists: [{segments: [B-End, C-DT]}]}]
