# A valid file that is probably not what was meant.
version: 1
templates:
  - &ab {headend: A, endpoint: B}
nodes:
  A:
    address: 2001:db8:ff::a
    sbfd-discriminator: 1
    reflector: {sources: [C]}
    sids:
      A-B: {sid: "fc00:a::1", behavior: End.X, port: 1}
      Static: {sid: "fc00:a::2", behavior: End.AS, service: S1, inner: ipv4, cache: {source: A, segments: [B-DT4]}}
      Dynamic: {sid: "fc00:a::3", behavior: End.AD, service: S2, inner: ipv4}
    labels: {Label-A-C: {label: 24001, port: 2}}
  B:
    address: 2001:db8:ff::b
    sbfd-discriminator: 2
    sids:
      B-DT4: {sid: "fc00:b::4", behavior: End.DT4}
  C:
    address: 2001:db8:ff::c
    sids:
      C-End: {sid: "fc00:c::1", behavior: End}
links:
  - ends: ["A:1", "B:1"]
  - ends: ["A:2", "C:1"]
  - ends: ["B:2", "C:2"]
services:
  S1: {ports: ["A:3"]}
  S2: {ports: ["A:4"]}
policies:
  other-links: {<<: *ab, color: 1, bfd: u-bfd, candidate-paths: [{segment-lists: [{segments: [A-B], reverse-segments: [C-End]}]}]}
  same-links: {<<: *ab, color: 2, bfd: u-bfd, candidate-paths: [{segment-lists: [{segments: [C-End], reverse-segments: [C-End]}]}]}
  unanswered: {<<: *ab, color: 3, bfd: s-bfd, candidate-paths: [{segment-lists: [{segments: [A-B], path-segment: "fc00:b::f1"}]}]}
  answered-otherwise: {<<: *ab, color: 4, bfd: s-bfd, candidate-paths: [{segment-lists: [{segments: [A-B], path-segment: "fc00:b::f2"}]}]}
  filtered: {headend: B, endpoint: A, color: 4, bfd: s-bfd, candidate-paths: [{segment-lists: [{segments: [C-End], reverse-path-segment: "fc00:b::f2"}]}]}
  wrong-family: {<<: *ab, color: 5, steer: ["2001:db8:2::/64"], candidate-paths: [{segment-lists: [{segments: [B-DT4]}]}]}
  nowhere: {<<: *ab, color: 6, candidate-paths: [{segment-lists: [{segments: ["fc00:9::1"]}]}]}
  ends-elsewhere: {<<: *ab, color: 7, candidate-paths: [{segment-lists: [{segments: [Label-A-C]}, {segments: [999]}]}]}
  stale-cache: {<<: *ab, color: 8, candidate-paths: [{segment-lists: [{segments: [Static, C-End, B-DT4]}]}]}
  learns: {<<: *ab, color: 9, candidate-paths: [{segment-lists: [{segments: [Dynamic, B-DT4]}]}]}
  relearns: {<<: *ab, color: 10, candidate-paths: [{segment-lists: [{segments: [Dynamic, C-End, B-DT4]}]}]}
