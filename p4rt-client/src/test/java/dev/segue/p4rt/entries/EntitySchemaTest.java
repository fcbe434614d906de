package dev.segue.p4rt.entries;

import static com.google.common.truth.Truth.assertThat;
import static dev.segue.p4rt.entries.SampleProgram.ACL;
import static dev.segue.p4rt.entries.SampleProgram.DROP;
import static dev.segue.p4rt.entries.SampleProgram.ROUTE;
import static dev.segue.p4rt.entries.SampleProgram.SCHEMA;
import static dev.segue.p4rt.entries.SampleProgram.STATION;
import static dev.segue.p4rt.entries.SampleProgram.ecmp;
import static dev.segue.p4rt.entries.SampleProgram.entity;
import static dev.segue.p4rt.entries.SampleProgram.entry;
import static dev.segue.p4rt.entries.SampleProgram.exact;
import static dev.segue.p4rt.entries.SampleProgram.route;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import p4.v1.P4RuntimeOuterClass.Entity;

class EntitySchemaTest {
  private static final String DOCUMENTATION_PREFIX = "\\x20\\x01\\x0d\\xb8" + "\\0".repeat(12);

  static Stream<Arguments> readableForms() {
    return Stream.of(
        arguments("route vrf=1 -> forward(port=2, mac=00:00:00:00:00:0a)", route(1, 2)),
        arguments(
            "route vrf=0 dst=2001:db8::/32 -> drop()",
            entry(
                ROUTE,
                "match { field_id: 2 lpm { value: '"
                    + DOCUMENTATION_PREFIX
                    + "' prefix_len: 32 } }"
                    + exact(1, 0)
                    + DROP)),
        arguments(
            "route default -> push(segments=[::1, 2001:db8::], labels=[16, 17])",
            entry(
                ROUTE,
                "is_default_action: true action { action { action_id: 0x01000003"
                    + (" params { param_id: 1 value: '\\x01" + DOCUMENTATION_PREFIX + "' }")
                    + " params { param_id: 2 value: '\\x10\\0\\0\\0\\x11' } } }")),
        arguments(
            "acl src=10.0.0.0&&&255.0.0.0 port=3 l4_port=80..443 tag=0x10&&&0xf0 priority=7",
            entry(
                ACL,
                """
                match { field_id: 1 ternary { value: '\\x0a\\0\\0\\0' mask: '\\xff\\0\\0\\0' } }
                match { field_id: 2 optional { value: '\\x03' } }
                match { field_id: 3 range { low: '\\x50' high: '\\x01\\xbb' } }
                match { field_id: 4 ternary { value: '\\x10' mask: '\\xf0' } }
                priority: 7
                """)),
        arguments(
            "acl tag=5 priority=1",
            entry(
                ACL,
                "match { field_id: 4 ternary { value: '\\x05' mask: '\\x0f\\xff' } } priority: 1")),
        arguments(
            "ecmp group=1 -> forward(port=1, mac=00:00:00:00:00:0a) * 3 | forward(port=2, mac=00:00:00:00:00:0a)",
            ecmp(1, 1, 3, 2, 1)),
        arguments(
            "station mac=00:00:00:00:00:09 -> drop() idle=1500ms",
            entry(STATION, exact(1, 9) + DROP + "idle_timeout_ns: 1500000000")),
        arguments(
            "punts index=1 cir=1 cburst=2 pir=3 pburst=4",
            entity(
                "meter_entry { meter_id: 0x14000001 index { index: 1 } config { cir: 1 cburst: 2 pir: 3 pburst: 4 } }")),
        arguments(
            "paths group=4 members=[1, 2 * 5]",
            entity(
                """
                action_profile_group { action_profile_id: 0x11000001 group_id: 4
                  members { member_id: 1 weight: 1 } members { member_id: 2 weight: 5 } }
                """)),
        arguments("#9 #3=1 -> #8()", entry(9, exact(3, 1) + "action { action { action_id: 8 } }")),
        arguments(
            "station mac=0x01020304050607",
            entry(STATION, "match { field_id: 1 exact { value: '\\1\\2\\3\\4\\5\\6\\7' } }")));
  }

  @ParameterizedTest
  @MethodSource("readableForms")
  void everyEntityHasOneReadableFormEvenAnInvalidOne(String text, Entity entity) {
    assertThat(SCHEMA.describe(entity)).isEqualTo(text);
  }

  @Test
  void paddingOrderCountsAndWildcardsMakeNoDifference() {
    Entity loose =
        entry(
            ROUTE,
            """
            match { field_id: 2 lpm { value: '\\0' prefix_len: 0 } }
            match { field_id: 1 exact { value: '\\0\\0' } }
            action { action { action_id: 0x01000002
              params { param_id: 2 value: '\\0\\0\\0\\0\\0\\x0a' } params { param_id: 1 value: '\\0\\2' } } }
            counter_data { packet_count: 5 }
            """);
    Entity anything =
        entry(
            ACL,
            """
            match { field_id: 1 ternary { value: '\\0' mask: '\\0\\0' } }
            match { field_id: 3 range { low: '\\0' high: '\\xff\\xff' } }
            priority: 1
            """);

    assertThat(SCHEMA.normalize(loose)).isEqualTo(route(0, 2));
    assertThat(SCHEMA.normalize(anything)).isEqualTo(entry(ACL, "priority: 1"));
  }

  @Test
  void aKeyHasThePriorityAndNotTheAction() {
    assertThat(SCHEMA.key(route(1, 2))).isEqualTo(SCHEMA.key(route(1, 3)));
    assertThat(SCHEMA.key(entry(ACL, "priority: 1" + DROP))).isEqualTo(entry(ACL, "priority: 1"));
  }

  @Test
  void theOrderIsByTableNameThenFallingPriorityThenNumber() {
    List<Entity> sorted =
        List.of(
            entry(ACL, "priority: 10"),
            entry(ACL, "priority: 9"),
            route(2, 1),
            route(200, 1),
            entry(ROUTE, "match { field_id: 1 exact { value: '\\1\\0' } }"),
            entry(ROUTE, "is_default_action: true"),
            entity("meter_entry { meter_id: 0x14000001 index { index: 9 } }"),
            entity("meter_entry { meter_id: 0x14000001 index { index: 10 } }"));
    List<Entity> shuffled = new ArrayList<>(sorted);
    Collections.shuffle(shuffled, new Random(1));

    shuffled.sort(SCHEMA.order());

    assertThat(shuffled).isEqualTo(sorted);
  }

  @Test
  void capacityIsCountedBeforeAnyWrite() {
    List<Entity> stations = IntStream.range(0, 17).mapToObj(SampleProgram::station).toList();

    assertThat(SCHEMA.overflows(stations.subList(0, 16))).isEmpty();
    assertThat(SCHEMA.overflows(stations)).containsExactly(new Schema.Overflow("station", 17, 16));
    assertThat(SCHEMA.overflows(List.of(ecmp(1, 1, 7), ecmp(2, 1, 6))))
        .containsExactly(new Schema.Overflow("paths", 13, 12));
  }

  @Test
  void aDefaultEntryIsReadOnlyWhenItIsWanted() {
    Entity query = entry(ROUTE, "is_default_action: true");

    assertThat(SCHEMA.queriesFor(List.of(route(1, 1)))).doesNotContain(query);
    assertThat(SCHEMA.queriesFor(List.of(entry(ROUTE, "is_default_action: true" + DROP))))
        .containsAtLeast(entry(0, ""), query);
  }
}
