title: An error climbs out of three tunnels
steps:
  - send: {from: CE1, to: CE2, ip: 6, size: 1500}
  # 1600, less 64 bytes for T2's reduced header and 80 each for T1's and PE1's.
  - expect: {dropped: too-big, at: R, error: packet-too-big, mtu: 1376}
  - send: {from: CE1, to: CE2, ip: 6, size: 1376}
  - expect: {delivered: CE2}
