title: A static proxy with a backup forwarder and a standby
steps:
  - send: {from: H1, to: H2}
  - expect: {path: [Ingress, SFF1, SF, SFF1, NodeD, Egress], delivered: H2}
  - fail: "SFF1:4"
  - expect: {service: SF, at: SFF1, state: down}
  - send: {from: H1, to: H2}
  - expect: {path: [Ingress, SFF1, SFF2, SF, SFF2, NodeD, Egress], delivered: H2}

  - say: With no way to the service, and no bypass listed, nothing gets through.
  - fail: "SFF2:4"
  - expect: {service: SF, state: down}
  - send: {from: H1, to: H2}
  - expect: {dropped: service-down}
