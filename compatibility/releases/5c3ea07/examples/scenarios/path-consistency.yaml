# segue demo path-consistency
title: Why a BFD reply must come back the way its probe went
steps:
  - say: |
      Two policies take the same path, A-B-C-D, and S-BFD watches both.

          H1 -- A ------ B ------ C ------ D -- H2, H3
                |                          |
                +----------- E ------------+

      D routes its replies to the policy 'routed', so they return over E. The probes of 'consistent' carry a path segment, by which D finds the list D-C-B-A.
  - flow: {name: routed, from: H1, to: H2}
  - flow: {name: consistent, from: H1, to: H3}
  - expect: {flow: routed, path: [A, B, C, D]}
  - expect: {flow: consistent, path: [A, B, C, D]}

  - say: Now a link fails that neither policy uses.
  - fail: "A:2"
  - expect: {policy: routed, state: down}
  - expect: {policy: consistent, state: up, within: 0s}
  - say: >
      The replies of 'routed' are lost, so A gives up a healthy path. Its traffic falls back to
      routing, straight into the dead link, until routing notices too.
  - expect: {policy: routed, state: up}
  - expect: {flow: routed, path: [A, B, C, D]}
  - expect: {flow: consistent, path: [A, B, C, D], longest-outage: 0s}
