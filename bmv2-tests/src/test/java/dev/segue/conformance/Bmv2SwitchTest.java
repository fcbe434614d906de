package dev.segue.conformance;

import static com.google.common.truth.Truth.assertThat;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.google.protobuf.ByteString;
import dev.segue.mapping.bindings.Injection;
import dev.segue.mapping.bindings.PacketOutHeader;
import dev.segue.p4rt.session.P4RuntimeClient;
import dev.segue.p4rt.session.PipelineConfig;
import dev.segue.p4src.CompiledProgram;
import dev.segue.packets.wire.Bytes;
import dev.segue.simulator.switches.Bmv2Switch;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.Test;
import p4.config.v1.P4InfoOuterClass.P4Info;

class Bmv2SwitchTest {
  private static final Bytes FRAME = Bytes.fromHex("020000000001 020000000002 88b6 c0ffee");

  @Test
  @NeedsBmv2
  void aRestartedSwitchIsEmptyAtTheSameAddressAndAClosedOneLeavesNoProcess() throws Exception {
    BlockingQueue<String> sent = new LinkedBlockingQueue<>();
    List<ProcessHandle> before = ProcessHandle.current().descendants().toList();
    List<ProcessHandle> started;
    try (Bmv2Switch bmv2 =
        Bmv2Switch.builder()
            .deviceId(7)
            .output((port, frame, offset, length) -> sent.add(port + " " + Bytes.of(frame).toHex()))
            .start()) {
      assertThat(bmv2.address().getAddress().isLoopbackAddress()).isTrue();
      String target = bmv2.target();
      for (int life = 0; life < 2; life++) {
        try (P4RuntimeClient client =
            P4RuntimeClient.builder(target, 7).electionId(0, 1).connect()) {
          client.primary().get(60, SECONDS);
          PipelineConfig pipeline =
              PipelineConfig.of(
                  P4Info.parseFrom(CompiledProgram.bmv2P4Info()),
                  ByteString.copyFrom(CompiledProgram.bmv2Json()));
          assertThat(client.ensurePipeline(pipeline).get(60, SECONDS)).isTrue();
          assertThat(bmv2.awaitPorts(Duration.ofSeconds(60))).isTrue();
          client.send(
              new PacketOutHeader(Injection.EMIT.value(), 3, 0)
                  .packet(ByteString.copyFrom(FRAME.toArray())));
          assertThat(sent.poll(60, SECONDS)).isEqualTo("3 " + FRAME.toHex());
        }
        bmv2.restart();
      }
      started = ProcessHandle.current().descendants().filter(p -> !before.contains(p)).toList();
    }
    assertThat(started).isNotEmpty();
    assertThat(started.stream().filter(ProcessHandle::isAlive).toList()).isEmpty();
  }

  @Test
  void aMissingBmv2SkipsATestUnlessItIsRequired() {
    assertThat(
            NeedsBmv2.Condition.evaluate("nothing, in a test of this message", false, "optional")
                .isDisabled())
        .isTrue();
    assertThat(NeedsBmv2.Condition.evaluate("t", true, "required").isDisabled()).isFalse();
    assertThrows(
        IllegalStateException.class, () -> NeedsBmv2.Condition.evaluate("t", false, "required"));
  }
}
