# One tunnel with a narrow link, and two binding SIDs for it at T1. Traffic to CE2 enters it by
# End.B6.Encaps.Relay, and traffic to CE3 by plain End.B6.Encaps.
#
#   CE1 -- PE1 -- T1 -- R2 ~~~~ R3 -- PE2 -- CE2, CE3
#                          1450
#
# segue verify finds `too-big`: the plain binding SID keeps the narrow link's errors from CE1.
version: 1

nodes:
  PE1: {address: "2001:db8:ff::1", locator: "fc00:0:1::/48"}
  T1:
    address: 2001:db8:ff::3
    locator: fc00:0:3::/48
    sids:
      Plain: {sid: "fc00:0:3::b6", behavior: End.B6.Encaps, policy: tunnel}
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
      R3-End: {sid: "fc00:0:5::1", behavior: End, flavors: [USD]}
  PE2:
    address: 2001:db8:ff::6
    locator: fc00:0:6::/48
    sids:
      DT: {sid: "fc00:0:6::6", behavior: End.DT6}

links:
  - {ends: ["PE1:2", "T1:1"], mtu: 9000}
  - {ends: ["T1:2", "R2:1"], mtu: 9000}
  - {ends: ["R2:2", "R3:1"], mtu: 1450}
  - {ends: ["R3:2", "PE2:1"], mtu: 9000}

hosts:
  CE1: {port: "PE1:1", addresses: ["2001:db8:1::2/64"]}
  CE2: {port: "PE2:2", addresses: ["2001:db8:2::2/64"]}
  CE3: {port: "PE2:3", addresses: ["2001:db8:3::2/64"]}

policies:
  relayed:
    headend: PE1
    endpoint: PE2
    color: 2
    steer: ["2001:db8:2::/64"]
    candidate-paths:
      - segment-lists: [{segments: [Relay, DT]}]
  plain:
    headend: PE1
    endpoint: PE2
    color: 3
    steer: ["2001:db8:3::/64"]
    candidate-paths:
      - segment-lists: [{segments: [Plain, DT]}]
  tunnel:
    headend: T1
    endpoint: R3
    color: 200
    candidate-paths:
      - segment-lists: [{segments: [R2-End, R3-End]}]
