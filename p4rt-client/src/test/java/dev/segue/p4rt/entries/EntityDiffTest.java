package dev.segue.p4rt.entries;

import static com.google.common.truth.Truth.assertThat;
import static dev.segue.p4rt.entries.SampleProgram.DROP;
import static dev.segue.p4rt.entries.SampleProgram.FIXED;
import static dev.segue.p4rt.entries.SampleProgram.ROUTE;
import static dev.segue.p4rt.entries.SampleProgram.SCHEMA;
import static dev.segue.p4rt.entries.SampleProgram.ecmp;
import static dev.segue.p4rt.entries.SampleProgram.entity;
import static dev.segue.p4rt.entries.SampleProgram.entry;
import static dev.segue.p4rt.entries.SampleProgram.exact;
import static dev.segue.p4rt.entries.SampleProgram.route;
import static dev.segue.p4rt.entries.SampleProgram.station;
import static dev.segue.p4rt.entries.Updates.delete;
import static dev.segue.p4rt.entries.Updates.insert;
import static dev.segue.p4rt.entries.Updates.modify;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import p4.v1.P4RuntimeOuterClass.Entity;

class EntityDiffTest {
  private static final String METER = "meter_entry { meter_id: 0x14000001 index { index: 1 } %s }";

  private static EntityDiff diff(List<Entity> wanted, List<Entity> actual) {
    return EntityDiff.between(SCHEMA, wanted, actual);
  }

  @Test
  void saysWhatIsMissingExtraAndChanged() {
    EntityDiff diff =
        diff(
            List.of(route(1, 1), route(2, 1), station(1)),
            List.of(station(2), route(2, 9), route(1, 1)));

    assertThat(diff.lines())
        .containsExactly(
            "missing station mac=00:00:00:00:00:01 -> drop()",
            "extra   station mac=00:00:00:00:00:02 -> drop()",
            "changed route vrf=2 -> forward(port=1, mac=00:00:00:00:00:0a)",
            "  found route vrf=2 -> forward(port=9, mac=00:00:00:00:00:0a)")
        .inOrder();
  }

  @Test
  void entriesThatASwitchReturnsInAnotherFormAreNotRewritten() {
    Entity padded = entry(ROUTE, "match { field_id: 1 exact { value: '\\0\\1' } }" + DROP);
    Entity returned = entry(ROUTE, exact(1, 1) + DROP + "counter_data { packet_count: 3 }");

    EntityDiff diff =
        diff(List.of(padded, ecmp(1, 1, 2, 3, 4)), List.of(returned, ecmp(1, 3, 4, 1, 2)));

    assertThat(diff.isEmpty()).isTrue();
    assertThat(diff.stages()).isEmpty();
  }

  @Test
  void aRateThatBmv2RoundsDownIsNoChangeButAnyOtherRateIs() {
    assertThat(diff(rates(249, 500), rates(248, 500)).isEmpty()).isTrue();
    assertThat(diff(rates(32225, 64450), rates(32224, 64449)).isEmpty()).isTrue();
    assertThat(diff(rates(250, 500), rates(249, 500)).changed()).hasSize(1);
    assertThat(diff(rates(249, 500), rates(248, 499)).changed()).hasSize(1);
  }

  private static List<Entity> rates(int committed, int peak) {
    return List.of(entity(METER.formatted("config { cir: " + committed + " pir: " + peak + " }")));
  }

  @Test
  void anotherWeightIsAChange() {
    assertThat(diff(List.of(ecmp(1, 1, 2, 3, 4)), List.of(ecmp(1, 1, 4, 3, 2))).changed())
        .hasSize(1);
  }

  @Test
  void whatCannotBeRemovedIsNeverExtra() {
    List<Entity> actual =
        List.of(
            entry(ROUTE, "is_default_action: true" + DROP),
            entry(FIXED, exact(1, 1) + DROP),
            entity(METER.formatted("")),
            entity("counter_entry { counter_id: 0x12000001 index {} data { packet_count: 1 } }"));

    assertThat(diff(List.of(), actual).isEmpty()).isTrue();
  }

  @Test
  void defaultEntriesAndMetersTakeModifyOnly() {
    Entity defaultEntry = entry(ROUTE, "is_default_action: true" + DROP);

    EntityDiff diff =
        diff(List.of(defaultEntry), List.of(entity(METER.formatted("config { pir: 1 }"))));

    assertThat(diff.stages())
        .containsExactly(
            List.of(modify(defaultEntry)), List.of(modify(entity(METER.formatted("")))))
        .inOrder();
  }

  @Test
  void whatIsReferredToIsMadeFirstAndRemovedLast() {
    EntityDiff diff =
        diff(
            List.of(route(1, 2), route(2, 1), station(1)),
            List.of(route(1, 1), route(3, 1), station(2)));

    assertThat(diff.stages(table -> table == ROUTE ? 1 : 0))
        .containsExactly(
            List.of(insert(station(1))),
            List.of(insert(route(2, 1)), modify(route(1, 2))),
            List.of(delete(SCHEMA.key(route(3, 1)))),
            List.of(delete(SCHEMA.key(station(2)))))
        .inOrder();
  }

  @Test
  void aFullTableLosesOnlyAsManyEntriesFirstAsItMust() {
    List<Entity> stations = IntStream.range(0, 17).mapToObj(SampleProgram::station).toList();

    assertThat(diff(stations.subList(2, 17), stations.subList(0, 16)).stages())
        .containsExactly(
            List.of(delete(SCHEMA.key(station(0)))),
            List.of(insert(station(16))),
            List.of(delete(SCHEMA.key(station(1)))))
        .inOrder();
  }

  @Test
  void twoWantedEntriesWithOneKeyAreRefused() {
    assertThat(
            assertThrows(
                IllegalArgumentException.class,
                () -> diff(List.of(route(1, 1), route(1, 2)), List.of())))
        .hasMessageThat()
        .isEqualTo("wanted twice: route vrf=1");
  }
}
