# Policies that cannot carry traffic, or cannot be monitored.
version: 1
templates:
  - &ab {headend: A, endpoint: B}
  - &plain [{segment-lists: [{segments: [B-End]}]}]
nodes:
  A:
    address: 2001:db8:ff::a
    sids:
      A1: {sid: "fc00:a::1", behavior: End.X, port: 1}
      Bind: {sid: "fc00:a::b6", behavior: End.B6.Encaps, policy: loop}
    labels: {A-B: {label: 24001, port: 1}}
  B:
    address: 2001:db8:ff::b
    sbfd-discriminator: 2
    sids:
      B-End: {sid: "fc00:b::1", behavior: End}
      B-PSP: {sid: "fc00:b::2", behavior: End, flavors: [PSP]}
      B-DT: {sid: "fc00:b::46", behavior: End.DT46}
      Narrow: {sid: "fc00:b::f", behavior: End.AM, service: Pool}
    labels: {B-A: {label: 24002, port: 1}}
links:
  - ends: ["A:1", "B:1"]
services:
  Pool: {instances: {one: {ports: ["B:2"]}, two: {ports: ["B:3"], attributes: [gpu]}}}
policies:
  first: {<<: *ab, color: 1, steer: [{prefix: 10.0.0.0/8, service-sid: B-DT}], candidate-paths: *plain}
  twin: {<<: *ab, color: 1, steer: [10.0.0.0/8], candidate-paths: *plain}
  empty: {<<: *ab, candidate-paths: []}
  misspelt: {<<: *ab, color: 2, candidate-paths: [{minimum-up: 2, segment-lists: [{segments: [B-Emd]}]}]}
  mixed: {<<: *ab, color: 3, candidate-paths: [{segment-lists: [{segments: [A1, B-A]}]}]}
  early-end: {<<: *ab, color: 4, candidate-paths: [{segment-lists: [{segments: [B-DT, B, B-End]}]}]}
  ends-twice: {<<: *ab, color: 5, steer: [{prefix: 10.5.0.0/16, service-sid: B-DT}], candidate-paths: [{segment-lists: [{segments: [B-DT]}]}]}
  loop: {<<: *ab, color: 6, candidate-paths: [{segment-lists: [{segments: [Bind, B-End]}]}]}
  wrong-node: {<<: *ab, color: 7, candidate-paths: [{segment-lists: [{segments: [B-A]}]}]}
  echo: {<<: *ab, color: 8, bfd: u-bfd, candidate-paths: [{segment-lists: [{segments: [B-DT]}]}]}
  psp: {<<: *ab, color: 9, bfd: s-bfd, candidate-paths: [{segment-lists: [{segments: [B-PSP, B-End], path-segment: "fc00:b::f1"}]}]}
  no-reflector: {headend: B, endpoint: A, color: 10, bfd: s-bfd, candidate-paths: *plain}
  outside: {headend: A, endpoint: "2001:db8:ff::9", color: 11, bfd: s-bfd, candidate-paths: *plain}
  no-tail: {headend: A, endpoint: "::", color: 12, bfd: s-bfd, candidate-paths: [{segment-lists: [{segments: ["fc00:9::1"]}]}]}
  no-way-back: {<<: *ab, color: 13, bfd: {path-consistency: auto}, candidate-paths: [{segment-lists: [{segments: [A1]}]}]}
  no-room: {<<: *ab, color: 14, affinity: {Pool: one}, candidate-paths: [{segment-lists: [{segments: [Narrow, B-DT]}]}]}
  not-shared: {<<: *ab, color: 15, affinity: {Pool: {instance: one, use: exclusive}}, candidate-paths: *plain}
  no-instance: {<<: *ab, color: 16, affinity: {Pool: {attribute: tpu}}, candidate-paths: *plain}
  one-path-segment:
    <<: *ab
    color: 17
    candidate-paths:
      - segment-lists:
          - {segments: [A-B], path-segment: 24002, reverse-path-segment: 15001}
          - {segments: [A-B, B-A, A-B], reverse-path-segment: 15001}
