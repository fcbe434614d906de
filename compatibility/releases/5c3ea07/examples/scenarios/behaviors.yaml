title: A packet for each behavior
steps:
  - ping: {from: H1, to: H2, ip: 4}
  - expect: {delivered: H2, answered: true}
  - ping: {from: H1, to: H2, ip: 6}
  - expect: {delivered: H2, answered: true}

  - say: PSP, then End.DX4 and End.DX6.
  - send: {from: H1, to: 10.2.2.1}
  - expect: {path: [West, P1, East], delivered: H2}
  - send: {from: H1, to: "2001:db8:202::1"}
  - expect: {path: [West, P1, East], delivered: H2}

  - say: An anycast SID, then End.X with USD.
  - send: {from: H1, to: 10.2.3.1}
  - expect: {via: [P1, East], delivered: H2}

  - say: A binding SID.
  - send: {from: H1, to: "2001:db8:204::1"}
  - expect: {path: [West, P1, P2, East], delivered: H2}

  - say: A service that speaks SRv6.
  - send: {from: H1, to: 10.2.5.1}
  - expect: {path: [West, P2, Probe, P2, East], delivered: H2}

  - say: The same addresses in a VRF.
  - ping: {from: Red1, to: Red2, ip: 4}
  - expect: {delivered: Red2, answered: true}
  - ping: {from: Red1, to: Red2, ip: 6}
  - expect: {delivered: Red2, answered: true}

  - say: Whole frames.
  - ping: {from: Wire1, to: Wire2}
  - expect: {path: [West, P2, East], answered: true}

  - say: Nodes answer ping, and report what they cannot deliver.
  - ping: {from: H1, to: East}
  - expect: {at: East, answered: true}
  - ping: {from: H1, to: 10.0.1.1}
  - expect: {at: West, answered: true}
  - send: {from: H1, to: 198.51.100.1}
  - expect: {dropped: no-route, error: unreachable}
  - send: {from: H1, to: H2, hop-limit: 1}
  - expect: {dropped: hop-limit, error: time-exceeded}
