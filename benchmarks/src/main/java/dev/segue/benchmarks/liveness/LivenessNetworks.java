package dev.segue.benchmarks.liveness;

import dev.segue.mapping.file.NetworkFile;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.yaml.InvalidFileException;

/** The networks that the liveness benchmarks run. Each reverts at once, to keep trials short. */
final class LivenessNetworks {
  /** A-B-D is preferred to A-E-D. Replies retrace their list, so a fault touches one path only. */
  private static final String TWO_PATHS =
      """
      version: 1
      nodes:
        A:
          address: 2001:db8:ff::a
          locator: fc00:0:a::/48
          sids:
            A1: {sid: "fc00:0:a::1", behavior: End.X, port: 1}
            A2: {sid: "fc00:0:a::2", behavior: End.X, port: 2}
        B:
          address: 2001:db8:ff::b
          locator: fc00:0:b::/48
          sids:
            B1: {sid: "fc00:0:b::1", behavior: End.X, port: 1}
            B2: {sid: "fc00:0:b::2", behavior: End.X, port: 2}
        D:
          address: 2001:db8:ff::d
          locator: fc00:0:d::/48
          sbfd-discriminator: 13
          sids:
            D1: {sid: "fc00:0:d::1", behavior: End.X, port: 1}
            D2: {sid: "fc00:0:d::2", behavior: End.X, port: 2}
            D-DT: {sid: "fc00:0:d::4", behavior: End.DT4}
        E:
          address: 2001:db8:ff::e
          locator: fc00:0:e::/48
          sids:
            E1: {sid: "fc00:0:e::1", behavior: End.X, port: 1}
            E2: {sid: "fc00:0:e::2", behavior: End.X, port: 2}
      links:
        - ends: ["A:1", "B:1"]
        - ends: ["B:2", "D:1"]
        - ends: ["A:2", "E:1"]
        - ends: ["E:2", "D:2"]
      hosts:
        H1: {port: "A:3", addresses: [10.0.1.2/24]}
        H2: {port: "D:3", addresses: [10.0.2.2/24]}
      policies:
      """;

  private static final String PROTECTED_POLICY =
      """
        p%1$d:
          headend: A
          endpoint: D
          color: %1$d
          steer: [{prefix: 10.%2$d.%3$d.0/24, service-sid: D-DT}]
          bfd: {interval: %4$dms, multiplier: 3, path-consistency: auto}
          wait-to-restore: 0ms
          candidate-paths:
            - {name: primary, preference: 200, segment-lists: [{segments: [A1, B2]}]}
            - {name: backup, preference: 100, segment-lists: [{segments: [A2, E2]}]}
      """;

  /** The backup is on another forwarder, so the failover depends on the probes of both. */
  private static final String CHAIN =
      """
      version: 1
      nodes:
        In: {address: "2001:db8:ff::1", locator: "fc00:0:1::/48"}
        SFF1:
          address: 2001:db8:ff::2
          locator: fc00:0:2::/48
          sids:
            X1:
              {sid: "fc00:0:2::1", behavior: End.AD, inner: ipv4, service: SF,
               protection: [{method: backup-sf, sid: X2}]}
        SFF2:
          address: 2001:db8:ff::3
          locator: fc00:0:3::/48
          sids:
            X2: {sid: "fc00:0:3::1", behavior: End.ADFB, inner: ipv4, service: Spare}
            DT: {sid: "fc00:0:3::4", behavior: End.DT4}
      links:
        - ends: ["In:1", "SFF1:1"]
        - ends: ["SFF1:2", "SFF2:1"]
      hosts:
        H1: {port: "In:2", addresses: [10.0.1.2/24]}
        H2: {port: "SFF2:2", addresses: [10.0.2.2/24]}
      services:
        SF: {ports: ["SFF1:3"], liveness: {interval: 10ms, multiplier: 3}, wait-to-restore: 0ms}
        Spare: {ports: ["SFF2:3"], liveness: {interval: 10ms, multiplier: 3}, wait-to-restore: 0ms}
      policies:
        chain:
          headend: In
          endpoint: SFF2
          color: 1
          steer: [10.0.2.0/24]
          candidate-paths: [{segment-lists: [{segments: [X1, DT]}]}]
      """;

  private static final String PAIR =
      """
      version: 1
      nodes:
        A:
          address: 2001:db8:ff::a
          locator: fc00:0:a::/48
          sids: {A1: {sid: "fc00:0:a::1", behavior: End.X, port: 1}}
        D: {address: "2001:db8:ff::d", sbfd-discriminator: 13}
      links:
        - ends: ["A:1", "D:1"]
      policies:
      """;

  private static final String SESSION =
      """
        p%1$d: {headend: A, endpoint: D, color: %1$d, bfd: {interval: 100ms, multiplier: 3},
          candidate-paths: [{segment-lists: [{segments: [A1]}]}]}
      """;

  private LivenessNetworks() {}

  /** The first policy carries H1's traffic to H2. */
  static Network twoPaths(int policies, int intervalMillis) throws InvalidFileException {
    StringBuilder text = new StringBuilder(TWO_PATHS);
    for (int i = 2; i < policies + 2; i++) {
      text.append(PROTECTED_POLICY.formatted(i, i / 256, i % 256, intervalMillis));
    }
    return parse(text.toString());
  }

  static Network chain() throws InvalidFileException {
    return parse(CHAIN);
  }

  /** Two switches, with every session from A to D. */
  static Network pair(int sessions) throws InvalidFileException {
    StringBuilder text = new StringBuilder(PAIR);
    for (int i = 1; i <= sessions; i++) {
      text.append(SESSION.formatted(i));
    }
    return parse(text.toString());
  }

  private static Network parse(String text) throws InvalidFileException {
    return NetworkFile.parse("benchmark.yaml", text).network();
  }
}
