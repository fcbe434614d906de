# The three proxies and the three protection methods, in three chains over two forwarders.
#
#   H1, Wire1 -- Ingress -- SFF1 -- SFF2 -- Egress -- H2, Wire2
#                   |                |
#                   +----------------+
#
#   IPv4:      Firewall (dynamic proxy), then Meter (static proxy)
#   IPv6:      Translator (masquerading proxy), then Cache (dynamic proxy)
#   Ethernet:  Bridge (dynamic proxy)
#
# segue verify finds `dropped`: the IPv4 chain starts at SFF1, whose SID has no standby.
version: 1

nodes:
  Ingress:
    address: 2001:db8:ff::1
    locator: fc00:0:1::/48
    sids:
      Ingress-Wire: {sid: "fc00:0:1::2", behavior: End.DX2, port: 4}
  SFF1:
    address: 2001:db8:ff::2
    locator: fc00:0:2::/48
    sids:
      FW:
        sid: fc00:0:2::f1
        behavior: End.AD
        service: Firewall
        inner: ipv4
        # Tried in order: the same firewall through SFF2, then the spare. With both gone, packets
        # are dropped. Bypass is never a default, since it would go around the firewall.
        protection:
          - {method: backup-sff, sid: FW-Other-Way}
          - {method: backup-sf, sid: FW-Spare, via: [SFF2-End]}
      NAT:
        sid: fc00:0:2::f2
        behavior: End.AM
        flavors: [NAT, CACHING]
        service: Translator
        protection:
          - {method: backup-sf, sid: NAT-Spare}
          - {method: bypass}
      # A behavior that ends in BF is a proxy with a bypass.
      L2: {sid: "fc00:0:2::f3", behavior: End.ADBF, service: Bridge, inner: ethernet}
  SFF2:
    address: 2001:db8:ff::3
    locator: fc00:0:3::/48
    sids:
      SFF2-End: {sid: "fc00:0:3::1", behavior: End}
      # Three ways to mark a backup: a role, a behavior, a flavor.
      FW-Other-Way: {sid: "fc00:0:3::f1", behavior: End.AD, role: backup-sff, service: Firewall, inner: ipv4}
      FW-Spare: {sid: "fc00:0:3::f2", behavior: End.ADFB, service: Spare-Firewall, inner: ipv4}
      NAT-Spare: {sid: "fc00:0:3::f3", behavior: End.AM, flavors: [SFBK, NAT, CACHING], service: Spare-Translator}
      Count:
        sid: fc00:0:3::f4
        behavior: End.AS
        flavors: [BFWD]
        service: Meter
        inner: ipv4
        # Without `segments-left`, the packet goes on to the segment after this SID.
        cache: {source: Ingress, segments: [FW, Count, Egress-DT]}
      Store: {sid: "fc00:0:3::f5", behavior: End.AD, service: Cache, inner: ipv6, protection: [bypass]}
  Egress:
    address: 2001:db8:ff::4
    locator: fc00:0:4::/48
    sids:
      Egress-DT: {sid: "fc00:0:4::46", behavior: End.DT46}
      Egress-Wire: {sid: "fc00:0:4::2", behavior: End.DX2, port: 3}

links:
  - ends: ["Ingress:1", "SFF1:1"]
  - ends: ["SFF1:2", "SFF2:1"]
  - ends: ["SFF2:2", "Egress:1"]
  - {ends: ["Ingress:2", "SFF2:3"], metric: 30}

hosts:
  H1: {port: "Ingress:3", addresses: [10.0.1.2/24, "2001:db8:1::2/64"]}
  H2: {port: "Egress:2", addresses: [10.0.2.2/24, "2001:db8:2::2/64"]}
  # Their frames are carried whole, so the MTU leaves room for the tunnel's headers.
  Wire1: {port: "Ingress:4", addresses: [192.168.0.1/24], mtu: 1400}
  Wire2: {port: "Egress:3", addresses: [192.168.0.2/24], mtu: 1400}

services:
  Firewall:
    ports: ["SFF1:4", "SFF2:4"]
    wait-to-restore: 1s
  Spare-Firewall:
    ports: ["SFF2:5"]
  # Probed at its own address, where the others are probed by a BFD echo through them.
  Translator:
    ports:
      - {port: "SFF1:5", addresses: [192.0.2.2/30, "2001:db8:5f::2/64"]}
    probe: ping
    liveness: {interval: 200ms}
  Spare-Translator:
    ports: ["SFF2:6"]
  # Frames leave by one port and return by another.
  Bridge:
    ports:
      - {out: "SFF1:6", in: "SFF1:7"}
  # Two services on one port.
  Meter:
    ports:
      - {port: "SFF2:7", vlan: 10}
  Cache:
    ports:
      - {port: "SFF2:7", vlan: 20}

policies:
  ipv4:
    headend: Ingress
    endpoint: Egress
    color: 4
    steer: [10.0.2.0/24]
    candidate-paths:
      - segment-lists:
          - segments: [FW, Count, Egress-DT]
  ipv6:
    headend: Ingress
    endpoint: Egress
    color: 6
    steer: ["2001:db8:2::/64"]
    candidate-paths:
      - segment-lists:
          - segments: [NAT, Store, Egress-DT]
  wire:
    headend: Ingress
    endpoint: Egress
    color: 2
    steer: [{port: 4}]
    candidate-paths:
      - segment-lists:
          - segments: [L2, Egress-Wire]
  wire-back:
    headend: Egress
    endpoint: Ingress
    color: 2
    steer: [{port: 3}]
    candidate-paths:
      - segment-lists:
          - segments: [Ingress-Wire]
