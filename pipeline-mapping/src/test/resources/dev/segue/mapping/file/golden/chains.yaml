# Service chains that cannot work.
version: 1
templates:
  - &dynamic {behavior: End.AD, inner: ipv4}
nodes:
  A:
    address: 2001:db8:ff::a
    sids:
      Other-Kind: {<<: *dynamic, sid: "fc00:a::1", service: S1, protection: [{method: backup-sff, sid: Masquerading}]}
      Second-Cache: {<<: *dynamic, sid: "fc00:a::2", service: S1}
      Psp-Last: {<<: *dynamic, sid: "fc00:a::3", service: S2, protection: [{method: backup-sff, sid: Back, via: [Psp]}]}
      Wrong-Role: {<<: *dynamic, sid: "fc00:a::4", service: S3, protection: [{method: backup-sf, sid: Unmarked}]}
      Itself: {<<: *dynamic, sid: "fc00:a::5", service: S4, protection: [{method: backup-sf, sid: Itself}]}
      Stateless-1: {sid: "fc00:a::6", behavior: End.AM, service: S5}
      Stateless-2: {sid: "fc00:a::7", behavior: End.AM, service: S5}
      Translating: {sid: "fc00:a::8", behavior: End.AM, flavors: [NAT], service: S5}
      After-Bypass: {<<: *dynamic, sid: "fc00:a::9", service: S4, protection: [bypass, {method: backup-sff, sid: Back}]}
      Two-Roles: {sid: "fc00:a::a", behavior: End.ADBK, flavors: [SFBK], inner: ipv4, service: S4}
      No-Cache: {sid: "fc00:a::b", behavior: End.AS, service: S4}
      Loop: {sid: "fc00:a::c", behavior: End.AS, inner: ipv6, service: S4, cache: {source: A, segments: [Loop, Psp], segments-left: 1}}
  B:
    address: 2001:db8:ff::b
    sids:
      Psp: {sid: "fc00:b::1", behavior: End, flavors: [PSP]}
      Masquerading: {sid: "fc00:b::2", behavior: End.AMBK, service: S1}
      Back: {<<: *dynamic, sid: "fc00:b::3", role: backup-sff, service: S2, protection: [{method: backup-sff, sid: Psp-Last}]}
      Unmarked: {<<: *dynamic, sid: "fc00:b::4", service: S3}
      Elsewhere: {<<: *dynamic, sid: "fc00:b::5", service: S4}
links:
  - ends: ["A:9", "B:9"]
services:
  S1: {ports: ["A:1", "B:1"]}
  S2: {ports: ["A:2", "B:2"]}
  S3: {ports: ["A:3", "B:3"]}
  S4: {ports: ["A:4"]}
  S5: {ports: ["A:5"]}
  T1: {ports: ["A:5"]}
  T2: {ports: ["A:6", "A:7"]}
  T3: {ports: [{out: "A:8", in: "B:8"}], probe: arp}
