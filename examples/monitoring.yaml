# Each form of BFD, on the network of two-paths.yaml. Policy number N carries 10.2.N.0/24.
#
#            1     1     2     1     2     1
#   H1 -- A ---------- B ---------- C ---------- D -- H2
#         |2                                    2|
#         +----------------- E ------------------+
#                          1   2
#
# segue verify finds `dropped`: policy 6 needs both of its lists, and is meant to drop without them.
version: 1

# The SRH flag that marks a path segment. No bit has been assigned to it.
path-segment-flag: 0x01

# Segue reads nothing here. It is a place for anchors.
templates:
  to-d: &to-d
    headend: A
    endpoint: D
    wait-to-restore: 500ms
    candidate-paths:
      - {name: north, preference: 200, segment-lists: [{segments: [A1, B2, C2]}]}
      - {name: south, preference: 100, segment-lists: [{segments: [A2, E2]}]}

nodes:
  A:
    address: 2001:db8:ff::a
    locator: fc00:0:a::/48
    sbfd-discriminator: 10
    # The draft's own form. By default the switch answers, even while its controller is away.
    reflector: controller
    sids:
      A1: {sid: "fc00:0:a::1", behavior: End.X, port: 1}
      A2: {sid: "fc00:0:a::2", behavior: End.X, port: 2}
      A-DT: {sid: "fc00:0:a::46", behavior: End.DT46}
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
    reflector:
      in: switch
      required-min-rx: 50ms
      sources: ["2001:db8:ff::/64"]
    sids:
      D1: {sid: "fc00:0:d::1", behavior: End.X, port: 1}
      D2: {sid: "fc00:0:d::2", behavior: End.X, port: 2}
      D-DT: {sid: "fc00:0:d::46", behavior: End.DT46}
    routes:
      - {prefix: 10.2.0.0/16, via: H2}
  E:
    address: 2001:db8:ff::e
    locator: fc00:0:e::/48
    sids:
      E1: {sid: "fc00:0:e::1", behavior: End.X, port: 1}
      E2: {sid: "fc00:0:e::2", behavior: End.X, port: 2}

links:
  - ends: ["A:1", "B:1"]
  - ends: ["B:2", "C:1"]
  - ends: ["C:2", "D:1"]
  - ends: ["A:2", "E:1"]
  - ends: ["E:2", "D:2"]

hosts:
  H1: {port: "A:3", addresses: [10.0.1.2/24]}
  H2: {port: "D:3", addresses: [10.0.2.2/24]}

policies:
  # Segue derives each reverse list and path segment, so replies retrace the path.
  1-s-bfd:
    <<: *to-d
    color: 1
    steer: [{prefix: 10.2.1.0/24, service-sid: D-DT}, {prefix: 10.0.2.0/24, service-sid: D-DT}]
    bfd: {type: s-bfd, path-consistency: auto}
  # Replies are routed, so a fault on the south path can take down the north list too.
  2-s-bfd-tunnel:
    <<: *to-d
    color: 2
    steer: [{prefix: 10.2.2.0/24, service-sid: D-DT}]
    bfd: {type: s-bfd, encapsulation: tunnel}
  # U-BFD needs no reflector: the packet carries its own way back.
  3-u-bfd:
    <<: *to-d
    color: 3
    steer: [{prefix: 10.2.3.0/24, service-sid: D-DT}]
    bfd: {type: u-bfd, path-consistency: auto, min-hop-limit: 240}
  4-u-bfd-two-srh:
    <<: *to-d
    color: 4
    steer: [{prefix: 10.2.4.0/24, service-sid: D-DT}]
    bfd: {type: u-bfd, reverse-in: second-srh, path-consistency: auto}
  5-u-bfd-tunnel:
    <<: *to-d
    color: 5
    steer: [{prefix: 10.2.5.0/24, service-sid: D-DT}]
    bfd: {type: u-bfd, encapsulation: tunnel, interval: 200ms, multiplier: 5}
  # A color-only policy has no endpoint, so its probes are given a tail. It needs both of its lists,
  # and without them it drops its traffic rather than let it be routed.
  6-both-or-nothing:
    headend: A
    endpoint: "::"
    color: 6
    steer: [{prefix: 10.2.6.0/24, service-sid: D-DT}]
    bfd: {type: s-bfd, tail: D, path-consistency: auto}
    drop-upon-invalid: true
    wait-to-restore: 500ms
    candidate-paths:
      - minimum-up: 2
        segment-lists:
          - {name: north, segments: [A1, B2, C2], weight: 2}
          - {name: south, segments: [A2, E2], weight: 1}
  # Answered by A's controller.
  back:
    headend: D
    endpoint: A
    color: 1
    steer: [{prefix: 10.0.1.0/24, service-sid: A-DT}]
    bfd: {type: s-bfd, path-consistency: auto}
    wait-to-restore: 500ms
    candidate-paths:
      - segment-lists:
          - segments: [D1, C1, B1]
          - segments: [D2, E1]
