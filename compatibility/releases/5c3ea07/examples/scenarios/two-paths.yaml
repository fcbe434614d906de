# segue demo
title: Two paths, and a link that dies without a sound
steps:
  - say: |
      The policy A-D prefers the path over B and C. S-BFD probes both paths every 100 ms.

          H1 -- A ------ B ------ C ------ D -- H2
                |                          |
                +----------- E ------------+
  - send: {from: H1, to: H2}
  - expect: {path: [A, B, C, D], delivered: H2}
  - flow: {name: video, from: H1, to: H2}

  - fail: "B:2"
  - expect: {flow: video, path: [A, E, D]}
  - send: {from: H1, to: H2}
  - expect: {path: [A, E, D], delivered: H2}
  - say: >
      Three probes went unanswered, and one write to A moved the traffic: the backup's segment list
      was in the switch all along.

  - restore: "B:2"
  - expect: {flow: video, path: [A, B, C, D], longest-outage: 0s}
  - ping: {from: H1, to: H2, ip: 6}
  - expect: {path: [A, B, C, D], answered: true}
  - stop: video
