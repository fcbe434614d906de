# The network on which a release is recorded: a policy with a backup, a relay and a service.
#
#           1           1
#   H1 -- A ------------- C -- H2
#         |2             2|
#         +------ B ------+
#               1 | 2
#             Firewall
version: 1

# Detection takes 5 s, so that neither a busy machine nor the push of a pipeline looks like a fault.
liveness: {interval: 200ms, multiplier: 25}

nodes:
  A:
    address: 2001:db8:ff::a
    locator: fc00:0:a::/48
    sids:
      A1: {sid: "fc00:0:a::1", behavior: End.X, port: 1}
      A2: {sid: "fc00:0:a::2", behavior: End.X, port: 2}
      A-DT: {sid: "fc00:0:a::4", behavior: End.DT4}
  B:
    address: 2001:db8:ff::b
    locator: fc00:0:b::/48
    sids:
      B1: {sid: "fc00:0:b::1", behavior: End.X, port: 1}
      B2: {sid: "fc00:0:b::2", behavior: End.X, port: 2}
      Relay: {sid: "fc00:0:b::b6:0/112", behavior: End.B6.Encaps.Relay, policy: tunnel}
      Inspect: {sid: "fc00:0:b::f", behavior: End.AD, service: Firewall, inner: ipv4}
  C:
    address: 2001:db8:ff::c
    locator: fc00:0:c::/48
    sbfd-discriminator: 12
    sids:
      C1: {sid: "fc00:0:c::11", behavior: End.X, port: 1}
      C2: {sid: "fc00:0:c::12", behavior: End.X, port: 2}
      C-End: {sid: "fc00:0:c::1", behavior: End, flavors: [USD]}
      C-DT: {sid: "fc00:0:c::4", behavior: End.DT4}
    routes:
      - {prefix: 10.2.0.0/16, via: H2}

links:
  - ends: ["A:1", "C:1"]
  - ends: ["A:2", "B:1"]
  - {ends: ["B:2", "C:2"], mtu: 1450}

hosts:
  H1: {port: "A:3", addresses: [10.0.1.2/24]}
  H2: {port: "C:3", addresses: [10.0.2.2/24]}

services:
  Firewall:
    # With no wait, an instance whose mark is lost is used again at once.
    wait-to-restore: 0s
    instances:
      drained: {ports: ["B:3"]}
      marked: {ports: ["B:4"]}
      healthy: {ports: ["B:5"]}

policies:
  protected:
    headend: A
    endpoint: C
    color: 1
    steer: [{prefix: 10.0.2.0/24, service-sid: C-DT}]
    bfd: {type: s-bfd, path-consistency: auto, interval: 200ms, multiplier: 25}
    # After a repair, only a controller that has lost its state returns to the primary.
    wait-to-restore: 1h
    candidate-paths:
      - name: primary
        preference: 200
        segment-lists: [{segments: [A1]}]
      - name: backup
        preference: 100
        segment-lists: [{segments: [A2, B2]}]
  chain:
    headend: A
    endpoint: C
    color: 2
    steer: [10.2.2.0/24]
    candidate-paths: [{segment-lists: [{segments: [Inspect, C-DT]}]}]
  # These two give the relay a source each.
  relayed-from-A:
    headend: A
    endpoint: C
    color: 3
    steer: [{prefix: 10.2.3.0/24, service-sid: C-DT}]
    candidate-paths: [{segment-lists: [{segments: [Relay]}]}]
  relayed-from-C:
    headend: C
    endpoint: A
    color: 3
    steer: [{prefix: 10.0.1.0/24, service-sid: A-DT}]
    candidate-paths: [{segment-lists: [{segments: [Relay]}]}]
  tunnel:
    headend: B
    endpoint: C
    color: 4
    candidate-paths: [{segment-lists: [{segments: [C-End]}]}]
