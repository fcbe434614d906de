# Behaviors and labels with what does not go with them.
version: 1
nodes:
  A:
    address: 2001:db8:ff::a
    sids:
      S1: {sid: "fc00::1", behavior: End.DT64}
      S2: {sid: "fc00::2", behaviour: End}
      S3: {sid: "fc00::3", behavior: End.X}
      S4: {sid: "fc00::4", behavior: End.X, port: 7}
      S5: {sid: "fc00::5", behavior: End, port: 1, flavors: [PHP, BAK]}
      S6: {sid: "fc00::6", behavior: End.DX4, port: 1}
      S7: {sid: "fc00::7", behavior: End, flavors: [NEXT-CSID]}
      S8: {sid: "fc00::8", behavior: End.B6.Encaps.Relay, policy: p}
      S9: {sid: "fc00::900/120", behavior: End.B6.Encaps.Relay, policy: p, max-mappings: 256}
      S10: {sid: "fc00::10", behavior: End.B6.Encaps, policy: from-b}
      S11: {sid: "fc00::11", behavior: End.B6.Encaps, policy: form-b, quote: original}
      S12: {sid: "fc00::12", behavior: End.T}
      Relay: {sid: "fc00::1:0/112", behavior: End.B6.Encaps.Relay, policy: p}
      100: {sid: "fc00::13", behavior: End}
    labels:
      S1: 100
      Low: 3
      To-A: 16001
      Twice: {label: 16001, port: 1}
      Bind: {label: 25000, policy: p}
  B:
    address: 2001:db8:ff::b
    sids:
      Relay: {sid: "fc00::1:0/112", behavior: End.B6.Encaps.Relay, policy: from-b}
    labels:
      Clash: {label: 16001, port: 1}
links:
  - ends: ["A:1", "B:1"]
policies:
  p: {headend: A, endpoint: B, color: 1, candidate-paths: [{segment-lists: [{segments: [B]}]}]}
  from-b: {headend: B, endpoint: A, color: 1, candidate-paths: [{segment-lists: [{segments: [A]}]}]}
