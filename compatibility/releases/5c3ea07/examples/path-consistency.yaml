# Two policies over the same path, A-B-C-D. The BFD replies of one are routed, which takes them
# over E. Those of the other retrace the path.
#
#            1     1     2     1     2     1
#   H1 -- A ---------- B ---------- C ---------- D -- H2, H3
#         |2                                    2|
#         +----------------- E ------------------+
#                          1   2
version: 1

# Routing is slower to notice a fault than the policies' BFD is, as with an IGP.
liveness: {interval: 500ms, multiplier: 4}

templates:
  north: &north
    headend: A
    endpoint: D
    wait-to-restore: 500ms
    candidate-paths:
      - {name: north, segment-lists: [{segments: [A1, B2, C2]}]}

nodes:
  A:
    address: 2001:db8:ff::a
    locator: fc00:0:a::/48
    sids:
      A1: {sid: "fc00:0:a::1", behavior: End.X, port: 1}
  B:
    address: 2001:db8:ff::b
    locator: fc00:0:b::/48
    sids:
      B1: {sid: "fc00:0:b::1", behavior: End.X, port: 1}
      B2: {sid: "fc00:0:b::2", behavior: End.X, port: 2}
  C:
    address: 2001:db8:ff::c
    locator: fc00:0:c::/48
    sids:
      C1: {sid: "fc00:0:c::1", behavior: End.X, port: 1}
      C2: {sid: "fc00:0:c::2", behavior: End.X, port: 2}
  D:
    address: 2001:db8:ff::d
    locator: fc00:0:d::/48
    sbfd-discriminator: 13
    sids:
      D1: {sid: "fc00:0:d::1", behavior: End.X, port: 1}
      D-DT: {sid: "fc00:0:d::4", behavior: End.DT4}
  E: {address: "2001:db8:ff::e", locator: "fc00:0:e::/48"}

links:
  - ends: ["A:1", "B:1"]
  - ends: ["B:2", "C:1"]
  - ends: ["C:2", "D:1"]
  - ends: ["A:2", "E:1"]
  - ends: ["E:2", "D:2"]

hosts:
  H1: {port: "A:3", addresses: [10.0.1.2/24]}
  H2: {port: "D:3", addresses: [10.0.2.2/24]}
  H3: {port: "D:4", addresses: [10.0.3.2/24]}

policies:
  routed:
    <<: *north
    color: 2
    steer: [{prefix: 10.0.2.0/24, service-sid: D-DT}]
    bfd: {type: s-bfd, interval: 100ms, multiplier: 3}
  consistent:
    <<: *north
    color: 3
    steer: [{prefix: 10.0.3.0/24, service-sid: D-DT}]
    bfd: {type: s-bfd, interval: 100ms, multiplier: 3, path-consistency: auto}
