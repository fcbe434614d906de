package dev.segue.refswitch.server;

import static com.google.common.truth.Truth.assertThat;
import static dev.segue.refswitch.server.Bench.PRIMARY;
import static dev.segue.refswitch.server.Bench.SAMPLE;
import static dev.segue.refswitch.server.Texts.ALL;
import static dev.segue.refswitch.server.Texts.DROP;
import static dev.segue.refswitch.server.Texts.station;
import static io.grpc.Status.Code.ALREADY_EXISTS;
import static io.grpc.Status.Code.FAILED_PRECONDITION;
import static io.grpc.Status.Code.INVALID_ARGUMENT;
import static io.grpc.Status.Code.NOT_FOUND;
import static io.grpc.Status.Code.OK;
import static io.grpc.Status.Code.PERMISSION_DENIED;
import static p4.v1.P4RuntimeOuterClass.Update.Type.INSERT;

import dev.segue.refswitch.device.Target;
import dev.segue.refswitch.server.Bench.Controller;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import p4.v1.P4RuntimeOuterClass.ForwardingPipelineConfig;
import p4.v1.P4RuntimeOuterClass.GetForwardingPipelineConfigRequest;

/** Who may do what, and when: the specification's sections 5 and 14. */
class ArbitrationTest {
  @AutoClose final Bench bench = new Bench(Target.TABLES_ONLY);

  @Test
  void aHigherElectionIdDeposesAndFencesThePrimary() {
    Controller old = bench.programmed();
    assertThat(bench.controller().bid(4).verdict()).isEqualTo(ALREADY_EXISTS);
    assertThat(bench.write(PRIMARY)).containsExactly(OK);

    assertThat(bench.controller().bid(6).verdict()).isEqualTo(OK);

    assertThat(old.verdict()).isEqualTo(ALREADY_EXISTS);
    assertThat(bench.write(PRIMARY)).containsExactly(PERMISSION_DENIED);
    assertThat(bench.push("VERIFY_AND_COMMIT", SAMPLE)).isEqualTo(PERMISSION_DENIED);
    assertThat(old.send("packet {}").message().getError().getCanonicalCode())
        .isEqualTo(PERMISSION_DENIED.value());
  }

  @Test
  void theHighHalfCountsFirstAndBothAreUnsigned() {
    String bid = "arbitration { device_id: 1 election_id { %s } }";

    assertThat(bench.controller().send(bid.formatted("low: 0xffffffffffffffff")).verdict())
        .isEqualTo(OK);
    assertThat(bench.controller().bid(1).verdict()).isEqualTo(ALREADY_EXISTS);
    assertThat(bench.controller().send(bid.formatted("high: 1")).verdict()).isEqualTo(OK);
  }

  @Test
  void noBackupIsPromotedUntilItBidsAsHighAsThePrimaryThatLeft() {
    Controller primary = bench.programmed();
    Controller backup = bench.controller().bid(4);
    assertThat(backup.verdict()).isEqualTo(ALREADY_EXISTS);

    primary.requests.onCompleted();

    assertThat(backup.verdict()).isEqualTo(NOT_FOUND);
    assertThat(bench.write(PRIMARY)).containsExactly(PERMISSION_DENIED);
    assertThat(backup.bid(4).message().getArbitration().getElectionId().getLow()).isEqualTo(5);
    assertThat(backup.bid(5).verdict()).isEqualTo(OK);
  }

  @Test
  void aBadBidEndsItsOwnStreamOnly() {
    Controller primary = bench.programmed();

    assertThat(bench.controller().bid(5).ending()).isEqualTo(INVALID_ARGUMENT);
    assertThat(bench.controller().send("arbitration { device_id: 2 }").ending())
        .isEqualTo(NOT_FOUND);
    assertThat(bench.write(PRIMARY)).containsExactly(OK);
    assertThat(bench.write("device_id: 2 election_id { low: 5 }")).containsExactly(NOT_FOUND);
    assertThat(primary.send("arbitration { device_id: 2 }").ending())
        .isEqualTo(FAILED_PRECONDITION);
  }

  @Test
  void beforeTheFirstPushThereIsNothingToReadOrWrite() {
    assertThat(bench.controller().bid(5).verdict()).isEqualTo(OK);
    assertThat(bench.push("VERIFY", SAMPLE)).isEqualTo(OK);

    assertThat(bench.write(PRIMARY)).containsExactly(FAILED_PRECONDITION);
    assertThat(Bench.outcome(() -> bench.read(ALL))).containsExactly(FAILED_PRECONDITION);
    assertThat(config("ALL")).isEqualTo(ForwardingPipelineConfig.getDefaultInstance());
    assertThat(bench.push("COMMIT", null)).isEqualTo(NOT_FOUND);
  }

  @Test
  void aPushEmptiesTheTablesUnlessItIsRefusedOrReconciles() {
    bench.programmed();
    bench.write(INSERT, station(DROP));

    assertThat(bench.push("VERIFY_AND_COMMIT", SAMPLE.toBuilder().clearActions().build()))
        .isEqualTo(INVALID_ARGUMENT);
    assertThat(bench.push("RECONCILE_AND_COMMIT", SAMPLE)).isEqualTo(OK);
    assertThat(bench.read(ALL)).hasSize(1);

    assertThat(bench.push("VERIFY_AND_COMMIT", SAMPLE)).isEqualTo(OK);
    assertThat(bench.read(ALL)).isEmpty();
  }

  @Test
  void entriesWrittenToASavedPipelineSurviveItsCommit() {
    bench.programmed();
    assertThat(bench.push("VERIFY_AND_SAVE", SAMPLE)).isEqualTo(OK);
    bench.write(INSERT, station(DROP));

    assertThat(bench.push("COMMIT", null)).isEqualTo(OK);
    assertThat(bench.read(ALL)).hasSize(1);
  }

  @Test
  void theConfigurationIsReturnedInThePartsAskedFor() {
    bench.programmed();

    assertThat(config("COOKIE_ONLY"))
        .isEqualTo(Bench.parse("cookie { cookie: 42 }", ForwardingPipelineConfig.class));
    assertThat(config("P4INFO_AND_COOKIE").getP4Info()).isEqualTo(SAMPLE);
  }

  private ForwardingPipelineConfig config(String parts) {
    return bench
        .stub
        .getForwardingPipelineConfig(
            Bench.parse(
                "device_id: 1 response_type: " + parts, GetForwardingPipelineConfigRequest.class))
        .getConfig();
  }
}
