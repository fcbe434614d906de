# Start here. Two SR Policies, one each way, with a preferred path and a backup. S-BFD watches every
# list, and its replies retrace the list. This is Figure 1 of the BFD path consistency draft.
#
#            1     1     2     1     2     1
#   H1 -- A ---------- B ---------- C ---------- D -- H2
#         |2                                    2|
#         +----------------- E ------------------+
#                          1   2
version: 1

nodes:
  A:
    address: 2001:db8:ff::a
    locator: fc00:0:a::/48
    # Where `segue run` finds the switch. Simulations and the lab start their own.
    p4runtime: {address: "127.0.0.1:9559", device-id: 1}
    # This gives the node an S-BFD reflector.
    sbfd-discriminator: 10
    sids:
      A1: {sid: "fc00:0:a::1", behavior: End.X, port: 1}
      A2: {sid: "fc00:0:a::2", behavior: End.X, port: 2}
      A-DT: {sid: "fc00:0:a::46", behavior: End.DT46}
  B:
    address: 2001:db8:ff::b
    locator: fc00:0:b::/48
    p4runtime: {address: "127.0.0.1:9560", device-id: 1}
    sids:
      B1: {sid: "fc00:0:b::1", behavior: End.X, port: 1}
      B2: {sid: "fc00:0:b::2", behavior: End.X, port: 2}
  C:
    address: 2001:db8:ff::c
    locator: fc00:0:c::/48
    p4runtime: {address: "127.0.0.1:9561", device-id: 1}
    sids:
      C1: {sid: "fc00:0:c::1", behavior: End.X, port: 1}
      C2: {sid: "fc00:0:c::2", behavior: End.X, port: 2}
  D:
    address: 2001:db8:ff::d
    locator: fc00:0:d::/48
    p4runtime: {address: "127.0.0.1:9562", device-id: 1}
    sbfd-discriminator: 13
    sids:
      D1: {sid: "fc00:0:d::1", behavior: End.X, port: 1}
      D2: {sid: "fc00:0:d::2", behavior: End.X, port: 2}
      D-DT: {sid: "fc00:0:d::46", behavior: End.DT46}
  E:
    address: 2001:db8:ff::e
    locator: fc00:0:e::/48
    p4runtime: {address: "127.0.0.1:9563", device-id: 1}
    sids:
      E1: {sid: "fc00:0:e::1", behavior: End.X, port: 1}
      E2: {sid: "fc00:0:e::2", behavior: End.X, port: 2}

links:
  - ends: ["A:1", "B:1"]
  - ends: ["B:2", "C:1"]
  - ends: ["C:2", "D:1"]
  - ends: ["A:2", "E:1"]
  - ends: ["E:2", "D:2"]

# The node takes the first address of each subnet, as the host's gateway.
hosts:
  H1: {port: "A:3", addresses: [10.0.1.2/24, "2001:db8:1::2/64"]}
  H2: {port: "D:3", addresses: [10.0.2.2/24, "2001:db8:2::2/64"]}

policies:
  A-D:
    headend: A
    endpoint: D
    color: 100
    # The service SID follows the segments of whichever list is in use.
    steer:
      - {prefix: 10.0.2.0/24, service-sid: D-DT}
      - {prefix: "2001:db8:2::/64", service-sid: D-DT}
    bfd: {type: s-bfd, encapsulation: transport, interval: 100ms, multiplier: 3}
    wait-to-restore: 500ms
    candidate-paths:
      - preference: 200
        segment-lists:
          - segments: [A1, B2, C2]
            # Probes carry this. D replies over its own list whose reverse path segment it is.
            path-segment: fc00:0:d::f1
            reverse-segments: [D1, C1, B1]
            reverse-path-segment: fc00:0:a::f2
      - preference: 100
        segment-lists:
          - segments: [A2, E2]
            path-segment: fc00:0:d::f3
            reverse-segments: [D2, E1]
            reverse-path-segment: fc00:0:a::f4
  D-A:
    headend: D
    endpoint: A
    color: 100
    steer:
      - {prefix: 10.0.1.0/24, service-sid: A-DT}
      - {prefix: "2001:db8:1::/64", service-sid: A-DT}
    bfd: {type: s-bfd, encapsulation: transport, interval: 100ms, multiplier: 3}
    wait-to-restore: 500ms
    candidate-paths:
      - preference: 200
        segment-lists:
          - segments: [D1, C1, B1]
            path-segment: fc00:0:a::f2
            reverse-segments: [A1, B2, C2]
            reverse-path-segment: fc00:0:d::f1
      - preference: 100
        segment-lists:
          - segments: [D2, E1]
            path-segment: fc00:0:a::f4
            reverse-segments: [A2, E2]
            reverse-path-segment: fc00:0:d::f3
