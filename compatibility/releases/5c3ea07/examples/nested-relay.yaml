# A relay inside a relay, with every option. An error raised at R goes to T2, T1, PE1 and then CE1.
#
#   CE1 -- PE1 -- T1 -- T2 -- R ~~ Exit -- PE2 -- CE2
#                            1600
version: 1

nodes:
  PE1:
    address: 2001:db8:ff::1
    locator: fc00:0:1::/48
  T1:
    address: 2001:db8:ff::2
    locator: fc00:0:2::/48
    sids:
      Outer:
        sid: fc00:0:2::b6:0/112
        behavior: End.B6.Encaps.Relay
        policy: outer
        source: T1                # of relayed messages
        idle-timeout: 10min       # a mapping with no forward traffic is freed,
        rest: 30s                 # and its argument waits before it is used again
        max-mappings: 1000
        when-full: replace-oldest
        quote: stripped           # takes this node's own headers off the quoted packet
        icmp-types: [1, 2, 3, 4]
        udp-ports: [4791]         # RoCEv2 congestion notifications
        other-messages: local     # so that a ping is answered
        rate-limit: {per-second: 1000, burst: 200}
  T2:
    address: 2001:db8:ff::3
    locator: fc00:0:3::/48
    sids:
      Inner:
        sid: fc00:0:3::b6:0/112
        behavior: End.B6.Encaps.Relay
        policy: inner
        reduced: true
        udp-ports: [4791]
        other-messages: drop
  R:
    address: 2001:db8:ff::4
    locator: fc00:0:4::/48
    sids:
      R-End: {sid: "fc00:0:4::1", behavior: End}
  Exit:
    address: 2001:db8:ff::5
    locator: fc00:0:5::/48
    sids:
      Exit-USD: {sid: "fc00:0:5::1", behavior: End, flavors: [USD]}
  PE2:
    address: 2001:db8:ff::6
    locator: fc00:0:6::/48
    sids:
      PE2-DT: {sid: "fc00:0:6::46", behavior: End.DT46}

links:
  - {ends: ["PE1:2", "T1:1"], mtu: 9000}
  - {ends: ["T1:2", "T2:1"], mtu: 9000}
  - {ends: ["T2:2", "R:1"], mtu: 9000}
  - {ends: ["R:2", "Exit:1"], mtu: 1600}
  - {ends: ["Exit:2", "PE2:1"], mtu: 9000}

hosts:
  CE1: {port: "PE1:1", addresses: [10.0.1.2/24, "2001:db8:1::2/64"]}
  CE2: {port: "PE2:2", addresses: [10.0.2.2/24, "2001:db8:2::2/64"]}

policies:
  customer:
    headend: PE1
    endpoint: PE2
    color: 100
    steer: [10.0.2.0/24, "2001:db8:2::/64"]
    candidate-paths:
      - segment-lists:
          - segments: [Outer, PE2-DT]
  outer:
    headend: T1
    endpoint: Exit
    color: 200
    candidate-paths:
      - segment-lists:
          - segments: [Inner, Exit-USD]
  inner:
    headend: T2
    endpoint: Exit
    color: 300
    candidate-paths:
      - segment-lists:
          - segments: [R-End, Exit-USD]
