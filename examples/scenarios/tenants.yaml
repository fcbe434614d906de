title: Two VRFs keep to their own services through every fault
steps:
  - send: {from: Red1, to: Red2}
  - expect: {via: [Red-Firewall], delivered: Red2}
  - send: {from: Blue1, to: Blue2}
  - expect: {via: [Blue-Meter], delivered: Blue2}

  - say: "Red's firewall has no protection, so its policy takes the other path."
  - fail: Red-Firewall
  - expect: {policy: red, active: south}
  - send: {from: Red1, to: Red2}
  - expect: {via: [Red-Spare], delivered: Red2}

  - say: "Without North, two policies have no valid path. Their traffic takes the shortest one."
  - fail: North
  - expect: {policy: blue, state: down}
  - expect: {policy: back, state: down}
  - send: {from: Blue1, to: Blue2}
  - expect: {path: [West, South, East], delivered: Blue2}
  - send: {from: Red2, to: Red1}
  - expect: {path: [East, South, West], delivered: Red1}
