# two-paths.yaml in SR-MPLS. Only the segments differ: a policy of labels is monitored, and fails
# over, as one of SIDs does. mpls-vpn.yaml has the other kinds of label.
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
    sbfd-discriminator: 10
    # A label with a port is an adjacency: the node pops it and sends the packet there.
    labels:
      A1: {label: 24101, port: 1}
      A2: {label: 24102, port: 2}
  B:
    address: 2001:db8:ff::b
    labels:
      B1: {label: 24201, port: 1}
      B2: {label: 24202, port: 2}
  C:
    address: 2001:db8:ff::c
    labels:
      C1: {label: 24301, port: 1}
      C2: {label: 24302, port: 2}
  D:
    address: 2001:db8:ff::d
    sbfd-discriminator: 13
    labels:
      D1: {label: 24401, port: 1}
      D2: {label: 24402, port: 2}
  E:
    address: 2001:db8:ff::e
    labels:
      E1: {label: 24501, port: 1}
      E2: {label: 24502, port: 2}

links:
  - ends: ["A:1", "B:1"]
  - ends: ["B:2", "C:1"]
  - ends: ["C:2", "D:1"]
  - ends: ["A:2", "E:1"]
  - ends: ["E:2", "D:2"]

hosts:
  H1: {port: "A:3", addresses: [10.0.1.2/24, "2001:db8:1::2/64"]}
  H2: {port: "D:3", addresses: [10.0.2.2/24, "2001:db8:2::2/64"]}

policies:
  A-D:
    headend: A
    endpoint: D
    color: 100
    steer:
      - prefix: 10.0.2.0/24
      - prefix: "2001:db8:2::/64"
    bfd: {type: s-bfd, encapsulation: transport, interval: 100ms, multiplier: 3}
    wait-to-restore: 500ms
    candidate-paths:
      - preference: 200
        segment-lists:
          - segments: [A1, B2, C2]
            # A path label. Probes carry it under the last label, and the tail pops it.
            path-segment: 15001
            reverse-segments: [D1, C1, B1]
            reverse-path-segment: 15002
      - preference: 100
        segment-lists:
          - segments: [A2, E2]
            path-segment: 15003
            reverse-segments: [D2, E1]
            reverse-path-segment: 15004
  D-A:
    headend: D
    endpoint: A
    color: 100
    steer:
      - prefix: 10.0.1.0/24
      - prefix: "2001:db8:1::/64"
    bfd: {type: s-bfd, encapsulation: transport, interval: 100ms, multiplier: 3}
    wait-to-restore: 500ms
    candidate-paths:
      - preference: 200
        segment-lists:
          - segments: [D1, C1, B1]
            path-segment: 15002
            reverse-segments: [A1, B2, C2]
            reverse-path-segment: 15001
      - preference: 100
        segment-lists:
          - segments: [D2, E1]
            path-segment: 15004
            reverse-segments: [A2, E2]
            reverse-path-segment: 15003
