version: 1
vrfs: {red: {id: 1}, blue: {id: 2}}
nodes:
  A: {address: "2001:db8:ff::a", locator: "fc00:0:a::/48"}
  B:
    address: 2001:db8:ff::b
    locator: fc00:0:b::/48
    sids:
      FW: {sid: "fc00:0:b::f1", service: SF, inner: ipv4, behavior: End.AD}
      Red: {sid: "fc00:0:b::a", behavior: End.DT4, vrf: red}
      Blue: {sid: "fc00:0:b::b", behavior: End.DT4, vrf: blue}
links: [{ends: ["A:1", "B:1"]}]
services: {SF: {ports: ["B:4"]}}
hosts:
  R1: {port: "A:2", vrf: red, addresses: [10.0.1.2/24]}
  B1: {port: "A:3", vrf: blue, addresses: [10.0.1.2/24]}
  R2: {port: "B:2", vrf: red, addresses: [10.0.2.2/24]}
  B2: {port: "B:3", vrf: blue, addresses: [10.0.2.2/24]}
policies:
  chain:
    headend: A
    endpoint: B
    color: 1
    steer:
      - {prefix: 10.0.2.0/24, vrf: red, service-sid: Red}
      - {prefix: 10.0.2.0/24, vrf: blue, service-sid: Blue}
    candidate-paths: [{segment-lists: [{segments: [FW]}]}]
