# segue demo service-chain
title: A service chain, and its three faults
steps:
  - say: |
      FW is a firewall that knows nothing of SRv6. A proxy in SFF1 takes the headers off for it, and puts them back.

                         +-- SFF1 --+
                         |    | \   |
          H1 -- Ingress -+    |  FW +- Egress -- H2
                         |    | /   |
                         +-- SFF2 --+
                              |
                            Spare
  - send: {from: H1, to: H2}
  - expect: {path: [Ingress, SFF1, FW, SFF1, Egress], delivered: H2}
  - flow: {name: web, from: H1, to: H2}

  - say: "First, the link to the firewall. SFF1 hands its packets to a backup forwarder."
  - fail: "SFF1:4"
  - expect: {flow: web, path: [Ingress, SFF1, SFF2, FW, SFF2, Egress]}
  - send: {from: H1, to: H2}
  - restore: "SFF1:4"
  - expect: {flow: web, path: [Ingress, SFF1, FW, SFF1, Egress]}

  - say: "Second, the firewall itself. The packets go to a backup service."
  - fail: FW
  - expect: {flow: web, path: [Ingress, SFF1, SFF2, Spare, SFF2, Egress]}
  - send: {from: H1, to: H2}
  - restore: FW
  - expect: {service: FW, state: up}
  - expect: {flow: web, path: [Ingress, SFF1, FW, SFF1, Egress]}

  - say: "Third, the forwarder. Link probes notice, and its SID is routed to the standby."
  - fail: SFF1
  - expect: {flow: web, path: [Ingress, SFF2, FW, SFF2, Egress]}
  - send: {from: H1, to: H2}
  - restore: SFF1
  - expect: {flow: web, path: [Ingress, SFF1, FW, SFF1, Egress]}
