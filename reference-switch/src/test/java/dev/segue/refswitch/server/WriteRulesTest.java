package dev.segue.refswitch.server;

import static com.google.common.truth.Truth.assertThat;
import static dev.segue.refswitch.server.SampleEntities.ALL;
import static dev.segue.refswitch.server.SampleEntities.DEFAULT;
import static dev.segue.refswitch.server.SampleEntities.DROP;
import static dev.segue.refswitch.server.SampleEntities.VRF;
import static dev.segue.refswitch.server.SampleEntities.acl;
import static dev.segue.refswitch.server.SampleEntities.ecmp;
import static dev.segue.refswitch.server.SampleEntities.forward;
import static dev.segue.refswitch.server.SampleEntities.forwarding;
import static dev.segue.refswitch.server.SampleEntities.group;
import static dev.segue.refswitch.server.SampleEntities.member;
import static dev.segue.refswitch.server.SampleEntities.meter;
import static dev.segue.refswitch.server.SampleEntities.oneShot;
import static dev.segue.refswitch.server.SampleEntities.route;
import static dev.segue.refswitch.server.SampleEntities.station;
import static dev.segue.refswitch.server.ServerFixture.PRIMARY;
import static dev.segue.refswitch.server.ServerFixture.entity;
import static dev.segue.refswitch.server.ServerFixture.update;
import static io.grpc.Status.Code.ALREADY_EXISTS;
import static io.grpc.Status.Code.FAILED_PRECONDITION;
import static io.grpc.Status.Code.INVALID_ARGUMENT;
import static io.grpc.Status.Code.NOT_FOUND;
import static io.grpc.Status.Code.OK;
import static io.grpc.Status.Code.OUT_OF_RANGE;
import static io.grpc.Status.Code.PERMISSION_DENIED;
import static io.grpc.Status.Code.RESOURCE_EXHAUSTED;
import static io.grpc.Status.Code.UNIMPLEMENTED;
import static org.junit.jupiter.params.provider.Arguments.arguments;
import static p4.v1.P4RuntimeOuterClass.Update.Type.DELETE;
import static p4.v1.P4RuntimeOuterClass.Update.Type.INSERT;
import static p4.v1.P4RuntimeOuterClass.Update.Type.MODIFY;
import static p4.v1.P4RuntimeOuterClass.Update.Type.UNSPECIFIED;

import dev.segue.refswitch.device.Target;
import io.grpc.Status;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import p4.v1.P4RuntimeOuterClass.Update;

/** The codes and read-back forms are those of the P4Runtime specification, sections 8 to 13. */
class WriteRulesTest {
  @AutoClose final ServerFixture fixture = new ServerFixture(Target.TABLES_ONLY);

  @BeforeEach
  void program() {
    fixture.programmed();
  }

  static Stream<Arguments> refusals() {
    String lpm = VRF + DROP + "match { field_id: 2 lpm { value: '%s' prefix_len: %d } }";
    String rule = DROP + "priority: 1 match { field_id: %d %s }";
    return Stream.of(
        arguments("no type", UNSPECIFIED, route(VRF + DROP), INVALID_ARGUMENT),
        arguments("no entity", INSERT, "", INVALID_ARGUMENT),
        arguments("table 0", INSERT, "table_entry { " + VRF + DROP + " }", INVALID_ARGUMENT),
        arguments(
            "an unknown table", INSERT, "table_entry { table_id: 0x02000009 }", INVALID_ARGUMENT),
        arguments("no exact field", INSERT, route(DROP), INVALID_ARGUMENT),
        arguments("a field twice", INSERT, route(VRF + VRF + DROP), INVALID_ARGUMENT),
        arguments(
            "an unknown field",
            INSERT,
            route(VRF + DROP + "match { field_id: 9 exact { value: '1' } }"),
            INVALID_ARGUMENT),
        arguments(
            "the wrong match kind",
            INSERT,
            route(VRF + DROP + "match { field_id: 2 exact { value: '1' } }"),
            INVALID_ARGUMENT),
        arguments(
            "11 bits in 10",
            INSERT,
            route(DROP + "match { field_id: 1 exact { value: '\\4\\0' } }"),
            OUT_OF_RANGE),
        arguments(
            "an empty value", INSERT, route(DROP + "match { field_id: 1 exact {} }"), OUT_OF_RANGE),
        arguments("a /0", INSERT, route(lpm.formatted("\\0", 0)), INVALID_ARGUMENT),
        arguments("a /129", INSERT, route(lpm.formatted("\\0", 129)), INVALID_ARGUMENT),
        arguments(
            "a bit beyond the prefix", INSERT, route(lpm.formatted("\\1", 127)), INVALID_ARGUMENT),
        arguments(
            "a zero mask",
            INSERT,
            acl(rule.formatted(1, "ternary { value: '\\0' mask: '\\0' }")),
            INVALID_ARGUMENT),
        arguments(
            "a bit outside the mask",
            INSERT,
            acl(rule.formatted(1, "ternary { value: '\\3' mask: '\\1' }")),
            INVALID_ARGUMENT),
        arguments(
            "a backward range",
            INSERT,
            acl(rule.formatted(3, "range { low: '\\2' high: '\\1' }")),
            INVALID_ARGUMENT),
        arguments(
            "the whole range",
            INSERT,
            acl(rule.formatted(3, "range { low: '\\0' high: '\\xff\\xff' }")),
            INVALID_ARGUMENT),
        arguments("no priority", INSERT, acl(DROP), INVALID_ARGUMENT),
        arguments(
            "a needless priority", INSERT, route(VRF + DROP + "priority: 1"), INVALID_ARGUMENT),
        arguments("no action", INSERT, route(VRF), INVALID_ARGUMENT),
        arguments("another table's action", INSERT, station(forwarding("\\1")), INVALID_ARGUMENT),
        arguments(
            "no parameters",
            INSERT,
            route(VRF + "action { action { action_id: 0x01000002 } }"),
            INVALID_ARGUMENT),
        arguments("a wide parameter", INSERT, route(VRF + forwarding("\\2\\0")), OUT_OF_RANGE),
        arguments(
            "a default-only action",
            INSERT,
            route(VRF + "action { action { action_id: 0x01000004 } }"),
            PERMISSION_DENIED),
        arguments("an inserted default", INSERT, route(DEFAULT + DROP), INVALID_ARGUMENT),
        arguments("a deleted default", DELETE, route(DEFAULT), INVALID_ARGUMENT),
        arguments("a default with a match", MODIFY, route(DEFAULT + VRF + DROP), INVALID_ARGUMENT),
        arguments("a constant default", MODIFY, acl(DEFAULT + DROP), PERMISSION_DENIED),
        arguments(
            "a constant table",
            INSERT,
            "table_entry { table_id: 0x02000005 " + VRF + DROP + " }",
            PERMISSION_DENIED),
        arguments("a missing entry modified", MODIFY, route(VRF + DROP), NOT_FOUND),
        arguments("a missing entry deleted", DELETE, route(VRF), NOT_FOUND),
        arguments(
            "a time-out without a timer",
            INSERT,
            route(VRF + DROP + "idle_timeout_ns: 1"),
            INVALID_ARGUMENT),
        arguments(
            "counts without a counter",
            INSERT,
            station(DROP + "counter_data {}"),
            INVALID_ARGUMENT),
        arguments("a direct action with a profile", INSERT, ecmp(forward("\\1")), INVALID_ARGUMENT),
        arguments("a missing member", INSERT, ecmp("action_profile_member_id: 1"), NOT_FOUND),
        arguments("weight 0", INSERT, oneShot(0), INVALID_ARGUMENT),
        arguments("weights over the group size", INSERT, oneShot(9), INVALID_ARGUMENT),
        arguments("an inserted meter", INSERT, meter("index {}"), INVALID_ARGUMENT),
        arguments("a meter beyond the array", MODIFY, meter("index { index: 2 }"), OUT_OF_RANGE),
        arguments("a negative index", MODIFY, meter("index { index: -1 }"), INVALID_ARGUMENT),
        arguments(
            "a peak under the committed rate",
            MODIFY,
            meter("config { cir: 2 pir: 1 }"),
            INVALID_ARGUMENT),
        arguments("a register", MODIFY, "register_entry { register_id: 1 }", UNIMPLEMENTED));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("refusals")
  void anInvalidUpdateIsRefusedAndChangesNothing(
      String what, Update.Type type, String entity, Status.Code code) {
    assertThat(fixture.write(type, entity)).isEqualTo(code);
    assertThat(fixture.read(ALL)).isEmpty();
  }

  @Test
  void aBatchGoesOnAfterAnErrorAndHasOneCodeForEachUpdate() {
    String entry = route(VRF + DROP);

    assertThat(
            fixture.write(
                PRIMARY
                    + update(INSERT, entry)
                    + update(INSERT, entry)
                    + update(INSERT, station(DROP))))
        .containsExactly(OK, ALREADY_EXISTS, OK)
        .inOrder();
    assertThat(fixture.read(ALL)).containsExactly(entity(entry), entity(station(DROP)));
    assertThat(fixture.write(PRIMARY + "atomicity: ROLLBACK_ON_ERROR"))
        .containsExactly(UNIMPLEMENTED);
  }

  @Test
  void paddedValuesNameTheSameEntryAndComeBackShortest() {
    fixture.write(
        INSERT,
        route("match { field_id: 1 exact { value: '\\0\\0\\0\\1' } }" + forwarding("\\0\\0")));

    assertThat(fixture.read(ALL)).containsExactly(entity(route(VRF + forwarding("\\0"))));
    assertThat(fixture.write(DELETE, route(VRF))).isEqualTo(OK);
    assertThat(fixture.read(ALL)).isEmpty();
  }

  @Test
  void aModifyKeepsTheCountsAndWithoutAnActionKeepsThatToo() {
    fixture.write(INSERT, route(VRF + DROP + "counter_data { packet_count: 3 }"));
    fixture.write(MODIFY, route(VRF + forwarding("\\1")));
    fixture.write(MODIFY, route(VRF + "metadata: 'mine'"));

    assertThat(fixture.read(route("counter_data {}")))
        .containsExactly(
            entity(
                route(
                    VRF
                        + forwarding("\\1")
                        + "metadata: 'mine' counter_data { packet_count: 3 }")));
    assertThat(fixture.read("direct_counter_entry { table_entry {} }"))
        .containsExactly(
            entity("direct_counter_entry { " + route(VRF) + " data { packet_count: 3 } }"));
  }

  @Test
  void aDefaultEntryIsReadOnlyOnRequestAndIsResetByAModifyWithoutAnAction() {
    fixture.write(MODIFY, route(DEFAULT + DROP));
    assertThat(fixture.read(ALL)).isEmpty();
    assertThat(fixture.read(route(DEFAULT))).containsExactly(entity(route(DEFAULT + DROP)));

    fixture.write(MODIFY, route(DEFAULT));
    assertThat(fixture.read(route(DEFAULT)))
        .containsExactly(entity(route(DEFAULT + "action { action { action_id: 0x01000004 } }")));
  }

  @Test
  void thePriorityIsPartOfTheKeyAndAFullTableStillTakesChanges() {
    for (int priority = 1; priority <= 4; priority++) {
      assertThat(fixture.write(INSERT, acl(DROP + "priority: " + priority))).isEqualTo(OK);
    }

    assertThat(fixture.write(INSERT, acl(DROP + "priority: 5"))).isEqualTo(RESOURCE_EXHAUSTED);
    assertThat(fixture.write(MODIFY, acl(forwarding("\\1") + "priority: 4"))).isEqualTo(OK);
    assertThat(fixture.read(acl("priority: 2"))).containsExactly(entity(acl(DROP + "priority: 2")));
    assertThat(fixture.read(acl(DROP))).hasSize(3);
  }

  @Test
  void aMemberOrGroupInUseCannotBeDeleted() {
    String group = group(1, "members { member_id: 1 weight: 2 }");
    assertThat(fixture.write(INSERT, group)).isEqualTo(NOT_FOUND);
    fixture.write(INSERT, member(1, "\\1"));
    fixture.write(INSERT, group);
    fixture.write(INSERT, ecmp("action_profile_group_id: 1"));

    assertThat(fixture.read("action_profile_group {}")).containsExactly(entity(group));
    assertThat(fixture.write(DELETE, member(1, "\\1"))).isEqualTo(FAILED_PRECONDITION);
    assertThat(fixture.write(DELETE, group)).isEqualTo(FAILED_PRECONDITION);
    assertThat(
            fixture.write(
                PRIMARY
                    + update(DELETE, ecmp(""))
                    + update(DELETE, group)
                    + update(DELETE, member(1, "\\1"))))
        .containsExactly(OK);
  }

  @Test
  void oneShotSetsAndMembersDoNotMix() {
    assertThat(fixture.write(INSERT, oneShot(8))).isEqualTo(OK);
    assertThat(fixture.read(ALL)).containsExactly(entity(oneShot(8)));
    assertThat(fixture.write(INSERT, member(1, "\\1"))).isEqualTo(INVALID_ARGUMENT);

    fixture.write(DELETE, oneShot(8));
    assertThat(fixture.write(INSERT, member(1, "\\1"))).isEqualTo(OK);
    assertThat(fixture.write(INSERT, oneShot(1))).isEqualTo(INVALID_ARGUMENT);
  }

  @Test
  void aMeterWithoutAnIndexIsEveryCellAndWithoutRatesIsReset() {
    String rates = " config { cir: 1 cburst: 2 pir: 3 pburst: 4 }";
    fixture.write(MODIFY, meter(rates));
    fixture.write(MODIFY, meter("index { index: 1 }"));

    assertThat(fixture.read("meter_entry {}"))
        .containsExactly(entity(meter("index {}" + rates)), entity(meter("index { index: 1 }")));
  }

  @Test
  void aCloneSessionIsReadBackAndCannotHaveOneReplicaTwice() {
    String session =
        "packet_replication_engine_entry { clone_session_entry { session_id: %d %s } }";
    String replica = "replicas { egress_port: 1 }";

    assertThat(fixture.write(INSERT, session.formatted(1, replica + replica)))
        .isEqualTo(INVALID_ARGUMENT);
    assertThat(fixture.write(INSERT, session.formatted(1, replica))).isEqualTo(OK);
    assertThat(fixture.read(session.formatted(0, "")))
        .containsExactly(entity(session.formatted(1, replica)));
  }

  @Test
  void aLargeTableIsReadWithinAClientsDefaultMessageSize() {
    for (int vrf = 1; vrf <= 6; vrf++) {
      String match = "match { field_id: 1 exact { value: '\\" + vrf + "' } }";
      fixture.write(INSERT, route(match + DROP + "metadata: '" + "x".repeat(900_000) + "'"));
    }

    assertThat(fixture.read(ALL)).hasSize(6);
  }
}
