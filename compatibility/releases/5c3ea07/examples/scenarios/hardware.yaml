title: A network of hardware switches can be simulated too, on the bmv2 pipeline
steps:
  - ping: {from: H1, to: 10.0.1.1}
  - expect: {at: Edge, answered: true}
  - ping: {from: Router, to: Edge}
  - expect: {at: Edge, answered: true}
