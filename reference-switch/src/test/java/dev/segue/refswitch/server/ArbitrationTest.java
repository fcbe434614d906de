package dev.segue.refswitch.server;

import static com.google.common.truth.Truth.assertThat;
import static dev.segue.refswitch.server.SampleEntities.ALL;
import static dev.segue.refswitch.server.SampleEntities.DROP;
import static dev.segue.refswitch.server.SampleEntities.station;
import static dev.segue.refswitch.server.ServerFixture.PRIMARY;
import static dev.segue.refswitch.server.ServerFixture.SAMPLE;
import static io.grpc.Status.Code.ALREADY_EXISTS;
import static io.grpc.Status.Code.FAILED_PRECONDITION;
import static io.grpc.Status.Code.INVALID_ARGUMENT;
import static io.grpc.Status.Code.NOT_FOUND;
import static io.grpc.Status.Code.OK;
import static io.grpc.Status.Code.PERMISSION_DENIED;
import static p4.v1.P4RuntimeOuterClass.Update.Type.INSERT;

import dev.segue.refswitch.device.Target;
import dev.segue.refswitch.server.ServerFixture.Controller;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import p4.v1.P4RuntimeOuterClass.ForwardingPipelineConfig;
import p4.v1.P4RuntimeOuterClass.GetForwardingPipelineConfigRequest;

/** Arbitration and pipeline pushes: sections 5 and 14 of the P4Runtime specification. */
class ArbitrationTest {
  @AutoClose final ServerFixture fixture = new ServerFixture(Target.TABLES_ONLY);

  @Test
  void aHigherElectionIdTakesOverAndTheOldPrimaryIsDenied() {
    Controller old = fixture.programmed();
    assertThat(fixture.controller().bid(4).arbitrationStatus()).isEqualTo(ALREADY_EXISTS);
    assertThat(fixture.write(PRIMARY)).containsExactly(OK);

    assertThat(fixture.controller().bid(6).arbitrationStatus()).isEqualTo(OK);

    assertThat(old.arbitrationStatus()).isEqualTo(ALREADY_EXISTS);
    assertThat(fixture.write(PRIMARY)).containsExactly(PERMISSION_DENIED);
    assertThat(fixture.push("VERIFY_AND_COMMIT", SAMPLE)).isEqualTo(PERMISSION_DENIED);
    assertThat(old.send("packet {}").message().getError().getCanonicalCode())
        .isEqualTo(PERMISSION_DENIED.value());
  }

  @Test
  void theHighHalfCountsFirstAndBothAreUnsigned() {
    String bid = "arbitration { device_id: 1 election_id { %s } }";

    assertThat(
            fixture.controller().send(bid.formatted("low: 0xffffffffffffffff")).arbitrationStatus())
        .isEqualTo(OK);
    assertThat(fixture.controller().bid(1).arbitrationStatus()).isEqualTo(ALREADY_EXISTS);
    assertThat(fixture.controller().send(bid.formatted("high: 1")).arbitrationStatus())
        .isEqualTo(OK);
  }

  @Test
  void noBackupIsPromotedUntilItBidsAsHighAsThePrimaryThatLeft() {
    Controller primary = fixture.programmed();
    Controller backup = fixture.controller().bid(4);
    assertThat(backup.arbitrationStatus()).isEqualTo(ALREADY_EXISTS);

    primary.requests.onCompleted();

    assertThat(backup.arbitrationStatus()).isEqualTo(NOT_FOUND);
    assertThat(fixture.write(PRIMARY)).containsExactly(PERMISSION_DENIED);
    assertThat(backup.bid(4).message().getArbitration().getElectionId().getLow()).isEqualTo(5);
    assertThat(backup.bid(5).arbitrationStatus()).isEqualTo(OK);
  }

  @Test
  void aBadBidEndsItsOwnStreamOnly() {
    Controller primary = fixture.programmed();

    assertThat(fixture.controller().bid(5).closingStatus()).isEqualTo(INVALID_ARGUMENT);
    assertThat(fixture.controller().send("arbitration { device_id: 2 }").closingStatus())
        .isEqualTo(NOT_FOUND);
    assertThat(fixture.write(PRIMARY)).containsExactly(OK);
    assertThat(fixture.write("device_id: 2 election_id { low: 5 }")).containsExactly(NOT_FOUND);
    assertThat(primary.send("arbitration { device_id: 2 }").closingStatus())
        .isEqualTo(FAILED_PRECONDITION);
  }

  @Test
  void beforeTheFirstPushThereIsNothingToReadOrWrite() {
    assertThat(fixture.controller().bid(5).arbitrationStatus()).isEqualTo(OK);
    assertThat(fixture.push("VERIFY", SAMPLE)).isEqualTo(OK);

    assertThat(fixture.write(PRIMARY)).containsExactly(FAILED_PRECONDITION);
    assertThat(ServerFixture.outcome(() -> fixture.read(ALL))).containsExactly(FAILED_PRECONDITION);
    assertThat(config("ALL")).isEqualTo(ForwardingPipelineConfig.getDefaultInstance());
    assertThat(fixture.push("COMMIT", null)).isEqualTo(NOT_FOUND);
  }

  @Test
  void aPushEmptiesTheTablesUnlessItIsRefusedOrReconciles() {
    fixture.programmed();
    fixture.write(INSERT, station(DROP));

    assertThat(fixture.push("VERIFY_AND_COMMIT", SAMPLE.toBuilder().clearActions().build()))
        .isEqualTo(INVALID_ARGUMENT);
    assertThat(fixture.push("RECONCILE_AND_COMMIT", SAMPLE)).isEqualTo(OK);
    assertThat(fixture.read(ALL)).hasSize(1);

    assertThat(fixture.push("VERIFY_AND_COMMIT", SAMPLE)).isEqualTo(OK);
    assertThat(fixture.read(ALL)).isEmpty();
  }

  @Test
  void entriesWrittenToASavedPipelineSurviveItsCommit() {
    fixture.programmed();
    assertThat(fixture.push("VERIFY_AND_SAVE", SAMPLE)).isEqualTo(OK);
    fixture.write(INSERT, station(DROP));

    assertThat(fixture.push("COMMIT", null)).isEqualTo(OK);
    assertThat(fixture.read(ALL)).hasSize(1);
  }

  @Test
  void theConfigurationIsReturnedInThePartsAskedFor() {
    fixture.programmed();

    assertThat(config("COOKIE_ONLY"))
        .isEqualTo(ServerFixture.parse("cookie { cookie: 42 }", ForwardingPipelineConfig.class));
    assertThat(config("P4INFO_AND_COOKIE").getP4Info()).isEqualTo(SAMPLE);
  }

  private ForwardingPipelineConfig config(String parts) {
    return fixture
        .stub
        .getForwardingPipelineConfig(
            ServerFixture.parse(
                "device_id: 1 response_type: " + parts, GetForwardingPipelineConfigRequest.class))
        .getConfig();
  }
}
