# What the Tofino pipeline does not have. Policies `fits` and `reads` are at its limits.
version: 1
templates:
  - &from-a {headend: A, endpoint: B}
  - &from-b {headend: B, endpoint: B}
nodes:
  A:
    address: 2001:db8:ff::a
    target: {pipeline: tofino, cpu-port: 320, ports: {1: 9, 3: 10, 4: 136, 5: 11, 6: 11}}
    sbfd-discriminator: 1
    reflector: switch
    labels: {To-A: 16001}
    sids:
      T: {sid: "fc00:a::1", behavior: End}
      Flavored: {sid: "fc00:0:a::/48", behavior: End, flavors: [PSP, USP, NEXT-CSID]}
      Wire: {sid: "fc00:a::2", behavior: End.DX2, port: 2}
      Relay: {sid: "fc00:a::1:0/112", behavior: End.B6.Encaps.Relay, policy: fits, max-mappings: 8193}
      Learns: {sid: "fc00:a::3", behavior: End.AD, inner: ipv6, service: Split}
  B:
    address: 2001:db8:ff::b
    sids:
      S: {sid: "fc00:b::1", behavior: End}
links:
  - ends: ["A:1", "B:1"]
  - ends: ["A:9", "B:2"]
hosts:
  H: {port: "A:2"}
services:
  Split: {ports: [{out: "A:3", in: "A:4"}]}
policies:
  fits: {<<: *from-a, color: 1, candidate-paths: [{segment-lists: [{segments: [S, S, S, S]}]}]}
  pushes-too-many: {<<: *from-a, color: 2, candidate-paths: [{segment-lists: [{segments: [S, S, S, S, S]}]}]}
  reads: {<<: *from-b, color: 3, candidate-paths: [{segment-lists: [{segments: [T, S, S, S, S, S]}]}]}
  reads-too-many: {<<: *from-b, color: 4, candidate-paths: [{segment-lists: [{segments: [T, S, S, S, S, S, S]}]}]}
  caches-too-many: {<<: *from-b, color: 5, candidate-paths: [{segment-lists: [{segments: [Learns, S, S, S, S]}]}]}
  second-srh: {<<: *from-a, color: 6, bfd: {type: u-bfd, reverse-in: second-srh}, candidate-paths: [{segment-lists: [{segments: [S], reverse-segments: [S]}]}]}
  tunnelled: {<<: *from-b, color: 7, bfd: {type: u-bfd, encapsulation: tunnel}, candidate-paths: [{segment-lists: [{segments: [Learns, S]}]}]}
