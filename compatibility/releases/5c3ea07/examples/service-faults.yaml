# A firewall behind a dynamic proxy, protected against each of its three faults.
#
#                  +-- SFF1 --+
#                  |    | \   |
#   H1 -- Ingress -+    |  FW +- Egress -- H2
#                  |    | /   |
#                  +-- SFF2 --+
#                       |
#                     Spare
version: 1

templates:
  proxy: &proxy {behavior: End.AD, inner: ipv4}

nodes:
  Ingress: {address: "2001:db8:ff::1", locator: "fc00:0:1::/48"}
  SFF1:
    address: 2001:db8:ff::2
    locator: fc00:0:2::/48
    sids:
      Inspect:
        <<: *proxy
        sid: fc00:0:5f::1
        service: FW
        protection:
          - {method: backup-sff, sid: Other-Way} # when the link to FW fails
          - {method: backup-sf, sid: To-Spare}   # when FW fails
  SFF2:
    address: 2001:db8:ff::3
    locator: fc00:0:3::/48
    sids:
      # The same SID, routed here when SFF1 fails.
      Inspect: {<<: *proxy, sid: "fc00:0:5f::1", service: FW, standby: true}
      Other-Way: {<<: *proxy, sid: "fc00:0:3::f1", service: FW, role: backup-sff}
      To-Spare: {<<: *proxy, sid: "fc00:0:3::f2", service: Spare, role: backup-sf}
  Egress:
    address: 2001:db8:ff::4
    locator: fc00:0:4::/48
    sids:
      DT: {sid: "fc00:0:4::4", behavior: End.DT4}

links:
  - ends: ["Ingress:1", "SFF1:1"]
  - ends: ["Ingress:2", "SFF2:1"]
  - ends: ["SFF1:2", "Egress:1"]
  - ends: ["SFF2:2", "Egress:2"]
  - ends: ["SFF1:3", "SFF2:3"]

hosts:
  H1: {port: "Ingress:3", addresses: [10.0.1.2/24]}
  H2: {port: "Egress:3", addresses: [10.0.2.2/24]}

services:
  FW: {ports: ["SFF1:4", "SFF2:4"], wait-to-restore: 500ms}
  Spare: {ports: ["SFF2:5"]}

policies:
  chain:
    headend: Ingress
    endpoint: Egress
    color: 100
    steer: [10.0.2.0/24]
    candidate-paths:
      - segment-lists: [{segments: [Inspect, DT]}]
