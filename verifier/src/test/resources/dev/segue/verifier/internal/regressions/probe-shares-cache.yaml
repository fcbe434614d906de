version: 1
nodes:
  A: {address: "2001:db8:ff::a", locator: "fc00:0:a::/48"}
  B:
    address: 2001:db8:ff::b
    locator: fc00:0:b::/48
    sids:
      To-both: {sid: "fc00:0:b::b1", behavior: End.B6.Encaps, policy: both}
      To-one: {sid: "fc00:0:b::b2", behavior: End.B6.Encaps, policy: one}
      FW: {sid: "fc00:0:b::f1", behavior: End.AD, inner: ipv6, service: Firewall}
      IDS: {sid: "fc00:0:b::f2", behavior: End.AD, inner: ipv6, service: Detector}
  D:
    address: 2001:db8:ff::d
    locator: fc00:0:d::/48
    sbfd-discriminator: 13
    sids:
      D-DT: {sid: "fc00:0:d::46", behavior: End.DT46}
      D-USD: {sid: "fc00:0:d::1", behavior: End, flavors: [USD]}
links: [{ends: ["A:1", "B:1"]}, {ends: ["B:2", "D:1"]}]
hosts:
  H1: {port: "A:3", addresses: [10.0.1.2/24]}
  H2: {port: "D:3", addresses: [10.0.2.2/24]}
services: {Firewall: {ports: ["B:4"]}, Detector: {ports: ["B:5"]}}
policies:
  P:
    headend: A
    endpoint: D
    color: 1
    steer: [10.0.2.0/24]
    bfd: {type: s-bfd}
    candidate-paths:
      - {preference: 200, segment-lists: [{segments: [To-both, D-DT]}]}
      - {preference: 100, segment-lists: [{segments: [To-one, D-DT]}]}
  both: {headend: B, endpoint: D, color: 1, candidate-paths: [{segment-lists: [{segments: [FW, IDS, D-USD]}]}]}
  one: {headend: B, endpoint: D, color: 2, candidate-paths: [{segment-lists: [{segments: [FW, D-USD]}]}]}
