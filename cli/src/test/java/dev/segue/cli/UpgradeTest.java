package dev.segue.cli;

import static com.google.common.truth.Truth.assertThat;

import com.google.common.io.Resources;
import com.google.protobuf.ByteString;
import dev.segue.mapping.bindings.ServiceStateTable;
import dev.segue.mapping.live.InstanceState;
import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.live.Marks;
import dev.segue.mapping.model.Attachment;
import dev.segue.mapping.plan.Planner;
import dev.segue.mapping.plan.Tables;
import dev.segue.p4rt.entries.Updates;
import dev.segue.p4rt.session.P4RuntimeClient;
import dev.segue.p4rt.session.PipelineConfig;
import dev.segue.p4src.CompiledProgram;
import dev.segue.simulator.switches.SwitchKind;
import java.math.BigInteger;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import p4.config.v1.P4InfoOuterClass.P4Info;

final class UpgradeTest {
  /** bmv2 needs a program that fits the P4Info, so there only the cookie is another build's. */
  private static PipelineConfig earlierBuild(SwitchKind kind) throws Exception {
    byte[] release =
        Resources.toByteArray(Resources.getResource("release-5c3ea07/segue.p4info.binpb"));
    return new PipelineConfig(
        kind == SwitchKind.BMV2 ? Tables.p4info() : P4Info.parseFrom(release),
        ByteString.copyFrom(CompiledProgram.bmv2Json()),
        1);
  }

  @ParameterizedTest
  @EnumSource(SwitchKind.class)
  void aDrainOutlivesThePushOfANewPipeline(SwitchKind kind, @TempDir Path folder) throws Exception {
    try (Site site = new Site(kind, folder, "service-chain.yaml")) {
      LiveState drained = LiveState.HEALTHY;
      for (Attachment each : site.network().service("SF").attachments().toList()) {
        drained = drained.withInstance(each, InstanceState.DOWN, new Marks(true, Marks.Health.UP));
      }
      Planner planner = Planner.of(site.network());
      for (String node : site.network().nodes().keySet()) {
        try (P4RuntimeClient client = Site.connect(site.client(node), BigInteger.ONE)) {
          client.primary().join();
          client.pushPipeline(earlierBuild(kind)).join();
          var updates =
              planner.entries(node, drained).stream()
                  .filter(entity -> entity.hasTableEntry())
                  .map(Updates::insert)
                  .toList();
          assertThat(client.write(updates).join().ok()).isTrue();
        }
      }
      var before = site.read("SFF1", ServiceStateTable.ID);

      LocalController local = new LocalController(site, Duration.ofHours(1));
      local.awaitEvent("switch SFF1: programmed (pushed the pipeline");
      local.converge();

      assertThat(MarksTest.drains(local)).containsExactly(true, true);
      assertThat(site.read("SFF1", ServiceStateTable.ID)).containsExactlyElementsIn(before);
      site.assertNoDifference();
    }
  }
}
