# A service that knows nothing of SR, behind a static proxy on each of two forwarders. Traffic
# survives the loss of SFF1 or of its link to the service. This is Figure 3 of the SFC reliability
# draft; proxies.yaml has the other proxies and protection methods.
#
#                  +-- SFF1 --+
#                  |    | \   |
#   H1 -- Ingress -+    |  SF +- NodeD -- Egress -- H2
#                  |    | /   |
#                  +-- SFF2 --+
#
# segue verify finds `dropped`: both forwarders lead to the one service, which has no backup.
version: 1

nodes:
  Ingress:
    address: 2001:db8:ff::1
    locator: fc00:0:1::/48
  SFF1:
    address: 2001:db8:ff::2
    locator: fc00:0:2::/48
    sids:
      X1:
        sid: fc00:0:5f::1
        behavior: End.AS
        service: SF
        inner: ipv4
        # The header that goes back on whatever the service returns.
        cache: {source: Ingress, segments: [X1, D, E1, E2], segments-left: 2}
        # When SFF1 cannot reach the service, it sends packets by C to X2.
        protection:
          - {method: backup-sff, sid: X2, via: [C]}
  SFF2:
    address: 2001:db8:ff::3
    locator: fc00:0:3::/48
    sids:
      C: {sid: "fc00:0:3::1", behavior: End}
      # One name on two nodes is an anycast SID. The standby takes over when SFF1 itself fails.
      X1:
        sid: fc00:0:5f::1
        behavior: End.AS
        standby: true
        service: SF
        inner: ipv4
        cache: {source: Ingress, segments: [X1, D, E1, E2], segments-left: 2}
      X2:
        sid: fc00:0:5f::2
        behavior: End.AS
        flavors: [BAK]  # the same as `role: backup-sff`, or the behavior End.ASBK
        service: SF
        inner: ipv4
        cache: {source: Ingress, segments: [X1, D, E1, E2], segments-left: 2}
  NodeD:
    address: 2001:db8:ff::4
    locator: fc00:0:4::/48
    sids:
      D: {sid: "fc00:0:4::1", behavior: End}
  Egress:
    address: 2001:db8:ff::5
    locator: fc00:0:5::/48
    sids:
      E1: {sid: "fc00:0:5::1", behavior: End}
      E2: {sid: "fc00:0:5::4", behavior: End.DT4}

links:
  - ends: ["Ingress:1", "SFF1:1"]
  - ends: ["Ingress:2", "SFF2:1"]
  - ends: ["SFF1:2", "NodeD:1"]
  - ends: ["SFF2:2", "NodeD:2"]
  - ends: ["SFF1:3", "SFF2:3"]
  - ends: ["NodeD:3", "Egress:1"]

hosts:
  H1: {port: "Ingress:3", addresses: [10.0.1.2/24]}
  H2: {port: "Egress:2", addresses: [10.0.2.2/24]}

# Each forwarder probes the service with a BFD echo.
services:
  SF: {ports: ["SFF1:4", "SFF2:4"]}

policies:
  chain:
    headend: Ingress
    endpoint: Egress
    color: 100
    steer:
      - prefix: 10.0.2.0/24
    candidate-paths:
      - segment-lists:
          - segments: [X1, D, E1, E2]
