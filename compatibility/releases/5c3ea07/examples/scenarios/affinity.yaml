title: Flows keep to their instance until it fails or is overloaded
steps:
  - send: {from: H1, to: 10.2.2.1}
  - expect: {via: [Transcoder/gpu-1], delivered: H2}
  - send: {from: H1, to: H2}
  - expect: {avoid: [Transcoder/gpu-1], delivered: H2}
  - flow: {name: archive, from: H1, to: 10.2.3.1}

  - fail: Transcoder/gpu-1
  - expect: {service: Transcoder/gpu-1, state: down}
  - send: {from: H1, to: 10.2.2.1}
  - expect: {via: [Transcoder/gpu-2], delivered: H2}
  - expect: {flow: archive, via: [Transcoder/cpu-1], longest-outage: 0s}

  - mark: {service: Transcoder/cpu-1, health: overloaded}
  - expect: {flow: archive, avoid: [Transcoder/cpu-1], longest-outage: 0s}
