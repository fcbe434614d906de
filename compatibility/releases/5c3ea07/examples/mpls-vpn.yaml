# SR-MPLS with node labels, a binding label and VRF labels.
#
#                 +-- P1 --+
#   Blue1 -- PE1 -+        +- ABR -- PE2 -- Blue2
#                 +-- P2 --+
version: 1

vrfs:
  blue: {id: 20}

nodes:
  PE1:
    address: 2001:db8:ff::1
    labels:
      # A bare label is the node's own. Every other node forwards it along the shortest paths.
      To-PE1: 16001
      PE1-Blue: {label: 30001, vrf: blue}
  P1:
    address: 2001:db8:ff::2
    labels:
      To-P1: 16002
  P2:
    address: 2001:db8:ff::3
    labels:
      To-P2: 16003
  ABR:
    address: 2001:db8:ff::4
    labels:
      To-ABR: 16004
      ABR-PE2: {label: 24001, port: 3}
      # ABR swaps this for the labels of its own policy.
      Onward: {label: 25001, policy: access}
  PE2:
    address: 2001:db8:ff::5
    sbfd-discriminator: 5
    labels:
      To-PE2: 16005
      PE2-Blue: {label: 30001, vrf: blue}

links:
  - ends: ["PE1:1", "P1:1"]
  - ends: ["PE1:2", "P2:1"]
  - ends: ["P1:2", "ABR:1"]
  - ends: ["P2:2", "ABR:2"]
  - ends: ["ABR:3", "PE2:1"]

hosts:
  Blue1: {port: "PE1:3", vrf: blue, addresses: [10.0.1.2/24, "2001:db8:1::2/64"]}
  Blue2: {port: "PE2:2", vrf: blue, addresses: [10.0.2.2/24, "2001:db8:2::2/64"]}

policies:
  east:
    headend: PE1
    endpoint: PE2
    color: 100
    steer:
      - {vrf: blue, prefix: 10.0.2.0/24, service-sid: PE2-Blue}
      - {vrf: blue, prefix: "2001:db8:2::/64", service-sid: PE2-Blue}
    bfd: {type: s-bfd}
    wait-to-restore: 500ms
    candidate-paths:
      - preference: 200
        segment-lists:
          - segments: [To-P1, To-ABR, Onward]
      - preference: 100
        segment-lists:
          - segments: [To-PE2]
  access:
    headend: ABR
    endpoint: PE2
    color: 200
    candidate-paths:
      - segment-lists:
          - segments: [ABR-PE2]
  west:
    headend: PE2
    endpoint: PE1
    color: 100
    steer:
      - {vrf: blue, prefix: 10.0.1.0/24, service-sid: PE1-Blue}
      - {vrf: blue, prefix: "2001:db8:1::/64", service-sid: PE1-Blue}
    bfd: {type: u-bfd, path-consistency: auto}
    candidate-paths:
      - segment-lists:
          - segments: [To-P2, To-PE1]
