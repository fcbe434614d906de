title: Three kinds of proxy, and three kinds of protection
steps:
  - send: {from: H1, to: H2, ip: 4}
  - expect: {via: [SFF1, Firewall, SFF1, Meter], delivered: H2}
  - send: {from: H1, to: H2, ip: 6}
  - expect: {via: [Translator, Cache], delivered: H2}
  - ping: {from: Wire1, to: Wire2}
  - expect: {via: [Bridge], answered: true}

  - fail: "SFF1:4"
  - fail: Translator
  - fail: Bridge
  - expect: {service: Firewall, at: SFF1, state: down}
  - expect: {service: Translator, state: down}
  - expect: {service: Bridge, state: down}
  - send: {from: H1, to: H2, ip: 4}
  - expect: {via: [SFF2, Firewall, SFF2, Meter], delivered: H2}
  - send: {from: H1, to: H2, ip: 6}
  - expect: {via: [Spare-Translator, Cache], delivered: H2}
  - send: {from: Wire1, to: Wire2}
  - expect: {avoid: [Bridge], delivered: Wire2}

  - drain: Firewall
  - send: {from: H1, to: H2, ip: 4}
  - expect: {via: [Spare-Firewall, Meter], delivered: H2}
  - mark: {service: Spare-Firewall, health: down}
  - send: {from: H1, to: H2, ip: 4}
  - expect: {dropped: service-down}
