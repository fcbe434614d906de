# A Tofino switch and a bmv2 switch in one network, reached over mutual TLS, and a policy that ends
# on a router that Segue does not control. Paths are relative to this file. Only `segue run` and
# `segue diff` open them.
#
#   H1 -- Edge (Tofino) -- Soft (bmv2) -- Router
version: 1

templates:
  tls: &tls {ca: certs/ca.pem, certificate: certs/segue.pem, key: certs/segue.key}

nodes:
  Edge:
    address: 2001:db8:ff::1
    locator: fc00:0:1::/48
    p4runtime:
      address: 127.0.0.1:9559
      device-id: 1
      # The name in the switch's certificate, when it is not the one in `address`.
      tls: {<<: *tls, server-name: edge.example.net}
    target:
      pipeline: tofino
      # `p4src/compile tofino` writes it.
      device-config: ../p4src/target/tofino2/segue.bin
      cpu-port: 0
      # The switch's own number for each port of this file.
      ports: {1: 136, 2: 144}
    macs: {2: "02:00:00:00:01:02"}
    sids:
      Edge-DT: {sid: "fc00:0:1::46", behavior: End.DT46}
  Soft:
    address: 2001:db8:ff::2
    locator: fc00:0:2::/48
    p4runtime: {address: "localhost:9560", device-id: 2, tls: *tls}
    sids:
      Soft-End: {sid: "fc00:0:2::1", behavior: End}
    routes:
      - {prefix: "fc00:0:9::/48", via: Router}
      - {prefix: "2001:db8:ff::9/128", via: Router}

links:
  - {ends: ["Edge:1", "Soft:1"], mtu: 9000}

hosts:
  H1: {port: "Edge:2", addresses: [10.0.1.2/24], mac: "02:00:00:00:00:01"}
  Router: {port: "Soft:2", addresses: ["2001:db8:9::2/64"], mtu: 9000, trusted: true}

policies:
  outside:
    headend: Edge
    endpoint: 2001:db8:ff::9
    color: 100
    # The router's SIDs have no name here, so they are written as addresses.
    steer:
      - {prefix: 10.0.9.0/24, service-sid: "fc00:0:9::46"}
    bfd: {type: s-bfd, encapsulation: tunnel, remote-discriminator: 9}
    candidate-paths:
      - segment-lists:
          - segments: [Soft-End]
