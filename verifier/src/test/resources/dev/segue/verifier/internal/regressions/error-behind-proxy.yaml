version: 1
vrfs: {red: {id: 1}}
nodes:
  A: {address: "2001:db8:ff::a", locator: "fc00:0:a::/48", sids: {A-red: {sid: "fc00:0:a::a", behavior: End.DT4, vrf: red}}}
  B:
    address: 2001:db8:ff::b
    locator: fc00:0:b::/48
    sids: {FW: {sid: "fc00:0:b::f1", service: SF, inner: ipv4, behavior: End.AD}}
  D: {address: "2001:db8:ff::d", locator: "fc00:0:d::/48", sids: {Red: {sid: "fc00:0:d::a", behavior: End.DT4, vrf: red}}}
links: [{ends: ["A:1", "B:1"]}, {ends: ["B:2", "D:1"], mtu: 1400}]
services: {SF: {ports: ["B:4"]}}
hosts:
  R1: {port: "A:2", vrf: red, addresses: [10.0.1.2/24]}
  G1: {port: "A:3", addresses: [10.0.1.2/24]}
  R2: {port: "D:2", vrf: red, addresses: [10.0.2.2/24]}
policies:
  chain:
    headend: A
    endpoint: D
    color: 1
    steer: [{prefix: 10.0.2.0/24, vrf: red, service-sid: Red}]
    candidate-paths: [{segment-lists: [{segments: [FW]}]}]
