# Values of the wrong form. Each is reported once, and nothing that follows from it.
version: 1
liveness: {interval: 5ms, multiplier: 0}
path-segment-flag: 3
vrfs:
  red: {id: 1}
  blue: {id: 1}
  global: {id: 2}
nodes:
  A:
    adress: 2001:db8::1
    locator: fc00:0:1::1/48
    colour: green
    reflector: controller
  B:
    address: 10.0.0.1
    locator: 10.0.0.0/8
    sbfd-discriminator: 4294967296
    rate-limits: {icmp: fast, punts: {neighbor: 5}}
    macs: {1: "01:00:5e:00:00:01"}
  C:
    address: fe80::1
    Address: 2001:db8::3
    p4runtime: {address: "9559", tls: {certificate: c.pem}}
    target: {pipeline: bmv2, cpu-port: 255}
  "D:1":
    address: [2001:db8::4]
    sids: [End]
  E:
    address: 2001:db8::5
    p4runtime: 127.0.0.1:9559
    sbfd-discriminator: 1
  F:
    address: 2001:db8::5
    p4runtime: 127.0.0.1
    sbfd-discriminator: 1
    locator:
links:
  - ends: ["A:1", "B:1"]
    mtu: 1000
  - ends: ["A:1", "C:1"]
  - ends: ["A:2"]
  - ends: ["A:3", "A:4"]
  - {ends: ["a:5", "B-2"], liveness: {interval: 100}}
  - {ends: ["E:510", "B:3"], metric:20}
hosts:
  E: {port: "E:1", trusted: maybe}
  H1: {port: "E:2", addresses: 10.0.1.2/24, vrf: reed}
  H1: {port: "E:3"}
