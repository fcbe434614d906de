# Two customers with the same addresses, each behind services of its own. A proxy has one cache, so a
# service serves one VRF.
#
#                    +-- North --+       North: Red-Firewall (dynamic proxy), Blue-Meter (static proxy)
#   Red1, Blue1 -- West         East -- Red2, Blue2
#                    +-- South --+       South: Red-Spare (dynamic proxy)
version: 1

vrfs:
  red: {id: 1}
  blue: {id: 2}

nodes:
  West:
    address: 2001:db8:ff::1
    locator: fc00:0:1::/48
    sids:
      West-Red: {sid: "fc00:0:1::a", behavior: End.DT4, vrf: red}
      West-Blue: {sid: "fc00:0:1::b", behavior: End.DT4, vrf: blue}
  North:
    address: 2001:db8:ff::2
    locator: fc00:0:2::/48
    sids:
      North-End: {sid: "fc00:0:2::1", behavior: End}
      FW: {sid: "fc00:0:2::f1", behavior: End.AD, service: Red-Firewall, inner: ipv4}
      Count:
        sid: fc00:0:2::f2
        behavior: End.AS
        service: Blue-Meter
        inner: ipv4
        cache: {source: West, segments: [Count, East-Blue]}
        protection: [bypass]
  South:
    address: 2001:db8:ff::3
    locator: fc00:0:3::/48
    sids:
      FW-Spare: {sid: "fc00:0:3::f1", behavior: End.AD, service: Red-Spare, inner: ipv4}
  East:
    address: 2001:db8:ff::4
    locator: fc00:0:4::/48
    sids:
      East-Red: {sid: "fc00:0:4::a", behavior: End.DT4, vrf: red}
      East-Blue: {sid: "fc00:0:4::b", behavior: End.DT4, vrf: blue}

links:
  - ends: ["West:1", "North:1"]
  - ends: ["North:2", "East:1"]
  - ends: ["West:2", "South:1"]
  - ends: ["South:2", "East:2"]

hosts:
  Red1: {port: "West:3", vrf: red, addresses: [10.0.1.2/24]}
  Blue1: {port: "West:4", vrf: blue, addresses: [10.0.1.2/24]}
  Red2: {port: "East:3", vrf: red, addresses: [10.0.2.2/24]}
  Blue2: {port: "East:4", vrf: blue, addresses: [10.0.2.2/24]}

services:
  Red-Firewall: {ports: ["North:3"], wait-to-restore: 1s}
  Blue-Meter: {ports: ["North:4"], wait-to-restore: 1s}
  Red-Spare: {ports: ["South:3"]}

policies:
  # The firewall has no protection, so its failure moves the policy to the other path.
  red:
    headend: West
    endpoint: East
    color: 1
    wait-to-restore: 1s
    steer: [{prefix: 10.0.2.0/24, vrf: red, service-sid: East-Red}]
    candidate-paths:
      - {name: north, preference: 200, segment-lists: [{segments: [FW]}]}
      - {name: south, preference: 100, segment-lists: [{segments: [FW-Spare]}]}
  # With no valid path, these two send their traffic to its service SID by the shortest one.
  blue:
    headend: West
    endpoint: East
    color: 2
    steer: [{prefix: 10.0.2.0/24, vrf: blue, service-sid: East-Blue}]
    candidate-paths: [{segment-lists: [{segments: [Count]}]}]
  back:
    headend: East
    endpoint: West
    color: 1
    steer:
      - {prefix: 10.0.1.0/24, vrf: red, service-sid: West-Red}
      - {prefix: 10.0.1.0/24, vrf: blue, service-sid: West-Blue}
    candidate-paths: [{segment-lists: [{segments: [North-End]}]}]
