# Path MTU discovery through a binding SID, as in Figure 1 of the End.B6.Encaps.Relay draft. T1 puts
# PE1's tunnel inside one of its own, which is too large for the R2-R3 link. R2 tells T1, T1 relays
# the error to PE1, and PE1 tells CE1.
#
#   CE1 -- PE1 -- R1 -- T1 -- R2 ~~ R3 -- PE2 -- CE2
#                 |             1450
#                Peer
version: 1

nodes:
  PE1:
    address: 2001:db8:ff::1
    locator: fc00:0:1::/48
    sids:
      PE1-DT: {sid: "fc00:0:1::46", behavior: End.DT46}
  R1:
    address: 2001:db8:ff::2
    locator: fc00:0:2::/48
  T1:
    address: 2001:db8:ff::3
    locator: fc00:0:3::/48
    sids:
      # Each upstream source gets a value of the last 16 bits. That address is the tunnel's source,
      # so an error from inside the tunnel says whom it is for.
      Relay: {sid: "fc00:0:3::b6:0/112", behavior: End.B6.Encaps.Relay, policy: tunnel}
  R2:
    address: 2001:db8:ff::4
    locator: fc00:0:4::/48
    sids:
      R2-End: {sid: "fc00:0:4::1", behavior: End}
  R3:
    address: 2001:db8:ff::5
    locator: fc00:0:5::/48
    sids:
      R3-End: {sid: "fc00:0:5::1", behavior: End, flavors: [USD]}  # ends the tunnel
  PE2:
    address: 2001:db8:ff::6
    locator: fc00:0:6::/48
    sids:
      PE2-DT: {sid: "fc00:0:6::46", behavior: End.DT46}

links:
  - ends: ["PE1:2", "R1:1"]
  - ends: ["R1:2", "T1:1"]
  - ends: ["T1:2", "R2:1"]
  - {ends: ["R2:2", "R3:1"], mtu: 1450}
  - ends: ["R3:2", "PE2:1"]

hosts:
  CE1: {port: "PE1:1", addresses: [10.0.1.2/24, "2001:db8:1::2/64"]}
  CE2: {port: "PE2:2", addresses: [10.0.2.2/24, "2001:db8:2::2/64"]}
  # A trusted host is inside the SR domain, and may send to SIDs.
  Peer: {port: "R1:3", addresses: ["2001:db8:3::2/64"], trusted: true}

policies:
  outbound:
    headend: PE1
    endpoint: PE2
    color: 100
    steer:
      - {prefix: 10.0.2.0/24, service-sid: PE2-DT}
      - {prefix: "2001:db8:2::/64", service-sid: PE2-DT}
    candidate-paths:
      - segment-lists:
          - segments: [Relay]
  # Nothing is steered here: traffic comes by the binding SID.
  tunnel:
    headend: T1
    endpoint: R3
    color: 200
    candidate-paths:
      - segment-lists:
          - segments: [R2-End, R3-End]
  inbound:
    headend: PE2
    endpoint: PE1
    color: 100
    steer:
      - prefix: 10.0.1.0/24
      - prefix: 2001:db8:1::/64
    candidate-paths:
      - segment-lists:
          - segments: [PE1-DT]
