title: Errors from inside a tunnel reach the customer, in either IP version
steps:
  - ping: {from: CE1, to: CE2}
  - expect: {path: [PE1, R1, T1, R2, R3, PE2], answered: true}
  - send: {from: CE1, to: CE2, ip: 6, size: 1291}
  - expect: {dropped: too-big, at: R2, error: packet-too-big, mtu: 1290}
  - send: {from: CE1, to: CE2, ip: 4, size: 1291}
  - expect: {error: packet-too-big, mtu: 1290}
  - send: {from: CE1, to: CE2, size: 1290}
  - expect: {delivered: CE2}

  - say: Only a host inside the domain may address a SID.
  - ping: {from: CE1, to: Relay}
  - expect: {dropped: domain-edge, at: PE1}
  - ping: {from: Peer, to: Relay}
  - expect: {answered: true}

  - say: A switch that restarts is programmed again, unasked.
  - restart: T1
  - expect: {link: "T1:1", state: up}
  - expect: {link: "T1:2", state: up}
  - flow: {name: after, from: CE1, to: CE2}
  - expect: {flow: after, delivered: CE2}
