# An Ethernet circuit through a two-port bridge, and IPv6 through a masqueraded router.
version: 1
nodes:
  A:
    address: 2001:db8:ff::1
    locator: fc00:0:1::/48
    sids:
      A-DX: {sid: "fc00:0:1::2", behavior: End.DX2, port: 2}
  B:
    address: 2001:db8:ff::2
    locator: fc00:0:2::/48
    sids:
      To-Bridge: {sid: "fc00:0:2::ad", behavior: End.AD, inner: ethernet, service: Bridge}
      To-Router: {sid: "fc00:0:2::a", behavior: End.AM, service: Router}
      B-DX: {sid: "fc00:0:2::2", behavior: End.DX2, port: 2}
      B-DT: {sid: "fc00:0:2::6", behavior: End.DT6}
links:
  - ends: ["A:1", "B:1"]
hosts:
  Site1: {port: "A:2", addresses: [10.0.9.1/24]}
  Site2: {port: "B:2", addresses: [10.0.9.2/24]}
  H1: {port: "A:3", addresses: ["2001:db8:1::2/64"]}
  H2: {port: "B:3", addresses: ["2001:db8:2::2/64"]}
services:
  Bridge: {ports: [{out: "B:4", in: "B:5"}], wait-to-restore: 100ms}
  Router: {ports: ["B:6"], probe: ping, wait-to-restore: 100ms}
policies:
  circuit:
    headend: A
    endpoint: B
    color: 1
    steer: [{port: 2}]
    candidate-paths: [{segment-lists: [{segments: [To-Bridge, B-DX]}]}]
  circuit-back:
    headend: B
    endpoint: A
    color: 1
    steer: [{port: 2}]
    candidate-paths: [{segment-lists: [{segments: [A-DX]}]}]
  routed:
    headend: A
    endpoint: B
    color: 2
    steer: ["2001:db8:2::/64"]
    candidate-paths: [{segment-lists: [{segments: [To-Router, B-DT]}]}]
