# NEXT-CSID (RFC 9800). A 32-bit block leaves room for six 16-bit CSIDs in one address, so the
# headend packs the path A-B-C-D and its End.DT46 into the destination, and needs no SRH.
#
#   H1 -- A -- B -- C -- D -- H2
#         +--------------+
version: 1

nodes:
  A:
    address: 2001:db8:ff::a
    locator: fc00:0:a::/48
    sids:
      # The prefix is the block and the CSID. `block-length` is 32 unless it is given.
      A-Node: {sid: "fc00:0:a::/48", behavior: End, flavors: [NEXT-CSID]}
      A-DT: {sid: "fc00:0:a:46::/64", behavior: End.DT46}
  B:
    address: 2001:db8:ff::b
    locator: fc00:0:b::/48
    sids:
      B-Node: {sid: "fc00:0:b::/48", behavior: End, flavors: [NEXT-CSID]}
  C:
    address: 2001:db8:ff::c
    locator: fc00:0:c::/48
    sids:
      C-Node: {sid: "fc00:0:c::/48", behavior: End, flavors: [NEXT-CSID]}
      C-D: {sid: "fc00:0:c:e002::/64", behavior: End.X, port: 2, flavors: [NEXT-CSID], block-length: 32}
  D:
    address: 2001:db8:ff::d
    locator: fc00:0:d::/48
    sbfd-discriminator: 13
    sids:
      D-Node: {sid: "fc00:0:d::/48", behavior: End, flavors: [NEXT-CSID]}
      # With a length, a decapsulating SID can end a container.
      D-DT: {sid: "fc00:0:d:46::/64", behavior: End.DT46}

links:
  - ends: ["A:1", "B:1"]
  - ends: ["B:2", "C:1"]
  - ends: ["C:2", "D:1"]
  - {ends: ["A:2", "D:2"], metric: 25}

hosts:
  H1: {port: "A:3", addresses: [10.0.1.2/24, "2001:db8:1::2/64"]}
  H2: {port: "D:3", addresses: [10.0.2.2/24, "2001:db8:2::2/64"]}

policies:
  # One container: fc00:0:b:c:e002:d:46:0.
  A-D:
    headend: A
    endpoint: D
    color: 100
    compressed: true
    reduced: true
    steer: [10.0.2.0/24, "2001:db8:2::/64"]
    bfd: {type: s-bfd}
    candidate-paths:
      - preference: 200
        segment-lists:
          - segments: [B-Node, C-D, D-DT]
      - preference: 100
        segment-lists:
          - segments: [D-DT]
  # A service SID is never packed, so this one has an SRH: the container, then A-DT.
  D-A:
    headend: D
    endpoint: A
    color: 100
    compressed: true
    steer:
      - {prefix: 10.0.1.0/24, service-sid: A-DT}
      - {prefix: "2001:db8:1::/64", service-sid: A-DT}
    bfd: {type: u-bfd, path-consistency: auto}
    candidate-paths:
      - segment-lists:
          - segments: [C-Node, B-Node]
