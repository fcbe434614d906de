package dev.segue.mapping.plan;

import static com.google.common.truth.Truth.assertThat;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Iterables;
import dev.segue.mapping.bindings.NextHopsTable;
import dev.segue.mapping.live.InstanceState;
import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.live.Marks;
import dev.segue.mapping.live.PathChoice;
import dev.segue.mapping.model.Attachment;
import dev.segue.mapping.model.Link;
import dev.segue.mapping.model.Port;
import dev.segue.packets.address.MacAddress;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.Update;

class FailoverTest {
  private static final LiveState HEALTHY = LiveState.HEALTHY;

  private static String onlyModify(Map<String, Delta> changes, String node) {
    assertThat(changes.keySet()).containsExactly(node);
    Update update =
        Iterables.getOnlyElement(Iterables.concat(requireNonNull(changes.get(node)).stages()));
    assertThat(update.getType()).isEqualTo(Update.Type.MODIFY);
    return Networks.SCHEMA.describe(update.getEntity());
  }

  @Test
  void aPolicyFailsOverWithOneModify() {
    LiveState backup =
        HEALTHY.withChoice(
            "A-D", new PathChoice.Active("preference-100", ImmutableSet.of("list-1")));
    assertThat(onlyModify(Networks.example("two-paths").changes(HEALTHY, backup), "A"))
        .containsMatch("^active_path .* use_path");
  }

  @Test
  void anInvalidPolicyDropsOnlyIfTheFileSaysSo() {
    LiveState invalid = HEALTHY.withChoice("A-D", PathChoice.INVALID);
    Planner dropping =
        Networks.planner(
            Networks.text("two-paths")
                .replace("    headend: A\n", "    headend: A\n    drop-upon-invalid: true\n"));
    assertThat(onlyModify(Networks.example("two-paths").changes(HEALTHY, invalid), "A"))
        .endsWith("-> invalid()");
    assertThat(onlyModify(dropping.changes(HEALTHY, invalid), "A"))
        .endsWith("-> drop_upon_invalid()");
  }

  @Test
  void aChoiceOfWhatAReloadRemovedIsPlannedAsTheBestPath() {
    LiveState stale =
        HEALTHY
            .withChoice("A-D", new PathChoice.Active("gone", ImmutableSet.of("list-1")))
            .withChoice("gone", PathChoice.INVALID);
    Planner planner = Networks.example("two-paths");
    assertThat(planner.changes(HEALTHY, stale)).isEmpty();
    assertThat(stale.retain(planner.network()).choice("gone")).isEmpty();
  }

  @Test
  void aServiceFailsOverWithOneModifyHoweverManySidsUseIt() {
    Planner planner = Networks.planner(sharedService(40, 1));
    Attachment attachment = planner.network().service("SF").attachmentsAt("P").get(0);
    assertThat(
            onlyModify(
                planner.changes(HEALTHY, HEALTHY.withInstance(attachment, InstanceState.DOWN)),
                "P"))
        .containsMatch("^service_state .*usable=12");
  }

  @Test
  void moreOptionsThanTheStateWordHoldsAreRefused() {
    assertThat(Networks.planner(sharedService(1, 15)).problems("P", Tables.p4info())).isEmpty();
    assertThat(Networks.planner(sharedService(1, 16)).problems("P", Tables.p4info()))
        .containsExactly(
            "node P does not fit its pipeline: service SF has 17 instances and backups there, and the limit is 16");
  }

  /** SIDs of one service on P, each with a backup SID of its own on Q. */
  @Test
  void aMarkIsReadBackByNameThoughItsInstanceHasMoved() {
    Planner before = Networks.planner(sharedService(1, 2));
    Marks marks = new Marks(true, Marks.Health.OVERLOADED);
    LiveState marked = HEALTHY.withInstance(instance(before, 0), InstanceState.DOWN, marks);
    assertThat(onlyModify(before.changes(HEALTHY, marked), "P")).startsWith("service_state");

    Planner after = Networks.planner(sharedService(1, 2).replace("i2:", "a:"));
    LiveState found = after.restore(HEALTHY, Map.of("P", before.entries("P", marked)));

    assertThat(found.marks(instance(after, 0))).isEqualTo(Marks.NONE);
    assertThat(found.marks(instance(after, 1))).isEqualTo(marks);
  }

  @Test
  void noMarkIsPlannedForASwitchThatWouldNotStoreIt() {
    Planner planner =
        Networks.planner(
            sharedService(1, 1).replace("P: {", "P: {target: tofino, ").replace("P:1\"", "P:10\""));
    LiveState down = HEALTHY.withInstance(instance(planner, 0), InstanceState.DOWN);
    LiveState drained =
        down.withInstance(
            instance(planner, 0), InstanceState.DOWN, new Marks(true, Marks.Health.UP));

    assertThat(planner.changes(down, drained)).isEmpty();
  }

  private static Attachment instance(Planner planner, int place) {
    return planner.network().service("SF").attachmentsAt("P").get(place);
  }

  private static String sharedService(int sids, int instances) {
    return """
        version: 1
        nodes:
          P: {address: "2001:db8::1", locator: "fc00:1::/32", sids: {%s}}
          Q: {address: "2001:db8::2", locator: "fc00:2::/32", sids: {%s}}
        links: [{ends: ["P:1", "Q:1"]}]
        services:
          SF: {instances: {%s}}
        """
        .formatted(
            each(
                sids,
                "X#: {sid: 'fc00:1::#', behavior: End.AM, service: SF, protection: [{method: backup-sff, sid: Y#}]}"),
            each(sids, "Y#: {sid: 'fc00:2::#', behavior: End.AMBK, service: SF}"),
            each(instances, "i#: {ports: ['P:1#', 'Q:1#']}"));
  }

  private static String each(int count, String template) {
    return IntStream.rangeClosed(1, count)
        .mapToObj(i -> template.replace("#", "" + i))
        .collect(joining(", "));
  }

  @Test
  void aFailedLinkChangesGroupsAndNoRoute() {
    Planner planner = Networks.example("two-paths");
    Map<String, Delta> changes =
        planner.changes(HEALTHY, HEALTHY.withLink(Networks.link(planner, "B", 2), false));
    assertThat(changes.keySet()).containsExactly("A", "B", "C", "D");
    for (Delta delta : changes.values()) {
      assertThat(delta.stages()).hasSize(1);
      assertThat(
              delta.modified().stream().map(each -> each.getTableEntry().getTableId()).distinct())
          .containsExactly(NextHopsTable.ID);
    }
  }

  @Test
  void aRestartedControllerLearnsOfAFailedLinkFromEitherEnd() {
    Planner planner = Networks.example("two-paths");
    Link link = Networks.link(planner, "B", 2);
    List<Entity> installed = planner.entries("C", HEALTHY.withLink(link, false));
    assertThat(planner.restore(HEALTHY, Map.of("C", installed)).outages().links())
        .containsExactly(link.name());
  }

  @Test
  void anEmptySwitchSaysNothingAboutTheState() {
    assertThat(Networks.example("proxies").restore(HEALTHY, Map.of("SFF1", List.<Entity>of())))
        .isEqualTo(HEALTHY);
  }

  @Test
  void aFailedLinkThatOnlyADetourUsesIsReadBackToo() {
    Planner planner =
        Networks.planner(
            Networks.text("service-chain")
                .replace("via: [C]", "via: [Across]")
                .replace(
                    "      X1:\n        sid: fc00:0:5f::1\n        behavior: End.AS\n        service",
                    "      Across: {sid: 'fc00:0:2::3', behavior: End.X, port: 3}\n      X1:\n        sid: fc00:0:5f::1\n        behavior: End.AS\n        service")
                .replace(
                    "- ends: [\"SFF1:3\", \"SFF2:3\"]",
                    "- {ends: [\"SFF1:3\", \"SFF2:3\"], metric: 99}"));
    LiveState broken = HEALTHY.withLink(Networks.link(planner, "SFF1", 3), false);
    assertThat(onlyModify(planner.changes(HEALTHY, broken), "SFF1")).startsWith("service_state");
    assertThat(planner.restore(HEALTHY, Networks.everything(planner, broken)).outages())
        .isEqualTo(broken.outages());
  }

  @Test
  void aLearnedAddressNeverReplacesOneFromTheFile() {
    Planner planner = Networks.example("behaviors");
    MacAddress mac = MacAddress.parse("0a:00:00:00:00:01");
    assertThat(planner.changes(HEALTHY, HEALTHY.withNeighbour(new Port("West", 5), 0, mac)))
        .isEmpty();
    assertThat(
            onlyModify(
                planner.changes(HEALTHY, HEALTHY.withNeighbour(new Port("West", 3), 0, mac)),
                "West"))
        .containsMatch("^egress_port port=3 .*destination=0a:00:00:00:00:01");
  }
}
