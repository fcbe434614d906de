# Flow affiliation: one service with four instances, and policies that choose among them. A flow
# stays on its instance until that one fails or is marked overloaded.
#
#   H1 -- Ingress -- SFF -- Egress -- H2
#                     |
#        Transcoder: cpu-1, cpu-2, gpu-1, gpu-2
version: 1

nodes:
  Ingress:
    address: 2001:db8:ff::1
    locator: fc00:0:1::/48
  SFF:
    address: 2001:db8:ff::2
    locator: fc00:0:2::/48
    sids:
      # A policy's choice travels in the last 16 bits.
      Transcode: {sid: "fc00:0:2::f:0/112", behavior: End.AD, service: Transcoder, inner: ipv4}
  Egress:
    address: 2001:db8:ff::3
    locator: fc00:0:3::/48
    sids:
      Egress-DT: {sid: "fc00:0:3::4", behavior: End.DT4}
    routes:
      - {prefix: 10.2.0.0/16, via: H2}

links:
  - ends: ["Ingress:1", "SFF:1"]
  - ends: ["SFF:2", "Egress:1"]

hosts:
  H1: {port: "Ingress:2", addresses: [10.0.1.2/24]}
  H2: {port: "Egress:2", addresses: [10.0.2.2/24]}

services:
  Transcoder:
    wait-to-restore: 1s
    instances:
      cpu-1: {ports: ["SFF:3"]}
      cpu-2: {ports: ["SFF:4"]}
      gpu-1: {ports: ["SFF:5"], attributes: [gpu]}
      gpu-2: {ports: ["SFF:6"], attributes: [gpu]}

templates:
  chain: &chain
    headend: Ingress
    endpoint: Egress
    candidate-paths:
      - segment-lists:
          - segments: [Transcode, Egress-DT]

policies:
  # No preference: flows are spread over the instances that nobody has reserved.
  bulk:
    <<: *chain
    color: 1
    steer: [10.0.2.0/24]
  # Has gpu-1 to itself, and falls back only to another GPU.
  live:
    <<: *chain
    color: 2
    steer: [10.2.2.0/24]
    affinity:
      Transcoder: {instance: gpu-1, use: exclusive, second-choice: same-attributes}
  # Prefers cpu-1, shares it, and falls back to any shared instance.
  archive:
    <<: *chain
    color: 3
    steer: [10.2.3.0/24]
    affinity:
      Transcoder: {instance: cpu-1, use: shared, second-choice: any}
