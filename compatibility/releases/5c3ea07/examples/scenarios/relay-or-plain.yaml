# segue demo relay
title: Path MTU discovery through a binding SID's tunnel
steps:
  - say: |
      PE1 and T1 each add 80 bytes of headers, and the link from R2 to R3 takes only 1450.

          CE1 -- PE1 -- T1 -- R2 ~~~~ R3 -- PE2 -- CE2, CE3

      Traffic for CE3 enters T1's tunnel by plain End.B6.Encaps.
  - send: {from: CE1, to: CE3, size: 1400}
  - expect: {dropped: too-big, at: R2, error: none}
  - say: |
      R2 told the tunnel's source, which is T1, and there the news stopped. Every large packet vanishes, and CE1 never learns why.

      Traffic for CE2 enters by End.B6.Encaps.Relay. The tunnel's source is then the SID itself, with an argument that stands for PE1, so T1 knows whom to tell.
  - send: {from: CE1, to: CE2, size: 1400}
  - expect: {error: packet-too-big, mtu: 1290}
  - say: T1 and PE1 each took their own 80 bytes off the MTU. CE1 tries again.
  - send: {from: CE1, to: CE2, size: 1400}
  - expect: {delivered: CE2}
