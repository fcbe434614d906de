# The endpoint behaviors and flavors of RFC 8986, with VRFs, a layer 2 circuit and equal-cost paths.
# Each policy shows one thing, and has a prefix of its own to try it with.
#
#              +-- P1 --+            West: H1, Red1 (VRF red), Wire1 (bridged)
#   West ------+        +------ East     East: H2, Red2 (VRF red), Wire2 (bridged)
#              +-- P2 --+
#                  |
#                Probe (a service that speaks SRv6)
#
# segue verify finds `dropped`, since P1:3-P2:3 is not probed and the Probe has no backup; and
# `too-big`, since a plain binding SID relays no errors.
version: 1

# A VRF has one id on every node. Its sites reach each other only through policies.
vrfs:
  red: {id: 10}

nodes:
  West:
    address: 2001:db8:ff::1
    locator: fc00:0:1::/48
    sids:
      West-Red: {sid: "fc00:0:1::a", behavior: End.DT46, vrf: red}
      West-Wire: {sid: "fc00:0:1::2", behavior: End.DX2, port: 5}
  P1:
    address: 2001:db8:ff::2
    locator: fc00:0:2::/48
    sids:
      P1-End: {sid: "fc00:0:2::1", behavior: End}
      P1-PSP: {sid: "fc00:0:2::2", behavior: End, flavors: [PSP]}
      P1-East: {sid: "fc00:0:2::3", behavior: End.X, port: 2, flavors: [PSP, USD]}
      P1-Bind: {sid: "fc00:0:2::b6", behavior: End.B6.Encaps, policy: core}
      P1-Bind-Red: {sid: "fc00:0:2::b7", behavior: End.B6.Encaps.Red, policy: core}
      # Anycast: packets go to the nearest owner. It lies in no locator, so it gets its own route.
      Core: {sid: "fc00:0:c0::1", behavior: End}
  P2:
    address: 2001:db8:ff::3
    locator: fc00:0:3::/48
    sids:
      P2-End: {sid: "fc00:0:3::1", behavior: End}
      Core: {sid: "fc00:0:c0::1", behavior: End}
  East:
    address: 2001:db8:ff::4
    locator: fc00:0:4::/48
    # Budgets in packets a second: the ICMP errors that the node sends, and each kind of punt.
    rate-limits:
      icmp: {per-second: 500, burst: 100}
      punts: {neighbour: 1000}
    sids:
      East-USD: {sid: "fc00:0:4::1", behavior: End, flavors: [USP, USD]}
      East-DT4: {sid: "fc00:0:4::4", behavior: End.DT4}
      East-DT6: {sid: "fc00:0:4::6", behavior: End.DT6}
      East-DX4: {sid: "fc00:0:4::14", behavior: End.DX4, port: 3}
      East-DX6: {sid: "fc00:0:4::16", behavior: End.DX6, port: 3}
      East-Wire: {sid: "fc00:0:4::2", behavior: End.DX2, port: 5}
      East-Red: {sid: "fc00:0:4::a", behavior: End.DT46, vrf: red}
      East-Table: {sid: "fc00:0:4::b", behavior: End.T, vrf: red, flavors: [USD]}
    routes:
      - {prefix: 10.2.0.0/16, via: H2}
      - {prefix: "2001:db8:200::/40", via: H2}

# The default for every link and service.
liveness: {interval: 100ms, multiplier: 3}

links:
  - ends: ["West:1", "P1:1"]
  - ends: ["West:2", "P2:1"]
  - ends: ["P1:2", "East:1"]
  - ends: ["P2:2", "East:2"]
  - {ends: ["P1:3", "P2:3"], metric: 15, mtu: 9000, liveness: off}

hosts:
  H1: {port: "West:3", addresses: [10.0.1.2/24, "2001:db8:1::2/64"]}
  H2: {port: "East:3", addresses: [10.0.2.2/24, "2001:db8:2::2/64"]}
  # The same addresses again, in a VRF.
  Red1: {port: "West:4", vrf: red, addresses: [10.0.1.2/24, "2001:db8:1::2/64"]}
  Red2: {port: "East:4", vrf: red, addresses: [10.0.2.2/24, "2001:db8:2::2/64"]}
  # One subnet across the network: these ports' frames are carried whole. Nothing tells a sender
  # that a frame is too large, so the MTU leaves room for the tunnel's headers.
  Wire1: {port: "West:5", addresses: [192.168.0.1/24], mtu: 1400, mac: "02:00:00:00:0a:01"}
  Wire2: {port: "East:5", addresses: [192.168.0.2/24], mtu: 1400, mac: "02:00:00:00:0a:02"}
  # An SR-aware service needs no proxy: it is a trusted host with End SIDs.
  Probe:
    port: "P2:4"
    addresses: ["2001:db8:3::2/64"]
    trusted: true
    sids: {Probe-End: "fc00:0:99::1"}

policies:
  # Three flows in four take P1.
  weighted:
    headend: West
    endpoint: East
    color: 1
    steer:
      - {prefix: 10.0.2.0/24, service-sid: East-DT4}
      - {prefix: "2001:db8:2::/64", service-sid: East-DT6}
    candidate-paths:
      - segment-lists:
          - {segments: [P1-End], weight: 3}
          - {segments: [P2-End], weight: 1}
  # H.Encaps.Red leaves the first segment out of the SRH, and PSP takes off the rest.
  cross-connect:
    headend: West
    endpoint: East
    color: 2
    reduced: true
    steer:
      - {prefix: 10.2.2.0/24, service-sid: East-DX4}
      - {prefix: "2001:db8:202::/48", service-sid: East-DX6}
    candidate-paths:
      - segment-lists:
          - segments: [P1-PSP]
  # USD ends the tunnel without a service SID.
  adjacency:
    headend: West
    endpoint: East
    color: 3
    steer: [10.2.3.0/24, "2001:db8:203::/48"]
    candidate-paths:
      - segment-lists:
          - segments: [Core, P1-East]
  bound:
    headend: West
    endpoint: East
    color: 4
    steer: [10.2.4.0/24, "2001:db8:204::/48"]
    candidate-paths:
      - segment-lists:
          - segments: [P1-Bind, East-USD]
          - segments: [P1-Bind-Red, East-USD]
  core:
    headend: P1
    endpoint: East
    color: 4
    candidate-paths:
      - segment-lists:
          - segments: [P2-End, East-USD]
  inspected:
    headend: West
    endpoint: East
    color: 5
    steer: [10.2.5.0/24, "2001:db8:205::/48"]
    candidate-paths:
      - segment-lists:
          - segments: [Probe-End, East-USD]
  red-east:
    headend: West
    endpoint: East
    color: 10
    steer:
      - {vrf: red, prefix: 10.0.2.0/24, service-sid: East-Red}
      - {vrf: red, prefix: "2001:db8:2::/64", service-sid: East-Table}
    candidate-paths:
      - segment-lists:
          - segments: [Core]
  red-west:
    headend: East
    endpoint: West
    color: 10
    steer:
      - {vrf: red, prefix: 10.0.1.0/24}
      - {vrf: red, prefix: "2001:db8:1::/64"}
    candidate-paths:
      - segment-lists:
          - segments: [West-Red]
  # H.Encaps.L2.
  wire-east:
    headend: West
    endpoint: East
    color: 20
    steer:
      - {port: 5, service-sid: East-Wire}
    candidate-paths:
      - segment-lists:
          - segments: [P2-End]
  wire-west:
    headend: East
    endpoint: West
    color: 20
    reduced: true
    steer:
      - port: 5
    candidate-paths:
      - segment-lists:
          - segments: [West-Wire]
