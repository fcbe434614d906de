package dev.segue.controller.internal.desired;

import com.google.common.collect.ImmutableSet;
import dev.segue.controller.probing.TwoPaths;
import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.live.PathChoice;
import dev.segue.mapping.model.Attachment;
import dev.segue.mapping.model.CandidatePath;
import dev.segue.mapping.plan.Planner;

/**
 * Headend A, and endpoint B with a service FW. Policy P has the paths "main" and "backup". Nothing
 * is probed, so a test decides every change of state.
 */
public final class TwoNodes {
  public static final String FILE =
      """
      version: 1
      liveness: "off"
      nodes:
        A:
          address: 2001:db8:ff::a
          locator: fc00:0:a::/48
          p4runtime: {address: "127.0.0.1:1"}
        B:
          address: 2001:db8:ff::b
          locator: fc00:0:b::/48
          p4runtime: {address: "127.0.0.1:2"}
          sids:
            Transit: {sid: "fc00:0:b::1", behavior: End}
            Decap: {sid: "fc00:0:b::4", behavior: End.DT4}
            Proxy: {sid: "fc00:0:b::ad", behavior: End.AM, service: FW}
      links:
        - ends: ["A:1", "B:1"]
      hosts:
        H: {port: "B:2", addresses: [10.0.2.2/24]}
      services:
        FW: {ports: ["B:3"], probe: none}
      policies:
        P:
          headend: A
          endpoint: B
          color: 1
          steer: [10.0.2.0/24]
          candidate-paths:
            - {name: main, preference: 200, segment-lists: [{segments: [Decap]}]}
            - {name: backup, preference: 100, segment-lists: [{segments: [Transit, Decap]}]}
      """;

  public static final Planner PLANNER = planner(FILE);

  /** Decap has a new address: B gets a new SID, A's lists change, and B loses the old SID. */
  public static final Planner RENUMBERED = planner(FILE.replace("fc00:0:b::4", "fc00:0:b::5"));

  public static final Attachment FIREWALL =
      PLANNER.network().service("FW").attachmentsAt("B").get(0);

  private TwoNodes() {}

  public static Planner planner(String file) {
    return Planner.of(TwoPaths.parse(file));
  }

  /** Moves policy P to its backup path. */
  public static LiveState onBackup(LiveState state) {
    CandidatePath backup = PLANNER.network().policy("P").candidatePaths().get(1);
    return state.withChoice(
        "P", new PathChoice.Active(backup.name(), ImmutableSet.of(backup.lists().get(0).name())));
  }
}
